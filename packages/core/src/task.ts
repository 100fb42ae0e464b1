import { fail } from "./errors.ts";

/** A value now, or a promise of it. */
export type MaybePromise<T> = T | PromiseLike<T>;

/**
 * Work that can pause, written as a generator. It yields a promise to wait for its value, or
 * `undefined` when it has used its budget and offers the caller a turn. Where nothing waits, it
 * costs no promise.
 */
export type Task<T> = Generator<PromiseLike<unknown> | undefined, T, unknown>;

/** Is this a promise, or anything else with a `then`? */
export function isPromise<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}

/** Inside a task, `yield* wait(x)` is what `await x` is inside an async function. */
export function* wait<T>(value: MaybePromise<T>): Task<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

/** Runs a task to its end at once. It throws if the task has to wait for a promise. */
export function runSync<T>(task: Task<T>): T {
  let step = task.next();
  while (!step.done) {
    if (step.value) {
      // Nobody will see how that promise ends, so its rejection must not end the process.
      step.value.then(undefined, () => undefined);
      task.return(undefined as T);
      fail("TINSEL_ERR_WOULD_BLOCK", "This call has to wait for a promise. Use its async form.");
    }
    step = task.next();
  }
  return step.value;
}

interface Timers {
  setImmediate?(run: () => void): unknown;
  setTimeout?(run: () => void, milliseconds: number): unknown;
}

/** Resolves after the host's event loop has had a turn; at once on a host that has none. */
export function nextTurn(): Promise<void> {
  const { setImmediate, setTimeout } = globalThis as Timers;
  return new Promise((resolve) => {
    if (setImmediate) setImmediate(resolve);
    else if (setTimeout) setTimeout(resolve, 0);
    else resolve();
  });
}

/** Runs a task to its end, waiting for its promises, and for `pause` whenever it offers a turn. */
export async function runAsync<T>(
  task: Task<T>,
  pause: () => PromiseLike<unknown> = nextTurn,
): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await (step.value ?? pause()).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}
