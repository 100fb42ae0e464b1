import { checkBytes, copyBytes, equalBytes, maskZero, wipe } from "@tinsel/core";
import { BAD_INPUT, sized } from "../checks.ts";

/** A copy of a DES or 3DES key in which each byte's lowest bit gives it odd parity. */
export function withDesParity(key: Uint8Array): Uint8Array {
  const fixed = copyBytes(checkBytes(key, "The key"));
  for (let i = 0; i < fixed.length; i++) {
    // Bit n of 0x9669 is set where n has even parity.
    fixed[i] ^= (0x9669 >> ((fixed[i] ^ (fixed[i] >> 4)) & 15)) & 1;
  }
  return fixed;
}

/** Has every byte of this key odd parity? DES itself ignores those bits. */
export function hasDesParity(key: Uint8Array): boolean {
  const fixed = withDesParity(key);
  const same = equalBytes(fixed, key);
  wipe(fixed);
  return same;
}

/** Is this 8-byte key one of the 4 weak or 12 semi-weak ones, whatever its parity bits? */
export function isWeakDesKey(key: Uint8Array): boolean {
  sized(key, [8], "The key", BAD_INPUT);
  // They are the keys for which both registers of the schedule repeat every two bits. C holds the top
  // three bits of each byte and the fourth of the last four bytes; D holds the others.
  let difference = 0;
  for (let i = 0; i < 8; i++) {
    const c = -(key[i & 1] >> 7);
    const d = -((key[i & 1] >> 1) & 1);
    difference |= (key[i] ^ (i < 4 ? (c & 0xe0) | (d & 0x1e) : (c & 0xf0) | (d & 0x0e))) & 0xfe;
  }
  return maskZero(difference) !== 0;
}
