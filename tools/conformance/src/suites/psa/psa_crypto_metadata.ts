import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { read } from "./support/session.ts";

/** The classification macros. In the suite each stands for a bit, in this order. */
const ALGORITHM_CLASSES = [
  "ALG_IS_VENDOR_DEFINED",
  "ALG_IS_HMAC",
  "ALG_IS_BLOCK_CIPHER_MAC",
  "ALG_IS_STREAM_CIPHER",
  "ALG_IS_RSA_PKCS1V15_SIGN",
  "ALG_IS_RSA_PSS",
  "ALG_IS_RSA_PSS_ANY_SALT",
  "ALG_IS_RSA_PSS_STANDARD_SALT",
  "ALG_IS_DSA",
  "ALG_DSA_IS_DETERMINISTIC",
  "ALG_IS_DETERMINISTIC_DSA",
  "ALG_IS_RANDOMIZED_DSA",
  "ALG_IS_ECDSA",
  "ALG_ECDSA_IS_DETERMINISTIC",
  "ALG_IS_DETERMINISTIC_ECDSA",
  "ALG_IS_RANDOMIZED_ECDSA",
  "ALG_IS_HASH_EDDSA",
  "ALG_IS_SIGN_HASH",
  "ALG_IS_HASH_AND_SIGN",
  "ALG_IS_RSA_OAEP",
  "ALG_IS_HKDF",
  "ALG_IS_HKDF_EXTRACT",
  "ALG_IS_HKDF_EXPAND",
  "ALG_IS_FFDH",
  "ALG_IS_ECDH",
  "ALG_IS_WILDCARD",
  "ALG_IS_RAW_KEY_AGREEMENT",
  "ALG_IS_AEAD_ON_BLOCK_CIPHER",
  "ALG_IS_TLS12_PRF",
  "ALG_IS_TLS12_PSK_TO_MS",
] as const;
const TYPE_CLASSES = [
  "KEY_TYPE_IS_VENDOR_DEFINED",
  "KEY_TYPE_IS_UNSTRUCTURED",
  "KEY_TYPE_IS_PUBLIC_KEY",
  "KEY_TYPE_IS_KEY_PAIR",
  "KEY_TYPE_IS_RSA",
  "KEY_TYPE_IS_DSA",
  "KEY_TYPE_IS_ECC",
  "KEY_TYPE_IS_DH",
] as const;
const LIFETIME_CLASSES = ["KEY_LIFETIME_IS_VOLATILE", "KEY_LIFETIME_IS_READ_ONLY"] as const;
const CATEGORIES = [
  "HASH",
  "MAC",
  "CIPHER",
  "AEAD",
  "SIGN",
  "ASYMMETRIC_ENCRYPTION",
  "KEY_AGREEMENT",
  "KEY_DERIVATION",
  "PAKE",
] as const;

type Class = (typeof ALGORITHM_CLASSES | typeof TYPE_CLASSES | typeof LIFETIME_CLASSES)[number];

/** Every macro, to be looked up by its name. */
const macros = { ...psa };

function checkClasses(c: Case, classes: readonly Class[], value: number, flags: number): void {
  for (const [bit, name] of classes.entries()) {
    // These two are defined only within their own family.
    if (name === "ALG_DSA_IS_DETERMINISTIC" && !psa.ALG_IS_DSA(value)) continue;
    if (name === "ALG_ECDSA_IS_DETERMINISTIC" && !psa.ALG_IS_ECDSA(value)) continue;
    c.equal(macros[name](value), ((flags >> bit) & 1) === 1, name);
  }
}

function checkAlgorithm(
  c: Case,
  category: (typeof CATEGORIES)[number],
  algorithm: number,
  flags: number,
): void {
  for (const name of CATEGORIES)
    c.equal(macros[`ALG_IS_${name}`](algorithm), name === category, name);
  checkClasses(c, ALGORITHM_CLASSES, algorithm, flags);
}

