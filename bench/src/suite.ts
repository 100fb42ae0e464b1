// What a suite is made of.

/** One implementation in a comparison. */
export interface Entrant {
  readonly name: string;
  /** Is it Tinsel? A target's `"best"` is the best of these. */
  readonly ours?: boolean;
  /** Gets ready and warms up. It gives a string, the reason, if it cannot run here. */
  start(): Promise<Runner | string>;
}

/** An entrant that is ready. */
export interface Runner {
  /** Takes one short sample, in operations per second of CPU or else in the comparison's `unit`. */
  sample(round: number): number | Promise<number>;
  stop?(): void | Promise<void>;
}

/** A bound on one entrant's figure divided by another's, or on the figure itself without `peer`. */
export interface Target {
  /** An entrant's name, or `"best"`. */
  readonly ours: string;
  readonly peer?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The one runtime on which the target holds. */
  readonly runtime?: "bun" | "deno";
}

/** One piece of work, done by several entrants. */
export interface Comparison {
  readonly name: string;
  /** The bytes that one operation handles. With it, figures are shown in MB/s. */
  readonly bytes?: number;
  /** What samples are, if not operations per second. */
  readonly unit?: string;
  readonly lowerIsBetter?: boolean;
  readonly entrants: readonly Entrant[];
  readonly targets?: readonly Target[];
}

/** The default export of a file in `suites/`. It does no work: that belongs in each `start`. */
export type Suite = () => readonly Comparison[];

/** The runtime that this process is. */
export const runtime: "bun" | "deno" = "Deno" in globalThis ? "deno" : "bun";
