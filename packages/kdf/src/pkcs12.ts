import { checkBytes, fail, type Hash, wipe } from "@tinsel/core";
import { checkHash, checkRange, joinBlocks, MAX_LENGTH } from "./output.ts";

const BAD_INPUT = "MBEDTLS_ERR_PKCS12_BAD_INPUT_DATA";

/** What {@link pkcs12Kdf} derives. */
export interface Pkcs12Options {
  readonly purpose: "key" | "iv" | "mac";
  readonly iterations: number;
  readonly length: number;
}

/** UTF-16 with the high byte first and a zero at the end (RFC 7292, appendix B.1). */
function bmpString(text: string): Uint8Array {
  return new Uint8Array(2 * text.length + 2).map(
    (_, i) => text.charCodeAt(i >> 1) >> (i & 1 ? 0 : 8),
  );
}

/** Adds one, and `digest` repeated, to each block, all as big-endian numbers that wrap. */
function addToEach(blocks: Uint8Array, blockSize: number, digest: Uint8Array): void {
  for (let at = 0; at < blocks.length; at += blockSize) {
    for (let i = blockSize - 1, carry = 1; i >= 0; i--, carry >>= 8) {
      carry += blocks[at + i] + digest[i % digest.length];
      blocks[at + i] = carry;
    }
  }
}

/**
 * The key derivation of PKCS#12 (RFC 7292, appendix B.2), for old formats. A password that is text
 * is encoded as the RFC says; one that is bytes is taken as already encoded.
 */
export function pkcs12Kdf(
  hash: Hash,
  password: string | Uint8Array,
  salt: Uint8Array,
  { purpose, iterations, length }: Pkcs12Options,
): Uint8Array {
  const id = ["key", "iv", "mac"].indexOf(purpose) + 1;
  if (!id) fail(BAD_INPUT, 'The purpose must be "key", "iv" or "mac".');
  checkRange(BAD_INPUT, "The iteration count", iterations, 1, 0xffffffff);
  checkRange(BAD_INPUT, "The length", length, 0, MAX_LENGTH);
  const { blockSize } = checkHash(BAD_INPUT, hash);
  const secret =
    typeof password === "string" ? bmpString(password) : checkBytes(password, "The password");
  const filled = (bytes: Uint8Array): number => Math.ceil(bytes.length / blockSize) * blockSize;
  const start = filled(checkBytes(salt, "The salt"));
  const input = new Uint8Array(start + filled(secret)).map((_, i) =>
    i < start ? salt[i % salt.length] : secret[(i - start) % secret.length],
  );
  const diversifier = new Uint8Array(blockSize).fill(id);
  const output = joinBlocks(length, hash.size, (block) => {
    hash([diversifier, input], block);
    for (let round = 1; round < iterations; round++) hash(block, block);
    addToEach(input, blockSize, block);
  });
  wipe(input, secret === password ? undefined : secret);
  return output;
}
