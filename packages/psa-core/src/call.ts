// Each call is written once, as a task. These turn it into the call and its async twin.
import { MBEDTLS_PSA_ASSUME_EXCLUSIVE_BUFFERS } from "@tinsel/config";
import {
  copyBytes,
  isBytes,
  type MaybePromise,
  runAsync,
  type Task,
  TinselError,
} from "@tinsel/core";
import { toStatus } from "./errors.ts";

/** The async twin of a call: it also works where a driver answers with a promise. */
export type Async<Call> = Call extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Result>
  : never;

/** A call, written as a task. */
export type Steps<Call> = Call extends (...args: infer Args) => infer Result
  ? (...args: Args) => Task<Result>
  : never;

/** The call that a task makes. */
export type Sync<Call> = Call extends (...args: infer Args) => Task<infer Result>
  ? (...args: Args) => Result
  : never;

const rethrow = (error: unknown): never => {
  throw toStatus(error);
};

/** Runs a task at once as far as it can. If it has to wait, `waiting` takes over. */
function begin<T, R>(task: Task<T>, waiting: (promise: PromiseLike<unknown>) => R): T | R {
  try {
    let step = task.next();
    while (!step.done && !step.value) step = task.next();
    return step.done ? step.value : waiting(step.value as PromiseLike<unknown>);
  } catch (error) {
    return rethrow(error);
  }
}

/** Goes on with a task that waits for `promise`. */
function resume<T>(task: Task<T>, promise: PromiseLike<unknown>): Promise<T> {
  const proceed = (step: ReturnType<Task<T>["next"]>): MaybePromise<T> =>
    step.done ? step.value : resume(task, step.value ?? Promise.resolve());
  return Promise.resolve(promise).then(
    (value) => proceed(task.next(value)),
    (error) => proceed(task.throw(error)),
  );
}

/** Runs a task that must not wait. */
function runNow<T>(task: Task<T>): T {
  return begin(task, (promise) => {
    const error = new TinselError(
      "TINSEL_ERR_WOULD_BLOCK",
      "A driver answers this call with a promise. Use the call's Async twin.",
    );
    // The driver is still at work on the key, so the task cleans up only once it has finished.
    const refuse = (): never => rethrow(error);
    resume(task, promise.then(refuse, refuse)).catch(() => undefined);
    throw error;
  });
}

/** Runs a task, and costs a promise only if it has to wait. */
export function runEagerly<T>(task: Task<T>): MaybePromise<T> {
  return begin(task, (promise) => resume(task, promise).catch(rethrow));
}

/** Runs a task, whose every failure is a rejection. */
export const runLater = <T>(task: Task<T>): Promise<T> => runAsync(task).catch(rethrow);

/** A call that returns its result. */
export function now<Args extends unknown[], T>(
  steps: (...args: Args) => Task<T>,
): (...args: Args) => T {
  return (...args) => runNow(steps(...args));
}

/** Its async twin. It copies its inputs, which the caller could change while a driver works. */
export function later<Args extends unknown[], T>(
  steps: (...args: Args) => Task<T>,
): (...args: Args) => Promise<T> {
  const own = (arg: unknown): unknown =>
    !MBEDTLS_PSA_ASSUME_EXCLUSIVE_BUFFERS && isBytes(arg) ? copyBytes(arg) : arg;
  return (...args) => runLater(steps(...(args.map(own) as Args)));
}
