// PSA's numbers as words, both ways. A word is the specification's name less its prefix.
import * as psa from "@tinsel/psa-core";
import { InvalidArgumentError } from "commander";

type Macro = (...operands: number[]) => number;

export const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

/** The exports whose names have this prefix, by the rest of their names. */
function named(prefix: string): Map<string, unknown> {
  const rows = Object.entries(psa).filter(
    ([name]) => name.startsWith(prefix) && !/_(IS|GET)_/.test(name),
  );
  return new Map(rows.map(([name, value]) => [name.slice(prefix.length), value]));
}

const nameOf = (prefix: string, value: number): string | undefined =>
  [...named(prefix)].find((row) => row[1] === value)?.[0];

/** Reads a name in either case, with dashes or underscores, and with or without its prefix. */
const lookUp = (prefix: string, word: string): unknown =>
  named(prefix).get(
    word
      .trim()
      .toUpperCase()
      .replaceAll("-", "_")
      .replace(new RegExp(`^(PSA_)?${prefix}`), ""),
  );

/** Names a key type, such as `AES` or `ECC_KEY_PAIR(SECP_R1)`. */
export function typeName(type: number): string {
  const kind = psa.KEY_TYPE_IS_ECC(type) ? "ECC" : psa.KEY_TYPE_IS_DH(type) ? "DH" : undefined;
  if (!kind) return nameOf("KEY_TYPE_", type) ?? hex(type);
  const family = nameOf(`${kind}_FAMILY_`, type & 0xff) ?? hex(type & 0xff);
  return `${kind}_${psa.KEY_TYPE_IS_KEY_PAIR(type) ? "KEY_PAIR" : "PUBLIC_KEY"}(${family})`;
}

export const usageNames = (usage: number): string[] =>
  [...named("KEY_USAGE_")].filter(([, flag]) => usage & Number(flag)).map(([name]) => name);

/** Names an algorithm, such as `GCM` or `ECDSA(SHA_256)`, or else gives its number. */
export function algorithmName(algorithm: number): string {
  const plain = nameOf("ALG_", algorithm);
  if (plain) return plain;
  const hash = psa.ALG_GET_HASH(algorithm);
  const over = [...named("ALG_")].find(
    ([name, make]) =>
      typeof make === "function" &&
      make.length === 1 &&
      !name.includes("LENGTH") &&
      make(hash) === algorithm,
  );
  return over ? `${over[0]}(${nameOf("ALG_", hash) ?? hex(hash)})` : hex(algorithm);
}

/** The value of a number, a name, or a macro over these. Names may have any of the prefixes. */
function evaluate(text: string, prefixes: readonly string[]): number {
  const tokens = text.match(/[\w-]+|\S/g) ?? [];
  const refuse = (): never => {
    throw new InvalidArgumentError(
      `Give a name from the PSA specification, such as ${prefixes[0] === "ALG_" ? "GCM or 'ECDSA(SHA_256)'" : "AES or 'ECC_KEY_PAIR(SECP_R1)'"}.`,
    );
  };
  const term = (): number => {
    const word = tokens.shift() ?? refuse();
    if (/^(0x[\da-f]{1,8}|\d{1,9})$/i.test(word)) return Number(word);
    const meaning = prefixes
      .map((prefix) => lookUp(prefix, word))
      .find((found) => found !== undefined);
    if (typeof meaning === "number") return meaning;
    if (typeof meaning !== "function" || tokens.shift() !== "(") return refuse();
    const operands = [term()];
    while (tokens[0] === "," && tokens.shift()) operands.push(term());
    return tokens.shift() === ")" && operands.length === meaning.length
      ? (meaning as Macro)(...operands)
      : refuse();
  };
  const value = tokens.length > 64 ? refuse() : term();
  return tokens.length > 0 ? refuse() : value;
}

export const parseAlgorithm = (text: string): number => evaluate(text, ["ALG_"]);

export const parseType = (text: string): number =>
  evaluate(text, ["KEY_TYPE_", "ECC_FAMILY_", "DH_FAMILY_"]);

/** Reads flags such as `sign-hash,export`. */
export function parseUsage(text: string): number {
  const flags = text.split(/[,|]/).map((word) => lookUp("KEY_USAGE_", word));
  if (flags.every((flag) => typeof flag === "number"))
    return flags.reduce((all, flag) => all | flag);
  const known = usageNames(-1).join(", ").toLowerCase().replaceAll("_", "-");
  throw new InvalidArgumentError(`Give some of these, with commas between: ${known}.`);
}
