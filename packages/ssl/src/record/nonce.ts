import { putSequence, type RecordHeader } from "./protection.ts";

const nonce = /* @__PURE__ */ new Uint8Array(12);

/** The sequence number xor a static IV of up to 12 bytes, good until the next call. */
export function recordNonce(iv: Uint8Array, header: RecordHeader): Uint8Array {
  nonce.fill(0);
  putSequence(nonce, 4, header);
  for (let i = 0; i < iv.length; i++) nonce[i] ^= iv[i];
  return nonce;
}
