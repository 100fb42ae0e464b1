// The generic layer: every cipher of the build, by name, number or parts.
import {
  MBEDTLS_AES_C,
  MBEDTLS_ARIA_C,
  MBEDTLS_CAMELLIA_C,
  MBEDTLS_CCM_C,
  MBEDTLS_CHACHA20_C,
  MBEDTLS_CHACHAPOLY_C,
  MBEDTLS_CIPHER_MODE_CBC,
  MBEDTLS_CIPHER_MODE_CFB,
  MBEDTLS_CIPHER_MODE_CTR,
  MBEDTLS_CIPHER_MODE_OFB,
  MBEDTLS_CIPHER_MODE_XTS,
  MBEDTLS_CIPHER_NULL_CIPHER,
  MBEDTLS_DES_C,
  MBEDTLS_GCM_C,
  MBEDTLS_NIST_KW_C,
} from "@tinsel/config";
import { fail } from "@tinsel/core";
import { type AeadMode, createAead } from "../aead/aead.ts";
import { ccmMode, ccmStarNoTag } from "../aead/ccm.ts";
import { chachaPolyMode } from "../aead/chacha-poly.ts";
import { gcmMode } from "../aead/gcm.ts";
import type { Aead } from "../aead/types.ts";
import { aes } from "../aes/aes.ts";
import type { BlockCipher } from "../block-cipher.ts";
import { chacha20 } from "../chacha/chacha20.ts";
import { BAD_INPUT, checkSize, sized } from "../checks.ts";
import { cbc } from "../modes/cbc.ts";
import { ecb } from "../modes/ecb.ts";
import { chainFrom, type IvCipher, ivCipher, streamTransform } from "../modes/iv-cipher.ts";
import { type KeyWrap, kw, kwp } from "../modes/key-wrap.ts";
import { cfb, ctr, ofb } from "../modes/streams.ts";
import { xts } from "../modes/xts.ts";
import { aria } from "../tables/aria.ts";
import { camellia } from "../tables/camellia.ts";
import { des, des3 } from "../tables/des.ts";
import type { CipherFamily, CipherInfo, CipherMode, CipherOptions } from "./types.ts";

interface Family {
  readonly name: CipherFamily;
  readonly blockSize: number;
  readonly keySizes: readonly number[];
}

/** A mode. `ids` has the number of each family's shortest key; those of longer keys follow on. */
type Row<Cipher> = readonly [
  mode: CipherMode,
  kind: CipherInfo["kind"],
  ivSize: number | "block",
  ids: Partial<Record<CipherFamily, number>>,
  create: (cipher: Cipher, key: Uint8Array, options: CipherOptions) => IvCipher | Aead | KeyWrap,
];

/** An AEAD that fails with this layer's codes, as Mbed TLS's does. */
const aead = (mode: AeadMode, key: Uint8Array): Aead =>
  createAead({ ...mode, badInput: BAD_INPUT, authFailed: "MBEDTLS_ERR_CIPHER_AUTH_FAILED" }, key);

function paddedCbc(cipher: BlockCipher, key: Uint8Array, { padding }: CipherOptions): IvCipher {
  if (padding === undefined) fail(BAD_INPUT, 'CBC needs a padding, or "none".');
  return cbc(cipher, key, padding === "none" ? undefined : padding);
}

const blockModes = (): (Row<BlockCipher> | false)[] => [
  ["ECB", "cipher", 0, { AES: 2, CAMELLIA: 17, ARIA: 50, DES: 32, "3DES": 34 }, ecb],
  MBEDTLS_CIPHER_MODE_CBC && [
    "CBC",
    "cipher",
    "block",
    { AES: 5, CAMELLIA: 20, ARIA: 53, DES: 33, "3DES": 35 },
    paddedCbc,
  ],
  MBEDTLS_CIPHER_MODE_CFB && ["CFB128", "cipher", 16, { AES: 8, CAMELLIA: 23, ARIA: 56 }, cfb],
  MBEDTLS_CIPHER_MODE_OFB && ["OFB", "cipher", 16, { AES: 71 }, ofb],
  MBEDTLS_CIPHER_MODE_CTR && ["CTR", "cipher", 16, { AES: 11, CAMELLIA: 26, ARIA: 59 }, ctr],
  MBEDTLS_GCM_C && [
    "GCM",
    "aead",
    12,
    { AES: 14, CAMELLIA: 29, ARIA: 62 },
    (cipher, key, { tagLength }) => aead(gcmMode(cipher, tagLength), key),
  ],
  MBEDTLS_CCM_C && [
    "CCM",
    "aead",
    12,
    { AES: 38, CAMELLIA: 44, ARIA: 65 },
    (cipher, key, { tagLength }) => aead(ccmMode(cipher, tagLength), key),
  ],
  MBEDTLS_CCM_C && ["CCM*-NO-TAG", "cipher", 12, { AES: 41, CAMELLIA: 47, ARIA: 68 }, ccmStarNoTag],
  MBEDTLS_NIST_KW_C && ["KW", "wrap", 0, { AES: 78 }, kw],
  MBEDTLS_NIST_KW_C && ["KWP", "wrap", 0, { AES: 81 }, kwp],
];

