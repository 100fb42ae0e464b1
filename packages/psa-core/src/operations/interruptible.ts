import { checkBytes, copyBytes, type Task } from "@tinsel/core";
import { signInParts, verifyInParts } from "../builtin/signatures.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { InterruptibleContext } from "../drivers/types.ts";
import {
  INTERRUPTIBLE_MAX_OPS_UNLIMITED,
  KEY_USAGE_SIGN_HASH,
  KEY_USAGE_VERIFY_HASH,
} from "../encodings/index.ts";
import { checkUint, checkValid } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import { type Begun, beginWithKey, type Operation, operation } from "./operation.ts";
import { checkSignHash, keyPair } from "./signature.ts";

/** The calls of a signature or a verification that is done a part at a time. */
export interface InterruptibleCalls<Result> {
  /**
   * Does as much as `interruptibleSetMaxOps` allows. It gives `undefined` while there is more to do,
   * and at last the signature, or `true` for a good one. A bad one throws.
   */
  complete(): Result | undefined;
}

/** A signature or a verification in progress. */
export type InterruptibleOperation<Result> = Operation<InterruptibleCalls<Result>> & {
  /** The work done so far, or 0 after `abort`. */
  getNumOps(): number;
};

let maxOps: number = INTERRUPTIBLE_MAX_OPS_UNLIMITED;

/** Sets how much each `complete` may do. For the built-in code the unit is a field multiplication. */
export function interruptibleSetMaxOps(limit: number): void {
  maxOps = checkUint(limit, "The limit");
}

/** How much each `complete` may do. */
export const interruptibleGetMaxOps = (): number => maxOps;

function inParts<Result>(
  { context, life }: Begun<InterruptibleContext<Result>>,
  check?: (result: Result) => void,
): InterruptibleOperation<Result> {
  let done = 0;
  const calls = operation<InterruptibleCalls<Result>>(life, {
    *complete() {
      const { ops, result } = yield* enter(() => context.complete(maxOps));
      done += ops;
      if (result === undefined) return undefined;
      life.end();
      check?.(result);
      return result;
    },
  });
  const abort = (): void => {
    done = 0;
    life.end();
  };
  return Object.assign(calls, { abort, [Symbol.dispose]: abort, getNumOps: () => done });
}

function* startSigning(
  key: KeyId,
  algorithm: number,
  hash: Uint8Array,
): Task<InterruptibleOperation<Uint8Array>> {
  checkSignHash(algorithm, hash);
  const digest = copyBytes(hash);
  const begun = yield* beginWithKey(key, KEY_USAGE_SIGN_HASH, algorithm, (found) =>
    dispatch(
      keyPair(found).location,
      (driver) => driver.signHashStart?.(found, algorithm, digest),
      () => signInParts(found, algorithm, digest),
    ),
  );
  return inParts(begun);
}

function* startVerifying(
  key: KeyId,
  algorithm: number,
  hash: Uint8Array,
  signature: Uint8Array,
): Task<InterruptibleOperation<boolean>> {
  checkSignHash(algorithm, hash);
  const [digest, claimed] = [hash, checkBytes(signature, "The signature")].map(copyBytes);
  const begun = yield* beginWithKey(key, KEY_USAGE_VERIFY_HASH, algorithm, (found) =>
    dispatch(
      found.location,
      (driver) => driver.verifyHashStart?.(found, algorithm, digest, claimed),
      () => verifyInParts(found, algorithm, digest, claimed),
    ),
  );
  return inParts(begun, (valid) => checkValid(valid, "The signature"));
}

/** Begins a signature that is done a part at a time. The built-in code does ECDSA this way. */
export const signHashStart: Sync<typeof startSigning> = /* @__PURE__ */ now(startSigning);

/** {@link signHashStart} for drivers that answer later. */
export const signHashStartAsync: Async<typeof signHashStart> = /* @__PURE__ */ later(startSigning);

/** Begins a verification that is done a part at a time. The built-in code does ECDSA this way. */
export const verifyHashStart: Sync<typeof startVerifying> = /* @__PURE__ */ now(startVerifying);

/** {@link verifyHashStart} for drivers that answer later. */
export const verifyHashStartAsync: Async<typeof verifyHashStart> =
  /* @__PURE__ */ later(startVerifying);
