import { createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { pbkdf2 } from "@tinsel/kdf";
import { type Hash, hmac, sha1, sha256, sha512 } from "@tinsel/md";
import { sha3_256 } from "@tinsel/sha3";
import type * as HashWasm from "hash-wasm";
import { type Comparison, engines, opensslBulk, peer, type Target } from "../index.ts";

type NobleHash = (data: Uint8Array) => Uint8Array;

interface Row {
  readonly title: string;
  readonly hash: Hash;
  readonly noble: () => Promise<NobleHash>;
  readonly hashWasm: (library: typeof HashWasm) => Promise<HashWasm.IHasher>;
  readonly targets: readonly Target[];
}

const NATIVE = { ours: "ffi", peer: "openssl" };
const WASM = { ours: "wasm", peer: "hash-wasm" };

const ROWS: readonly Row[] = [
  {
    title: "SHA-256",
    hash: sha256,
    noble: async () => (await import("@noble/hashes/sha2.js")).sha256,
    hashWasm: (library) => library.createSHA256(),
    targets: [
      { ...NATIVE, atLeast: 0.85 },
      { ...WASM, atLeast: 1 },
    ],
  },
  {
    title: "SHA-512",
    hash: sha512,
    noble: async () => (await import("@noble/hashes/sha2.js")).sha512,
    hashWasm: (library) => library.createSHA512(),
    targets: [NATIVE, { ...WASM, atLeast: 1 }],
  },
  {
    title: "SHA3-256",
    hash: sha3_256,
    noble: async () => (await import("@noble/hashes/sha3.js")).sha3_256,
    hashWasm: (library) => library.createSHA3(256),
    targets: [
      { ...NATIVE, atLeast: 0.85 },
      { ...WASM, atLeast: 1 },
    ],
  },
  {
    title: "SHA-1",
    hash: sha1,
    noble: async () => (await import("@noble/hashes/legacy.js")).sha1,
    hashWasm: (library) => library.createSHA1(),
    targets: [NATIVE, WASM],
  },
];

function bulk({ title, hash, noble, hashWasm, targets }: Row): Comparison {
  const data = new Uint8Array(16384).fill(0x5a);
  const name = hash.hashName.toLowerCase();
  return {
    name: `${title}, 16 KB`,
    bytes: data.length,
    entrants: [
      ...engines(() => () => hash(data)),
      peer("noble", async () => {
        const digest = await noble();
        return () => digest(data);
      }),
      peer("hash-wasm", async () => {
        const hasher = await hashWasm(await import("hash-wasm"));
        return () => hasher.init().update(data).digest("binary");
      }),
      peer("node:crypto", () => () => createHash(name).update(data).digest()),
      opensslBulk(name, data.length),
    ],
    targets,
  };
}

/** `openssl speed` reuses its output buffer, and on Deno a new array is a visible share of the time. */
function intoBuffer(): Comparison {
  const data = new Uint8Array(16384).fill(0x5a);
  const out = new Uint8Array(sha256.size);
  return {
    name: "SHA-256, 16 KB, into the caller's buffer",
    bytes: data.length,
    entrants: [
      ...engines(() => () => sha256(data, out), ["ffi"]),
      opensslBulk("sha256", data.length),
    ],
    targets: [NATIVE],
  };
}

/** The size of work that TLS 1.3's key schedule does some 25 times in a handshake. */
function shortHmac(): Comparison {
  const key = new Uint8Array(32).fill(1);
  const data = new Uint8Array(54).fill(2);
  return {
    name: "HMAC-SHA-256, 54 bytes under a new key",
    entrants: [
      ...engines(() => () => hmac(sha256, key, data)),
      peer("noble", async () => {
        const noble = {
          ...(await import("@noble/hashes/hmac.js")),
          ...(await import("@noble/hashes/sha2.js")),
        };
        return () => noble.hmac(noble.sha256, key, data);
      }),
      peer("node:crypto", () => () => createHmac("sha256", key).update(data).digest()),
    ],
    targets: [{ ours: "best", peer: "node:crypto" }],
  };
}

function password(): Comparison {
  return {
    name: "PBKDF2-SHA-256, 1,000 iterations",
    entrants: [
      ...engines(() => () => pbkdf2(sha256, "password", "salt", 1000, 32)),
      peer("node:crypto", () => () => pbkdf2Sync("password", "salt", 1000, 32, "sha256")),
    ],
    targets: [{ ours: "best", peer: "node:crypto" }],
  };
}

export default function suite(): Comparison[] {
  return [...ROWS.map(bulk), intoBuffer(), shortHmac(), password()];
}
