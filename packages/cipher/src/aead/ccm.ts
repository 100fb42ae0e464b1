// CCM (SP 800-38C), and CCM* (IEEE 802.15.4), which also allows an empty tag.
import { MBEDTLS_CCM_ALT } from "@tinsel/config";
import { type AeadLengths, type AeadStream, type BlockEngine, uintToBytes } from "@tinsel/core";
import { type BlockCipher, checkWide } from "../block-cipher.ts";
import { blockBuffer, xorInto } from "../blocks.ts";
import { checkRange, checkSize } from "../checks.ts";
import { cbcMac, counterStream } from "../modes/chaining.ts";
import { type IvCipher, ivCipher, streamTransform } from "../modes/iv-cipher.ts";
import { type AeadMode, createAead } from "./aead.ts";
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
  if (aadLength) mac.update(uintToBytes(aadLength, 2));
  const tag = (): Uint8Array => {
    xorInto(sum, mask);
    return sum;
  };
  return compose(encrypt, { cipher, mac, macFirst: encrypt, tag, secrets: [sum, mask] });
}

/** As much as the bytes beside the nonce can count. */
const maxText = (nonceLength: number): number => 2 ** Math.min(53, 8 * (15 - nonceLength)) - 1;

/** The description of CCM with tags of this length, which may be 0 only for CCM*. */
export function ccmMode(cipher: BlockCipher, tagLength = 16, star = false): AeadMode {
  checkWide(cipher, BAD_CCM);
  if (!star || tagLength !== 0) checkSize(tagLength, [4, 6, 8, 10, 12, 14, 16], "The tag", BAD_CCM);
  return {
    mode: "CCM",
    cipher: cipher.name,
    tagLength,
    badInput: BAD_CCM,
    badState: BAD_CCM,
    authFailed: "MBEDTLS_ERR_CCM_AUTH_FAILED",
    keySizes: cipher.keySizes,
    nonceSizes: [7, 13],
    // Mbed TLS has only the two-byte form of this length, and so refuses more.
    maxAad: 0xfeff,
    maxText,
    builtIn:
      !MBEDTLS_CCM_ALT &&
      ((key) => {
        const engine = cipher.schedule(key);
        return {
          engine: engine.engine,
          start: (encrypt, nonce, lengths) =>
            lengths && start(engine, tagLength, encrypt, nonce, lengths),
          dispose: () => engine.dispose(),
        };
      }),
  };
}

/** CCM, with a nonce of 7 to 13 bytes and a tag of 4, 6, 8, 10, 12, 14 or 16. */
export function ccm(cipher: BlockCipher, key: Uint8Array, tagLength = 16): Aead {
  return createAead(ccmMode(cipher, tagLength), key);
}

/**
 * CCM*: CCM that also takes a `tagLength` of 0, and then authenticates nothing. Where one key serves
 * several tag lengths, the nonce must tell them apart.
 */
export function ccmStar(cipher: BlockCipher, key: Uint8Array, tagLength: number): Aead {
  return createAead(ccmMode(cipher, tagLength, true), key);
}

/** CCM* without a tag as a plain stream cipher, which needs no lengths in advance. */
export function ccmStarNoTag(cipher: BlockCipher, key: Uint8Array): IvCipher {
  checkWide(cipher, BAD_CCM);
  const engine = cipher.schedule(key);
  return ivCipher(engine, (_, nonce) => {
    checkRange(nonce.length, 7, 13, "The nonce", BAD_CCM);
    return streamTransform(counterStream(engine, format(0, nonce, 1)), maxText(nonce.length));
  });
}
