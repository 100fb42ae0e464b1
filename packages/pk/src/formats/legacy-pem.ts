// OpenSSL's old encryption of a PEM block (after RFC 1423), for reading only: one round of MD5 guards
// the password.
import { DerReader, type PemBlock, TAG_SEQUENCE } from "@tinsel/asn1";
import { aes, type BlockCipher, cbc, des, des3 } from "@tinsel/cipher";
import {
  MBEDTLS_AES_C,
  MBEDTLS_CIPHER_MODE_CBC,
  MBEDTLS_DES_C,
  MBEDTLS_MD5_C,
} from "@tinsel/config";
import { EMPTY, fail, fromHex, printable, TinselError, wipe } from "@tinsel/core";
import { md5 } from "@tinsel/md";
import type { Password } from "./encrypted.ts";

type Row = readonly [name: string, cipher: BlockCipher, keyLength: number];

const ciphers = (): readonly Row[] => [
  ...(MBEDTLS_AES_C ? [16, 24, 32].map((size): Row => [`AES-${8 * size}-CBC`, aes, size]) : []),
  ...(MBEDTLS_DES_C
    ? ([
        ["DES-CBC", des, 8],
        ["DES-EDE3-CBC", des3, 24],
      ] as const)
    : []),
];

/** EVP_BytesToKey with MD5 and one round. */
function deriveKey(password: Password, salt: Uint8Array, length: number): Uint8Array {
  const key = new Uint8Array(32);
  md5([md5([password, salt], key), password, salt], key.subarray(16));
  return key.fill(0, length).subarray(0, length);
}

/** The length of the SEQUENCE that this starts with, if just its padding follows. */
function paddedLength(plain: Uint8Array, blockSize: number): number | undefined {
  try {
    const { length } = new DerReader(plain).element(TAG_SEQUENCE).der;
    const padding = plain.subarray(length);
    const good = padding.length <= blockSize && padding.every((byte) => byte === padding.length);
    return good && padding.length ? length : undefined;
  } catch (error) {
    if (error instanceof TinselError) return undefined;
    throw error;
  }
}

/** Has this block the headers of OpenSSL's old encryption? */
const isLegacyEncrypted = ({ headers }: PemBlock): boolean =>
  headers.has("DEK-Info") || !!headers.get("Proc-Type")?.includes("ENCRYPTED");

function decrypt(block: PemBlock, password: Password | undefined): Uint8Array {
  const [name, digits = ""] = (block.headers.get("DEK-Info") ?? "").split(",");
  const [, cipher, keyLength] =
    ciphers().find((row) => row[0] === name.toUpperCase()) ??
    fail("MBEDTLS_ERR_PEM_UNKNOWN_ENC_ALG", `This build has no PEM cipher "${printable(name)}".`);
  const { blockSize } = cipher;
  const iv = /^([\da-f]{2})+$/i.test(digits) ? fromHex(digits) : EMPTY;
  if (iv.length !== blockSize) fail("MBEDTLS_ERR_PEM_INVALID_ENC_IV", "The key's IV is damaged.");
  const data = block.decode();
  if (password === undefined) {
    fail("MBEDTLS_ERR_PEM_PASSWORD_REQUIRED", "The block is encrypted, and needs a password.");
  }
  if (data.length % blockSize) {
    const family = blockSize === 8 ? "DES" : "AES";
    fail(`MBEDTLS_ERR_${family}_INVALID_INPUT_LENGTH`, "The encrypted key is cut short.");
  }
  const key = deriveKey(password, iv.subarray(0, 8), keyLength);
  const mode = cbc(cipher, key);
  mode.decrypt(iv, data, data);
  mode[Symbol.dispose]();
  const length = paddedLength(data, blockSize);
  wipe(key, length ? undefined : data);
  return length
    ? data.subarray(0, length)
    : fail("MBEDTLS_ERR_PEM_PASSWORD_MISMATCH", "The password is wrong.");
}

/** The DER of a PEM block, decrypted if it has `Proc-Type` and `DEK-Info` headers. */
export function decodePemBlock(block: PemBlock, password?: Password): Uint8Array {
  if (!isLegacyEncrypted(block)) return block.decode();
  return MBEDTLS_MD5_C && MBEDTLS_CIPHER_MODE_CBC
    ? decrypt(block, password)
    : fail(
        "MBEDTLS_ERR_PEM_FEATURE_UNAVAILABLE",
        "This encryption needs MBEDTLS_MD5_C and MBEDTLS_CIPHER_MODE_CBC.",
      );
}
