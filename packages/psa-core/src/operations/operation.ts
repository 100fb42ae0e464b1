import type { Task } from "@tinsel/core";
import { type Async, later, now, type Steps } from "../call.ts";
import type { Context } from "../drivers/types.ts";
import { badState } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { holdKey } from "../keys/lookup.ts";

/**
 * A multi-part operation: its calls, and for each an async twin whose name ends in `Async`. Once it
 * has finished or failed, every call but `abort` throws `PSA_ERROR_BAD_STATE`.
 */
export type Operation<Calls> = Calls & {
  [Name in keyof Calls & string as `${Name}Async`]: Async<Calls[Name]>;
} & Abortable;

/** Something to end when it is no longer needed. Disposing of it aborts it. */
export interface Abortable extends Disposable {
  /** Whether it still takes calls. */
  readonly active: boolean;
  /** Ends the operation, wipes its state and lets go of its key. It is allowed at any time. */
  abort(): void;
}

/** The life of one operation: it takes a call at a time, until it ends. */
export class Lifecycle {
  #release: (() => void) | undefined;
  #over = false;
  #busy = false;

  /** `release` runs once, when the operation has ended and no call is pending. */
  constructor(release: () => void) {
    this.#release = release;
  }

  get active(): boolean {
    return !this.#over;
  }

  /** Ends the operation. */
  end(): void {
    this.#over = true;
    if (this.#busy) return;
    const release = this.#release;
    this.#release = undefined;
    try {
      release?.();
    } catch {
      // Aborting always succeeds, whatever a driver makes of it.
    }
  }

  /** Runs one call. A failure ends the operation, unless it is `harmless`. */
  *run<T>(call: () => Task<T> | T, harmless?: (error: unknown) => boolean): Task<T> {
    if (this.#over) badState("This operation has finished, failed or been aborted.");
    if (this.#busy) {
      this.end();
      badState("An operation takes one call at a time. Await each before the next.");
    }
    this.#busy = true;
    try {
      const result = call();
      return isTask(result) ? yield* result : result;
    } catch (error) {
      if (!harmless?.(error)) this.#over = true;
      throw error;
    } finally {
      this.#busy = false;
      if (this.#over) this.end();
    }
  }
}

function isTask<T>(value: Task<T> | T): value is Task<T> {
  return typeof (value as Partial<Task<T>> | undefined)?.throw === "function";
}

/** The calls of an operation, each written as a task or, if it never waits, as it is. */
export type Script<Calls> = { [Name in keyof Calls]: Steps<Calls[Name]> | Calls[Name] };

/** Makes an operation's object of its calls. */
export function operation<Calls>(
  life: Lifecycle,
  script: Script<Calls>,
  harmless?: (error: unknown, call: string) => boolean,
): Operation<Calls> {
  const abort = (): void => life.end();
  const members: Record<string | symbol, unknown> = {
    get active() {
      return life.active;
    },
    abort,
    [Symbol.dispose]: abort,
  };
  for (const [name, call] of Object.entries(script) as [string, (...a: unknown[]) => unknown][]) {
    const steps = (...args: unknown[]): Task<unknown> =>
      life.run(
        () => call(...args),
        (error) => harmless?.(error, name) ?? false,
      );
    members[name] = now(steps);
    members[`${name}Async`] = later(steps);
  }
  return members as Operation<Calls>;
}

/** An operation that has been set up. */
export interface Begun<C> {
  readonly key: Key;
  readonly context: C;
  readonly life: Lifecycle;
}

/** Sets up a driver's or the built-in context for a key, which the operation holds until it ends. */
export function* beginWithKey<C extends Context>(
  id: KeyId,
  usage: number,
  algorithm: number,
  setUp: (key: Key) => Task<C>,
): Task<Begun<C>> {
  const key = yield* holdKey(id, usage, algorithm);
  try {
    const context = yield* setUp(key);
    const life = new Lifecycle(() => {
      try {
        context.abort?.();
      } finally {
        key.release();
      }
    });
    return { key, context, life };
  } catch (error) {
    key.release();
    throw error;
  }
}
