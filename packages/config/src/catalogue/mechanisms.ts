import type { Condition, Mechanism, Option, Options } from "./types.ts";

const wants = (prefix: string, names: string): string[] =>
  names.split(" ").map((name) => `PSA_WANT_${prefix}_${name}`);
const modules = (names: string): string[] => names.split(" ").map((name) => `MBEDTLS_${name}`);

/** PSA's name of each curve, and that of the option which builds it. */
const CURVES: Readonly<Record<string, string>> = {
  SECP_R1_192: "SECP192R1",
  SECP_R1_224: "SECP224R1",
  SECP_R1_256: "SECP256R1",
  SECP_R1_384: "SECP384R1",
  SECP_R1_521: "SECP521R1",
  SECP_K1_192: "SECP192K1",
  SECP_K1_256: "SECP256K1",
  BRAINPOOL_P_R1_256: "BP256R1",
  BRAINPOOL_P_R1_384: "BP384R1",
  BRAINPOOL_P_R1_512: "BP512R1",
  MONTGOMERY_255: "CURVE25519",
  MONTGOMERY_448: "CURVE448",
};

/** The `PSA_WANT_` option of every curve. */
export const curveMechanisms: readonly string[] = wants("ECC", Object.keys(CURVES).join(" "));

const weierstrass = curveMechanisms.filter((name) => !name.includes("MONTGOMERY"));
const curveAlgorithms = wants("ALG", "ECDH ECDSA DETERMINISTIC_ECDSA JPAKE");
const curveKeys = wants("KEY_TYPE_ECC", "PUBLIC_KEY KEY_PAIR_BASIC");
const curveKeyUses = wants("KEY_TYPE_ECC_KEY_PAIR", "IMPORT EXPORT GENERATE DERIVE");
const groups = wants("DH_RFC7919", "2048 3072 4096 6144 8192");
const groupKeys = wants(
  "KEY_TYPE_DH",
  "PUBLIC_KEY KEY_PAIR_BASIC KEY_PAIR_IMPORT KEY_PAIR_EXPORT KEY_PAIR_GENERATE",
);
const wideBlockKeys = wants("KEY_TYPE", "AES ARIA CAMELLIA");
const blockKeys = [...wideBlockKeys, "PSA_WANT_KEY_TYPE_DES"];
const blockModes = wants("ALG", "ECB_NO_PADDING CBC_NO_PADDING CBC_PKCS7 CTR CFB OFB CMAC");

/** A mechanism that the stock file asks for. */
function wanted(
  about: string,
  offeredWith: Condition | undefined,
  mechanism: Mechanism = {},
  rest: Partial<Option> = {},
): Option {
  return { about, stock: true, mechanism: { offeredWith, ...mechanism }, ...rest };
}

/** A mechanism that one module provides. */
function single(
  about: string,
  module: string,
  mechanism: Mechanism = {},
  rest?: Partial<Option>,
): Option {
  return wanted(about, `MBEDTLS_${module}`, { modules: modules(module), ...mechanism }, rest);
}

const hash = (name: string, module: string, driver = module): Option =>
  single(`${name} through PSA.`, `${module}_C`, {
    alwaysOffered: true,
    driver: modules(`${driver}_ALT`),
  });
const sha3 = (bits: number): Option =>
  single(`SHA3-${bits} through PSA.`, "SHA3_C", { alwaysOffered: true });
const blockKey = (name: string, module: string): Option =>
  single(`${name} keys.`, `${module}_C`, {
    partners: blockModes,
    driver: modules(`${module}_ALT`),
  });
const mode = (name: string): Option =>
  single(`The ${name} mode.`, `CIPHER_MODE_${name}`, { partners: blockKeys });
const plainKey = (about: string): Option => wanted(about, "1", { alwaysOffered: true });
const rsa = (about: string, padding: string): Option =>
  wanted(
    about,
    `MBEDTLS_RSA_C && MBEDTLS_${padding}`,
    { modules: modules(`RSA_C BIGNUM_C OID_C ${padding}`), driver: ["MBEDTLS_RSA_ALT"] },
    chosenWith("PSA_WANT_KEY_TYPE_RSA_PUBLIC_KEY"),
  );

