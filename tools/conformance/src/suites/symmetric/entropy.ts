import { createEntropy, type EntropySource, selfTest } from "@tinsel/random";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";

const SOURCE_FAILED = "MBEDTLS_ERR_ENTROPY_SOURCE_FAILED";

type Counted = EntropySource & { calls: number };

function counted(strong: boolean, threshold: number, chunk: number): Counted {
  return {
    strong,
    threshold,
    calls: 0,
    poll() {
      this.calls++;
      return new Uint8Array(chunk).fill(0x2a);
    },
  };
}

/** A case's `result` is the number of calls to the first source, or else an error. */
function checkCalls(c: Case, ...sources: Counted[]): void {
  const pool = createEntropy({ sources });
  const result = c.int("result");
  if (c.status(Math.min(result, 0), () => pool.generate(pool.blockSize)))
    c.equal(sources[0].calls, result, "The number of calls");
}

/** How many more sources a new pool takes. */
function room(c: Case): number {
  const pool = createEntropy();
  for (let added = 0; added <= c.constant("MBEDTLS_ENTROPY_MAX_SOURCES"); added++) {
    try {
      pool.addSource(counted(false, 16, 16));
    } catch (error) {
      c.equal(c.statusOf(error), c.constant("MBEDTLS_ERR_ENTROPY_MAX_SOURCES"));
      return added;
    }
  }
  throw new Error("The pool takes too many sources.");
}

// The cases that need MBEDTLS_ENTROPY_NV_SEED have no function here, as configs/full.h lacks it.
export const suite: Suite = {
  functions: {
    entropy_init_free(c) {
      const first = createEntropy();
      first[Symbol.dispose]();
      c.status(0, () => (c.int("reinit") ? createEntropy() : first)[Symbol.dispose]());
    },
    entropy_count_sources(c) {
      const defaults = c.constant("!MBEDTLS_NO_PLATFORM_ENTROPY + MBEDTLS_ENTROPY_HARDWARE_ALT");
      c.equal(
        c.constant("MBEDTLS_ENTROPY_MAX_SOURCES") - room(c),
        defaults,
        "The number of default sources",
      );
    },
    entropy_too_many_sources: room,
    entropy_no_sources(c) {
      c.status("MBEDTLS_ERR_ENTROPY_NO_SOURCES_DEFINED", () =>
        createEntropy({ sources: [] }).generate(16),
      );
    },
    entropy_func_len(c) {
      const pool = createEntropy();
      const seen = new Uint8Array(c.int("len"));
      for (let turn = 0; turn < 8; turn++) {
        const output = c.status(c.int("ret"), () => pool.generate(seen.length));
        if (!output) return;
        c.equal(output.length, seen.length, "The length");
        seen.set(output.map((byte, i) => byte | seen[i]));
      }
      c.check(!seen.includes(0), "Every byte is written");
    },
    entropy_source_fail(c) {
      const pool = createEntropy();
      pool.addSource({
        strong: false,
        poll() {
          throw new Error("This source is broken.");
        },
      });
      c.status(SOURCE_FAILED, () => pool.generate(16));
      c.status(SOURCE_FAILED, () => pool.gather());
    },
    entropy_threshold(c) {
      const block = c.constant("MBEDTLS_ENTROPY_BLOCK_SIZE");
      checkCalls(
        c,
        counted(false, c.int("threshold"), c.int("chunk_size")),
        counted(true, 1, block),
      );
    },
    entropy_calls(c) {
      const source = (strength: string): Counted =>
        counted(c.int(strength) === 1, c.int("threshold"), c.int("chunk_size"));
      checkCalls(c, source("strength1"), source("strength2"));
    },
    entropy_selftest: (c) => c.status(c.int("result"), selfTest),
  },
};
