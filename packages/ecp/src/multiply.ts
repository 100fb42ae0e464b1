import { runAsync, runSync, type Task, wipe } from "@tinsel/core";
import type { Curve } from "./curve.ts";
import { invalidKey, unavailable } from "./errors.ts";
import { checkMultiplicand, checkPublicKey, lowOrder } from "./points.ts";
import { pausing, type RestartOptions, sumOf } from "./restart.ts";
import { readScalar, readSecret } from "./secrets.ts";

/**
 * `scalar * point`, in constant time. The scalar must be fit to be a private key, and the point to be
 * a public key. The default point is the generator.
 */
export function multiply(curve: Curve, scalar: Uint8Array, point?: Uint8Array): Uint8Array {
  return runSync(multiplyTask(curve, scalar, point));
}

/** {@link multiply} as a task that pauses under a budget. */
export function* multiplyTask(
  curve: Curve,
  scalar: Uint8Array,
  point?: Uint8Array,
  options?: RestartOptions,
): Task<Uint8Array> {
  const base = point === undefined ? point : checkMultiplicand(curve, point);
  const secret = readSecret(curve, scalar);
  try {
    return (yield* sumOf(curve, [[secret, base]], options)) ?? lowOrder(curve);
  } finally {
    wipe(secret);
  }
}

/** {@link multiply}, giving the event loop a turn after each `maxOps` (by default 1,000). */
export function multiplyAsync(
  curve: Curve,
  scalar: Uint8Array,
  point?: Uint8Array,
  options?: RestartOptions,
): Promise<Uint8Array> {
  return runAsync(multiplyTask(curve, scalar, point, pausing(options)));
}

/** A scalar from 0 to n - 1 and the point that it multiplies. */
export type Multiple = readonly [scalar: Uint8Array, point: Uint8Array];

/**
 * The sum of two multiples on a Weierstrass curve, which may be the point at infinity. Both points
 * must be fit to be public keys.
 */
export function multiplyAdd(curve: Curve, first: Multiple, second: Multiple): Uint8Array {
  return runSync(multiplyAddTask(curve, first, second));
}

/** {@link multiplyAdd} as a task that pauses under a budget. */
export function* multiplyAddTask(
  curve: Curve,
  first: Multiple,
  second: Multiple,
  options?: RestartOptions,
): Task<Uint8Array> {
  if (curve?.type === "montgomery") unavailable(`Points on ${curve.name} cannot be added.`);
  const [p, q] = [first, second].map(([, point]) => checkPublicKey(curve, point));
  const [m, n] = [first, second].map(([scalar]) => readScalar(curve, scalar));
  try {
    if (!m || !n) return invalidKey(`A scalar must be below the order of ${curve.name}.`);
    return (
      (yield* sumOf(
        curve,
        [
          [m, p],
          [n, q],
        ],
        options,
      )) ?? new Uint8Array(1)
    );
  } finally {
    wipe(m, n);
  }
}

/** {@link multiplyAdd}, giving the event loop a turn after each `maxOps` (by default 1,000). */
export function multiplyAddAsync(
  curve: Curve,
  first: Multiple,
  second: Multiple,
  options?: RestartOptions,
): Promise<Uint8Array> {
  return runAsync(multiplyAddTask(curve, first, second, pausing(options)));
}
