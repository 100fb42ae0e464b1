import { availableEngines, forceEngine, messageOf, printable } from "@tinsel/core";
import { Dice } from "./dice.ts";
import { type Case, ensure, Trial } from "./target.ts";

/** What one case may cost, its own making included. */
const MAX_CPU_MS = 2000;
const MAX_GROWTH_MB = 256;

const cpuTime = (): number => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};

/** The process's peak memory so far. */
export const peakMegabytes = (): number => Math.round(process.resourceUsage().maxRSS / 1024);

/** The cases of one target, in the order of their seeds, and what came of them. */
export class Campaign {
  readonly name: string;
  readonly trial: Trial = new Trial();
  /** Of the next case. */
  seed: number;
  cases = 0;
  cpuMs = 0;
  slowestMs = 0;
  faults = 0;
  readonly #run: Case;
  readonly #kinds = new Set<string>();

  constructor(name: string, run: Case, seed: number) {
    this.name = name;
    this.#run = run;
    this.seed = seed;
  }

  /** Runs the next case, and describes its fault if that is of a new kind. */
  async step(): Promise<string | undefined> {
    const seed = this.seed++;
    const engines = availableEngines();
    const [start, peak] = [cpuTime(), peakMegabytes()];
    // Most cases get the best engine, since the slower ones would take nearly all of the time.
    forceEngine(engines[seed % 8] ?? engines[0]);
    try {
      await this.#run(new Dice(seed), this.trial);
      ensure(cpuTime() - start < MAX_CPU_MS, `a case takes under ${MAX_CPU_MS} ms`);
      ensure(peakMegabytes() - peak < MAX_GROWTH_MB, `a case takes under ${MAX_GROWTH_MB} MB`);
      return undefined;
    } catch (error) {
      return this.#describe(seed, error);
    } finally {
      const spent = cpuTime() - start;
      this.cases++;
      this.cpuMs += spent;
      this.slowestMs = Math.max(this.slowestMs, spent);
    }
  }

  #describe(seed: number, error: unknown): string | undefined {
    this.faults++;
    const frames = (error as Error).stack?.match(/^ +at .*/gm)?.slice(0, 6) ?? [];
    const kind = frames.slice(0, 3).join();
    if (this.#kinds.has(kind)) return undefined;
    this.#kinds.add(kind);
    const message = printable(messageOf(error).slice(0, 300));
    return [`${this.name} --seed ${seed} --cases 1`, `  ${message}`, ...frames].join("\n");
  }
}
