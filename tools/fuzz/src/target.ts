import { TinselError } from "@tinsel/core";
import type { Dice } from "./dice.ts";

/** One run on one mutated input. It tells the trial how that went. Whatever it throws is a fault. */
export type Case = (dice: Dice, trial: Trial) => void | Promise<void>;

/** Something to fuzz. `prepare` makes its corpus, and may use `folder` for files. */
export type Target = (folder: string) => Case | Promise<Case>;

/** Throws unless something that must always hold does. */
export function ensure(condition: unknown, claim: string): asserts condition {
  if (!condition) throw new Error(`It must hold that ${claim}.`);
}

/** Counts the outcomes of a target's cases, and tells refusals from faults. */
export class Trial {
  accepted = 0;
  refused = 0;
  /** The error codes seen, which show how far into the code the inputs get. */
  readonly codes: Set<string> = new Set();

  /** Takes an error as a proper refusal, or throws it. */
  refusal(error: unknown): undefined {
    if (!(error instanceof TinselError)) throw error;
    let cause: unknown = error;
    while (cause instanceof TinselError) cause = cause.cause;
    // No callback of ours fails, so such a cause is a slip that was merely wrapped.
    if (cause instanceof TypeError || cause instanceof RangeError) throw cause;
    if (error.code.endsWith("SSL_INTERNAL_ERROR")) throw error;
    ensure(!/[^\n -~\xa0-\uffff]/.test(error.message), `${error.code} is safe to print`);
    this.codes.add(error.code);
    return undefined;
  }

  /** What `action` gives, or `undefined` if it refuses properly. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      return this.refusal(error);
    }
  }

  /** Counts a case as accepted if it has a result, and hands that on. */
  count<T>(result: T): T {
    if (result) this.accepted++;
    else this.refused++;
    return result;
  }

  /** {@link attempt} for the step that decides whether the case counts as accepted. */
  parse<T>(action: () => T): T | undefined {
    return this.count(this.attempt(action));
  }

  /** {@link parse} for a step that takes its time. */
  async parseAsync<T>(action: () => Promise<T>): Promise<T | undefined> {
    return this.count(await action().catch((error) => this.refusal(error)));
  }
}
