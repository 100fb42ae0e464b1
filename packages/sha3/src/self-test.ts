import { fail, toHex } from "@tinsel/core";
import { sha3_224, sha3_256, sha3_384, sha3_512 } from "./sha3.ts";
import { shake128, shake256 } from "./shake.ts";

/** Checks each function against NIST's example of 200 bytes of 0xa3, and throws if one is wrong. */
export function selfTest(): void {
  const message = new Uint8Array(200).fill(0xa3);
  const cases = [
    [sha3_224, sha3_224(message), "9376816aba503f72f96ce7eb65ac095d"],
    [sha3_256, sha3_256(message), "79f38adec5c20307a98ef76e8324afbf"],
    [sha3_384, sha3_384(message), "1881de2ca7e41ef95dc4732b8f5f002b"],
    [sha3_512, sha3_512(message), "e76dfad22084a8b1467fcf2ffa58361b"],
    [shake128, shake128(message, 16), "131ab8d2b594946b9c81333f9bb6e0ce"],
    [shake256, shake256(message, 16), "cd8a920ed141aa0407a22d59288652e9"],
  ] as const;
  for (const [{ hashName }, digest, start] of cases) {
    if (!toHex(digest).startsWith(start))
      fail("TINSEL_ERR_SELF_TEST", `${hashName} failed its self-test.`);
  }
}
