import { spawn, spawnSync } from "node:child_process";
import { createCipheriv, createPublicKey, verify } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { EMPTY, fromHex, toHex, toUtf8 } from "@tinsel/core";
import { writePublicKey } from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { fileStorage } from "@tinsel/psa-storage/fs";
import { needShared, root, scratchFolder, seededRandom } from "@tinsel/workspace/testing";
import { afterEach, describe, expect, test } from "vitest";
import { MESSAGE, materialOf, nodeHmac, openStore, RAW, statusOf } from "./support.ts";

afterEach(psa.cryptoFree);

/** Set TINSEL_KILLS=200 for the long run. */
const KILLS = Number(process.env.TINSEL_KILLS ?? 2);

const BUN = [join(root, "node_modules/.bin/bun")];
const OURS =
  "Deno" in globalThis ? [join(root, "node_modules/.bin/deno"), "run", "-A", "--no-lock"] : BUN;
const WRITER = [
  "--conditions=tinsel-source",
  fileURLToPath(new URL("fixtures/writer.ts", import.meta.url)),
];

function startWriter(context, ...args) {
  const child = spawn(OURS[0], [...OURS.slice(1), ...WRITER, ...args], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  context.onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  const lines = once(child, "close").then(() =>
    output
      .trim()
      .split("\n")
      .map((line) => line.split(" ")),
  );
  return { child, started: once(child.stdout, "data"), lines };
}

/** Sets the library up afresh on a store. */
function reopen(context, path) {
  const storage = openStore(path);
  context.onTestFinished(() => storage[Symbol.dispose]?.());
  psa.cryptoFree();
  psa.cryptoInit({ storage });
}

describe("the keys that Mbed TLS stored", () => {
  const described = (folder) =>
    fs
      .readFileSync(join(folder, "keys.jsonl"), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  test("open and work", (context) => {
    const folder = needShared(context, "mbedtls-3.6/key-store");
    const keys = described(folder);
    psa.cryptoInit({ storage: fileStorage(folder) });
    expect(psa.listKeys()).toEqual(keys.map(({ id }) => id));
    for (const { id, type, bits, alg, usage, exported } of keys) {
      expect(psa.getKeyAttributes(id)).toMatchObject({ type, bits, algorithm: alg, usage });
      expect(toHex(psa.exportKey(id))).toBe(exported);
    }
    const [aes, ecc, rsa, mac] = keys;
    const nonce = new Uint8Array(12);
    const gcm = createCipheriv("aes-128-gcm", fromHex(aes.exported), nonce);
    expect(toHex(psa.aeadEncrypt(aes.id, aes.alg, nonce, EMPTY, MESSAGE))).toBe(
      toHex(Buffer.concat([gcm.update(MESSAGE), gcm.final(), gcm.getAuthTag()])),
    );
    expect(psa.macCompute(mac.id, mac.alg, MESSAGE)).toEqual(
      nodeHmac(fromHex(mac.exported), MESSAGE),
    );
    const publicOf = ({ id }) => createPublicKey(writePublicKey(psa.pkCopyPublicFromPsa(id)));
    expect(
      verify(
        "sha256",
        MESSAGE,
        { key: publicOf(ecc), dsaEncoding: "ieee-p1363" },
        psa.signMessage(ecc.id, ecc.alg, MESSAGE),
      ),
    ).toBe(true);
    const pss = { key: publicOf(rsa), padding: 6, saltLength: 32 };
    expect(
      verify(
        "sha256",
        MESSAGE,
        pss,
        psa.signMessage(rsa.id, psa.ALG_RSA_PSS(psa.ALG_SHA_256), MESSAGE),
      ),
    ).toBe(true);
  });

  test("are written again byte for byte", (context) => {
    const theirs = needShared(context, "mbedtls-3.6/key-store");
    const ours = scratchFolder(context);
    psa.cryptoInit({ storage: fileStorage(ours) });
    for (const { id, type, alg, usage, exported } of described(theirs))
      psa.importKey({ id, type, algorithm: alg, usage }, fromHex(exported));
    const files = (folder) =>
      fs
        .readdirSync(folder)
        .filter((name) => name !== "keys.jsonl")
        .sort()
        .map((name) => [name, toHex(fs.readFileSync(join(folder, name)))]);
    expect(files(ours)).toEqual(files(theirs));
  });
});

describe.for(["keys", "keys.db"])("the store %s", (name) => {
  /** A store with the key 1 in it. */
  function stocked(context) {
    const folder = scratchFolder(context);
    reopen(context, join(folder, name));
    psa.importKey({ ...RAW, id: 1 }, MESSAGE);
    return [join(folder, name), folder];
  }

  function expectUnharmed(context, path) {
    reopen(context, path);
    expect(psa.listKeys()).toEqual([1]);
    expect(psa.exportKey(1)).toEqual(MESSAGE);
  }

  test(`survives ${KILLS} writers that are killed`, {
    timeout: 20_000 * KILLS,
  }, async (context) => {
    const path = join(scratchFolder(context), name);
    const random = seededRandom(KILLS);
    const fates = new Map();
    for (let round = 0; round < KILLS; round++) {
      const { child, started, lines } = startWriter(
        context,
        path,
        "churn",
        String(1 + 1000 * round),
      );
      await started;
      await new Promise((resolve) => setTimeout(resolve, random(1)[0] % 32));
      child.kill("SIGKILL");
      for (const [fate, id] of await lines) fates.set(Number(id), fate);
      expect(child.signalCode).toBe("SIGKILL");
      reopen(context, path);
      const present = new Set(psa.listKeys());
      const wrong = [...fates].filter(
        ([id, fate]) => fate === (present.has(id) ? "destroyed" : "created"),
      );
      expect(wrong).toEqual([]);
      const recent = [...present].filter((id) => round === KILLS - 1 || id > 1000 * round);
      for (const id of recent) expect(toHex(psa.exportKey(id))).toBe(toHex(materialOf(id)));
    }
  });

  test("gives each id to exactly one of the processes that race for it", async (context) => {
    const path = join(scratchFolder(context), name);
    const racers = ["a", "b", "c"].map((racer) => startWriter(context, path, "race", racer));
    await Promise.all(racers.map(({ started }) => started));
    for (const { child } of racers) child.stdin.end("go");
    const results = await Promise.all(racers.map(({ lines }) => lines));
    reopen(context, path);
    for (let id = 1; id <= 20; id++) {
      const statuses = results.map((lines) => lines[id][1]);
      expect(statuses.toSorted()).toEqual([
        "PSA_ERROR_ALREADY_EXISTS",
        "PSA_ERROR_ALREADY_EXISTS",
        "SUCCESS",
      ]);
      expect(psa.exportKey(id)).toEqual(toUtf8("abc"[statuses.indexOf("SUCCESS")]));
    }
  });

  test("reports a write that runs out of room, and harms no key", (context) => {
    const [path] = stocked(context);
    // A limit on the size of files stands in for a full disk, which a test cannot arrange.
    const limited = ["-c", `trap "" XFSZ; ulimit -f ${name === "keys" ? 4 : 9}; exec "$@"`, "bash"];
    const { stdout } = spawnSync("bash", [...limited, ...BUN, ...WRITER, path, "once", "2"], {
      encoding: "utf8",
    });
    // SQLite tells only ENOSPC apart from other failures to write.
    expect(stdout.trim()).toBe(
      name === "keys" ? "PSA_ERROR_INSUFFICIENT_STORAGE" : "PSA_ERROR_STORAGE_FAILURE",
    );
    if (name === "keys") expect(fs.readdirSync(path)).toHaveLength(1);
    expectUnharmed(context, path);
  });

  test("reports a read-only folder, and harms no key", (context) => {
    const [path, folder] = stocked(context);
    const everything = [
      folder,
      ...fs.readdirSync(folder, { recursive: true }).map((each) => join(folder, each)),
    ];
    for (const each of everything) fs.chmodSync(each, 0o555);
    const nobody = process.getuid() === 0 ? ["65534"] : [];
    const { stdout } = spawnSync(BUN[0], [...WRITER, path, "once", "2", ...nobody], {
      encoding: "utf8",
    });
    for (const each of everything) fs.chmodSync(each, 0o700);
    expect(stdout.trim()).toBe("PSA_ERROR_STORAGE_FAILURE");
    expectUnharmed(context, path);
  });
});

test("a damaged key has its own status, harms no other, and can be destroyed", (context) => {
  const folder = scratchFolder(context);
  reopen(context, folder);
  for (const id of [1, 2, 3]) psa.importKey({ ...RAW, id }, MESSAGE);
  const spoil = (id, at) => {
    const path = join(folder, `000000000000000${id}.psa_its`);
    fs.writeFileSync(path, fs.readFileSync(path).fill(0xff, at, at + 1));
  };
  spoil(1, 0);
  spoil(2, 16);
  reopen(context, folder);
  expect([1, 2].map((id) => statusOf(() => psa.exportKey(id)))).toEqual([
    "DATA_CORRUPT",
    "DATA_INVALID",
  ]);
  for (const id of [1, 2]) {
    expect(statusOf(() => psa.importKey({ ...RAW, id }, MESSAGE))).toBe("ALREADY_EXISTS");
    psa.destroyKey(id);
  }
  expect(psa.listKeys()).toEqual([3]);
  expect(psa.exportKey(3)).toEqual(MESSAGE);
});

test("without storage a persistent key is refused, not quietly kept in memory", () => {
  psa.cryptoInit();
  expect(statusOf(() => psa.importKey({ ...RAW, id: 1 }, MESSAGE))).toBe("NOT_SUPPORTED");
});

test("a second cryptoInit changes the storage and keeps the volatile keys", (context) => {
  psa.cryptoInit({ storage: fileStorage(scratchFolder(context)) });
  const keys = [psa.importKey(RAW, MESSAGE), psa.importKey({ ...RAW, id: 1 }, MESSAGE)];
  psa.cryptoInit();
  expect(keys.map((key) => psa.exportKey(key))).toEqual([MESSAGE, MESSAGE]);
  psa.cryptoInit({ storage: fileStorage(scratchFolder(context)) });
  expect(psa.exportKey(keys[0])).toEqual(MESSAGE);
  expect(statusOf(() => psa.exportKey(1))).toBe("INVALID_HANDLE");
});
