// A case that never returns cannot report itself, so another thread looks on.
import { writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";

const PATIENCE = 60_000;
/** The words of the shared state. */
const [TICKS, TARGET, SEED] = [0, 1, 2];

interface Shared {
  readonly state: Uint32Array;
  readonly names: readonly string[];
}

/** Gives a function to call before each case. A minute without a call ends the process. */
export function startWatchdog(names: readonly string[]): (name: string, seed: number) => void {
  const state = new Uint32Array(new SharedArrayBuffer(12));
  new Worker(new URL(import.meta.url), { workerData: { state, names } satisfies Shared }).unref();
  return (name, seed) => {
    state[TARGET] = names.indexOf(name);
    state[SEED] = seed;
    Atomics.add(state, TICKS, 1);
  };
}

function watch({ state, names }: Shared): void {
  let seen = -1;
  setInterval(() => {
    const ticks = Atomics.load(state, TICKS);
    if (ticks === seen) {
      writeSync(2, `${names[state[TARGET]]} --seed ${state[SEED]} --cases 1\n  It hangs.\n`);
      process.kill(process.pid, "SIGKILL");
    }
    seen = ticks;
  }, PATIENCE);
}

if (!isMainThread) watch(workerData);
