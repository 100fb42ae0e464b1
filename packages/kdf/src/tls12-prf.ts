import { type Hash, toBytes } from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { checkRange, joinBlocks, MAX_LENGTH } from "./output.ts";

/** The pseudorandom function of TLS 1.2 (RFC 5246, section 5). */
export function tls12Prf(
  hash: Hash,
  secret: Uint8Array,
  label: string | Uint8Array,
  seed: Uint8Array,
  length: number,
): Uint8Array {
  checkRange("MBEDTLS_ERR_SSL_BAD_INPUT_DATA", "The length", length, 0, MAX_LENGTH);
  const name = toBytes(label, "The label");
  const chain = hmac(hash, secret, [name, seed]);
  const output = joinBlocks(length, hash.size, (block, index) => {
    if (index) hmac(hash, secret, chain, chain);
    hmac(hash, secret, [chain, name, seed], block);
  });
  chain.fill(0);
  return output;
}
