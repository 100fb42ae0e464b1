import { checkBytes, type Task } from "@tinsel/core";
import { builtinSign, builtinVerify } from "../builtin/signatures.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { ask, dispatch } from "../drivers/dispatch.ts";
import {
  ALG_IS_SIGN_HASH,
  ALG_IS_SIGN_MESSAGE,
  ALG_SIGN_GET_HASH,
  KEY_TYPE_IS_KEY_PAIR,
  KEY_USAGE_SIGN_HASH,
  KEY_USAGE_SIGN_MESSAGE,
  KEY_USAGE_VERIFY_HASH,
  KEY_USAGE_VERIFY_MESSAGE,
} from "../encodings/index.ts";
import { checkKind, checkValid, hex, invalid, unsupportedAlgorithm } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { withKey } from "../keys/lookup.ts";
import { hashComputeSteps } from "./hash.ts";

/** A key that has a private part. */
export function keyPair(key: Key): Key {
  const { id, type } = key.attributes;
  return KEY_TYPE_IS_KEY_PAIR(type) ? key : invalid(`The key ${hex(id)} is not a key pair.`);
}

/** Throws unless the algorithm signs hashes and this is one. */
export function checkSignHash(algorithm: number, hash: Uint8Array): void {
  checkKind(algorithm, ALG_IS_SIGN_HASH, "a signature of a hash");
  checkBytes(hash, "The hash");
}

const signDigest = (key: Key, algorithm: number, hash: Uint8Array): Task<Uint8Array> =>
  dispatch(
    keyPair(key).location,
    (driver) => driver.signHash?.(key, algorithm, hash),
    () => builtinSign(key, algorithm, hash),
  );

const verifyDigest = (
  key: Key,
  algorithm: number,
  hash: Uint8Array,
  signature: Uint8Array,
): Task<boolean> =>
  dispatch(
    key.location,
    (driver) => driver.verifyHash?.(key, algorithm, hash, signature),
    () => builtinVerify(key, algorithm, hash, signature),
  );

const digestOf = (algorithm: number, message: Uint8Array): Task<Uint8Array> =>
  hashComputeSteps(ALG_SIGN_GET_HASH(algorithm) || unsupportedAlgorithm(algorithm), message);

function* signOfHash(key: KeyId, algorithm: number, hash: Uint8Array): Task<Uint8Array> {
  checkSignHash(algorithm, hash);
  return yield* withKey(key, KEY_USAGE_SIGN_HASH, algorithm, (found) =>
    signDigest(found, algorithm, hash),
  );
}

function* verifyOfHash(
  key: KeyId,
  algorithm: number,
  hash: Uint8Array,
  signature: Uint8Array,
): Task<void> {
  checkSignHash(algorithm, hash);
  checkBytes(signature, "The signature");
  const valid = yield* withKey(key, KEY_USAGE_VERIFY_HASH, algorithm, (found) =>
    verifyDigest(found, algorithm, hash, signature),
  );
  checkValid(valid, "The signature");
}

export function* signMessageSteps(
  key: KeyId,
  algorithm: number,
  input: Uint8Array,
): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_SIGN_MESSAGE, "a signature of a message");
  checkBytes(input, "The message");
  return yield* withKey(key, KEY_USAGE_SIGN_MESSAGE, algorithm, function* (found) {
    const { location } = keyPair(found);
    const signature = yield* ask(location, (driver) =>
      driver.signMessage?.(found, algorithm, input),
    );
    return signature ?? (yield* signDigest(found, algorithm, yield* digestOf(algorithm, input)));
  });
}

function* verifyOfMessage(
  key: KeyId,
  algorithm: number,
  input: Uint8Array,
  signature: Uint8Array,
): Task<void> {
  checkKind(algorithm, ALG_IS_SIGN_MESSAGE, "a signature of a message");
  checkBytes(input, "The message");
  checkBytes(signature, "The signature");
  const valid = yield* withKey(key, KEY_USAGE_VERIFY_MESSAGE, algorithm, function* (found) {
    const verdict = yield* ask(found.location, (driver) =>
      driver.verifyMessage?.(found, algorithm, input, signature),
    );
    return (
      verdict ??
      (yield* verifyDigest(found, algorithm, yield* digestOf(algorithm, input), signature))
    );
  });
  checkValid(valid, "The signature");
}

/** Signs a hash. An ECDSA signature is `r` followed by `s`, each as long as the curve. */
export const signHash: Sync<typeof signOfHash> = /* @__PURE__ */ now(signOfHash);

/** {@link signHash} for drivers that answer later. */
export const signHashAsync: Async<typeof signHash> = /* @__PURE__ */ later(signOfHash);

/** Throws `PSA_ERROR_INVALID_SIGNATURE` unless this is the key's signature of the hash. */
export const verifyHash: Sync<typeof verifyOfHash> = /* @__PURE__ */ now(verifyOfHash);

/** {@link verifyHash} for drivers that answer later. */
export const verifyHashAsync: Async<typeof verifyHash> = /* @__PURE__ */ later(verifyOfHash);

/** Hashes a message and signs it. */
export const signMessage: Sync<typeof signMessageSteps> = /* @__PURE__ */ now(signMessageSteps);

/** {@link signMessage} for drivers that answer later. */
export const signMessageAsync: Async<typeof signMessage> = /* @__PURE__ */ later(signMessageSteps);

/** Throws `PSA_ERROR_INVALID_SIGNATURE` unless this is the key's signature of the message. */
export const verifyMessage: Sync<typeof verifyOfMessage> = /* @__PURE__ */ now(verifyOfMessage);

/** {@link verifyMessage} for drivers that answer later. */
export const verifyMessageAsync: Async<typeof verifyMessage> =
  /* @__PURE__ */ later(verifyOfMessage);
