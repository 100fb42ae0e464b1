// What the adapters of the PSA suites have in common.

import {
  MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER,
  MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE,
  MBEDTLS_PSA_STATIC_KEY_SLOTS,
} from "@tinsel/config";
import * as psa from "@tinsel/psa-core";
import { memoryStorage, type Storage } from "@tinsel/psa-storage";
import type { Case } from "../../../case.ts";
import { flipped } from "../../../checks.ts";
import type { Definitions } from "../../../expression.ts";
import type { SkipRule, TestFunction } from "../../../suite.ts";

/** A test function that is given the storage of a library that has just been set up. */
export type SessionFunction = (c: Case, storage: Storage) => unknown;

/** Gives each case a library and a storage of its own. */
export function inSessions(
  functions: Readonly<Record<string, SessionFunction>>,
): Record<string, TestFunction> {
  const wrap = (run: SessionFunction) => (c: Case) => {
    const storage = memoryStorage();
    psa.cryptoInit({ storage });
    try {
      run(c, storage);
    } finally {
      psa.cryptoFree();
      psa.interruptibleSetMaxOps(psa.INTERRUPTIBLE_MAX_OPS_UNLIMITED);
    }
  };
  return Object.fromEntries(Object.entries(functions).map(([name, run]) => [name, wrap(run)]));
}

/** Shuts the library down, and starts it on the same storage. */
export function restart(storage: Storage): void {
  psa.cryptoFree();
  psa.cryptoInit({ storage });
}

type Arguments<Kinds extends string> = Kinds extends `${infer Kind}${infer Rest}`
  ? [Kind extends "b" ? Uint8Array : Kind extends "s" ? string : number, ...Arguments<Rest>]
  : [];

/** The arguments from `first` on, by a letter for each: `i`nteger, `b`ytes or `s`tring. */
export function read<Kinds extends string>(c: Case, kinds: Kinds, first = 0): Arguments<Kinds> {
  const one = (kind: string, i: number) =>
    kind === "b" ? c.bytes(i) : kind === "s" ? c.text(i) : c.int(i);
  return [...kinds].map((kind, i) => one(kind, first + i)) as Arguments<Kinds>;
}

/** The names of a C enumeration, with their values. */
export const enumeration = (names: string): Definitions =>
  Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name, value) => [name, value]),
  );

/** As in C, a build without owners ignores them. */
export const ownerOr0 = (owner: number): number =>
  MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER ? owner : 0;

export const keyId = (owner: number, id: number): psa.KeyId =>
  psa.keyIdMake(ownerOr0(owner), id >>> 0);

/** A volatile key. */
export const keyFor = (
  type: number,
  data: Uint8Array,
  usage: number,
  algorithm: number,
): psa.KeyId => psa.importKey({ type, usage, algorithm }, data);

export const BOTH_WAYS: number = psa.KEY_USAGE_ENCRYPT | psa.KEY_USAGE_DECRYPT;
export const SIGN_AND_VERIFY: number = psa.KEY_USAGE_SIGN_HASH | psa.KEY_USAGE_VERIFY_HASH;

/** The usage flags, and those that the specification says they imply. */
export const implied = (usage: number): number =>
  usage | (usage & 0x1000 ? 0x0400 : 0) | (usage & 0x2000 ? 0x0800 : 0);

/** Fails unless `action` throws the `PSA_ERROR_` of this name. */
export function refused(c: Case, name: string, action: () => unknown): void {
  c.status(`PSA_ERROR_${name}`, action);
}

/** `c.status`, where the suite lets an invalid argument and an unsupported one stand for each other. */
export function looseStatus<T>(c: Case, expected: number, action: () => T): T | undefined {
  const alike = ["PSA_ERROR_INVALID_ARGUMENT", "PSA_ERROR_NOT_SUPPORTED"].map((name) =>
    c.constant(name),
  );
  if (!alike.includes(expected)) return c.status(expected, action);
  try {
    action();
  } catch (error) {
    if (alike.includes(c.statusOf(error))) return undefined;
    throw error;
  }
  throw new Error("Expected a refusal, but it succeeded.");
}

/** Fails unless the key has each of these attributes. */
export function checkAttributes(c: Case, key: psa.KeyId, expected: psa.NewKeyAttributes): void {
  const actual = psa.getKeyAttributes(key);
  for (const name of Object.keys(expected) as (keyof psa.KeyAttributes)[]) {
    c.equal(actual[name], expected[name], `The key's ${name}`);
  }
}

/** Destroys a key, and checks that it is gone. */
export function checkDestroy(c: Case, key: psa.KeyId): void {
  psa.destroyKey(key);
  for (const call of [psa.getKeyAttributes, psa.exportKey, psa.exportPublicKey]) {
    refused(c, "INVALID_HANDLE", () => call(key));
  }
}

/** A MAC or a hash made wrong in every way: shorter, longer, and changed at each byte. */
export const spoiled = (right: Uint8Array): Uint8Array[] => [
  right.subarray(0, -1),
  Uint8Array.of(...right, 0),
  ...Array.from(right, (_, at) => flipped(right, at)),
];

/** The input in parts of this size, with an empty part after each if asked. */
export function inParts(input: Uint8Array, size: number, withEmpty = false): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < input.length; at += size) {
    parts.push(input.subarray(at, at + size), ...(withEmpty ? [new Uint8Array()] : []));
  }
  return parts;
}

/** Skips the cases of these functions that expect an output buffer to be too small. */
export const smallBuffers = (...functions: string[]): SkipRule => ({
  reason: "gives an output buffer that is too small",
  functions,
  when: (c) => c.fields.includes("PSA_ERROR_BUFFER_TOO_SMALL"),
});

/** Skips functions that look at a struct that has not been set up, or at its fields. */
export const structs = (...functions: string[]): SkipRule => ({
  reason: "is about a C struct: its initialiser, its fields, or using it before its setup",
  functions,
});

/** The usage, the algorithm and the enrollment algorithm that begin at this argument. */
export function policyAt(c: Case, first: number): psa.NewKeyAttributes {
  const [usage, algorithm, enrollmentAlgorithm] = read(c, "iii", first);
  return { usage, algorithm, enrollmentAlgorithm };
}

/** The limits that depend on the build. */
export const storeLimits: Definitions = {
  PSA_KEY_ID_VOLATILE_MIN: psa.KEY_ID_VOLATILE_MIN,
  PSA_KEY_ID_VOLATILE_MAX: psa.KEY_ID_VOLATILE_MAX,
  PSA_CRYPTO_MAX_STORAGE_SIZE: MBEDTLS_PSA_STATIC_KEY_SLOTS
    ? MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE
    : psa.MAX_KEY_BITS / 8,
  MBEDTLS_TEST_PSA_INTERNAL_KEYS: 0,
};
