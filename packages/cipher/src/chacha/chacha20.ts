import { fail } from "@tinsel/core";
import { sized } from "../checks.ts";
import { chainFrom, type IvCipher, ivCipher, streamTransform } from "../modes/iv-cipher.ts";
import { chachaEngine, chachaStream } from "./engines.ts";

const BAD_CHACHA = "MBEDTLS_ERR_CHACHA20_BAD_INPUT_DATA";

/**
 * ChaCha20 (RFC 8439), with a key of 32 bytes and a nonce of 12. Each message begins at the block
 * `counter`, and is refused where it would pass the last of the 2^32 blocks.
 */
export function chacha20(key: Uint8Array, counter = 0): IvCipher {
  if (counter !== counter >>> 0) fail(BAD_CHACHA, "The counter must be from 0 to 2^32 - 1.");
  const engine = chachaEngine(sized(key, [32], "The key", BAD_CHACHA));
  return ivCipher(engine, (_, nonce) =>
    streamTransform(chachaStream(engine, chainFrom(nonce, 12), counter), 64 * (2 ** 32 - counter)),
  );
}
