import { concat, copyBytes, EMPTY, fail, wipe } from "@tinsel/core";
import {
  type BlockCipher,
  type InPlace,
  oneWay,
  placeBlocks,
  scheduleOf,
} from "../block-cipher.ts";
import { head, place } from "../checks.ts";
import { chainFrom, type IvCipher, ivCipher, type Transform } from "./iv-cipher.ts";

/** Refuses a message that stops within a block. */
export function wantFullBlock(): never {
  return fail("MBEDTLS_ERR_CIPHER_FULL_BLOCK_EXPECTED", "The data ends within a block.");
}

/**
 * The transform of a mode on whole blocks. `last` gets what is left at the end; with `holdLast`,
 * that includes the last whole block.
 */
export function blockTransform(
  cipher: BlockCipher,
  run: InPlace,
  last = (rest: Uint8Array): Uint8Array => (rest.length ? wantFullBlock() : EMPTY),
  holdLast = false,
): Transform {
  let held = EMPTY;
  return {
    whole(data, out) {
      const result = placeBlocks(cipher, data, out);
      run(result);
      return result;
    },
    update(data, out) {
      const all = concat(held, data);
      const usable = all.length && all.length - Number(holdLast);
      const ready = usable - (usable % cipher.blockSize);
      const result = place(head(all, ready), out);
      wipe(held);
      held = copyBytes(all.subarray(ready));
      wipe(all);
      run(result);
      return result;
    },
    finish: () => last(held),
    dispose: () => wipe(held),
  };
}

/** ECB in the shape of the other modes, with an empty IV. Equal blocks show as equal. */
export function ecb(cipher: BlockCipher, key: Uint8Array): IvCipher {
  const engine = scheduleOf(cipher, key);
  return ivCipher(engine, (encrypt, iv) => {
    chainFrom(iv, 0);
    return blockTransform(cipher, oneWay(engine, encrypt));
  });
}
