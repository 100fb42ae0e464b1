import { MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER } from "@tinsel/config";
import {
  KEY_LIFETIME_PERSISTENT,
  KEY_LIFETIME_VOLATILE,
  KEY_USAGE_SIGN_HASH,
  KEY_USAGE_VERIFY_HASH,
  MAX_KEY_BITS,
} from "../encodings/index.ts";
import { checkUint, hex, invalid, unsupported } from "../errors.ts";

/** A key's id: a number, or the `bigint` that {@link keyIdMake} gives for a key with an owner. */
export type KeyId = number | bigint;

/** Everything about a key but its material. */
export interface KeyAttributes {
  /** A `KEY_TYPE_*`. */
  readonly type: number;
  readonly bits: number;
  /** `KEY_USAGE_*` flags. */
  readonly usage: number;
  /** The algorithm that the key may be used with. It may be a wildcard. */
  readonly algorithm: number;
  /** A second such algorithm. */
  readonly enrollmentAlgorithm: number;
  /** The id, without its owner. */
  readonly id: number;
  /** A signed 32-bit number. Any but 0 needs `MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER`. */
  readonly owner: number;
  /** The persistence and the location. */
  readonly lifetime: number;
  /** Where a secure element keeps the key. */
  readonly slotNumber?: number;
}

/**
 * The attributes of a key to be created. What is left out is 0, except that a key with an `id` is
 * persistent unless `lifetime` says otherwise.
 */
export type NewKeyAttributes = Partial<KeyAttributes>;

const KNOWN_USAGE = 0xff03;

/** The id of one owner's key. Each owner has all the ids to itself. */
export function keyIdMake(owner: number, id: number): KeyId {
  if (owner !== (owner | 0)) invalid("An owner must be a signed 32-bit number.");
  checkUint(id, "A key's id");
  return owner ? (BigInt(owner >>> 0) << 32n) | BigInt(id) : id;
}

/** The owner of a key, or 0. */
export const keyIdGetOwner = (key: KeyId): number =>
  typeof key === "bigint" ? Number(BigInt.asIntN(32, key >> 32n)) : 0;

/** A key's id without its owner. */
export const keyIdGetId = (key: KeyId): number =>
  typeof key === "bigint" ? Number(BigInt.asUintN(32, key)) : key;

/** Adds the message usages that the hash usages imply, two bits below them. */
export const withImpliedUsage = (usage: number): number =>
  usage | ((usage & (KEY_USAGE_SIGN_HASH | KEY_USAGE_VERIFY_HASH)) >> 2);

/** Checks each attribute on its own, and fills in the defaults. */
export function completeAttributes(given: NewKeyAttributes): KeyAttributes {
  if (typeof given !== "object" || !given) invalid("The attributes must be an object.");
  const {
    id = 0,
    owner = 0,
    lifetime = id ? KEY_LIFETIME_PERSISTENT : KEY_LIFETIME_VOLATILE,
  } = given;
  const attributes = {
    type: checkUint(given.type ?? 0, "The key's type", 0xffff),
    bits: checkUint(given.bits ?? 0, "The key's size"),
    usage: withImpliedUsage(checkUint(given.usage ?? 0, "The usage", 0xffff)),
    algorithm: checkUint(given.algorithm ?? 0, "The algorithm"),
    enrollmentAlgorithm: checkUint(given.enrollmentAlgorithm ?? 0, "The enrollment algorithm"),
    id,
    owner: keyIdGetOwner(keyIdMake(owner, id)),
    lifetime: checkUint(lifetime, "The lifetime"),
    ...(given.slotNumber !== undefined && {
      slotNumber: checkUint(given.slotNumber, "The slot number", Number.MAX_SAFE_INTEGER),
    }),
  };
  // A misspelt name would otherwise make, say, a volatile key of one that was meant to last.
  const stray = Object.keys(given).find((name) => !(name in attributes) && name !== "slotNumber");
  if (stray) invalid(`A key has no attribute ${JSON.stringify(stray)}.`);
  if (attributes.usage & ~KNOWN_USAGE)
    invalid(`The usage ${hex(attributes.usage)} has unknown flags.`);
  if (attributes.bits > MAX_KEY_BITS) unsupported(`A key of more than ${MAX_KEY_BITS} bits`);
  if (owner && !MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER) unsupported("A key with an owner");
  return attributes;
}