const SHORTENING = {
  MAC: [
    psa.MAC_LENGTH,
    psa.ALG_TRUNCATED_MAC,
    psa.ALG_AT_LEAST_THIS_LENGTH_MAC,
    psa.ALG_FULL_LENGTH_MAC,
  ],
  AEAD: [
    psa.AEAD_TAG_LENGTH,
    psa.ALG_AEAD_WITH_SHORTENED_TAG,
    psa.ALG_AEAD_WITH_AT_LEAST_THIS_LENGTH_TAG,
    psa.ALG_AEAD_WITH_DEFAULT_LENGTH_TAG,
  ],
} as const;

/** A MAC or an AEAD at its whole length, and at each shorter one both exactly and as a minimum. */
function checkLengths(
  c: Case,
  category: "MAC" | "AEAD",
  ...[algorithm, flags, length, type, bits]: number[]
): void {
  const [lengthOf, exactly, atLeast, whole] = SHORTENING[category];
  const check = (variant: number, moreFlags: number, expected: number): void => {
    checkAlgorithm(c, category, variant, flags | moreFlags);
    c.equal(lengthOf(type, bits, variant), expected, "The length");
    c.equal(whole(variant), algorithm, "The whole algorithm");
    for (const shorten of [exactly, atLeast])
      c.equal(shorten(variant, 1), shorten(algorithm, 1), "Shortening twice");
  };
  check(algorithm, 0, length);
  for (let n = 1; n <= length; n++) {
    check(exactly(algorithm, n), 0, n);
    check(atLeast(algorithm, n), c.constant("ALG_IS_WILDCARD"), n);
  }
}

function checkType(c: Case, type: number, flags: number): void {
  checkClasses(c, TYPE_CLASSES, type, flags);
  const [isPublic, isPair] = [psa.KEY_TYPE_IS_PUBLIC_KEY(type), psa.KEY_TYPE_IS_KEY_PAIR(type)];
  c.equal(psa.KEY_TYPE_IS_ASYMMETRIC(type), isPublic || isPair);
  for (const kind of ["ECC", "DH"] as const) {
    const isKind = macros[`KEY_TYPE_IS_${kind}`](type);
    c.equal(macros[`KEY_TYPE_IS_${kind}_KEY_PAIR`](type), isKind && isPair);
    c.equal(macros[`KEY_TYPE_IS_${kind}_PUBLIC_KEY`](type), isKind && isPublic);
  }
  if (!isPublic && !isPair) return;
  const [there, back] = [psa.KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY, psa.KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR];
  const other = isPublic ? there(type) : back(type);
  c.equal(isPublic ? back(other) : there(other), type);
  checkClasses(
    c,
    TYPE_CLASSES,
    other,
    flags ^ c.constant("KEY_TYPE_IS_PUBLIC_KEY | KEY_TYPE_IS_KEY_PAIR"),
  );
}

const family = (kind: "ECC" | "DH") => (c: Case) => {
  for (const half of ["PUBLIC_KEY", "KEY_PAIR"] as const) {
    const type = macros[`KEY_TYPE_${kind}_${half}`](c.int(0));
    checkType(c, type, c.constant(`KEY_TYPE_IS_${kind} | KEY_TYPE_IS_${half}`));
    c.equal(macros[`KEY_TYPE_${kind}_GET_FAMILY`](type), c.int(0));
  }
};

function checkCipherType(c: Case, blockLength: number): void {
  checkType(c, c.int(0), c.constant("KEY_TYPE_IS_UNSTRUCTURED"));
  c.equal(psa.BLOCK_CIPHER_BLOCK_LENGTH(c.int(0)), blockLength);
}

