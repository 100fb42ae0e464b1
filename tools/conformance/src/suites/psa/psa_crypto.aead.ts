import { concat, EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  BOTH_WAYS,
  enumeration,
  inParts,
  inSessions,
  keyFor,
  read,
  smallBuffers,
} from "./support/session.ts";

/** The type, the key and the algorithm that these cases begin with. */
function subject(c: Case) {
  const [type, data, algorithm] = read(c, "ibi");
  return { type, algorithm, key: keyFor(type, data, BOTH_WAYS, algorithm) };
}

/** When the lengths are set, by the numbers of the suite. */
const [NEVER, BEFORE_NONCE, AFTER_NONCE] = [0, 1, 2];

function begin(
  operation: psa.AeadOperation,
  when: number,
  nonce: Uint8Array,
  ad: Uint8Array,
  text: Uint8Array,
): void {
  if (when === BEFORE_NONCE) operation.setLengths(ad.length, text.length);
  operation.setNonce(nonce);
  if (when === AFTER_NONCE) operation.setLengths(ad.length, text.length);
}

/** Runs a message with its additional data, and then its text, in parts of every size. */
const multipart = (encrypting: boolean) => (c: Case) => {
  const { type, algorithm, key } = subject(c);
  const [nonce, ad, input, withLengths, expected] = read(c, "bbbib", 3);
  const text = input.subarray(
    0,
    input.length - (encrypting ? 0 : psa.AEAD_TAG_LENGTH(type, 0, algorithm)),
  );
  const run = (size: number, adParts: Uint8Array[], textParts: Uint8Array[]): void => {
    const operation = (encrypting ? psa.aeadEncryptSetup : psa.aeadDecryptSetup)(key, algorithm);
    begin(operation, withLengths ? BEFORE_NONCE + (size % 2) : NEVER, nonce, ad, text);
    for (const part of adParts) operation.updateAd(part);
    const output = textParts.map((part) => operation.update(part));
    const ending = encrypting ? operation.finish() : undefined;
    const rest = ending
      ? [ending.ciphertext, ending.tag]
      : [operation.verify(input.subarray(text.length))];
    c.equal(concat(...output, ...rest), expected);
  };
  run(0, [ad], [text]);
  for (const withEmpty of [false, true]) {
    for (let size = 1; size <= ad.length; size++) run(size, inParts(ad, size, withEmpty), [text]);
    for (let size = 1; size <= text.length; size++) run(size, [ad], inParts(text, size, withEmpty));
  }
};

/** Calls in an order of which only the last is wrong: as a state, or as a length. */
const MISTAKES = {
  BAD_STATE: [
    "ad",
    "text",
    "finish",
    "verify",
    "nonce nonce",
    "generate generate",
    "generate nonce",
    "nonce generate",
    "nonce lengths lengths",
    "lengths nonce ad lengths",
    "nonce lengths ad text ad",
    "nonce lengths ad text finish lengths",
    "nonce lengths ad text verify",
  ],
  INVALID_ARGUMENT: [
    "nonce lengths finish",
    "nonce lengths text",
    "nonce lengths ad finish",
    "nonce zeros ad",
    "nonce zeros text",
    "nonce lengths ad ad",
    "nonce lengths ad text text",
  ],
};

