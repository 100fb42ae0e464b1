// Compares what instrumented kernels do under different secrets.
import { instrument } from "./instrument.ts";

/** Gives the next secret bytes of one run. */
export type Secrets = (length: number) => Uint8Array;

/**
 * Gets ready, unobserved, and gives the work to observe. That returns something that depends on the
 * secrets, which shows that they were used.
 */
export type Scenario = (secret: Secrets) => () => Uint8Array;

/** What one kernel did in one run. `memory` is what it held afterwards, if it ran. */
interface Observation {
  readonly digest: bigint;
  readonly memory: Buffer;
}

interface Traced {
  readonly heap: Uint8Array;
  readonly digest: WebAssembly.Global;
  /** The paths that no observed work has taken yet. */
  readonly untaken: Map<string, WebAssembly.Global>;
}

/** A set of instrumented kernels. */
export class Tracer {
  readonly #kernels = new Map<string, Traced>();

  /** Calls `load`, which must instantiate one kernel, and has that come out instrumented. */
  adopt<Kernel extends { heap: Uint8Array }>(name: string, load: () => Kernel | undefined): Kernel {
    const { Module } = WebAssembly;
    // A loader takes any error to mean that the host has no WebAssembly.
    let refusal: unknown;
    const construct = (_: unknown, [binary]: Uint8Array[]): object => {
      try {
        return new Module(instrument(binary));
      } catch (error) {
        refusal = error;
        throw error;
      }
    };
    Object.assign(WebAssembly, { Module: new Proxy(Module, { construct }) });
    try {
      const kernel = load();
      if (!kernel || !("trace" in kernel)) throw refusal ?? new Error(`${name} was not traced.`);
      const paths = Object.entries(kernel).filter(([key]) => key.startsWith("path: "));
      this.#kernels.set(name, {
        heap: kernel.heap,
        digest: kernel.trace as WebAssembly.Global,
        untaken: new Map(paths as [string, WebAssembly.Global][]),
      });
      return kernel;
    } finally {
      Object.assign(WebAssembly, { Module });
    }
  }

  #observe(work: () => Uint8Array): { result: string; seen: Observation[] } {
    const kernels = [...this.#kernels.values()];
    for (const { digest, untaken } of kernels) {
      if (digest.value !== 0n) for (const flag of untaken.values()) flag.value = 0;
      digest.value = 0n;
    }
    const result = work().join();
    for (const { digest, untaken } of kernels) {
      if (digest.value === 0n) continue;
      for (const [path, flag] of untaken) if (flag.value) untaken.delete(path);
    }
    const seen = kernels.map(({ digest, heap }) => ({
      digest: digest.value,
      memory: Buffer.from(digest.value === 0n ? [] : heap),
    }));
    return { result, seen };
  }

  /** Runs a scenario once for each source of secrets, and says what is wrong. */
  compare(scenario: Scenario, sources: readonly Secrets[]): string[] {
    const runs = sources.map((secret) => this.#observe(scenario(secret)));
    const [first] = runs;
    const differing = (same: (a: Observation, b: Observation) => boolean): string[] =>
      [...this.#kernels.keys()].filter((_, i) =>
        runs.some(({ seen }) => !same(seen[i], first.seen[i])),
      );
    const leaky = differing((a, b) => a.digest === b.digest);
    const unwiped = differing((a, b) => a.memory.equals(b.memory));
    return [
      ...leaky.map((name) => `${name} branches on a secret, or indexes by one`),
      ...unwiped.map((name) => `${name} keeps traces of a secret in its memory`),
      ...(first.seen.some(({ digest }) => digest !== 0n) ? [] : ["no kernel ran"]),
      ...(runs.some(({ result }) => result !== first.result) ? [] : ["no secret was used"]),
    ];
  }

  /** The functions and the arms of branches that no comparison has reached. */
  untaken(): string[] {
    return [...this.#kernels].flatMap(([name, { untaken }]) =>
      [...untaken.keys()].map((path) => `${name}, ${path}`),
    );
  }
}