export const suite: Suite = {
  constants: Object.fromEntries(
    [ALGORITHM_CLASSES, TYPE_CLASSES, LIFETIME_CLASSES].flatMap((classes) =>
      classes.map((name, bit) => [name, 1 << bit]),
    ),
  ),
  functions: {
    hash_algorithm(c) {
      const [hash, length] = read(c, "ii");
      checkAlgorithm(c, "HASH", hash, 0);
      c.equal(psa.HASH_LENGTH(hash), length);
      const signatures = [
        psa.ALG_RSA_PKCS1V15_SIGN,
        psa.ALG_RSA_PSS,
        psa.ALG_DSA,
        psa.ALG_DETERMINISTIC_DSA,
        psa.ALG_ECDSA,
        psa.ALG_DETERMINISTIC_ECDSA,
      ];
      for (const signature of signatures) c.equal(psa.ALG_SIGN_GET_HASH(signature(hash)), hash);
      c.equal(psa.ALG_HMAC_GET_HASH(psa.ALG_HMAC(hash)), hash);
      c.equal(psa.ALG_RSA_OAEP_GET_HASH(psa.ALG_RSA_OAEP(hash)), hash);
      c.equal(psa.ALG_HKDF_GET_HASH(psa.ALG_HKDF(hash)), hash);
    },
    mac_algorithm: (c) => checkLengths(c, "MAC", ...read(c, "iiiii")),
    aead_algorithm: (c) => checkLengths(c, "AEAD", ...read(c, "iiiii")),
    hmac_algorithm(c) {
      const [algorithm, length, blockLength] = read(c, "iii");
      c.equal(psa.ALG_HMAC(psa.ALG_HMAC_GET_HASH(psa.ALG_TRUNCATED_MAC(algorithm, 4))), algorithm);
      c.equal(psa.HASH_BLOCK_LENGTH(algorithm), blockLength);
      checkLengths(
        c,
        "MAC",
        algorithm,
        c.constant("ALG_IS_HMAC"),
        length,
        psa.KEY_TYPE_HMAC,
        8 * length,
      );
    },
    cipher_algorithm: (c) => checkAlgorithm(c, "CIPHER", ...read(c, "ii")),
    asymmetric_signature_algorithm: (c) => checkAlgorithm(c, "SIGN", ...read(c, "ii")),
    asymmetric_signature_wildcard: (c) =>
      checkAlgorithm(
        c,
        "SIGN",
        c.int(0),
        c.int(1) | c.constant("ALG_IS_WILDCARD | ALG_IS_SIGN_HASH | ALG_IS_HASH_AND_SIGN"),
      ),
    asymmetric_encryption_algorithm: (c) =>
      checkAlgorithm(c, "ASYMMETRIC_ENCRYPTION", ...read(c, "ii")),
    key_derivation_algorithm(c) {
      checkAlgorithm(c, "KEY_DERIVATION", ...read(c, "ii"));
      for (const agreement of [psa.ALG_ECDH, psa.ALG_FFDH]) {
        c.equal(
          psa.ALG_KEY_AGREEMENT_GET_KDF(psa.ALG_KEY_AGREEMENT(agreement, c.int(0))),
          c.int(0),
        );
      }
    },
    key_agreement_algorithm(c) {
      checkAlgorithm(c, "KEY_AGREEMENT", ...read(c, "ii"));
      c.equal(psa.ALG_KEY_AGREEMENT_GET_BASE(c.int(0)), c.int(2));
      c.equal(psa.ALG_KEY_AGREEMENT_GET_KDF(c.int(0)), c.int(3));
    },
    pake_algorithm: (c) => checkAlgorithm(c, "PAKE", c.int(0), 0),
    key_type: (c) => checkType(c, ...read(c, "ii")),
    block_cipher_key_type: (c) => checkCipherType(c, c.int(1)),
    stream_cipher_key_type: (c) => checkCipherType(c, 1),
    ecc_key_family: family("ECC"),
    dh_key_family: family("DH"),
    lifetime(c) {
      const [lifetime, flags, persistence, location] = read(c, "iiii");
      checkClasses(c, LIFETIME_CLASSES, lifetime, flags);
      c.equal(psa.KEY_LIFETIME_GET_PERSISTENCE(lifetime), persistence);
      c.equal(psa.KEY_LIFETIME_GET_LOCATION(lifetime), location);
    },
  },
};
