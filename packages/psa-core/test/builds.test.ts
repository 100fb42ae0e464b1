// What the options do, seen in real builds.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "@tinsel/config-gen";
import * as full from "@tinsel/psa-core";
import { scratchFolder, seededRandom } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { HMAC, MAC_KEY, MESSAGE, nodeHmac, RAW, rejection } from "./support.ts";

const BASE = "PSA_CRYPTO_C PSA_CRYPTO_STORAGE_C PSA_ITS_FILE_C FS_IO MD_C SHA256_C";
const GENERATOR = "ENTROPY_C HMAC_DRBG_C";

async function built(context, options) {
  const folder = scratchFolder(context);
  const file = join(folder, "config.h");
  writeFileSync(
    file,
    options
      .split(" ")
      .map((option) => `#define MBEDTLS_${option.replace("=", " ")}\n`)
      .join(""),
  );
  await build({ file, outDir: folder, target: "node" });
  const path = join(folder, "tinsel.js");
  return { ...(await import(pathToFileURL(path).href)), code: readFileSync(path, "utf8") };
}

const statusOf = (call) => rejection((async () => call())());

test("a small build has fixed slots, owners and an external generator, and no more than it wants", async (context) => {
  const options =
    "PSA_CRYPTO_EXTERNAL_RNG PSA_CRYPTO_KEY_ID_ENCODES_OWNER PSA_KEY_SLOT_COUNT=3 PSA_STATIC_KEY_SLOTS PSA_STATIC_KEY_SLOT_BUFFER_SIZE=16";
  const { psa, psaStorage, code } = await built(context, `${BASE} ${options}`);
  expect([psa.aeadEncrypt, psa.signHash, /secp256r1|CTR_DRBG|HMAC_DRBG/.exec(code)?.[0]]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(await statusOf(psa.cryptoInit)).toBe("INSUFFICIENT_ENTROPY");
  const storage = psaStorage.memoryStorage();
  psa.cryptoInit({ storage, random: seededRandom(1) });
  expect(await statusOf(() => psa.importKey({ type: psa.KEY_TYPE_AES }, new Uint8Array(16)))).toBe(
    "NOT_SUPPORTED",
  );
  expect(await statusOf(() => psa.importKey(RAW, new Uint8Array(17)))).toBe("NOT_SUPPORTED");

  const clients = [7, -7].map((owner) => {
    const { port1, port2 } = new MessageChannel();
    context.onTestFinished(() => port1.close());
    psa.serveClient(port1, { owner });
    return full.connectService(port2);
  });
  const mine = await clients[0].importKey({ ...MAC_KEY, id: 1, owner: -7 }, MESSAGE);
  expect(await clients[0].macCompute(1, HMAC, MESSAGE)).toEqual(nodeHmac(MESSAGE, MESSAGE));
  for (const key of [1, mine])
    expect(await rejection(clients[1].destroyKey(key))).toBe("INVALID_HANDLE");
  await clients[1].importKey({ ...RAW, id: 1 }, MESSAGE);
  expect(storage.list()).toEqual([0x700000001n, 0xfffffff900000001n]);

  for (let slot = 0; slot < 3; slot++) psa.importKey(RAW, MESSAGE);
  expect(await statusOf(() => psa.importKey(RAW, MESSAGE))).toBe("INSUFFICIENT_MEMORY");
  expect(await statusOf(() => psa.getKeyAttributes(mine))).toBe("INSUFFICIENT_MEMORY");
});

test("a build with injected entropy needs its seed, and renews it at each start", async (context) => {
  const options = "PSA_INJECT_ENTROPY ENTROPY_NV_SEED NO_DEFAULT_ENTROPY_SOURCES PLATFORM_C";
  const { psa, psaStorage } = await built(context, `${BASE} ${GENERATOR} ${options}`);
  const storage = psaStorage.memoryStorage();
  expect(await statusOf(() => psa.cryptoInit({ storage }))).toBe("INSUFFICIENT_ENTROPY");
  expect(await statusOf(() => psa.injectEntropy(storage, new Uint8Array(63)))).toBe(
    "INVALID_ARGUMENT",
  );
  psa.injectEntropy(storage, new Uint8Array(64));
  expect(await statusOf(() => psa.injectEntropy(storage, new Uint8Array(64)))).toBe(
    "NOT_PERMITTED",
  );
  const starts = [1, 2].map(() => {
    psa.cryptoInit({ storage });
    const output = psa.generateRandom(16);
    psa.cryptoFree();
    return output;
  });
  expect(starts[0]).not.toEqual(starts[1]);
});

test("a client build holds no cryptography, and works through a service", async (context) => {
  const { psa, code } = await built(context, "PSA_CRYPTO_CLIENT");
  expect([psa.cryptoInit, code.includes("SHA256")]).toEqual([undefined, false]);
  const { port1, port2 } = new MessageChannel();
  context.onTestFinished(() => {
    port1.close();
    full.cryptoFree();
  });
  full.cryptoInit();
  full.serveClient(port1);
  const client = psa.connectService(port2);
  const key = await client.importKey(MAC_KEY, MESSAGE);
  expect(await client.macCompute(key, psa.ALG_HMAC(psa.ALG_SHA_256), MESSAGE)).toEqual(
    nodeHmac(MESSAGE, MESSAGE),
  );
});
