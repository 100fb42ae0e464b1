import { checkBytes, equalBytes, type Task } from "@tinsel/core";
import { builtinHash, hashContext } from "../builtin/hashes.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { HashContext } from "../drivers/types.ts";
import { ALG_IS_HASH } from "../encodings/index.ts";
import { checkKind, checkValid } from "../errors.ts";
import { Lifecycle, type Operation, operation } from "./operation.ts";

/** The calls of a hash in progress. */
export interface HashCalls {
  update(input: Uint8Array): void;
  /** Ends the operation, and gives the hash. */
  finish(): Uint8Array;
  /** Ends the operation, and throws `PSA_ERROR_INVALID_SIGNATURE` unless this is the hash. */
  verify(hash: Uint8Array): void;
  /** An independent operation at the same point. */
  clone(): HashOperation;
}

/** A hash in progress. */
export interface HashOperation extends Operation<HashCalls> {}

export function* hashComputeSteps(algorithm: number, input: Uint8Array): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_HASH, "a hash");
  checkBytes(input, "The input");
  return yield* dispatch(
    0,
    (driver) => driver.hashCompute?.(algorithm, input),
    () => builtinHash(algorithm)(input),
  );
}

function* compare(algorithm: number, input: Uint8Array, hash: Uint8Array): Task<void> {
  const actual = yield* hashComputeSteps(algorithm, input);
  checkValid(equalBytes(actual, checkBytes(hash, "The hash")), "The hash");
}

function hashOperation(context: HashContext): HashOperation {
  const life = new Lifecycle(() => context.abort?.());
  const finish = (): Task<Uint8Array> => {
    life.end();
    return enter(() => context.finish());
  };
  return operation<HashCalls>(life, {
    update: (input: Uint8Array) => enter(() => context.update(checkBytes(input, "The input"))),
    finish,
    *verify(hash: Uint8Array) {
      checkValid(equalBytes(yield* finish(), checkBytes(hash, "The hash")), "The hash");
    },
    *clone() {
      return hashOperation(yield* enter(() => context.clone()));
    },
  });
}

function* setup(algorithm: number): Task<HashOperation> {
  checkKind(algorithm, ALG_IS_HASH, "a hash");
  const context = yield* dispatch(
    0,
    (driver) => driver.hashSetup?.(algorithm),
    () => hashContext(builtinHash(algorithm).create()),
  );
  return hashOperation(context);
}

/** The hash of the input. Hashes work without `cryptoInit`. */
export const hashCompute: Sync<typeof hashComputeSteps> = /* @__PURE__ */ now(hashComputeSteps);

/** {@link hashCompute} for drivers that answer later. */
export const hashComputeAsync: Async<typeof hashCompute> = /* @__PURE__ */ later(hashComputeSteps);

/** Throws `PSA_ERROR_INVALID_SIGNATURE` unless `hash` is that of the input. */
export const hashCompare: Sync<typeof compare> = /* @__PURE__ */ now(compare);

/** {@link hashCompare} for drivers that answer later. */
export const hashCompareAsync: Async<typeof hashCompare> = /* @__PURE__ */ later(compare);

/** Begins a hash in parts. */
export const hashSetup: Sync<typeof setup> = /* @__PURE__ */ now(setup);

/** {@link hashSetup} for drivers that answer later. */
export const hashSetupAsync: Async<typeof hashSetup> = /* @__PURE__ */ later(setup);
