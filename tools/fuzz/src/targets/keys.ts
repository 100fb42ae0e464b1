import {
  derAlgorithm,
  derInteger,
  derOctetString,
  derSequence,
  readDer,
  writePem,
} from "@tinsel/asn1";
import { bigintToBytes } from "@tinsel/bignum";
import type { Random } from "@tinsel/core";
import { type Curve, curves } from "@tinsel/ecp";
import { pbeEncrypt } from "@tinsel/kdf";
import { sha256 } from "@tinsel/md";
import {
  generateKey,
  type LocalPrivateKey,
  type PublicKey,
  parsePrivateKey,
  parsePublicKey,
  type SignatureAlgorithm,
  samePublicKey,
  writePrivateKey,
  writePublicKey,
} from "@tinsel/pk";
import { pki } from "../corpus/pki.ts";
import { Dice } from "../dice.ts";
import { mutateBytes } from "../mutate/bytes.ts";
import { derTree } from "../mutate/der.ts";
import { asFile, PEM_WORDS } from "../mutate/file.ts";
import { mutateText, saved } from "../mutate/text.ts";
import { mutateTree } from "../mutate/tree.ts";
import { ensure, type Target, type Trial } from "../target.ts";

const password = "password";
/** A file may ask for seconds of key derivation by default, which is no fault. */
const OPENING = { password, maxIterations: 100 };
const MESSAGE = new Uint8Array(16);
const JWK_WORDS = [
  '"kty"',
  '"keys":[',
  '"oth":1,',
  '"__proto__"',
  "null",
  "[",
  "AA",
  "P-521",
  "OKP",
];

const ALGORITHMS: Readonly<Record<string, readonly SignatureAlgorithm[]>> = {
  rsa: [
    { scheme: "rsa-pkcs1", hash: sha256 },
    { scheme: "rsa-pss", hash: sha256 },
  ],
  ec: [{ scheme: "ecdsa", hash: sha256 }],
  ed25519: [{ scheme: "ed25519" }],
};

/** Whatever was accepted as a key must be safe to use as one. */
function usePublic(dice: Dice, trial: Trial, key: PublicKey): void {
  const signature = dice.bytes(key.n?.length ?? 64);
  trial.attempt(() => key.verify(dice.pick(ALGORITHMS[key.type]), MESSAGE, signature));
  trial.attempt(() => key.encrypt?.(MESSAGE, { padding: "oaep", random: dice.bytes }));
  const again = parsePublicKey(writePublicKey(key, { format: "der" }));
  ensure(samePublicKey(again, key), "a public key is written as it was read");
}

function usePrivate(dice: Dice, trial: Trial, key: LocalPrivateKey): void {
  const { publicKey } = key;
  const algorithm = dice.pick(ALGORITHMS[publicKey.type]);
  const signature = trial.attempt(() => key.sign(algorithm, MESSAGE, { random: dice.bytes }));
  ensure(!signature || publicKey.verify(algorithm, MESSAGE, signature), "a key's halves match");
  using again = parsePrivateKey(writePrivateKey(key, { format: "der" }));
  ensure(samePublicKey(again.publicKey, publicKey), "a private key is written as it was read");
}

function read(dice: Dice, trial: Trial, file: string | Uint8Array, isPrivate: boolean): void {
  if (isPrivate) {
    using key = trial.parse(() => parsePrivateKey(file, OPENING));
    if (key) usePrivate(dice, trial, key);
  } else {
    const key = trial.parse(() => parsePublicKey(file));
    if (key) usePublic(dice, trial, key);
  }
}

/** A key on a curve that is spelt out in place of named (SEC 1, C.2). */
function withExplicitCurve(key: LocalPrivateKey, { parameters, generator }: Curve): Uint8Array {
  const [p, a, b, n] = (["p", "a", "b", "n"] as const).map((name) =>
    bigintToBytes(parameters[name]),
  );
  const domain = derSequence(
    derInteger(1),
    derAlgorithm("1.2.840.10045.1.1", derInteger(p)),
    derSequence(derOctetString(a), derOctetString(b)),
    derOctetString(generator),
    derInteger(n),
    derInteger(1),
  );
  const inner = derSequence(derInteger(1), derOctetString(key.exportSecret()));
  const algorithm = derAlgorithm("1.2.840.10045.2.1", domain);
  return derSequence(derInteger(0), algorithm, derOctetString(inner));
}

