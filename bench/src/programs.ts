// Entrants that are other programs.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { Entrant } from "./suite.ts";

/** One run of a program often gives the figures of two comparisons, such as sign and verify. */
const outputs = new Map<string, string>();

function outputOf(program: string, args: readonly string[], round: number): string {
  const key = JSON.stringify([program, args, round]);
  const output =
    outputs.get(key) ?? spawnSync(program, args, { encoding: "utf8", timeout: 120_000 }).stdout;
  outputs.set(key, output ?? "");
  return output ?? "";
}

/** An entrant that can run if its first sample can be read. */
function program(name: string, sample: (round: number) => number): Entrant {
  return { name, start: async () => (sample(0) > 0 ? { sample } : "gave no figure") };
}

/** The fields of the result line of `openssl speed -mr`, which divides by user CPU time. */
function speedFields(args: readonly string[], round: number): string[] {
  const output = outputOf("openssl", ["speed", "-mr", "-seconds", "1", ...args], round);
  return /^\+F\d*:.*/m.exec(output)?.[0].split(":") ?? [];
}

/** `openssl speed` on a cipher or digest, such as `"aes-128-gcm"`, as the entrant `"openssl"`. */
export function opensslBulk(algorithm: string, bytes: number, ...flags: string[]): Entrant {
  const args = [...flags, "-bytes", String(bytes), "-evp", algorithm];
  return program("openssl", (round) => Number(speedFields(args, round).at(-1)) / bytes);
}

/** `openssl speed` on `"ecdsap256"`, `"rsa2048"`, `"ecdhx25519"` and the like, as `"openssl"`. */
export function opensslKeys(algorithm: string, operation: "sign" | "verify" | "agree"): Entrant {
  return program("openssl", (round) => {
    const fields = speedFields([algorithm], round);
    // EdDSA's line has the curve's name ahead of the figures.
    const first = fields[0] === "+F6" ? 4 : 3;
    return Number(fields[first + (operation === "verify" ? 1 : 0)]);
  });
}

/**
 * Mbed TLS's `benchmark` program as the entrant `"mbedtls"`, when `MBEDTLS_PROGRAMS` is set. `row`
 * captures the figure, and `scale` turns it into operations per second. The program times every
 * variant of `algorithm` by the wall clock, so it is run once.
 */
export function mbedtlsBenchmark(algorithm: string, row: RegExp, scale = 1): Entrant {
  const folder = process.env.MBEDTLS_PROGRAMS;
  if (!folder) return { name: "mbedtls", start: async () => "MBEDTLS_PROGRAMS is not set" };
  const output = (): string => outputOf(join(folder, "test/benchmark"), [algorithm], 0);
  return program("mbedtls", () => Number(row.exec(output())?.[1]) * scale);
}