export const suite: Suite = {
  constants: enumeration("DO_NOT_SET_LENGTHS SET_LENGTHS_BEFORE_NONCE SET_LENGTHS_AFTER_NONCE"),
  skip: [
    smallBuffers("aead_multipart_generate_nonce"),
    {
      reason: "is about the size of an output buffer",
      functions: ["aead_multipart_update_buffer_test", "aead_multipart_finish_buffer_test"],
    },
  ],
  functions: inSessions({
    aead_encrypt_decrypt(c) {
      const { algorithm, key } = subject(c);
      const [nonce, ad, input, status] = read(c, "bbbi", 3);
      const sealed = c.status(status, () => psa.aeadEncrypt(key, algorithm, nonce, ad, input));
      if (sealed) c.equal(psa.aeadDecrypt(key, algorithm, nonce, ad, sealed), input);
    },
    aead_encrypt(c) {
      const { type, algorithm, key } = subject(c);
      const [nonce, ad, input, expected] = read(c, "bbbb", 3);
      c.equal(psa.aeadEncrypt(key, algorithm, nonce, ad, input), expected);
      c.equal(psa.AEAD_ENCRYPT_OUTPUT_SIZE(type, algorithm, input.length), expected.length);
    },
    aead_decrypt(c) {
      const { type, algorithm, key } = subject(c);
      const [nonce, ad, input, expected, status] = read(c, "bbbbi", 3);
      const opened = c.status(status, () => psa.aeadDecrypt(key, algorithm, nonce, ad, input));
      if (!opened) return;
      c.equal(opened, expected);
      c.equal(psa.AEAD_DECRYPT_OUTPUT_SIZE(type, algorithm, input.length), expected.length);
    },
    aead_multipart_encrypt: multipart(true),
    aead_multipart_decrypt: multipart(false),
    aead_multipart_generate_nonce(c) {
      const { algorithm, key } = subject(c);
      const [, length, ad, input] = read(c, "iibb", 3);
      const operation = psa.aeadEncryptSetup(key, algorithm);
      const nonce = operation.generateNonce();
      c.equal(nonce.length, length, "The nonce's length");
      operation.setLengths(ad.length, input.length);
      operation.updateAd(ad);
      const sealed = concat(operation.update(input), operation.finish().tag);
      c.equal(psa.aeadDecrypt(key, algorithm, nonce, ad, sealed), input);
    },
    aead_multipart_set_nonce(c) {
      const { algorithm, key } = subject(c);
      const [length, when, ad, input, status] = read(c, "iibbi", 3);
      const operation = psa.aeadEncryptSetup(key, algorithm);
      c.status(status, () =>
        begin(operation, when, new Uint8Array(Math.max(length, 0)), ad, input),
      );
      if (status) return;
      const isCcm = psa.ALG_AEAD_WITH_DEFAULT_LENGTH_TAG(algorithm) === psa.ALG_CCM;
      for (const call of [
        () => operation.updateAd(ad),
        () => operation.update(input),
        operation.finish,
      ]) {
        c.status<unknown>(isCcm && when === NEVER ? "PSA_ERROR_BAD_STATE" : 0, call);
      }
    },
    aead_multipart_verify(c) {
      const { algorithm, key } = subject(c);
      const [nonce, ad, input, tag, useTag, setupStatus, status] = read(c, "bbbbiii", 3);
      const operation = c.status(setupStatus, () => psa.aeadDecryptSetup(key, algorithm));
      if (!operation) return;
      begin(operation, AFTER_NONCE, nonce, ad, input);
      operation.updateAd(ad);
      operation.update(input);
      c.status(status, () => operation.verify(useTag ? tag : EMPTY));
    },
    aead_multipart_setup(c) {
      const { algorithm, key } = subject(c);
      for (const setUp of [psa.aeadEncryptSetup, psa.aeadDecryptSetup])
        c.status(c.int(3), () => setUp(key, algorithm));
    },
    aead_multipart_state_test(c) {
      const { algorithm, key } = subject(c);
      const [nonce, ad, text] = read(c, "bbb", 3);
      const attempt = (status: string, script: string, setUp = psa.aeadEncryptSetup): void => {
        const operation = setUp(key, algorithm);
        const calls: Record<string, () => unknown> = {
          nonce: () => operation.setNonce(nonce),
          generate: operation.generateNonce,
          lengths: () => operation.setLengths(ad.length, text.length),
          zeros: () => operation.setLengths(0, 0),
          hugeAd: () => operation.setLengths(0xffffffff, text.length),
          hugeText: () => operation.setLengths(ad.length, Number.MAX_SAFE_INTEGER),
          ad: () => operation.updateAd(ad),
          text: () => operation.update(text),
          finish: operation.finish,
          verify: () => operation.verify(new Uint8Array(16)),
        };
        const steps = script.split(" ").map((name) => calls[name]);
        for (const [i, step] of steps.entries())
          c.status(i < steps.length - 1 ? 0 : `PSA_ERROR_${status}`, step);
        c.equal(operation.active, false);
      };
      for (const [status, scripts] of Object.entries(MISTAKES))
        for (const script of scripts) attempt(status, script);
      attempt("BAD_STATE", "generate", psa.aeadDecryptSetup);
      attempt("BAD_STATE", "nonce lengths ad text finish", psa.aeadDecryptSetup);
      attempt("INVALID_ARGUMENT", "nonce lengths verify", psa.aeadDecryptSetup);
      attempt("INVALID_SIGNATURE", "nonce lengths ad text verify", psa.aeadDecryptSetup);
      if (algorithm === psa.ALG_GCM) attempt("INVALID_ARGUMENT", "hugeText");
      if (algorithm === psa.ALG_CCM) {
        attempt("INVALID_ARGUMENT", "hugeAd");
        for (const script of ["nonce ad", "nonce text", "generate finish"])
          attempt("BAD_STATE", script);
      } else {
        for (const script of ["nonce ad lengths", "generate text lengths", "hugeAd nonce nonce"])
          attempt("BAD_STATE", script);
      }
    },
  }),
};
