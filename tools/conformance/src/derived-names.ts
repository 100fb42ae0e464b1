// Names that the suites use and that are no options: Mbed TLS derives them from its options.
import type { Definitions } from "./expression.ts";

const HASHES = ["MD5", "RIPEMD160", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"];
const WEIERSTRASS =
  "SECP192R1 SECP224R1 SECP256R1 SECP384R1 SECP521R1 SECP192K1 SECP224K1 SECP256K1 BP256R1 BP384R1 BP512R1".split(
    " ",
  );
const MONTGOMERY = ["CURVE25519", "CURVE448"];

/** What the PSA specification has a number for, and no build of Mbed TLS 3.6 provides. */
const NEVER_WANTED = `ALG_CBC_MAC ALG_EDDSA ALG_XTS KEY_TYPE_PEPPER ECC_SECP_K1_225 ECC_SECP_R2_160
  ECC_BRAINPOOL_P_R1_160 ECC_BRAINPOOL_P_R1_192 ECC_BRAINPOOL_P_R1_224 ECC_BRAINPOOL_P_R1_320
  ECC_SECT_K1_163 ECC_SECT_K1_233 ECC_SECT_K1_239 ECC_SECT_K1_283 ECC_SECT_K1_409 ECC_SECT_K1_571
  ECC_SECT_R1_163 ECC_SECT_R1_233 ECC_SECT_R1_283 ECC_SECT_R1_409 ECC_SECT_R1_571 ECC_SECT_R2_163
  ECC_TWISTED_EDWARDS_255 ECC_TWISTED_EDWARDS_448`.split(/\s+/);

/** The C of a 64-bit machine, which is where the suites' expected values come from. */
const MACHINE: Definitions = {
  INT_MAX: 0x7fffffff,
  SIZE_MAX: 2n ** 64n - 1n,
  MBEDTLS_HAVE_INT32: false,
  MBEDTLS_HAVE_INT64: true,
};

/** The derived names for a build with these flags. */
export function derivedNames(flags: Definitions): Definitions {
  const on = (option: string): boolean => flags[`MBEDTLS_${option}`] === true;
  const wanted = (feature: string): boolean => flags[`PSA_WANT_${feature}`] === true;
  const any = (...options: string[]): boolean => options.some(on);
  const curve = (name: string): boolean => on(`ECP_DP_${name}_ENABLED`);
  const each = (names: string[], prefix: string, value: (name: string) => boolean): Definitions =>
    Object.fromEntries(names.map((name) => [prefix + name, value(name)]));

  const ecdsa = on("ECDSA_C");
  const mpiBytes = Number(flags.MBEDTLS_MPI_MAX_SIZE);
  const keyBuffer = on("PSA_STATIC_KEY_SLOTS")
    ? Number(flags.MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE)
    : Number.MAX_SAFE_INTEGER;
  const psaCurves = Object.keys(flags)
    .filter((name) => flags[name])
    .flatMap((name) => /^PSA_WANT_ECC_(\w+)_(\d+)$/.exec(name)?.slice(1).join(" ") ?? []);
  const distinct = (part: number): number =>
    new Set(psaCurves.map((name) => name.split(" ")[part])).size;

  return {
    ...MACHINE,
    ...each(NEVER_WANTED, "PSA_WANT_", () => false),
    ...each(HASHES, "MBEDTLS_MD_CAN_", (hash) => on(`${hash}_C`)),
    ...each(["224", "256", "384", "512"], "MBEDTLS_MD_CAN_SHA3_", () => on("SHA3_C")),
    ...each([...WEIERSTRASS, ...MONTGOMERY], "MBEDTLS_ECP_HAVE_", curve),
    ...each(
      ["AES", "ARIA", "CAMELLIA"],
      "MBEDTLS_CCM_GCM_CAN_",
      (cipher) => on(`${cipher}_C`) && any("CCM_C", "GCM_C"),
    ),
    ...each(["SIGN", "SOME", "VERIFY"], "MBEDTLS_PK_CAN_ECDSA_", () => ecdsa),
    ENTROPY_HAVE_STRONG:
      !on("NO_DEFAULT_ENTROPY_SOURCES") &&
      (!on("NO_PLATFORM_ENTROPY") || any("ENTROPY_HARDWARE_ALT", "ENTROPY_NV_SEED")),
    HAVE_mbedtls_pk_parse_key_pkcs8_encrypted_der: any("PKCS12_C", "PKCS5_C"),
    MAX_VOLATILE_KEYS: !on("PSA_KEY_STORE_DYNAMIC") && Number(flags.MBEDTLS_PSA_KEY_SLOT_COUNT),
    MBEDTLS_CIPHER_MODE_AEAD: any("GCM_C", "CCM_C", "CHACHAPOLY_C"),
    MBEDTLS_CIPHER_MODE_WITH_PADDING: on("CIPHER_MODE_CBC"),
    MBEDTLS_ECP_LIGHT: on("ECP_C"),
    MBEDTLS_ECP_MONTGOMERY_ENABLED: MONTGOMERY.some(curve),
    MBEDTLS_ECP_SHORT_WEIERSTRASS_ENABLED: WEIERSTRASS.some(curve),
    // MBEDTLS_MD_SHA256, for the cases that need some hash.
    MBEDTLS_MD_ALG_FOR_TEST: on("SHA256_C") && 9,
    MBEDTLS_MD_LIGHT: on("MD_C"),
    MBEDTLS_PK_HAVE_ECC_KEYS: on("ECP_C"),
    MBEDTLS_PSA_ACCEL_ALG_RSA_PKCS1V15_SIGN: false,
    MBEDTLS_PSA_ACCEL_KEY_TYPE_RSA_KEY_PAIR_BASIC: false,
    MBEDTLS_PSA_ACCEL_KEY_TYPE_RSA_KEY_PAIR_GENERATE: false,
    MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_GENERATE: wanted("KEY_TYPE_RSA_KEY_PAIR_GENERATE"),
    MBEDTLS_PSA_KEY_BUFFER_MAX_SIZE: keyBuffer,
    MBEDTLS_PSA_UTIL_HAVE_ECDSA: wanted("ALG_ECDSA") || wanted("ALG_DETERMINISTIC_ECDSA"),
    MBEDTLS_TEST_DEPRECATED: !any("DEPRECATED_REMOVED", "DEPRECATED_WARNING"),
    MBEDTLS_TEST_PK_ALLOW_RSA_KEY_PAIR_4096: keyBuffer >= 2363,
    MBEDTLS_TEST_PK_PSA_SIGN: ecdsa || (on("PK_PARSE_C") && on("PK_WRITE_C") && on("RSA_C")),
    MBEDTLS_TEST_PSA_ECC_AT_LEAST_ONE_CURVE: psaCurves.length > 0,
    MBEDTLS_TEST_PSA_ECC_HAVE_TWO_BITS: distinct(1) > 1,
    MBEDTLS_TEST_PSA_ECC_HAVE_TWO_FAMILIES: distinct(0) > 1,
    MBEDTLS_TEST_STATIC_KEY_SLOTS_SUPPORT_RSA_2048: keyBuffer >= 1211,
    MBEDTLS_TEST_STATIC_KEY_SLOTS_SUPPORT_RSA_4096: keyBuffer >= 2363,
    MPI_MAX_BITS_LARGER_THAN_792: mpiBytes * 8 > 792,
    PK_CAN_SIGN_SOME: ecdsa || (on("RSA_C") && any("PKCS1_V15", "PKCS1_V21")),
    PSA_CRYPTO_DRIVER_TEST: false,
    PSA_WANT_ALG_ECDSA_ANY: wanted("ALG_ECDSA"),
    PSA_WANT_ALG_RSA_PKCS1V15_SIGN_RAW: wanted("ALG_RSA_PKCS1V15_SIGN"),
    PSA_WANT_ALG_RSA_PSS_ANY_SALT: wanted("ALG_RSA_PSS"),
  };
}
