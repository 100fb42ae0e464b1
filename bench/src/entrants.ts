// Entrants that run in this process.
import { forceEngine, isPromise, type MaybePromise } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import type { Entrant, Runner } from "./suite.ts";

/** One operation. If it returns a promise, each is awaited before the next. */
export type Operation = () => unknown;

/** Makes keys and buffers, and gives the operation, or the reason why it cannot run here. */
export type Setup = () => MaybePromise<Operation | string>;

const SAMPLE_SECONDS = 0.1;
const WARM_UP_SAMPLES = 2;

/** Results go here, so that no JIT can drop the work as unused. */
export const sink: unknown[] = [undefined];

/** The CPU time of this process, user and system, over all its threads. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function operationsPerSecond(operation: Operation, waits: boolean): Promise<number> {
  const start = cpuSeconds();
  let done = 0;
  let elapsed = 0;
  while (elapsed < SAMPLE_SECONDS) {
    const batch = 1 + (done >> 1);
    if (waits) for (let i = 0; i < batch; i++) sink[0] = await operation();
    else for (let i = 0; i < batch; i++) sink[0] = operation();
    done += batch;
    elapsed = cpuSeconds() - start;
  }
  return done / elapsed;
}

async function warmedUp(setup: Setup, engine?: string): Promise<Runner | string> {
  forceEngine(engine);
  const operation = await setup();
  if (typeof operation === "string") return operation;
  const first = operation();
  const waits = isPromise(first);
  await first;
  const sample = (): Promise<number> => {
    forceEngine(engine);
    return operationsPerSecond(operation, waits);
  };
  for (let i = 0; i < WARM_UP_SAMPLES; i++) await sample();
  return { sample };
}

/** Another library, in this process. Import it inside `setup`. */
export function peer(name: string, setup: Setup): Entrant {
  return { name, start: () => warmedUp(setup) };
}

/** Tinsel on each of these engines. The engine is forced during `setup` and during every sample. */
export function engines(
  setup: (engine: string) => ReturnType<Setup>,
  names: readonly string[] = ["ffi", "wasm", "portable"],
): Entrant[] {
  return names.map((name) => ({
    name,
    ours: true,
    start: async () =>
      name === "ffi" && !installFfi() ? "no libcrypto" : warmedUp(() => setup(name), name),
  }));
}
