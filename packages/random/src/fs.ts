// Seed files hold raw bytes and nothing else, as Mbed TLS's do, so either can read the other's.
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { MBEDTLS_CTR_DRBG_MAX_INPUT, MBEDTLS_HMAC_DRBG_MAX_INPUT } from "@tinsel/config";
import { fail, messageOf, printable, wipe } from "@tinsel/core";
import type { Drbg } from "./drbg.ts";
import type { Entropy, SeedStore } from "./entropy.ts";

type Kind = (Drbg | Entropy)["kind"];

/** The longest file that a pool takes. */
const MAX_POOL_SEED = 1024;

const longest = (kind: Kind): number =>
  ({
    CTR_DRBG: MBEDTLS_CTR_DRBG_MAX_INPUT,
    HMAC_DRBG: MBEDTLS_HMAC_DRBG_MAX_INPUT,
    ENTROPY: MAX_POOL_SEED,
  })[kind];

function attempt<T>(kind: Kind, verb: string, path: string | URL, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const message = `Cannot ${verb} the seed file ${path}: ${messageOf(cause)}`;
    return fail(`MBEDTLS_ERR_${kind}_FILE_IO_ERROR`, printable(message), cause);
  }
}

function withFile<T>(path: string | URL, flags: string | number, use: (file: number) => T): T {
  const file = openSync(path, flags, 0o600);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function read(kind: Kind, path: string | URL): Uint8Array {
  const most = longest(kind);
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK;
  const seed = attempt(kind, "read", path, () =>
    withFile(path, flags, (file) => {
      const stats = fstatSync(file);
      if (!stats.isFile() || !stats.size) throw new Error("it is empty, or not a regular file.");
      return stats.size > most ? undefined : readFileSync(file);
    }),
  );
  const code = kind === "ENTROPY" ? "FILE_IO_ERROR" : "INPUT_TOO_BIG";
  return (
    seed ??
    fail(
      `MBEDTLS_ERR_${kind}_${code}`,
      printable(`${path} is no seed file: it is over ${most} bytes.`),
    )
  );
}

/** Writes beside the file and renames, so that a crash leaves the old seed or the new one. */
function write(kind: Kind, path: string | URL, seed: Uint8Array): void {
  attempt(kind, "write", path, () => {
    const exists = existsSync(path);
    if (exists && !statSync(path).isFile()) throw new Error("it is not a regular file.");
    const name = typeof path === "string" ? path : fileURLToPath(path);
    const target = exists ? realpathSync(name) : name;
    const draft = `${target}.${Math.random().toString(36).slice(2)}.new`;
    try {
      withFile(draft, "wx", (file) => {
        writeFileSync(file, seed);
        fsyncSync(file);
      });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
    // Or a power cut could bring back a seed that has been used. Windows cannot open a folder.
    if (process.platform !== "win32") withFile(dirname(target), "r", fsyncSync);
  });
}

/** Saves fresh output of a generator or pool as a seed, readable only by its owner. */
export function writeSeedFile(generator: Drbg | Entropy, path: string | URL): void {
  const seed = generator.random(
    generator.kind === "ENTROPY" ? generator.blockSize : longest(generator.kind),
  );
  try {
    write(generator.kind, path, seed);
  } finally {
    wipe(seed);
  }
}

/** Stirs a seed file into a generator or pool, and replaces the file so that it is used once. */
export function updateSeedFile(generator: Drbg | Entropy, path: string | URL): void {
  const seed = read(generator.kind, path);
  generator.update(seed);
  wipe(seed);
  writeSeedFile(generator, path);
}

/** A file as the `seed` of `createEntropy`. It must exist: {@link writeSeedFile} makes one. */
export function seedFile(path: string | URL): SeedStore {
  return { read: () => read("ENTROPY", path), write: (seed) => write("ENTROPY", path, seed) };
}