/** A need that only a hand-picked set of mechanisms can fail to meet. */
function chosenWith(condition: Condition): Partial<Option> {
  return { needs: [`!MBEDTLS_PSA_CRYPTO_CONFIG || !MBEDTLS_PSA_CRYPTO_C || ${condition}`] };
}

const NEEDS_CURVE: Partial<Option> = {
  needs: ["!MBEDTLS_PSA_CRYPTO_CONFIG || !BUILDS_CURVE_KEYS || HAS_CURVE"],
};

/** The options of one family of key pairs. Any use implies the basics: import, export, public keys. */
function keyPairs(
  family: string,
  name: string,
  module: Condition,
  uses: Readonly<Record<string, Mechanism>>,
): Options {
  const pair = `PSA_WANT_KEY_TYPE_${family}_KEY_PAIR`;
  const implies = [`${pair}_BASIC`];
  const use = (key: string, about: string): Option => wanted(about, module, uses[key], { implies });
  const derive = `Derives ${name} key pairs.`;
  return {
    [`PSA_WANT_KEY_TYPE_${family}_PUBLIC_KEY`]: wanted(
      `Public ${name} keys.`,
      module,
      uses.PUBLIC,
      family === "ECC" ? NEEDS_CURVE : {},
    ),
    [`${pair}_BASIC`]: wanted(`Uses ${name} key pairs.`, module, uses.BASIC, {
      implies: [`PSA_WANT_KEY_TYPE_${family}_PUBLIC_KEY`, `${pair}_IMPORT`, `${pair}_EXPORT`],
    }),
    [`${pair}_IMPORT`]: use("IMPORT", `Imports ${name} key pairs.`),
    [`${pair}_EXPORT`]: use("EXPORT", `Exports ${name} key pairs.`),
    [`${pair}_GENERATE`]: use("GENERATE", `Generates ${name} key pairs.`),
    [`${pair}_DERIVE`]: uses.DERIVE
      ? use("DERIVE", derive)
      : {
          about: `${derive} PSA has a name for this, but no implementation.`,
          implies,
          needs: [
            ["!MBEDTLS_PSA_CRYPTO_C", "because neither Mbed TLS nor Tinsel can derive such keys"],
          ],
          byDesign: "The generator refuses it, as Mbed TLS does.",
        },
  };
}

const oldKeyPair = (family: string, uses: string): Option => ({
  about: `An older name for every use of ${family} key pairs.`,
  implies: wants(`KEY_TYPE_${family}_KEY_PAIR`, uses),
  deprecated: true,
  byDesign: "It stands for the options that it implies.",
});

const points = { modules: modules("BIGNUM_C"), partners: curveMechanisms };
const multiples = { modules: modules("BIGNUM_C ECP_C"), partners: curveMechanisms };
const curveKey = { ...points, partners: [...curveMechanisms, ...curveAlgorithms] };
const groupKey = { partners: [...groups, "PSA_WANT_ALG_FFDH"] };
const ecdsa = {
  partners: [...weierstrass, ...curveKeys],
  driver: modules("ECDSA_SIGN_ALT ECDSA_VERIFY_ALT"),
};
const ECDSA_MODULES = "ECDSA_C ECP_C BIGNUM_C ASN1_PARSE_C ASN1_WRITE_C";
const AES_OR_CAMELLIA = "PSA_WANT_KEY_TYPE_AES || PSA_WANT_KEY_TYPE_CAMELLIA";
const ccm = { modules: modules("CCM_C"), partners: wideBlockKeys, driver: ["MBEDTLS_CCM_ALT"] };

/** Whether a derivation that runs on HMAC is wanted and has no driver of its own. */
const DERIVES_WITH_HMAC = [
  "HKDF",
  "HKDF_EXTRACT",
  "HKDF_EXPAND",
  "PBKDF2_HMAC",
  "TLS12_PRF",
  "TLS12_PSK_TO_MS",
]
  .map((name) => `PSA_WANT_ALG_${name} && !MBEDTLS_PSA_ACCEL_ALG_${name}`)
  .join(" || ");
