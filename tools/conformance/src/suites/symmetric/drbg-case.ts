// What the cases of the generators have in common.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { copyBytes, type Random } from "@tinsel/core";
import type { Drbg, DrbgOptions } from "@tinsel/random";
import { updateSeedFile, writeSeedFile } from "@tinsel/random/fs";
import type { Case } from "../../case.ts";

/** Gives out these bytes, in order. */
export function tape(bytes: Uint8Array): Random {
  let at = 0;
  return (length) => {
    at += length;
    return copyBytes(bytes.subarray(at - length, at));
  };
}

/** Writes and updates a seed file. It goes in a new folder, since the data files are not ours. */
export function checkSeedFile(c: Case, generator: Drbg): void {
  const folder = mkdtempSync(join(tmpdir(), "tinsel-"));
  const path = join(folder, c.text("path").replace(/^.*data_files\//, ""));
  try {
    c.status(c.int("ret"), () => writeSeedFile(generator, path));
    c.status(c.int("ret"), () => updateSeedFile(generator, path));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Follows how much entropy a generator draws as its settings change, and gives the generator. */
export function checkEntropyUsage(
  c: Case,
  create: (options: DrbgOptions) => Drbg,
  seeding: number,
  reseeding: number,
): Drbg {
  let drawn = 0;
  const entropy: Random = (length) => {
    drawn += length;
    return new Uint8Array(length);
  };
  const drbg = create({ entropy, reseedInterval: 20 });
  const expectDraw = (requests: number, bytes: number): void => {
    for (let i = 0; i < requests; i++) drbg.generate(16, new Uint8Array(16 * (i & 1)));
    c.equal(drawn, bytes, "The entropy drawn");
    drawn = 0;
  };
  expectDraw(0, seeding);
  expectDraw(20, 0);
  expectDraw(1, reseeding);
  drbg.reseedInterval = 41;
  expectDraw(40, 0);
  drbg.predictionResistance = true;
  expectDraw(1, reseeding);
  for (const length of [42, 13]) {
    drbg.entropyLength = length;
    expectDraw(1, length);
  }
  return drbg;
}
