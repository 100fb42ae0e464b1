import { MBEDTLS_ECP_RESTARTABLE } from "@tinsel/config";
import { type CurveEngine, fail, type Task } from "@tinsel/core";
import { type Curve, internalsOf, type Term } from "./curve.ts";
import { unavailable } from "./errors.ts";

/** How much work a task does before it pauses. */
export interface RestartOptions {
  /**
   * The budget, in field multiplications; one multiplication on P-256 takes about 6,000. Work under a
   * budget runs on the portable engine. With 0, or without `MBEDTLS_ECP_RESTARTABLE`, nothing pauses.
   */
  readonly maxOps?: number;
}

/** The budget of the async forms, unless they are given another. */
const ASYNC_MAX_OPS = 1000;

/** Options for an async form, which pauses by default. */
export function pausing<Options extends RestartOptions>(options?: Options): Options {
  return { ...options, maxOps: options?.maxOps ?? ASYNC_MAX_OPS } as Options;
}

/** The budget that these options set, or 0 if the work is to be done at once. */
export function budgetOf(options?: RestartOptions): number {
  const maxOps = options?.maxOps ?? 0;
  if (!(typeof maxOps === "number" && maxOps >= 0)) {
    fail("TINSEL_ERR_BAD_ARGUMENT", "maxOps must be a number from 0 up.");
  }
  return MBEDTLS_ECP_RESTARTABLE && maxOps < Infinity ? maxOps : 0;
}

/** Gives a function that is told of work ahead, and answers whether to pause before it. */
export function createMeter(maxOps: number): (ops: number) => boolean {
  let spent = 0;
  return (ops) => {
    const pause = spent > 0 && spent + ops > maxOps;
    spent = pause ? ops : spent + ops;
    return pause;
  };
}

/** The sum of one or two checked terms, by `engine` unless there is a budget. */
export function* sumOf(
  curve: Curve,
  terms: readonly [Term] | readonly [Term, Required<Term>],
  options?: RestartOptions,
  engine: CurveEngine = internalsOf(curve).engine(),
): Task<Uint8Array | undefined> {
  const maxOps = budgetOf(options);
  if (MBEDTLS_ECP_RESTARTABLE && maxOps) return yield* internalsOf(curve).pausingSum(terms, maxOps);
  const [[m, p], second] = terms;
  if (!second) return engine.multiply(m, p);
  if (!engine.multiplyAdd) return unavailable(`The engine "${engine.engine}" cannot add points.`);
  return engine.multiplyAdd(m, p, second[0], second[1]);
}
