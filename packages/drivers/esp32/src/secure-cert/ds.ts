// An RSA key as the Digital Signature peripheral takes it (`esp_ds_data_t`): its length in words less
// one, an IV, and its numbers under AES-256-CBC. Every number is little-endian.
import { bigintToBytes, bytesToBigint, resize } from "@tinsel/bignum";
import { aes, cbc } from "@tinsel/cipher";
import { checkBytes, concat, dataView, defaultRandom, type Random, wipe } from "@tinsel/core";
import { hmac, sha256 } from "@tinsel/md";
import type { LocalPrivateKey } from "@tinsel/pk";
import { readPrivateKey } from "@tinsel/rsa";
import { blank, littleEndian } from "../bytes.ts";
import { type Chip, type ChipName, chipByName } from "../chips.ts";
import { badArgument } from "../errors.ts";

/** What {@link encryptDsData} needs besides the key. */
export interface DsOptions {
  /** The layout depends on the largest key that the chip takes. */
  readonly chip: ChipName;
  /** The 32 secret bytes to burn with the purpose `HMAC_DOWN_DIGITAL_SIGNATURE`. */
  readonly hmacKey: Uint8Array;
  /** Gives the IV. */
  readonly random?: Random;
}

/** Where the ciphertext starts. */
export const DS_HEADER_SIZE = 20;

/** The length of an `esp_ds_data_t`: three numbers, a digest, two words and padding. */
export const dsDataSize = ({ ds }: Chip): number => DS_HEADER_SIZE + (3 * ds) / 8 + 48;

/** The size of the key in an `esp_ds_data_t`. */
export const dsBits = (data: Uint8Array): number =>
  data.length < DS_HEADER_SIZE ? 0 : 32 * (dataView(data).getUint32(0, true) + 1);

/** Encrypts or decrypts under the AES key that the HMAC peripheral derives from an eFuse key. */
export function dsCrypt(
  direction: "encrypt" | "decrypt",
  hmacKey: Uint8Array,
  iv: Uint8Array,
  data: Uint8Array,
): Uint8Array {
  const key = hmac(sha256, hmacKey, blank(32));
  const cipher = cbc(aes, key);
  try {
    return cipher[direction](iv, data);
  } finally {
    cipher[Symbol.dispose]();
    wipe(key);
  }
}

/** -1/n modulo 2^32. Newton's iteration doubles the good bits, from three. */
function negatedInverse(n: bigint): number {
  const low = Number(BigInt.asIntN(32, n));
  let inverse = low;
  for (let i = 0; i < 4; i++) inverse = Math.imul(inverse, 2 - Math.imul(inverse, low));
  return -inverse >>> 0;
}

/** The public exponent is not among the numbers, so the private one is all that is secret. */
function privateExponent(key: LocalPrivateKey, size: number): Uint8Array {
  const der = key.exportSecret();
  const rsa = readPrivateKey(der);
  const parts = rsa.exportParts();
  const d = resize(parts.d, size);
  rsa[Symbol.dispose]();
  wipe(der, ...Object.values(parts));
  return d;
}

/** Encrypts an RSA key so that only a chip with `hmacKey` in its eFuses can sign with it. */
export function encryptDsData(key: LocalPrivateKey, options: DsOptions): Uint8Array {
  const { hmacKey, random = defaultRandom } = options;
  const { name, ds } = chipByName(options.chip);
  const { bits, n: modulus } = key.publicKey;
  if (!ds) badArgument(`The ${name} has no Digital Signature peripheral.`);
  if (!modulus || bits % 1024 || bits > ds) {
    const sizes = [1024, 2048, 3072, 4096].filter((size) => size <= ds).join(", ");
    return badArgument(
      `The ${name}'s Digital Signature peripheral takes RSA keys of ${sizes} bits.`,
    );
  }
  if (checkBytes(hmacKey, "The HMAC key").length !== 32) badArgument("The HMAC key has 32 bytes.");

  const n = bytesToBigint(modulus);
  const d = privateExponent(key, ds / 8).reverse();
  const [m, r] = [n, (1n << BigInt(2 * bits)) % n].map((it) => bigintToBytes(it, ds / 8).reverse());
  const length = littleEndian(bits / 32 - 1, 4);
  const words = concat(littleEndian(negatedInverse(n), 4), length);
  const iv = random(16);
  const plaintext = concat(d, m, r, sha256([d, m, r, words, iv]), words, Array(8).fill(8));
  try {
    return concat(length, iv, dsCrypt("encrypt", hmacKey, iv, plaintext));
  } finally {
    wipe(d, plaintext);
  }
}
