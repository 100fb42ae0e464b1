import type { Random } from "@tinsel/core";

/** Repeatable choices (xorshift32). Everything that a case does follows from its seed. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    // Neighbouring seeds must not begin alike.
    const mixed = Math.imul(seed ^ (seed >>> 16), 0x9e3779b1);
    this.#state = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) || 1;
  }

  /** An integer from 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  /** An integer from 1 to `most`, with each order of magnitude as likely as the next. */
  size(most: number): number {
    return Math.round(Math.max(1, most) ** (this.below(1025) / 1024));
  }

  oneIn(cases: number): boolean {
    return this.below(cases) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Calls `action` once, and then again for as long as a coin says so. */
  fewTimes(action: () => unknown): void {
    do action();
    while (this.oneIn(3));
  }

  readonly bytes: Random = (length) => new Uint8Array(length).map(() => this.below(256));
}
