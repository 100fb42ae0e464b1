import { concat, EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { BOTH_WAYS, inSessions, keyFor, read, refused, structs } from "./support/session.ts";

/** The algorithm, the type and the key that most of these cases begin with. */
function subject(c: Case) {
  const [algorithm, type, data] = read(c, "iib");
  const uninitialised = c.fields.includes("PSA_ERROR_BAD_STATE");
  if (uninitialised) psa.cryptoFree();
  return { algorithm, type, key: uninitialised ? 0 : keyFor(type, data, BOTH_WAYS, algorithm) };
}

/** Everything that an operation gives for these parts. An empty IV is not set. */
function runParts(
  operation: psa.CipherOperation,
  iv: Uint8Array,
  ...parts: Uint8Array[]
): Uint8Array {
  if (iv.length > 0) operation.setIv(iv);
  return concat(...parts.map((part) => operation.update(part)), operation.finish());
}

const multipart = (setUp: typeof psa.cipherEncryptSetup) => (c: Case) => {
  const { algorithm, type, key } = subject(c);
  const [iv, input, cut, firstLength, secondLength, expected, status] = read(c, "bbiiibi", 3);
  const operation = setUp(key, algorithm);
  if (iv.length > 0) operation.setIv(iv);
  const first = operation.update(input.subarray(0, cut));
  c.equal(first.length, firstLength, "The first part's length");
  c.check(
    first.length <= psa.CIPHER_UPDATE_OUTPUT_SIZE(type, algorithm, cut),
    "The size macro holds",
  );
  const second = operation.update(input.subarray(cut));
  if (cut < input.length) c.equal(second.length, secondLength, "The second part's length");
  const last = c.status(status, operation.finish);
  if (!last) return;
  c.check(last.length <= psa.CIPHER_FINISH_OUTPUT_SIZE(type, algorithm), "The size macro holds");
  c.equal(concat(first, second, last), expected);
};

export const suite: Suite = {
  skip: [structs("cipher_operation_init")],
  functions: inSessions({
    cipher_setup(c) {
      const [type, data, algorithm, status] = read(c, "ibii");
      const key = keyFor(type, data, psa.KEY_USAGE_ENCRYPT, algorithm);
      c.status(status, () => psa.cipherEncryptSetup(key, algorithm).abort());
    },
    cipher_bad_order(c) {
      const block = new Uint8Array(16);
      const key = keyFor(psa.KEY_TYPE_AES, block, BOTH_WAYS, psa.ALG_CBC_PKCS7);
      const mistakes = [
        ["generateIv", "generateIv"],
        ["setIv", "generateIv"],
        ["setIv", "setIv"],
        ["generateIv", "setIv"],
        ["update"],
        ["finish"],
        ["setIv", "finish", "update"],
        ["setIv", "finish", "finish"],
      ] as const;
      for (const calls of mistakes) {
        const operation = psa.cipherEncryptSetup(key, psa.ALG_CBC_PKCS7);
        for (const [i, call] of calls.entries()) {
          c.status(i < calls.length - 1 ? 0 : "PSA_ERROR_BAD_STATE", () => operation[call](block));
        }
        c.equal(operation.active, false);
      }
    },
    cipher_encrypt_fail(c) {
      const { algorithm, type, key } = subject(c);
      const [input, status] = read(c, "bi", 3);
      const iv = new Uint8Array(psa.CIPHER_IV_LENGTH(type, algorithm));
      c.status(status, () => psa.cipherEncrypt(key, algorithm, input));
      c.status(status, () => runParts(psa.cipherEncryptSetup(key, algorithm), iv, input));
    },
    cipher_decrypt_fail(c) {
      const { algorithm, key } = subject(c);
      const [iv, input, status] = read(c, "bbi", 3);
      c.status(status, () => psa.cipherDecrypt(key, algorithm, concat(iv, input)));
      c.status(status, () => runParts(psa.cipherDecryptSetup(key, algorithm), iv, input));
    },
    cipher_encrypt_validate_iv_length(c) {
      const { algorithm, key } = subject(c);
      const operation = psa.cipherEncryptSetup(key, algorithm);
      c.status(c.int(5), () => operation.setIv(new Uint8Array(c.int(4))));
    },
    cipher_alg_without_iv(c) {
      const { algorithm, key } = subject(c);
      const [plaintext, ciphertext] = read(c, "bb", 3);
      for (const setUp of [psa.cipherEncryptSetup, psa.cipherDecryptSetup]) {
        refused(c, "BAD_STATE", () => setUp(key, algorithm).setIv(Uint8Array.of(0x5a)));
        refused(c, "BAD_STATE", setUp(key, algorithm).generateIv);
      }
      c.equal(runParts(psa.cipherEncryptSetup(key, algorithm), EMPTY, plaintext), ciphertext);
      c.equal(runParts(psa.cipherDecryptSetup(key, algorithm), EMPTY, ciphertext), plaintext);
      c.equal(psa.cipherEncrypt(key, algorithm, plaintext), ciphertext);
      c.equal(psa.cipherDecrypt(key, algorithm, ciphertext), plaintext);
    },
    cipher_bad_key(c) {
      const { algorithm, type, key } = subject(c);
      c.equal(psa.CIPHER_ENCRYPT_OUTPUT_SIZE(type, algorithm, 16), 0);
      c.equal(psa.CIPHER_UPDATE_OUTPUT_SIZE(type, algorithm, 16), 0);
      refused(c, "INVALID_ARGUMENT", () => psa.cipherEncryptSetup(key, algorithm));
    },
    cipher_encrypt_validation(c) {
      const { algorithm, type, key } = subject(c);
      const whole = psa.cipherEncrypt(key, algorithm, c.bytes(3));
      const iv = whole.subarray(0, psa.CIPHER_IV_LENGTH(type, algorithm));
      c.equal(concat(iv, runParts(psa.cipherEncryptSetup(key, algorithm), iv, c.bytes(3))), whole);
    },
    cipher_encrypt_multipart: multipart(psa.cipherEncryptSetup),
    cipher_decrypt_multipart: multipart(psa.cipherDecryptSetup),
    cipher_decrypt(c) {
      const { algorithm, key } = subject(c);
      c.equal(psa.cipherDecrypt(key, algorithm, concat(c.bytes(3), c.bytes(4))), c.bytes(5));
    },
    cipher_verify_output(c) {
      const { algorithm, type, key } = subject(c);
      const input = c.bytes(3);
      const ciphertext = psa.cipherEncrypt(key, algorithm, input);
      c.equal(ciphertext.length, psa.CIPHER_ENCRYPT_OUTPUT_SIZE(type, algorithm, input.length));
      c.check(
        ciphertext.length <= psa.CIPHER_ENCRYPT_OUTPUT_MAX_SIZE(input.length),
        "The size macro holds",
      );
      c.equal(psa.cipherDecrypt(key, algorithm, ciphertext), input);
    },
    cipher_verify_output_multipart(c) {
      const { algorithm, key } = subject(c);
      const [input, cut] = read(c, "bi", 3);
      const halves = (bytes: Uint8Array) => [bytes.subarray(0, cut), bytes.subarray(cut)];
      const encrypting = psa.cipherEncryptSetup(key, algorithm);
      const iv = algorithm === psa.ALG_ECB_NO_PADDING ? EMPTY : encrypting.generateIv();
      const ciphertext = runParts(encrypting, EMPTY, ...halves(input));
      c.equal(runParts(psa.cipherDecryptSetup(key, algorithm), iv, ...halves(ciphertext)), input);
    },
  }),
};
