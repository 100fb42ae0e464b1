// What the AEAD algorithms allow. It is checked here so that every driver refuses the same things.

import { checkBytes } from "@tinsel/core";
import {
  ALG_AEAD_WITH_SHORTENED_TAG,
  ALG_CCM,
  ALG_CHACHA20_POLY1305,
  ALG_GCM,
} from "../encodings/index.ts";
import { checkUint, invalid, unsupported } from "../errors.ts";

/** An algorithm's number with the length of a whole tag. */
const modeOf = (algorithm: number): number => ALG_AEAD_WITH_SHORTENED_TAG(algorithm, 16);

export const isCcm = (algorithm: number): boolean => modeOf(algorithm) === ALG_CCM;

/** The length of the algorithm's tag, if it is one that the mode may have. */
export function checkTagLength(algorithm: number): number {
  const length = (algorithm >> 16) & 0x3f;
  const mode = modeOf(algorithm);
  const refused =
    (mode === ALG_CCM && (length < 4 || length > 16 || length % 2 === 1)) ||
    (mode === ALG_GCM && (length < 12 || length > 16) && length !== 4 && length !== 8) ||
    (mode === ALG_CHACHA20_POLY1305 && length !== 16);
  return refused ? invalid(`This algorithm has no tag of ${length} bytes.`) : length;
}

export function checkNonce(algorithm: number, nonce: Uint8Array): void {
  const { length } = checkBytes(nonce, "The nonce");
  const mode = modeOf(algorithm);
  if (mode === ALG_GCM && length === 0) invalid("GCM's nonce cannot be empty.");
  if (mode === ALG_CCM && (length < 7 || length > 13)) invalid("CCM's nonce has 7 to 13 bytes.");
  if (mode !== ALG_CHACHA20_POLY1305 || length === 12) return;
  if (length === 8) unsupported("ChaCha20-Poly1305 with a nonce of 8 bytes");
  invalid("ChaCha20-Poly1305's nonce has 12 bytes.");
}

export function checkLengths(algorithm: number, aadLength: number, textLength: number): void {
  const any = Number.MAX_SAFE_INTEGER;
  checkUint(aadLength, "The length of the additional data", isCcm(algorithm) ? 0xff00 - 1 : any);
  checkUint(
    textLength,
    "The length of the text",
    modeOf(algorithm) === ALG_GCM ? 2 ** 36 - 32 : any,
  );
}
