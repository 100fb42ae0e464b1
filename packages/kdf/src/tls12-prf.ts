import { type Allocate, briefBytes, type Hash } from "@tinsel/core";
import { tls12Blocks } from "./blocks.ts";
import { checkHash, checkRange, joinBlocks, MAX_LENGTH } from "./output.ts";

/** The pseudorandom function of TLS 1.2 (RFC 5246, section 5). `allocate` makes the result. */
export function tls12Prf(
  hash: Hash,
  secret: Uint8Array,
  label: string | Uint8Array,
  seed: Uint8Array,
  length: number,
  allocate?: Allocate,
): Uint8Array {
  checkRange("MBEDTLS_ERR_SSL_BAD_INPUT_DATA", "The length", length, 0, MAX_LENGTH);
  const { size } = checkHash("MBEDTLS_ERR_MD_BAD_INPUT_DATA", hash);
  const chain = briefBytes(size);
  const output = joinBlocks(length, size, tls12Blocks(hash, secret, label, seed, chain), allocate);
  chain.fill(0);
  return output;
}