type Naming = (keyBits: number, mode: CipherMode) => string;

/** The entries of one family in each of these modes. `stride` separates the numbers of key sizes. */
function entries<Cipher extends Family>(
  cipher: Cipher,
  rows: readonly (Row<Cipher> | false)[],
  naming: Naming = (keyBits, mode) => `${cipher.name}-${keyBits}-${mode}`,
  stride = 1,
): CipherInfo[] {
  const { name: family, blockSize, keySizes } = cipher;
  return rows.flatMap((row) => {
    const firstId = row ? row[3][family] : 0;
    if (!row || !firstId) return [];
    const [mode, kind, ivSize, , make] = row;
    return keySizes.map((keySize, i) => {
      const name = naming(8 * keySize, mode);
      const create = (key: Uint8Array, options: CipherOptions = {}): unknown => {
        const { padding, tagLength } = options;
        if ((padding && mode !== "CBC") || (tagLength !== undefined && kind !== "aead")) {
          fail(BAD_INPUT, `${name} takes no such option.`);
        }
        return make(cipher, sized(key, [keySize], "The key", BAD_INPUT), options);
      };
      const sizes = {
        keyBits: 8 * keySize,
        blockSize,
        ivSize: ivSize === "block" ? blockSize : ivSize,
      };
      return { kind, name, id: firstId + stride * i, family, mode, ...sizes, create } as CipherInfo;
    });
  });
}

const desEntries = (): CipherInfo[] => [
  ...entries(des, blockModes(), (_, mode) => `DES-${mode}`),
  ...entries(des3, blockModes(), (bits, mode) => `DES-EDE${bits > 128 ? 3 : ""}-${mode}`, 2),
];

function xtsEntries(): CipherInfo[] {
  const keySizes = aes.keySizes.includes(32) ? [32, 64] : [32];
  const row: Row<Family> = ["XTS", "cipher", 16, { AES: 74 }, (_, keys) => xts(aes, keys)];
  return entries({ ...aes, keySizes }, [row], (bits) => `AES-${bits / 2}-XTS`);
}

const chachaEntries = (): CipherInfo[] =>
  entries<Family>(
    { name: "CHACHA20", blockSize: 1, keySizes: [32] },
    [
      ["STREAM", "cipher", 12, { CHACHA20: 76 }, (_, key) => chacha20(key)],
      MBEDTLS_CHACHAPOLY_C && [
        "CHACHAPOLY",
        "aead",
        12,
        { CHACHA20: 77 },
        (_, key, { tagLength = 16 }) => {
          checkSize(tagLength, [16], "The tag", BAD_INPUT);
          return aead(chachaPolyMode, key);
        },
      ],
    ],
    (_, mode) => (mode === "STREAM" ? "CHACHA20" : "CHACHA20-POLY1305"),
  );

/** The null cipher copies its input. */
function nullCipher(): IvCipher {
  const nothing = (): void => undefined;
  return ivCipher({ engine: "portable", dispose: nothing }, (_, iv) => {
    chainFrom(iv, 0);
    return streamTransform({ text: nothing, dispose: nothing });
  });
}

const nullEntries = (): CipherInfo[] =>
  entries<Family>(
    { name: "NULL", blockSize: 1, keySizes: [0] },
    [["STREAM", "cipher", 0, { NULL: 1 }, nullCipher]],
    () => "NULL",
  );

let all: readonly CipherInfo[] | undefined;

/** Every combination of cipher, key size and mode that this build has. */
export function ciphers(): readonly CipherInfo[] {
  all ??= [
    MBEDTLS_AES_C ? entries(aes, blockModes()) : [],
    MBEDTLS_AES_C && MBEDTLS_CIPHER_MODE_XTS ? xtsEntries() : [],
    MBEDTLS_CAMELLIA_C ? entries(camellia, blockModes()) : [],
    MBEDTLS_ARIA_C ? entries(aria, blockModes()) : [],
    MBEDTLS_DES_C ? desEntries() : [],
    MBEDTLS_CHACHA20_C ? chachaEntries() : [],
    MBEDTLS_CIPHER_NULL_CIPHER ? nullEntries() : [],
  ].flat();
  return all;
}

/** The cipher with a name such as `"AES-128-GCM"`, if the build has it. */
export function cipherByName(name: string): CipherInfo | undefined {
  return ciphers().find((info) => info.name === `${name}`.toUpperCase());
}

/** The cipher with this `MBEDTLS_CIPHER_*` number, if the build has it. */
export function cipherById(id: number): CipherInfo | undefined {
  return ciphers().find((info) => info.id === id);
}

/** The cipher of this family, key size and mode, if the build has it. */
export function cipherByParts(
  family: CipherFamily,
  keyBits: number,
  mode: CipherMode,
): CipherInfo | undefined {
  return ciphers().find(
    (info) => info.family === family && info.keyBits === keyBits && info.mode === mode,
  );
}
