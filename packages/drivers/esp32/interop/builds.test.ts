// What an sdkconfig's target and hardware lines make of a build.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as noble from "@noble/ciphers/aes.js";
import { build } from "@tinsel/config-gen";
import { createEsp32Model } from "@tinsel/driver-esp32/model";
import { expect, test } from "vitest";
import { counting, hex, needShared, scratchFolder } from "../test/support.ts";

async function load(context, file, chip) {
  const { path } = await build({ file, target: "bare", outDir: scratchFolder(context) });
  const tinsel = await import(pathToFileURL(path).href);
  const model = createEsp32Model(chip);
  tinsel.esp32.installEsp32(model);
  return { ...tinsel, calls: model.calls };
}

const [nonce, data] = [counting(12), counting(70)];

function checkGcm({ gcm, aes }, key) {
  const sealed = noble.gcm(key, nonce).encrypt(data);
  expect(hex(gcm(aes, key).seal(nonce, data))).toBe(hex(sealed));
}

const checkHash = (md, name) =>
  expect(hex(md[name](data))).toBe(createHash(name).update(data).digest("hex"));

test("the S3 has MD5, GCM and AES-192 although its options say _ALT", async (context) => {
  const file = needShared(context, "esp-idf/sdkconfig/esp32s3.sdkconfig");
  const { cipher, md, core, esp32, calls } = await load(context, file, "esp32s3");
  checkHash(md, "md5");
  checkGcm(cipher, counting(24));
  const aria = cipher.gcm(cipher.aria, counting(16));
  expect(aria.open(nonce, aria.seal(nonce, data))).toEqual(data);
  expect(calls).toEqual({});
  checkHash(md, "sha512");
  checkGcm(cipher, counting(32));
  expect(Object.keys(calls)).toEqual(["shaBlocks", "aesEcb"]);
  expect(() => esp32.installEsp32(createEsp32Model("esp32c3"))).toThrow(/for the esp32s3/);
  core.removeDriver("esp32");
  expect(() => md.md5(data)).toThrow(/to a driver/);
});

test("an accelerator whose line is off stays unused", async (context) => {
  const file = join(scratchFolder(context), "sdkconfig.defaults");
  const lines = ["AES=n", "SHA=y", "MPI=n", "ECC=y"].map((it) => `CONFIG_MBEDTLS_HARDWARE_${it}`);
  writeFileSync(file, ['CONFIG_IDF_TARGET="esp32c6"', ...lines].join("\n"));
  const { cipher, md, ecp, bignum, calls } = await load(context, file, "esp32c6");
  checkGcm(cipher, counting(16));
  checkHash(md, "sha512");
  expect(bignum.createPower(counting(64, 2)).engine).toBe("portable");
  expect(calls).toEqual({});
  checkHash(md, "sha256");
  expect(calls.shaBlocks).toBeGreaterThan(0);
  expect([ecp.secp256r1, ecp.secp384r1].map(ecp.curveEngine)).toEqual(["esp32", "portable"]);
});
