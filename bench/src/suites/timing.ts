// Figures here are Welch's |t| between two classes of secret input. Above 4.5, their times differ.
import { randomFillSync, randomInt } from "node:crypto";
import { createPower } from "@tinsel/bignum";
import { aes, cbc, chachaPoly, gcm } from "@tinsel/cipher";
import { concat, equalBytes } from "@tinsel/core";
import { curve25519, generateSecret, publicKeyOf, secp256r1 } from "@tinsel/ecp";
import { createHmac, hmac, sha256, sha512 } from "@tinsel/md";
import { mlkem768 } from "@tinsel/mlkem";
import * as rsa from "@tinsel/rsa";
import { sha3_256 } from "@tinsel/sha3";
import { macThenEncrypt } from "../../../packages/ssl/src/record/cbc.ts";
import type { Comparison } from "../index.ts";
import { type Experiment, leakage } from "../timing/welch.ts";

const THRESHOLD = 4.5;
const random = (length: number): Uint8Array => randomFillSync(new Uint8Array(length));
const [key, nonce, text] = [32, 12, 64].map(random);

function comparison(name: string, setup: () => Experiment, engines = ["portable"]): Comparison {
  return {
    name,
    unit: "|t|",
    lowerIsBetter: true,
    entrants: engines.map((engine) => leakage(engine, engine, setup)),
    targets: engines.map((ours) => ({ ours, atMost: THRESHOLD })),
  };
}

/** A secret of zeros against random ones. */
function zerosOrRandom(length: number, run: Experiment["run"]): Experiment {
  return { classes: [() => new Uint8Array(length), () => random(length)], run };
}

/** A guess that is wrong only at its end against random ones. The verdict is public, so all fail. */
function guessing(compare: (a: Uint8Array, b: Uint8Array) => boolean): Experiment {
  const nearly = text.map((byte, i) => (i === text.length - 1 ? ~byte : byte));
  return {
    classes: [() => nearly, () => random(text.length)],
    run: (guess) => compare(guess, text),
  };
}

/** A leak of some tens of nanoseconds. If this is missed, the machine is too noisy for the rest. */
function control(): Comparison {
  const leaky = (): Experiment =>
    guessing((a, b) => {
      let same = 0;
      while (same < a.length && a[same] === b[same]) same++;
      return same === a.length;
    });
  return {
    name: "control, a comparison that stops at the first difference",
    unit: "|t|",
    entrants: [leakage("leaky", "portable", leaky)],
    targets: [{ ours: "leaky", atLeast: THRESHOLD }],
  };
}

function primitives(): Comparison[] {
  const runs: [string, number, Experiment["run"]][] = [
    ["AES-128-GCM", 16, (secret) => gcm(aes, secret).seal(nonce, text)],
    ["ChaCha20-Poly1305", 32, (secret) => chachaPoly(secret).seal(nonce, text)],
    ["HMAC-SHA-256", 32, (secret) => hmac(sha256, secret, text)],
    ["HMAC-SHA-512", 32, (secret) => hmac(sha512, secret, text)],
    ["SHA3-256", 32, (secret) => sha3_256(secret)],
    ["X25519", 32, (secret) => publicKeyOf(curve25519, secret)],
  ];
  return runs.map(([name, length, run]) => comparison(name, () => zerosOrRandom(length, run)));
}

function p256(): Experiment {
  return {
    classes: [() => new Uint8Array(32).fill(1, -1), () => generateSecret(secp256r1)],
    run: (secret) => publicKeyOf(secp256r1, secret),
  };
}

function exponentiation(): Experiment {
  const power = createPower(concat([0xff], random(62), [1]));
  return zerosOrRandom(16, (exponent) => power.pow(text, exponent));
}

function decapsulation(): Experiment {
  const pair = mlkem768.generateKeyPair();
  const { ciphertext } = mlkem768.encapsulate(pair.publicKey);
  return { classes: [() => ciphertext, () => random(ciphertext.length)], run: pair.decapsulate };
}

/** Lucky Thirteen: records with a wrong MAC, and either the longest sound padding or random bytes. */
function cbcRecords(): Experiment {
  const cipher = cbc(aes, key);
  const mac = createHmac(sha256, key);
  const protection = macThenEncrypt({ cipher, hmac: mac, macSize: sha256.size, random });
  const header = { type: 23, version: 0x303, epoch: 0, sequence: 1 };
  const record = (padded: Uint8Array): Uint8Array => {
    const iv = random(16);
    return concat(iv, cipher.encrypt(iv, padded));
  };
  return {
    classes: [() => record(random(320).fill(255, -256)), () => record(random(320))],
    run: (fragment) => protection.open(header, fragment),
  };
}

/** Bleichenbacher's and Manger's oracles. The private operation is left out: it would drown a leak. */
function unpadding(scheme: "pkcs1" | "oaep"): Experiment {
  const publicKey = rsa.createPublicKey({ n: new Uint8Array(256).fill(255), e: Uint8Array.of(3) });
  const bare = { publicKey: { ...publicKey, apply: concat }, apply: (input: Uint8Array) => input };
  const options = { fallback: random(48) };
  const sound = (): Uint8Array =>
    scheme === "pkcs1"
      ? rsa.encryptPkcs1(bare.publicKey, random(48))
      : rsa.encryptOaep(bare.publicKey, sha256, random(48));
  const spoilt = (): Uint8Array => {
    const block = randomInt(2) ? random(256) : sound();
    // The leading zero, the block type, or a zero that ends the padding too soon.
    const at = randomInt(11);
    block[at] = at < 2 ? block[at] ^ 1 : 0;
    return block;
  };
  return {
    classes: [sound, spoilt],
    run: (block) =>
      scheme === "pkcs1"
        ? rsa.decryptPkcs1(bare, block, options)
        : rsa.decryptOaep(bare, sha256, block, options),
  };
}

export default function suite(): Comparison[] {
  return [
    control(),
    comparison("equalBytes", () => guessing(equalBytes)),
    ...primitives(),
    comparison("P-256", p256),
    comparison("exponentiation", exponentiation),
    comparison("ML-KEM decapsulation", decapsulation),
    comparison("CBC records", cbcRecords, ["ffi", "wasm", "portable"]),
    comparison("RSA unpadding, PKCS#1 v1.5", () => unpadding("pkcs1")),
    comparison("RSA unpadding, OAEP", () => unpadding("oaep")),
  ];
}
