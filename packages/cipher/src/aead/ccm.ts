// CCM (SP 800-38C), and CCM* (IEEE 802.15.4), which also allows an empty tag.
import { MBEDTLS_CCM_ALT } from "@tinsel/config";
import {
  type AeadLengths,
  type AeadStream,
  type BlockEngine,
  concat,
  uintToBytes,
} from "@tinsel/core";
import { type BlockCipher, checkWideCipher } from "../block-cipher.ts";
import { blockBuffer, xorInto } from "../blocks.ts";
import { checkRange, checkSize } from "../checks.ts";
import { cbcMac, counterStream } from "../modes/chaining.ts";
import { createAead } from "./aead.ts";
import { compose } from "./compose.ts";
import type { Aead } from "./types.ts";

const BAD_CCM = "MBEDTLS_ERR_CCM_BAD_INPUT";

/** The flags, the nonce, and a number in the bytes that remain (appendix A.2.1 and A.3). */
function format(flags: number, nonce: Uint8Array, value: number): Uint8Array {
  const block = uintToBytes(value, 16);
  block[0] = flags | (14 - nonce.length);
  block.set(nonce, 1);
  return block;
}

/** What goes before the additional data (appendix A.2.2). */
function aadHeader(length: number): Uint8Array {
  if (length < 0xff00) return uintToBytes(length, length && 2);
  const long = length >= 2 ** 32;
  return concat([0xff, long ? 0xff : 0xfe], uintToBytes(length, long ? 8 : 4));
}

function start(
  engine: BlockEngine,
  tagLength: number,
  encrypt: boolean,
  nonce: Uint8Array,
  { aadLength, textLength }: AeadLengths,
): AeadStream {
  const sum = new Uint8Array(16);
  const mask = new Uint8Array(16);
  const mac = blockBuffer(16, (blocks) => cbcMac(engine, sum, blocks));
  const cipher = counterStream(engine, format(0, nonce, 0));
  cipher.text(mask);
  mac.update(format((aadLength && 64) | (tagLength && 4 * (tagLength - 2)), nonce, textLength));
  mac.update(aadHeader(aadLength));
  const tag = (): Uint8Array => {
    xorInto(sum, mask);
    return sum;
  };
  return compose(encrypt, { cipher, mac, macFirst: encrypt, tag, secrets: [sum, mask] });
}

/**
 * CCM*: CCM that also takes a `tagLength` of 0, and then authenticates nothing. Where one key serves
 * several tag lengths, the nonce must tell them apart.
 */
export function ccmStar(cipher: BlockCipher, key: Uint8Array, tagLength: number): Aead {
  checkWideCipher(cipher, key, BAD_CCM);
  if (tagLength !== 0) checkSize(tagLength, [4, 6, 8, 10, 12, 14, 16], "The tag", BAD_CCM);
  return createAead(
    {
      mode: "CCM",
      cipher: cipher.name,
      tagLength,
      badInput: BAD_CCM,
      badState: BAD_CCM,
      maxText(nonceLength) {
        checkRange(nonceLength, 7, 13, "The nonce", BAD_CCM);
        return 2 ** Math.min(53, 8 * (15 - nonceLength)) - 1;
      },
      builtIn:
        !MBEDTLS_CCM_ALT &&
        ((secret) => {
          const engine = cipher.schedule(secret);
          return {
            engine: engine.engine,
            start: (encrypt, nonce, lengths) =>
              lengths && start(engine, tagLength, encrypt, nonce, lengths),
            dispose: () => engine.dispose(),
          };
        }),
    },
    key,
  );
}

/** CCM, with a nonce of 7 to 13 bytes and a tag of 4, 6, 8, 10, 12, 14 or 16. */
export function ccm(cipher: BlockCipher, key: Uint8Array, tagLength = 16): Aead {
  checkRange(tagLength, 4, 16, "The tag", BAD_CCM);
  return ccmStar(cipher, key, tagLength);
}
