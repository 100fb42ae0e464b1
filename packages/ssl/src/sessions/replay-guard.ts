import { type Clock, defaultClock, defaultRandom, type Random, toHex } from "@tinsel/core";
import { inRange } from "../errors.ts";
import type { ReplayGuard } from "../options.ts";

export interface ReplayGuardOptions {
  /** When this many claims are live, it refuses more. Default: 100,000. */
  readonly maxEntries?: number;
  readonly random?: Random;
  readonly now?: Clock;
}

/**
 * A guard in this process's memory. Its scope is random, so that neither another machine with the
 * same ticket keys nor this one after a restart accepts early data that it has seen.
 */
export function createReplayGuard(options: ReplayGuardOptions = {}): ReplayGuard {
  const { random = defaultRandom, now = defaultClock } = options;
  const maxEntries = inRange("maxEntries", options.maxEntries ?? 100_000, 1);
  const expiries = new Map<string, number>();
  return {
    scope: toHex(random(8)),
    claim(id, milliseconds) {
      const time = now();
      for (const [old, expiry] of expiries) {
        if (expiry >= time) break;
        expiries.delete(old);
      }
      if (expiries.has(id) || expiries.size >= maxEntries) return false;
      expiries.set(id, time + milliseconds);
      return true;
    },
  };
}
