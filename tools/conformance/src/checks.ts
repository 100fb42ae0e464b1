// What the adapters of several groups have in common.
import type { Task } from "@tinsel/core";
import type { Argument, Case } from "./case.ts";

/** A copy with one bit changed. */
export const flipped = (bytes: Uint8Array, at = 0): Uint8Array =>
  bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));

/** Runs a task, and checks its number of pauses against the arguments `least` and `most`. */
export function counted<T>(
  c: Case,
  task: Task<T> | undefined,
  least: Argument = "min_restart",
  most: Argument = "max_restart",
): T {
  if (!task) throw new Error("The operation cannot pause.");
  let pauses = 0;
  let step = task.next();
  for (; !step.done; step = task.next()) pauses++;
  c.check(pauses >= c.int(least) && pauses <= c.int(most), `${pauses} pauses are within bounds`);
  return step.value;
}
