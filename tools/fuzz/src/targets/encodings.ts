import { DerReader, oidFromString, oidToString, readBlocks, readPem, writePem } from "@tinsel/asn1";
import { equalBytes } from "@tinsel/core";
import { parseBundle } from "@tinsel/x509";
import { identities } from "../corpus/pki.ts";
import { derTree } from "../mutate/der.ts";
import { PEM_WORDS } from "../mutate/file.ts";
import { mutateText, saved } from "../mutate/text.ts";
import { mutateTree } from "../mutate/tree.ts";
import { ensure, type Target, type Trial } from "../target.ts";

const MAX_DEPTH = 32;

/** Reads each element with the method that its tag calls for. */
function walk(reader: DerReader, trial: Trial, depth = 0): true {
  const methods: Readonly<Record<number, (() => unknown) | undefined>> = {
    1: () => reader.boolean(),
    2: () => (depth % 2 ? reader.integer() : reader.unsigned()),
    3: () => reader.bitString(),
    5: () => reader.null(),
    6: () => checkOid(reader.contents(), trial),
  };
  for (let tag = reader.peek(); tag !== undefined; tag = reader.peek()) {
    if (tag & 0x20 && depth < MAX_DEPTH) reader.nested(tag, () => walk(reader, trial, depth + 1));
    else (methods[tag] ?? (() => reader.element()))();
  }
  return true;
}

/** Two encodings of one name would let a look-up by name be fooled. */
function checkOid(bytes: Uint8Array, trial: Trial): void {
  const text = trial.attempt(() => oidToString(bytes));
  const again = text && trial.attempt(() => oidFromString(text));
  ensure(!again || equalBytes(again, bytes), "an OID has one encoding");
}

export const der: Target = () => {
  const trees = identities().map(({ cert }) => derTree(cert.der));
  return (dice, trial) => {
    const bytes = mutateTree(dice, dice.pick(trees), trees);
    trial.parse(() => walk(new DerReader(bytes, { strict: dice.oneIn(2) }), trial));
  };
};

export const pem: Target = () => {
  const blocks = identities().map(({ cert }) => writePem("CERTIFICATE", cert.der));
  const files = [...blocks, blocks.slice(0, 3).join("Some text\n"), blocks[0].replace(/-.*/g, "")];
  return (dice, trial) => {
    const text = mutateText(dice, dice.pick(files), PEM_WORDS);
    const file = dice.oneIn(2) ? text : saved(dice, text);
    for (const block of trial.attempt(() => readBlocks(file)) ?? []) {
      const bytes = trial.attempt(() => block.decode());
      const same = bytes?.length && equalBytes(readPem(writePem("A", bytes))[0].decode(), bytes);
      ensure(same || !bytes?.length, "PEM gives back what was put into it");
    }
    trial.parse(() => parseBundle(file));
  };
};
