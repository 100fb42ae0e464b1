import { createDecipheriv, createHmac, createPublicKey, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { p256 } from "@noble/curves/nist.js";
import * as esp32 from "@tinsel/driver-esp32";
import { memoryFlash, nvsStorage, openNvs } from "@tinsel/driver-esp32";
import { importNvsCsv } from "@tinsel/driver-esp32/csv";
import * as psa from "@tinsel/psa-core";
import { afterEach, describe, expect, test } from "vitest";
import { counting, dump, hex, needShared, shared, shown, thrownBy, uninstall } from "./support.ts";

afterEach(uninstall);

const blob = (length, from = 0) => ({ type: "blob", value: counting(length, from) });

describe.for(["plain", "encrypted"])("Espressif's %s image", (kind) => {
  const keysOf = (context) =>
    kind === "plain" ? undefined : esp32.readNvsKeys(shared(context, "nvs/keys.bin"));
  const open = (context) =>
    openNvs(memoryFlash(shared(context, `nvs/${kind}.bin`)), { keys: keysOf(context) });

  test("reads as its CSV file says", (context) => {
    const expected = {};
    let namespace = "";
    const lines = Buffer.from(shared(context, "nvs/contents.csv")).toString().trim().split(/\r?\n/);
    for (const [key, type, encoding, value] of lines.slice(1).map((line) => line.split(","))) {
      if (type === "namespace") namespace = key;
      else expected[`${namespace}/${key}`] = `${encoding.replace("hex2bin", "blob")} ${value}`;
    }
    expect(dump(open(context))).toEqual(expected);
  });

  test("is what we make of that file", (context) => {
    const flash = memoryFlash(0x6000);
    importNvsCsv(openNvs(flash, { keys: keysOf(context) }), shared(context, "nvs/contents.csv"));
    expect(hex(flash.image)).toBe(hex(shared(context, `nvs/${kind}.bin`)));
  });

  test("holds PSA keys that work, and that we store alike", (context) => {
    const path = needShared(context, "mbedtls-3.6/key-store/keys.jsonl");
    const keys = readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const theirs = open(context);
    psa.cryptoInit({ storage: nvsStorage(theirs) });
    expect(psa.listKeys()).toEqual(keys.map(({ id }) => id));
    for (const { id, exported } of keys) expect(hex(psa.exportKey(id))).toBe(exported);
    const [message, nonce] = [counting(32), counting(12)];
    const sealed = psa.aeadEncrypt(1, psa.ALG_GCM, nonce, nonce, message);
    const gcm = createDecipheriv("aes-128-gcm", Buffer.from(keys[0].exported, "hex"), nonce);
    gcm.setAAD(nonce).setAuthTag(sealed.subarray(-16));
    expect(hex(Buffer.concat([gcm.update(sealed.subarray(0, -16)), gcm.final()]))).toBe(
      hex(message),
    );
    const ecdsa = psa.signHash(2, keys[1].alg, message);
    const point = psa.exportPublicKey(2);
    expect(p256.verify(ecdsa, message, point, { prehash: false, lowS: false })).toBe(true);
    const pss = psa.ALG_RSA_PSS(psa.ALG_SHA_256);
    const key = createPublicKey({ key: psa.exportPublicKey(3), format: "der", type: "pkcs1" });
    const options = { key, padding: 6, saltLength: 32 };
    expect(verify("sha256", message, options, psa.signMessage(3, pss, message))).toBe(true);
    expect(hex(psa.macCompute(keys[3].id, keys[3].alg, message))).toBe(
      createHmac("sha256", Buffer.from(keys[3].exported, "hex")).update(message).digest("hex"),
    );

    const ours = openNvs(memoryFlash(0x3000));
    psa.cryptoInit({ storage: nvsStorage(ours) });
    for (const { id, type, usage, alg, exported } of keys) {
      psa.importKey({ id, type, usage, algorithm: alg }, Buffer.from(exported, "hex"));
    }
    expect(Object.keys(dump(ours))).toHaveLength(4);
    expect(dump(theirs)).toMatchObject(dump(ours));
  });
});

test("writes Espressif's key partition", (context) => {
  const partition = shared(context, "nvs/keys.bin");
  expect(esp32.writeNvsKeys(esp32.readNvsKeys(partition))).toEqual(partition);
});

test("keeps every type up to its limits, and refuses what is beyond", () => {
  const flash = memoryFlash(0x8000);
  const nvs = openNvs(flash);
  const values = [
    { type: "float", value: -1.5 },
    { type: "double", value: Math.PI },
    ...["", "é€", "x".repeat(3999)].map((value) => ({ type: "string", value })),
    ...[0, 1, 32, 9000].map((length) => blob(length)),
  ];
  const refuses = (value, key = "k") =>
    expect(thrownBy(() => nvs.set("n", key, value)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
  for (const bits of [8n, 16n, 32n, 64n]) {
    const [half, as] = [1n << (bits - 1n), bits < 64n ? Number : BigInt];
    for (const [type, min, max] of [
      [`u${bits}`, 0n, 2n * half - 1n],
      [`i${bits}`, -half, half - 1n],
    ]) {
      values.push({ type, value: as(min) }, { type, value: as(max) });
      for (const value of [min - 1n, max + 1n, 0.5]) refuses({ type, value });
    }
  }
  for (const [i, value] of values.entries()) nvs.set("n", `${i}`, value);
  const again = openNvs(memoryFlash(flash.image));
  expect(values.map((_, i) => again.get("n", `${i}`))).toEqual(values);
  for (const value of ["a\0b", "x".repeat(4000)]) refuses({ type: "string", value });
  refuses({ type: "float", value: 1e39 });
  refuses(blob(508001));
  for (const key of ["", "sixteen-letters!", "ééééééé€", "a\0b"]) refuses(blob(1), key);
});

test("reclaims pages without end, and leaves no trace of a removed value", () => {
  const flash = memoryFlash(0x3000);
  const nvs = openNvs(flash);
  nvs.set("n", "kept", blob(1000, 7));
  for (let i = 0; i < 100; i++) nvs.set("n", "busy", blob(2000, i));
  nvs.set("n", "secret", { type: "string", value: "open sesame" });
  expect(Buffer.from(flash.image).includes("open sesame")).toBe(true);
  expect([nvs.remove("n", "secret"), nvs.remove("n", "secret")]).toEqual([true, false]);
  expect(Buffer.from(flash.image).includes("open sesame")).toBe(false);
  const expected = { "n/kept": shown(blob(1000, 7)), "n/busy": shown(blob(2000, 99)) };
  expect(dump(openNvs(flash))).toEqual(expected);
});

test("says when it is full, keeps the old value, and goes on", () => {
  const nvs = openNvs(memoryFlash(0x3000));
  nvs.set("n", "k", blob(5000));
  expect(thrownBy(() => nvs.set("n", "k", blob(5000, 1))).code).toBe("TINSEL_ERR_NVS_FULL");
  const tooMuch = () => nvsStorage(nvs).set(1n, counting(5000));
  expect(thrownBy(tooMuch).code).toBe("PSA_ERROR_INSUFFICIENT_STORAGE");
  expect(nvs.get("n", "k")).toEqual(blob(5000));
  nvs.set("n", "k", blob(2000, 2));
  nvs.set("n", "other", blob(5000));
  expect(nvs.get("n", "k")).toEqual(blob(2000, 2));
});

function imageOf(keys?) {
  const flash = memoryFlash(0x4000);
  const nvs = openNvs(flash, { keys });
  nvs.set("n", "first", { type: "u8", value: 1 });
  nvs.set("n", "long", blob(5000));
  nvs.set("n", "last", { type: "u8", value: 2 });
  return flash.image;
}

test("tells a wrong, missing or needless key from damage", () => {
  for (const [written, keys] of [
    [counting(64), counting(64, 1)],
    [counting(64)],
    [undefined, counting(64)],
  ]) {
    const open = () => openNvs(memoryFlash(imageOf(written)), { keys, allowDamage: true });
    expect(thrownBy(open).code).toBe("TINSEL_ERR_NVS_WRONG_KEY");
  }
  const partition = esp32.writeNvsKeys(counting(64));
  partition[3] ^= 1;
  expect(thrownBy(() => esp32.readNvsKeys(partition)).message).toMatch(/is damaged/);
});

test.for([
  ["a page's state", 4096, /Page 1 has a damaged header/, ["n/first"]],
  ["a page's header", 4100, /Page 1 has a damaged header/, ["n/first"]],
  ["an entry", 120, /Page 0 is damaged at entry 1/, ["n/long", "n/last"]],
  ["a blob's data", 2000, /"long" on page 1 is damaged/, ["n/first", "n/last"]],
  ["a namespace", 72, /Page 0 is damaged at entry 0/, []],
])("reports damage to %s, and goes on only if told to", ([, at, message, left]) => {
  for (const keys of [undefined, counting(64)]) {
    const flash = memoryFlash(imageOf(keys));
    flash.image[at] ^= 1;
    const error = thrownBy(() => openNvs(flash, { keys }));
    expect([error.code, error.message]).toEqual([
      "TINSEL_ERR_NVS_DAMAGED",
      expect.stringMatching(message),
    ]);
    const nvs = openNvs(flash, { keys, allowDamage: true });
    expect(Object.keys(dump(nvs))).toEqual(left);
    nvs.set("m", "new", blob(1));
    expect(Object.keys(dump(openNvs(flash, { keys })))).toEqual([...left, "m/new"]);
  }
});

test("does not take another file for an empty partition", () => {
  for (const image of [new Uint8Array(0x3000), counting(0x3000)]) {
    expect(thrownBy(() => openNvs(memoryFlash(image))).code).toBe("TINSEL_ERR_NVS_DAMAGED");
  }
});

test("cannot be used once disposed", () => {
  const nvs = openNvs(memoryFlash(imageOf()));
  nvs[Symbol.dispose]();
  expect(thrownBy(() => nvs.get("n", "first")).code).toBe("TINSEL_ERR_DISPOSED");
});

describe("a CSV file", () => {
  function read(csv) {
    const nvs = openNvs(memoryFlash(0x3000));
    importNvsCsv(nvs, csv, { readFile: () => new TextEncoder().encode("0aff\r\n") });
    return dump(nvs);
  }

  test("reads as a spreadsheet saves it", () => {
    const text = `\ufeffSettings\r\nKey;Type;Encoding;Value\r\n# note\r\nn;namespace;;\r\n;;;\r\na;data;string;"x;""y"""\r\nb;file;hex2bin;p\r\nc;data;base64;AQI=\r\nd;data;U64;18446744073709551615`;
    expect(read(Buffer.from(text, "utf16le"))).toEqual({
      "n/a": 'string x;"y"',
      "n/b": "blob 0aff",
      "n/c": "blob 0102",
      "n/d": "u64 18446744073709551615",
    });
  });

  test("is refused where a string could mean two things", () => {
    const legacy = Buffer.from(
      "key,type,encoding,value\nn,namespace,,\na,data,string,\xe9",
      "latin1",
    );
    expect(thrownBy(() => read(legacy)).message).toMatch(/Line 3.*UTF-8/);
    const spaced =
      "key, type, encoding, value\nn, namespace, ,\nb, data, u8, 1\na, data, string, x";
    expect(thrownBy(() => read(spaced)).message).toMatch(/Line 4.*spaces/);
  });

  test.for([
    ["a,data,u8,256", /Line 3, key "a": The value does not fit/],
    ["a,data,u32,1.000", /whole number/],
    ["a,data,string,x,y", /too many cells/],
    ['a,data,string,"x', /Line 3: a quotation mark/],
    ['a,data,string,"x\ny"\na,data,u8,1', /Line 5, key "a": This namespace already has/],
    ["a,data,hex2bin,abc", /hexadecimal/],
  ])("is refused with the row %j", ([row, message]) => {
    const csv = `key,type,encoding,value\nn,namespace,,\n${row}`;
    expect(thrownBy(() => read(csv)).message).toMatch(message);
  });
});

test("keeps the old value when worn flash does not take the new", () => {
  const flash = memoryFlash(0x3000);
  const nvs = openNvs(flash);
  nvs.set("n", "k", { type: "u8", value: 1 });
  // A bit of the fourth entry is stuck at 0.
  flash.image[64 + 3 * 32] = 0xfe;
  expect(thrownBy(() => nvs.set("n", "k", { type: "string", value: "a" })).message).toMatch(
    /did not keep/,
  );
  expect(nvs.get("n", "k")).toEqual({ type: "u8", value: 1 });
});