/** A key under PKCS#12's scheme with 3DES (RFC 7292, C), which Tinsel does not write by itself. */
function underPkcs12(key: LocalPrivateKey, random: Random): Uint8Array {
  const parameters = derSequence(derOctetString(random(8)), derInteger(2));
  const algorithm = derAlgorithm("1.2.840.113549.1.12.1.3", parameters);
  const scheme = readDer(algorithm, (der) => der.algorithm());
  const plain = writePrivateKey(key, { format: "der" });
  return derSequence(algorithm, derOctetString(pbeEncrypt(scheme, password, plain)));
}

const leafKeys = (): LocalPrivateKey[] => Object.values(pki().leaves).map(({ key }) => key);

export const keys: Target = () => {
  const random = new Dice(2).bytes;
  const { p256, rsa } = pki().leaves;
  const all = [...leafKeys(), rsa.key, ...curves().map((curve) => generateKey({ curve, random }))];
  const forms = [{ format: "der" }, { format: "der", traditional: true }] as const;
  const privates = [
    ...all.flatMap((key) => forms.map((form) => writePrivateKey(key, form))),
    ...leafKeys().flatMap((key) => [
      writePrivateKey(key, { format: "der", password, iterations: 2, random }),
      underPkcs12(key, random),
    ]),
    // These have the most fields.
    ...Array(8).fill(withExplicitCurve(p256.key, p256.key.publicKey.curve as Curve)),
  ].map(derTree);
  const publics = all
    .flatMap(({ publicKey }) => forms.map((form) => writePublicKey(publicKey, form)))
    .map(derTree);
  return (dice, trial) => {
    const isPrivate = !dice.oneIn(3);
    const der = mutateTree(dice, dice.pick(isPrivate ? privates : publics), privates);
    read(dice, trial, asFile(dice, isPrivate ? "PRIVATE KEY" : "PUBLIC KEY", der), isPrivate);
  };
};

/** Drops members of a JWK, or changes the numbers inside them. */
function mutateMembers(dice: Dice, text: string): string {
  const jwk: Record<string, unknown> = JSON.parse(text);
  if (dice.oneIn(3)) for (const name of ["p", "q", "dp", "dq", "qi"]) delete jwk[name];
  dice.fewTimes(() => {
    const name = dice.pick(Object.keys(jwk));
    const number = mutateBytes(dice, Buffer.from(`${jwk[name]}`, "base64url"));
    const others = [undefined, null, 1, [], {}, ...Object.values(jwk)];
    jwk[name] = dice.oneIn(3) ? dice.pick(others) : Buffer.from(number).toString("base64url");
  });
  return JSON.stringify(dice.oneIn(8) ? { keys: [jwk] } : jwk);
}

export const keyTexts: Target = () => {
  const jwks = leafKeys().flatMap((key) => [
    writePrivateKey(key, { format: "jwk" }),
    writePublicKey(key.publicKey, { format: "jwk" }),
  ]);
  // The ciphertext is noise, which still takes it through the headers and the cipher.
  const headers = `Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,${"5A".repeat(16)}\n\n`;
  const legacy = writePem("EC PRIVATE KEY", new Dice(3).bytes(128)).replace("\n", `\n${headers}`);
  return (dice, trial) => {
    const sample = dice.oneIn(4) ? legacy : dice.pick(jwks);
    const isLegacy = sample === legacy;
    const text =
      isLegacy || dice.oneIn(3)
        ? mutateText(dice, sample, isLegacy ? PEM_WORDS : JWK_WORDS)
        : mutateMembers(dice, sample);
    read(dice, trial, dice.oneIn(2) ? text : saved(dice, text), isLegacy || sample.includes('"d"'));
  };
};
