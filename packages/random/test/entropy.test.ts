import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toHex } from "@tinsel/core";
import { createCtrDrbg, createEntropy } from "@tinsel/random";
import { seedFile, updateSeedFile, writeSeedFile } from "@tinsel/random/fs";
import { scratchFolder, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { referenceCtrDrbg } from "./reference.ts";

const source = (seed, strong = true) => ({ poll: seededRandom(seed), strong });
const codeOf = (options) =>
  thrownBy(() => createEntropy(options).random(16)).code.replace("MBEDTLS_ERR_ENTROPY_", "");

test("without a strong source that delivers, the pool gives nothing", () => {
  const silent = { poll: () => new Uint8Array(0), strong: true, threshold: 0 };
  expect(codeOf({ sources: [] })).toBe("NO_SOURCES_DEFINED");
  expect(codeOf({ sources: [source(1, false)] })).toBe("NO_STRONG_SOURCE");
  expect(codeOf({ sources: [source(1, false), silent] })).toBe("SOURCE_FAILED");
  expect(codeOf({ sources: [source(1), { poll: () => "text", strong: false }] })).toBe(
    "SOURCE_FAILED",
  );
  expect(codeOf({ sources: Array(21).fill(source(1)) })).toBe("MAX_SOURCES");
  expect(
    thrownBy(() => createCtrDrbg({ entropy: createEntropy({ sources: [] }).random })).cause.code,
  ).toBe("MBEDTLS_ERR_ENTROPY_NO_SOURCES_DEFINED");
});

test("every source, weak or strong, and every update changes the output", () => {
  const output = (strong, weak, data) => {
    const pool = createEntropy({ sources: [source(strong), source(weak, false)] });
    pool.update(data);
    return toHex(pool.random(100));
  };
  const outputs = [
    output(1, 2, "a"),
    output(1, 2, "a"),
    output(3, 2, "a"),
    output(1, 3, "a"),
    output(1, 2, "b"),
  ];
  expect(new Set(outputs).size).toBe(4);
});

test("a source is polled until it meets its threshold, anew for each output", () => {
  let polls = 0;
  const slow = { poll: () => Uint8Array.of(polls++, 0), strong: false, threshold: 20 };
  createEntropy({ sources: [source(1), slow] }).random(128);
  expect(polls).toBe(20);
});

test("a stored seed is replaced before any output, and by something else than the output", (context) => {
  const path = join(scratchFolder(context), "seed");
  writeFileSync(path, new Uint8Array(64));
  const boot = () => [
    createEntropy({ sources: [], seed: seedFile(path) }).random(64),
    readFileSync(path),
  ];
  expect(new Set([...boot(), ...boot()].map(toHex)).size).toBe(4);
});

test("a stored seed that is short or cannot be replaced gives no output", () => {
  expect(codeOf({ sources: [], seed: { read: () => new Uint8Array(40), write() {} } })).toBe(
    "SOURCE_FAILED",
  );
  const read = () => new Uint8Array(64);
  const failing = () => {
    throw new Error("The flash is worn out.");
  };
  const pool = createEntropy({ sources: [], seed: { read, write: failing } });
  expect(() => pool.random(1)).toThrow("worn out");
  expect(() => pool.random(1)).toThrow("worn out");
  expect(codeOf({ sources: [], seed: { read, write: async () => failing() } })).toBe(
    "FILE_IO_ERROR",
  );
});

test("a seed file is raw bytes for its owner alone, mixed in and replaced through a link", (context) => {
  const folder = scratchFolder(context);
  const [path, link] = [join(folder, "seed"), join(folder, "link")];
  writeSeedFile(createCtrDrbg(), path);
  symlinkSync(path, link);
  const reference = referenceCtrDrbg();
  reference.seed(Buffer.from("fixed"));
  reference.seed(readFileSync(path));
  updateSeedFile(createCtrDrbg({ seed: Buffer.from("fixed") }), link);
  expect(toHex(readFileSync(path))).toBe(toHex(reference.generate(256)));
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder).sort()).toEqual(["link", "seed"]);
});

test("what is no seed file is refused and left as it was", (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "empty"), "");
  writeFileSync(join(folder, "letter"), "x".repeat(257));
  mkdirSync(join(folder, "folder"));
  const codes = ["absent", "empty", "folder", "letter"].map(
    (name) => thrownBy(() => updateSeedFile(createCtrDrbg(), join(folder, name))).code,
  );
  expect(codes.map((code) => code.replace("MBEDTLS_ERR_CTR_DRBG_", ""))).toEqual([
    "FILE_IO_ERROR",
    "FILE_IO_ERROR",
    "FILE_IO_ERROR",
    "INPUT_TOO_BIG",
  ]);
  expect(readFileSync(join(folder, "letter"), "utf8")).toBe("x".repeat(257));
});

test("a seed file can be named by its URL", (context) => {
  const path = join(scratchFolder(context), "the seed");
  const store = seedFile(pathToFileURL(path));
  store.write(Uint8Array.of(1, 2));
  expect([readFileSync(path), store.read()].map(toHex)).toEqual(["0102", "0102"]);
});
