// What the options of the hashes and generators do to a build.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "@tinsel/config-gen";
import { toHex } from "@tinsel/core";
import { portableSha256 } from "@tinsel/md/portable";
import { scratchFolder, seededRandom } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { referenceCtrDrbg } from "./reference.ts";

const BASE = ["AES_C", "MD_C", "SHA256_C", "CTR_DRBG_C", "ENTROPY_C", "PLATFORM_C", "SELF_TEST"];

/** A small build may leave messages out, and has a `TinselError` class of its own. */
const coded = (code) => expect.objectContaining({ code });

async function built(context, options) {
  const outDir = scratchFolder(context);
  const file = join(outDir, "options.h");
  writeFileSync(
    file,
    [...BASE, ...options].map((option) => `#define MBEDTLS_${option}\n`).join(""),
  );
  writeFileSync(join(outDir, "package.json"), '{ "type": "module" }');
  await build({ file, outDir, target: "bare" });
  return import(pathToFileURL(join(outDir, "tinsel.js")).href);
}

test("limits, the key size and the choice of hash take effect", async (context) => {
  const options = [
    "SHA512_C",
    "ENTROPY_FORCE_SHA256",
    "CTR_DRBG_USE_128_BIT_KEY",
    "CTR_DRBG_MAX_REQUEST 64",
    "ENTROPY_MAX_SOURCES 1",
    "ENTROPY_NV_SEED",
  ];
  const { md, random } = await built(context, options);
  expect(md.hashes().map((hash) => hash.hashName)).toEqual(["SHA512", "SHA256"]);
  expect([md.sha1, random.createHmacDrbg]).toEqual([undefined, undefined]);
  md.selfTest();
  random.selfTest();

  const seed = seededRandom(1)(64);
  const reference = referenceCtrDrbg(16);
  reference.seed(seed);
  const drbg = random.createCtrDrbg({ seed });
  expect(toHex(drbg.generate(64))).toBe(toHex(reference.generate(64)));
  expect(() => drbg.generate(65)).toThrow(coded("MBEDTLS_ERR_CTR_DRBG_REQUEST_TOO_BIG"));

  const store = { read: () => seed, write() {} };
  expect(random.createEntropy({ sources: [], seed: store }).blockSize).toBe(32);
  expect(() => random.createEntropy({ seed: store })).toThrow(
    coded("MBEDTLS_ERR_ENTROPY_MAX_SOURCES"),
  );
  expect(() => random.createEntropy()).toThrow(coded("MBEDTLS_ERR_ENTROPY_NO_SOURCES_DEFINED"));
});

test("an _ALT option demands a driver, and no default sources means no randomness", async (context) => {
  const { core, md, random } = await built(context, ["SHA256_ALT", "NO_DEFAULT_ENTROPY_SOURCES"]);
  expect(() => md.sha256("abc")).toThrow(coded("TINSEL_ERR_NO_ENGINE"));
  core.installDriver({ name: "chip", compression: portableSha256 });
  md.selfTest();
  expect(() => random.createEntropy().random(1)).toThrow(
    coded("MBEDTLS_ERR_ENTROPY_NO_SOURCES_DEFINED"),
  );
  expect(() => random.createCtrDrbg()).toThrow(coded("MBEDTLS_ERR_CTR_DRBG_ENTROPY_SOURCE_FAILED"));
});
