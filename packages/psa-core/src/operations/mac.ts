import { checkBytes, copyBytes, equalBytes, fail, type Task, wipe } from "@tinsel/core";
import { macContext } from "../builtin/symmetric.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import {
  ALG_FULL_LENGTH_MAC,
  ALG_IS_HMAC,
  ALG_IS_MAC,
  BLOCK_CIPHER_BLOCK_LENGTH,
  KEY_TYPE_HMAC,
  KEY_USAGE_SIGN_MESSAGE,
  KEY_USAGE_VERIFY_MESSAGE,
  MAC_LENGTH,
} from "../encodings/index.ts";
import { badState, checkKind, checkValid, hex, invalid, unfit, unsupported } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { withKey } from "../keys/lookup.ts";
import { beginWithKey, type Operation, operation } from "./operation.ts";

/** The calls of a MAC in progress. */
export interface MacCalls {
  update(input: Uint8Array): void;
  /** Ends an operation from `macSignSetup`, and gives the MAC. */
  signFinish(): Uint8Array;
  /** Ends one from `macVerifySetup`, and throws `PSA_ERROR_INVALID_SIGNATURE` unless this is the MAC. */
  verifyFinish(mac: Uint8Array): void;
}

/** A MAC in progress. */
export type MacOperation = Operation<MacCalls>;

/** Anything shorter is easy to guess. */
const MIN_LENGTH = 4;

/** The length of this algorithm's MAC under this key, which must suit it. */
function lengthOf({ attributes: { type } }: Key, algorithm: number): number {
  const fits = ALG_IS_HMAC(algorithm)
    ? type === KEY_TYPE_HMAC
    : BLOCK_CIPHER_BLOCK_LENGTH(type) > 1;
  if (!fits) unfit(type, algorithm);
  const length = MAC_LENGTH(type, 0, algorithm);
  if (length < MIN_LENGTH) unsupported(`The MAC ${hex(algorithm)}, of ${length} bytes,`);
  if (length > MAC_LENGTH(type, 0, ALG_FULL_LENGTH_MAC(algorithm))) {
    invalid(`This MAC has fewer than ${length} bytes.`);
  }
  return length;
}

function truncate(mac: Uint8Array, length: number): Uint8Array {
  if (checkBytes(mac, "A driver's MAC").length < length) {
    fail("PSA_ERROR_HARDWARE_FAILURE", "A driver gave too short a MAC.");
  }
  return mac.length === length ? mac : copyBytes(mac.subarray(0, length));
}

/** Compares, and wipes the right value, which is a forgery in waiting. */
function checkMac(actual: Uint8Array, claimed: Uint8Array): void {
  const same = equalBytes(actual, checkBytes(claimed, "The MAC"));
  wipe(actual);
  checkValid(same, "The MAC");
}

function builtinMac(key: Key, algorithm: number, input: Uint8Array): Uint8Array {
  const context = macContext(key, algorithm);
  try {
    context.update(input);
    return context.finish() as Uint8Array;
  } finally {
    context.abort?.();
  }
}

function* macOf(id: KeyId, usage: number, algorithm: number, input: Uint8Array): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_MAC, "a MAC");
  checkBytes(input, "The input");
  return yield* withKey(id, usage, algorithm, function* (key) {
    const length = lengthOf(key, algorithm);
    const mac = yield* dispatch(
      key.location,
      (driver) => driver.macCompute?.(key, algorithm, input),
      () => builtinMac(key, algorithm, input),
    );
    return truncate(mac, length);
  });
}

const compute = (key: KeyId, algorithm: number, input: Uint8Array): Task<Uint8Array> =>
  macOf(key, KEY_USAGE_SIGN_MESSAGE, algorithm, input);

function* verify(key: KeyId, algorithm: number, input: Uint8Array, mac: Uint8Array): Task<void> {
  checkMac(yield* macOf(key, KEY_USAGE_VERIFY_MESSAGE, algorithm, input), mac);
}

function* setup(id: KeyId, algorithm: number, usage: number): Task<MacOperation> {
  checkKind(algorithm, ALG_IS_MAC, "a MAC");
  const { key, context, life } = yield* beginWithKey(id, usage, algorithm, (key) => {
    lengthOf(key, algorithm);
    return dispatch(
      key.location,
      (driver) => driver.macSetup?.(key, algorithm),
      () => macContext(key, algorithm),
    );
  });
  function* finish(purpose: number): Task<Uint8Array> {
    if (purpose !== usage) badState("A MAC must be finished in the way that it was set up.");
    life.end();
    return truncate(yield* enter(() => context.finish()), lengthOf(key, algorithm));
  }
  return operation<MacCalls>(life, {
    update: (input: Uint8Array) => enter(() => context.update(checkBytes(input, "The input"))),
    signFinish: () => finish(KEY_USAGE_SIGN_MESSAGE),
    *verifyFinish(mac: Uint8Array) {
      checkMac(yield* finish(KEY_USAGE_VERIFY_MESSAGE), mac);
    },
  });
}

const signSetup = (key: KeyId, algorithm: number): Task<MacOperation> =>
  setup(key, algorithm, KEY_USAGE_SIGN_MESSAGE);

const verifySetup = (key: KeyId, algorithm: number): Task<MacOperation> =>
  setup(key, algorithm, KEY_USAGE_VERIFY_MESSAGE);

/** The MAC of the input. */
export const macCompute: Sync<typeof compute> = /* @__PURE__ */ now(compute);

/** {@link macCompute} for drivers that answer later. */
export const macComputeAsync: Async<typeof macCompute> = /* @__PURE__ */ later(compute);

/** Throws `PSA_ERROR_INVALID_SIGNATURE` unless `mac` is that of the input. */
export const macVerify: Sync<typeof verify> = /* @__PURE__ */ now(verify);

/** {@link macVerify} for drivers that answer later. */
export const macVerifyAsync: Async<typeof macVerify> = /* @__PURE__ */ later(verify);

/** Begins to make a MAC in parts. */
export const macSignSetup: Sync<typeof signSetup> = /* @__PURE__ */ now(signSetup);

/** {@link macSignSetup} for drivers that answer later. */
export const macSignSetupAsync: Async<typeof macSignSetup> = /* @__PURE__ */ later(signSetup);

/** Begins to verify a MAC in parts. */
export const macVerifySetup: Sync<typeof verifySetup> = /* @__PURE__ */ now(verifySetup);

/** {@link macVerifySetup} for drivers that answer later. */
export const macVerifySetupAsync: Async<typeof macVerifySetup> = /* @__PURE__ */ later(verifySetup);
