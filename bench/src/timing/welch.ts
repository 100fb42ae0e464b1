// A test for timing leaks, after Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?"
import { randomBytes } from "node:crypto";
import { forceEngine } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { sink } from "../entrants.ts";
import type { Entrant } from "../suite.ts";

/** Work whose time must not tell two classes of input apart. */
export interface Experiment {
  /** Each makes one input of its class. All inputs have one length. */
  readonly classes: readonly [() => Uint8Array, () => Uint8Array];
  run(input: Uint8Array): unknown;
}

const SAMPLE_MS = 250;
const [FEWEST, MOST] = [400, 20_000];
/** Interruptions only ever add time, so each test keeps just this share of the fastest runs. */
const SHARES = [0.5, 0.75, 0.95];

function meanAndError(times: readonly number[]): [mean: number, varianceOfMean: number] {
  const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
  const squares = times.reduce((sum, time) => sum + (time - mean) ** 2, 0);
  return [mean, squares / (times.length - 1) / times.length];
}

/** The size of Welch's t between the two classes, at the cut where it is largest. */
function largestT(times: Float64Array, classes: Uint8Array): number {
  const sorted = times.toSorted();
  const sizes = SHARES.map((share) => {
    const limit = sorted[Math.floor(share * times.length)];
    const [a, b] = [0, 1].map((wanted) =>
      meanAndError([...times].filter((time, i) => classes[i] === wanted && time <= limit)),
    );
    return Math.abs(a[0] - b[0]) / Math.sqrt(a[1] + b[1]);
  });
  // A cut that leaves one class empty, or one tick of the clock, has no t.
  return Math.max(...sizes.filter(Number.isFinite));
}

/** Times `count` runs, the classes in random order. */
function measure(experiment: Experiment, count: number): [Float64Array, Uint8Array] {
  const classes = randomBytes(count).map((byte) => byte & 1);
  const input = new Uint8Array(experiment.classes[0]().length);
  // Made beforehand and copied to one place, so that both classes meet the same caches.
  const pool = new Uint8Array(count * input.length);
  for (const [i, which] of classes.entries()) {
    pool.set(experiment.classes[which](), i * input.length);
  }
  const times = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    input.set(pool.subarray(i * input.length, (i + 1) * input.length));
    const start = performance.now();
    sink[0] = experiment.run(input);
    times[i] = performance.now() - start;
  }
  return [times, classes];
}

/** An entrant whose samples are values of |t|, on one engine. */
export function leakage(name: string, engine: string, setup: () => Experiment): Entrant {
  return {
    name,
    async start() {
      if (engine === "ffi" && !installFfi()) return "no libcrypto";
      forceEngine(engine);
      const experiment = setup();
      const countAfter = (count: number): number => {
        const median = measure(experiment, count)[0].sort()[count >> 1];
        return Math.min(MOST, Math.max(FEWEST, Math.round(SAMPLE_MS / median)));
      };
      // The first runs warm the JIT up, and tell how many fit in a sample.
      const count = countAfter(countAfter(FEWEST / 4));
      return {
        sample() {
          forceEngine(engine);
          return largestT(...measure(experiment, count));
        },
      };
    },
  };
}
