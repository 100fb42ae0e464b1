import { type Comparison, type Runner, runtime, type Target } from "./suite.ts";

/** One entrant's result: a median with its range, or why there is none. */
export type Figure = { readonly name: string; readonly ours: boolean } & (
  | { readonly median: number; readonly min: number; readonly max: number }
  | { readonly skipped: string }
);

/** A target with what was measured. `value` and `met` are absent if an entrant was skipped. */
export interface Outcome extends Target {
  readonly value?: number;
  readonly met?: boolean;
}

/** The result of one comparison on one runtime. */
export interface Row {
  readonly suite: string;
  readonly name: string;
  readonly runtime: string;
  readonly unit: string;
  readonly figures: readonly Figure[];
  readonly targets: readonly Outcome[];
}

function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function judge(target: Target, figures: readonly Figure[], lowerIsBetter?: boolean): Outcome {
  const figureOf = (name: string): number | undefined => {
    const named = figures.filter((figure) =>
      name === "best" ? figure.ours : figure.name === name,
    );
    if (named.length === 0) throw new Error(`A target names "${name}", which is no entrant.`);
    const medians = named.flatMap((figure) => ("median" in figure ? [figure.median] : []));
    return medians.length > 0 ? (lowerIsBetter ? Math.min : Math.max)(...medians) : undefined;
  };
  const ours = figureOf(target.ours);
  const peer = target.peer === undefined ? 1 : figureOf(target.peer);
  if (ours === undefined || peer === undefined) return target;
  const value = ours / peer;
  const { atLeast = -Infinity, atMost = Infinity } = target;
  return { ...target, value, met: value >= atLeast && value <= atMost };
}

/** Runs a comparison. Entrants take turns, so that a busy spell falls on all of them alike. */
export async function measure(suite: string, comparison: Comparison, rounds: number): Promise<Row> {
  const { name, bytes, entrants, targets = [], lowerIsBetter } = comparison;
  const runners: (Runner | string)[] = [];
  const samples = entrants.map((): number[] => []);
  try {
    for (const entrant of entrants) runners.push(await entrant.start());
    for (let round = 0; round < rounds; round++) {
      for (const [i, runner] of runners.entries()) {
        if (typeof runner === "string") continue;
        samples[i].push((await runner.sample(round)) * (bytes ? bytes / 1e6 : 1));
      }
    }
  } finally {
    for (const runner of runners) if (typeof runner !== "string") await runner.stop?.();
  }
  const figures = entrants.map(({ name, ours = false }, i): Figure => {
    const [runner, taken] = [runners[i], samples[i]];
    if (typeof runner === "string") return { name, ours, skipped: runner };
    return { name, ours, median: median(taken), min: Math.min(...taken), max: Math.max(...taken) };
  });
  return {
    suite,
    name,
    runtime,
    unit: comparison.unit ?? (bytes ? "MB/s" : "op/s"),
    figures,
    targets: targets
      .filter((target) => (target.runtime ?? runtime) === runtime)
      .map((target) => judge(target, figures, lowerIsBetter)),
  };
}
