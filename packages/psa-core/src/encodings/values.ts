// Usage flags, lifetimes, id ranges, and the inputs of derivations and key exchanges.

/** The key may be exported. */
export const KEY_USAGE_EXPORT = 0x0001;
/** The key may be copied. */
export const KEY_USAGE_COPY = 0x0002;
/** The key may encrypt. */
export const KEY_USAGE_ENCRYPT = 0x0100;
/** The key may decrypt. */
export const KEY_USAGE_DECRYPT = 0x0200;
/** The key may sign a message or make a MAC. */
export const KEY_USAGE_SIGN_MESSAGE = 0x0400;
/** The key may verify a message's signature or MAC. */
export const KEY_USAGE_VERIFY_MESSAGE = 0x0800;
/** The key may sign a hash. Implies `KEY_USAGE_SIGN_MESSAGE`. */
export const KEY_USAGE_SIGN_HASH = 0x1000;
/** The key may verify a hash's signature. Implies `KEY_USAGE_VERIFY_MESSAGE`. */
export const KEY_USAGE_VERIFY_HASH = 0x2000;
/** The key may enter a derivation, an agreement or a PAKE. */
export const KEY_USAGE_DERIVE = 0x4000;
/** The key may enter a derivation whose output is only compared. */
export const KEY_USAGE_VERIFY_DERIVATION = 0x8000;
/** In memory, until destroyed or until `cryptoFree`. */
export const KEY_LIFETIME_VOLATILE = 0;
/** In storage, until destroyed. */
export const KEY_LIFETIME_PERSISTENT = 1;
/** The persistence of a key that is not stored. */
export const KEY_PERSISTENCE_VOLATILE = 0;
/** The persistence of an ordinary stored key. */
export const KEY_PERSISTENCE_DEFAULT = 1;
/** The persistence of a key that can be neither created nor destroyed. */
export const KEY_PERSISTENCE_READ_ONLY = 0xff;
/** The location of a key whose material the library itself holds. */
export const KEY_LOCATION_LOCAL_STORAGE = 0;
/** The location of the device's main secure element. */
export const KEY_LOCATION_PRIMARY_SECURE_ELEMENT = 1;
/** Set in the locations that vendors choose. */
export const KEY_LOCATION_VENDOR_FLAG = 0x800000;
/** The id of no key. */
export const KEY_ID_NULL = 0;
/** The lowest id that an application may choose. */
export const KEY_ID_USER_MIN = 1;
/** The highest id that an application may choose. */
export const KEY_ID_USER_MAX = 0x3fffffff;
/** The lowest id that the implementation assigns. */
export const KEY_ID_VENDOR_MIN = 0x40000000;
/** The highest id that the implementation assigns. */
export const KEY_ID_VENDOR_MAX = 0x7fffffff;
/** The lowest id of a built-in key. */
export const KEY_ID_BUILTIN_MIN = 0x7fff0000;
/** The highest id of a built-in key. */
export const KEY_ID_BUILTIN_MAX = 0x7fffefff;
/** The secret. Only if it is a key can keys be derived. */
export const KEY_DERIVATION_INPUT_SECRET = 0x0101;
/** The password. Only if it is a key can keys be derived. */
export const KEY_DERIVATION_INPUT_PASSWORD = 0x0102;
/** The secret that a mixed PSK key exchange adds. */
export const KEY_DERIVATION_INPUT_OTHER_SECRET = 0x0103;
/** The label. */
export const KEY_DERIVATION_INPUT_LABEL = 0x0201;
/** The salt. */
export const KEY_DERIVATION_INPUT_SALT = 0x0202;
/** The information string. */
export const KEY_DERIVATION_INPUT_INFO = 0x0203;
/** The seed. */
export const KEY_DERIVATION_INPUT_SEED = 0x0204;
/** The number of iterations. */
export const KEY_DERIVATION_INPUT_COST = 0x0205;
/** The capacity of a derivation that has no limit. */
export const KEY_DERIVATION_UNLIMITED_CAPACITY = 0x1fffffffffffff;
/** Lets an interruptible operation finish in one call. */
export const INTERRUPTIBLE_MAX_OPS_UNLIMITED = 0xffffffff;
/** The role in a symmetric PAKE, such as J-PAKE. */
export const PAKE_ROLE_NONE = 0;
/** The first peer of a balanced PAKE. */
export const PAKE_ROLE_FIRST = 1;
/** The second peer of a balanced PAKE. */
export const PAKE_ROLE_SECOND = 2;
/** The client of an augmented PAKE. */
export const PAKE_ROLE_CLIENT = 0x11;
/** The server of an augmented PAKE. */
export const PAKE_ROLE_SERVER = 0x12;
/** A PAKE over an elliptic curve. */
export const PAKE_PRIMITIVE_TYPE_ECC = 1;
/** A PAKE over a finite field. */
export const PAKE_PRIMITIVE_TYPE_DH = 2;
/** A key share. */
export const PAKE_STEP_KEY_SHARE = 1;
/** The public value of a Schnorr proof. */
export const PAKE_STEP_ZK_PUBLIC = 2;
/** The scalar of a Schnorr proof. */
export const PAKE_STEP_ZK_PROOF = 3;

/** The lifetime with these two parts. */
export const KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION = (
  persistence: number,
  location: number,
): number => ((location << 8) | persistence) >>> 0;

/** How long a key lasts. */
export const KEY_LIFETIME_GET_PERSISTENCE = (lifetime: number): number => lifetime & 0xff;

/** Where a key's material is. */
export const KEY_LIFETIME_GET_LOCATION = (lifetime: number): number => lifetime >>> 8;

/** Does the key end with the process? */
export const KEY_LIFETIME_IS_VOLATILE = (lifetime: number): boolean =>
  KEY_LIFETIME_GET_PERSISTENCE(lifetime) === KEY_PERSISTENCE_VOLATILE;

/** Is the key safe from `destroyKey`? */
export const KEY_LIFETIME_IS_READ_ONLY = (lifetime: number): boolean =>
  KEY_LIFETIME_GET_PERSISTENCE(lifetime) === KEY_PERSISTENCE_READ_ONLY;

/** The group that a PAKE works in. */
export const PAKE_PRIMITIVE = (type: number, family: number, bits: number): number =>
  bits > 0xffff ? 0 : ((type << 24) | (family << 16) | bits) >>> 0;
