import type { Random } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import type { PsaDriver } from "./drivers/types.ts";
import { badState } from "./errors.ts";
import type { Slots } from "./keys/slots.ts";

/** A source of random bytes that may hold a secret state. */
export interface Generator extends Partial<Disposable> {
  readonly random: Random;
}

/** What `cryptoInit` sets up. Each change to it makes a new one. */
export interface State {
  readonly storage: Storage | undefined;
  readonly drivers: readonly PsaDriver[];
  readonly generator: Generator;
  readonly slots: Slots;
}

let current: State | undefined;

export const stateIfAny = (): State | undefined => current;

export const state = (): State => current ?? badState("Call cryptoInit first.");

export function setState(next: State | undefined): void {
  current = next;
}

/** Throws if the keys of `before` have been freed, or put in another storage, during a wait. */
export function checkUnchanged(before: State): void {
  if (state().slots !== before.slots || state().storage !== before.storage) {
    badState("The key store was replaced while this call waited.");
  }
}

/** Bytes from the library's generator. */
export const random: Random = (length) => state().generator.random(length);