const DERIVES_WITH_CMAC =
  "PSA_WANT_ALG_PBKDF2_AES_CMAC_PRF_128 && !MBEDTLS_PSA_ACCEL_ALG_PBKDF2_AES_CMAC_PRF_128";

/** The algorithms, key types, curves and groups that PSA can be asked for. */
export const mechanismOptions: Options = {
  PSA_WANT_ALG_MD5: hash("MD5", "MD5"),
  PSA_WANT_ALG_RIPEMD160: hash("RIPEMD-160", "RIPEMD160"),
  PSA_WANT_ALG_SHA_1: hash("SHA-1", "SHA1"),
  PSA_WANT_ALG_SHA_224: hash("SHA-224", "SHA224", "SHA256"),
  PSA_WANT_ALG_SHA_256: hash("SHA-256", "SHA256"),
  PSA_WANT_ALG_SHA_384: hash("SHA-384", "SHA384", "SHA512"),
  PSA_WANT_ALG_SHA_512: hash("SHA-512", "SHA512"),
  PSA_WANT_ALG_SHA3_224: sha3(224),
  PSA_WANT_ALG_SHA3_256: sha3(256),
  PSA_WANT_ALG_SHA3_384: sha3(384),
  PSA_WANT_ALG_SHA3_512: sha3(512),

  PSA_WANT_ALG_HMAC: wanted("HMAC through PSA.", "1", {}, { impliedBy: DERIVES_WITH_HMAC }),
  PSA_WANT_ALG_CMAC: single(
    "CMAC through PSA.",
    "CMAC_C",
    { partners: blockKeys, driver: ["MBEDTLS_CMAC_ALT"] },
    { impliedBy: DERIVES_WITH_CMAC, ...chosenWith(`${AES_OR_CAMELLIA} || PSA_WANT_KEY_TYPE_DES`) },
  ),
  PSA_WANT_ALG_HKDF: wanted("HKDF through PSA.", "MBEDTLS_HKDF_C"),
  PSA_WANT_ALG_HKDF_EXTRACT: wanted("HKDF's first step on its own.", "MBEDTLS_HKDF_C"),
  PSA_WANT_ALG_HKDF_EXPAND: wanted("HKDF's second step on its own.", "MBEDTLS_HKDF_C"),
  PSA_WANT_ALG_PBKDF2_HMAC: wanted("PBKDF2 on HMAC.", undefined),
  PSA_WANT_ALG_PBKDF2_AES_CMAC_PRF_128: wanted("PBKDF2 on AES-CMAC, as Thread uses it.", undefined),
  PSA_WANT_ALG_TLS12_PRF: wanted("The pseudorandom function of TLS 1.2.", "MBEDTLS_MD_C"),
  PSA_WANT_ALG_TLS12_PSK_TO_MS: wanted(
    "TLS 1.2's master secret from a pre-shared key.",
    "MBEDTLS_MD_C",
  ),
  PSA_WANT_ALG_TLS12_ECJPAKE_TO_PMS: wanted(
    "TLS 1.2's premaster secret from EC J-PAKE's result.",
    "MBEDTLS_SHA256_C",
    {},
    chosenWith("PSA_WANT_ALG_SHA_256"),
  ),

  PSA_WANT_ALG_ECB_NO_PADDING: wanted(
    "Single blocks, with no mode.",
    "MBEDTLS_CIPHER_C && (MBEDTLS_AES_C || MBEDTLS_ARIA_C || MBEDTLS_CAMELLIA_C || MBEDTLS_DES_C)",
  ),
  PSA_WANT_ALG_CBC_NO_PADDING: mode("CBC"),
  PSA_WANT_ALG_CBC_PKCS7: wanted(
    "The CBC mode with PKCS#7 padding.",
    "MBEDTLS_CIPHER_MODE_CBC && MBEDTLS_CIPHER_PADDING_PKCS7",
    { modules: modules("CIPHER_MODE_CBC CIPHER_PADDING_PKCS7"), partners: blockKeys },
  ),
  PSA_WANT_ALG_CFB: mode("CFB"),
  PSA_WANT_ALG_CTR: mode("CTR"),
  PSA_WANT_ALG_OFB: mode("OFB"),
  PSA_WANT_ALG_STREAM_CIPHER: wanted(
    "ChaCha20 without authentication.",
    "MBEDTLS_CHACHA20_C && MBEDTLS_CIPHER_C",
  ),
  PSA_WANT_ALG_CCM: wanted("CCM through PSA.", "MBEDTLS_CCM_C", ccm, chosenWith(AES_OR_CAMELLIA)),
  PSA_WANT_ALG_CCM_STAR_NO_TAG: wanted(
    "CCM* with no tag, as in IEEE 802.15.4.",
    "MBEDTLS_CCM_C && MBEDTLS_CIPHER_C",
    ccm,
  ),
  PSA_WANT_ALG_GCM: single(
    "GCM through PSA.",
    "GCM_C",
    { partners: wideBlockKeys, driver: ["MBEDTLS_GCM_ALT"] },
    chosenWith(AES_OR_CAMELLIA),
  ),
  PSA_WANT_ALG_CHACHA20_POLY1305: wanted(
    "ChaCha20-Poly1305 through PSA.",
    "MBEDTLS_CHACHAPOLY_C && MBEDTLS_CHACHA20_C",
    {
      modules: modules("CHACHAPOLY_C CHACHA20_C POLY1305_C"),
      driver: ["MBEDTLS_CHACHAPOLY_ALT"],
      uselessWithout: "PSA_WANT_KEY_TYPE_CHACHA20",
    },
  ),

  PSA_WANT_ALG_RSA_PKCS1V15_SIGN: rsa("RSA signatures with PKCS#1 v1.5 padding.", "PKCS1_V15"),
  PSA_WANT_ALG_RSA_PKCS1V15_CRYPT: rsa("RSA encryption with PKCS#1 v1.5 padding.", "PKCS1_V15"),
  PSA_WANT_ALG_RSA_PSS: rsa("RSA-PSS signatures.", "PKCS1_V21"),
  PSA_WANT_ALG_RSA_OAEP: rsa("RSA-OAEP encryption.", "PKCS1_V21"),
  PSA_WANT_ALG_ECDSA: wanted(
    "ECDSA with a random nonce.",
    "MBEDTLS_ECDSA_C",
    { ...ecdsa, modules: modules(ECDSA_MODULES) },
    chosenWith("PSA_WANT_KEY_TYPE_ECC_PUBLIC_KEY"),
  ),
  PSA_WANT_ALG_DETERMINISTIC_ECDSA: wanted(
    "ECDSA with the nonce of RFC 6979.",
    "MBEDTLS_ECDSA_C && MBEDTLS_ECDSA_DETERMINISTIC",
    {
      ...ecdsa,
      modules: modules(`ECDSA_DETERMINISTIC ${ECDSA_MODULES} HMAC_DRBG_C MD_C`),
      driver: [],
    },
    chosenWith("PSA_WANT_KEY_TYPE_ECC_PUBLIC_KEY"),
  ),
  PSA_WANT_ALG_ECDH: wanted("ECDH through PSA.", "MBEDTLS_ECDH_C", {
    modules: modules("ECDH_C ECP_C BIGNUM_C"),
    partners: [...curveMechanisms, ...curveKeys],
    driver: modules("ECDH_GEN_PUBLIC_ALT ECDH_COMPUTE_SHARED_ALT"),
  }),
  PSA_WANT_ALG_JPAKE: wanted("EC J-PAKE through PSA.", "MBEDTLS_ECJPAKE_C", {
    modules: modules("ECJPAKE_C ECP_C BIGNUM_C ECP_DP_SECP256R1_ENABLED"),
    partners: ["PSA_WANT_ECC_SECP_R1_256", ...curveKeys],
    driver: ["MBEDTLS_ECJPAKE_ALT"],
  }),
  PSA_WANT_ALG_FFDH: wanted("Finite-field Diffie-Hellman through PSA.", "MBEDTLS_DHM_C", {
    modules: modules("BIGNUM_C"),
    partners: [...groups, ...groupKeys],
  }),

  ...Object.fromEntries(
    Object.entries(CURVES).map(([name, curve]) => [
      `PSA_WANT_ECC_${name}`,
      single(
        `The curve ${curve.toLowerCase().replace("bp", "brainpoolP")} through PSA.`,
        `ECP_DP_${curve}_ENABLED`,
        { alwaysOffered: true, partners: [...curveAlgorithms, ...curveKeys, ...curveKeyUses] },
      ),
    ]),
  ),
  ...Object.fromEntries(
    groups.map((name) => [
      name,
      wanted(`The group ffdhe${name.slice(-4)} (RFC 7919).`, "MBEDTLS_DHM_C", {
        partners: ["PSA_WANT_ALG_FFDH", ...groupKeys],
      }),
    ]),
  ),

  PSA_WANT_KEY_TYPE_RAW_DATA: plainKey("Stored bytes that are no key."),
  PSA_WANT_KEY_TYPE_DERIVE: plainKey("Secrets to derive keys from."),
  PSA_WANT_KEY_TYPE_PASSWORD: plainKey("Passwords to derive keys from."),
  PSA_WANT_KEY_TYPE_PASSWORD_HASH: plainKey("Password hashes to compare with."),
  PSA_WANT_KEY_TYPE_HMAC: wanted("HMAC keys.", "1", {}, { impliedBy: DERIVES_WITH_HMAC }),
  PSA_WANT_KEY_TYPE_AES: { ...blockKey("AES", "AES"), impliedBy: DERIVES_WITH_CMAC },
  PSA_WANT_KEY_TYPE_ARIA: blockKey("ARIA", "ARIA"),
  PSA_WANT_KEY_TYPE_CAMELLIA: blockKey("Camellia", "CAMELLIA"),
  PSA_WANT_KEY_TYPE_DES: blockKey("DES and Triple DES", "DES"),
  PSA_WANT_KEY_TYPE_CHACHA20: single("ChaCha20 keys.", "CHACHA20_C", {
    partners: ["PSA_WANT_ALG_STREAM_CIPHER"],
    driver: ["MBEDTLS_CHACHA20_ALT"],
  }),
  ...keyPairs("ECC", "elliptic-curve", "MBEDTLS_ECP_C", {
    PUBLIC: curveKey,
    BASIC: curveKey,
    IMPORT: points,
    EXPORT: multiples,
    GENERATE: { ...multiples, modules: modules("ECP_C BIGNUM_C"), driver: ["MBEDTLS_ECP_ALT"] },
    DERIVE: points,
  }),
  ...keyPairs("RSA", "RSA", "MBEDTLS_RSA_C", {
    PUBLIC: { modules: modules("RSA_C BIGNUM_C OID_C"), driver: ["MBEDTLS_RSA_ALT"] },
    GENERATE: { offeredWith: "MBEDTLS_RSA_C && MBEDTLS_GENPRIME", modules: modules("GENPRIME") },
  }),
  ...keyPairs("DH", "Diffie-Hellman", "MBEDTLS_DHM_C", {
    PUBLIC: { ...groupKey, modules: modules("BIGNUM_C") },
    BASIC: groupKey,
    IMPORT: groupKey,
    EXPORT: groupKey,
  }),
  PSA_WANT_KEY_TYPE_ECC_KEY_PAIR: oldKeyPair("ECC", "BASIC IMPORT EXPORT GENERATE DERIVE"),
  PSA_WANT_KEY_TYPE_RSA_KEY_PAIR: oldKeyPair("RSA", "BASIC IMPORT EXPORT GENERATE"),
};

/** Other spellings of mechanisms, and the option that each stands for. */
export const synonyms: Readonly<Record<string, string>> = {
  PSA_WANT_ALG_ECDSA_ANY: "PSA_WANT_ALG_ECDSA",
  PSA_WANT_ALG_RSA_PKCS1V15_SIGN_RAW: "PSA_WANT_ALG_RSA_PKCS1V15_SIGN",
  PSA_WANT_ALG_RSA_PSS_ANY_SALT: "PSA_WANT_ALG_RSA_PSS",
};
