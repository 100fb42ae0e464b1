// The size of bare builds, beside Mbed TLS's machine code for the same header, and how long one takes.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Target } from "@tinsel/config-gen";
import type { Comparison, Entrant } from "../suite.ts";

/** Mbed TLS 3.6.6, whole library, x86-64 at -Os, in KB. */
const MACHINE_CODE = {
  "ccm-psk-tls1_2": 52,
  "ccm-psk-dtls1_2": 64,
  thread: 118,
  "suite-b": 138,
  stock: 617,
};
const OURS = ["device-psk", "device-dtls", "device-ecdsa", "server"];

const fromRoot = (path: string): string =>
  fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const example = (name: string): string => fromRoot(`../shared/mbedtls-3.6/configs/${name}.h`);

async function measure(
  file: string,
  target: Target,
  set: readonly string[],
): Promise<{ KB: number; s: number }> {
  const outDir = mkdtempSync(join(tmpdir(), "tinsel-"));
  try {
    const start = performance.now();
    const { bytes } = await build({ file, outDir, target, set });
    return { KB: bytes / 1000, s: (performance.now() - start) / 1000 };
  } finally {
    rmSync(outDir, { recursive: true, force: true });
  }
}

/** One build, made once: its size never varies, and a user waits for just one. */
function built(
  name: string,
  file: string,
  target: Target,
  unit: "KB" | "s",
  set: readonly string[] = [],
): Entrant {
  return {
    name,
    ours: true,
    async start() {
      if (!existsSync(file)) return "../shared is not there";
      const figure = (await measure(file, target, set))[unit];
      return { sample: () => figure };
    },
  };
}

export default function suite(): Comparison[] {
  const sizes = { unit: "KB", lowerIsBetter: true };
  return [
    ...Object.entries(MACHINE_CODE).map(([name, kilobytes]) => ({
      ...sizes,
      name: `size of ${name}.h`,
      entrants: [
        built("bare", example(name), "bare", "KB"),
        built("bare with error text", example(name), "bare", "KB", ["MBEDTLS_ERROR_C"]),
        built("bun", example(name), "bun", "KB"),
        { name: "Mbed TLS (recorded)", start: async () => ({ sample: () => kilobytes }) },
      ],
      targets: [{ ours: "bare", peer: "Mbed TLS (recorded)", atMost: 0.8 }],
    })),
    ...OURS.map((name) => ({
      ...sizes,
      name: `size of configs/${name}.h`,
      entrants: (["bare", "bun"] as const).map((target) =>
        built(target, fromRoot(`configs/${name}.h`), target, "KB"),
      ),
    })),
    {
      name: "time to build configs/full.h",
      unit: "s",
      lowerIsBetter: true,
      entrants: (["bare", "bun"] as const).map((target) =>
        built(target, fromRoot("configs/full.h"), target, "s"),
      ),
      targets: [
        { ours: "bare", atMost: 3 },
        { ours: "bun", atMost: 3 },
      ],
    },
  ];
}
