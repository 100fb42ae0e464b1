import {
  MBEDTLS_AES_C,
  MBEDTLS_ARIA_C,
  MBEDTLS_BLOCK_CIPHER_NO_DECRYPT,
  MBEDTLS_CAMELLIA_C,
  MBEDTLS_CCM_C,
  MBEDTLS_CHACHA20_C,
  MBEDTLS_CHACHAPOLY_C,
  MBEDTLS_CIPHER_MODE_CBC,
  MBEDTLS_CIPHER_MODE_CFB,
  MBEDTLS_CIPHER_MODE_CTR,
  MBEDTLS_CIPHER_MODE_OFB,
  MBEDTLS_CIPHER_MODE_XTS,
  MBEDTLS_CMAC_C,
  MBEDTLS_DES_C,
  MBEDTLS_GCM_C,
  MBEDTLS_NIST_KW_C,
  MBEDTLS_POLY1305_C,
} from "@tinsel/config";
import { equalBytes, fail, fromHex } from "@tinsel/core";
import { ccm } from "./aead/ccm.ts";
import { chachaPoly } from "./aead/chacha-poly.ts";
import { gcm } from "./aead/gcm.ts";
import type { Aead } from "./aead/types.ts";
import { aes } from "./aes/aes.ts";
import type { BlockCipher } from "./block-cipher.ts";
import { chacha20 } from "./chacha/chacha20.ts";
import { cmac } from "./mac/cmac.ts";
import { poly1305 } from "./mac/poly1305.ts";
import { cbc } from "./modes/cbc.ts";
import type { IvCipher } from "./modes/iv-cipher.ts";
import { kw } from "./modes/key-wrap.ts";
import { cfb, ctr, ofb } from "./modes/streams.ts";
import { xts } from "./modes/xts.ts";
import { aria } from "./tables/aria.ts";
import { camellia } from "./tables/camellia.ts";
import { des, des3 } from "./tables/des.ts";

/** The bytes 0, 1, 2 and so on. Every key, IV and message here is such a run. */
const run = (length: number): Uint8Array => new Uint8Array(length).map((_, i) => i);

function expect(name: string, actual: Uint8Array, expected: Uint8Array): void {
  if (!equalBytes(actual, expected)) fail("TINSEL_ERR_SELF_TEST", `${name} failed its self-test.`);
}

function testBlock(cipher: BlockCipher, keySize: number, answer: string): void {
  const key = cipher.key(run(keySize));
  const text = run(cipher.blockSize);
  expect(cipher.name, key.encrypt(text), fromHex(answer));
  if (!MBEDTLS_BLOCK_CIPHER_NO_DECRYPT) expect(cipher.name, key.decrypt(fromHex(answer)), text);
  key[Symbol.dispose]();
}

function testMode(name: string, mode: IvCipher, ivSize: number, answer: string): void {
  const text = run(answer.length / 2);
  expect(name, mode.encrypt(run(ivSize), text), fromHex(answer));
  expect(name, mode.decrypt(run(ivSize), fromHex(answer)), text);
  mode[Symbol.dispose]();
}

function testAead(name: string, aead: Aead, answer: string): void {
  expect(name, aead.seal(run(12), run(17), run(5)), fromHex(answer));
  expect(name, aead.open(run(12), fromHex(answer), run(5)), run(17));
  aead[Symbol.dispose]();
}

function testKeyWrap(answer: string): void {
  const wrapper = kw(aes, run(16));
  expect("KW", wrapper.wrap(run(16)), fromHex(answer));
  expect("KW", wrapper.unwrap(fromHex(answer)), run(16));
  wrapper[Symbol.dispose]();
}

function testAes(): void {
  const key = run(16);
  testBlock(aes, 16, "0a940bb5416ef045f1c39458c653ea5a");
  if (aes.keySizes.includes(32)) testBlock(aes, 32, "5a6e045708fb7196f02e553d02c3a692");
  if (MBEDTLS_CIPHER_MODE_CBC)
    testMode(
      "CBC",
      cbc(aes, key),
      16,
      "c6a13b37878f5b826f4f8162a1c8d87935d9dcdb829fec3352e7bf10b84be4a5",
    );
  if (MBEDTLS_CIPHER_MODE_CFB)
    testMode("CFB", cfb(aes, key), 16, "0a9509b6456bf642f9ca9e53ca5ee455c14d");
  if (MBEDTLS_CIPHER_MODE_OFB)
    testMode("OFB", ofb(aes, key), 16, "0a9509b6456bf642f9ca9e53ca5ee455bef6");
  if (MBEDTLS_CIPHER_MODE_CTR)
    testMode("CTR", ctr(aes, key), 16, "0a9509b6456bf642f9ca9e53ca5ee4551272");
  if (MBEDTLS_CIPHER_MODE_XTS)
    testMode("XTS", xts(aes, run(32)), 16, "73502d2735399f87066640d87d3b2a17b624");
  if (MBEDTLS_GCM_C)
    testAead(
      "GCM",
      gcm(aes, key),
      "936da5cd621ef15343db6b813aae7e07a3921f99f54e075f7b5f2eac939dc0e324",
    );
  if (MBEDTLS_CCM_C)
    testAead(
      "CCM",
      ccm(aes, key),
      "3314f164d885c2b6791ac3eb0ee78b8f7c19dcc00c49fdab4dc274affb19ce1191",
    );
  if (MBEDTLS_CMAC_C)
    expect("CMAC", cmac(aes, key, run(17)), fromHex("dbab59423fbec5a7be32c48ce1a80e33"));
  if (MBEDTLS_NIST_KW_C) testKeyWrap("935a3eb101c34add025e170b46ff0db23e5c2fae8c8f8370");
}

/**
 * Checks each cipher of this build, and each mode over AES, on the engine in use, against answers
 * from OpenSSL. It throws if one is wrong.
 */
export function selfTest(): void {
  if (MBEDTLS_AES_C) testAes();
  if (MBEDTLS_ARIA_C) testBlock(aria, 16, "3695a47e0769b8bc008f08a86cc4fff8");
  if (MBEDTLS_CAMELLIA_C) testBlock(camellia, 16, "ed18d83f3153160c5a6d01ac3717515c");
  if (MBEDTLS_DES_C) {
    testBlock(des, 8, "e1b246e5a7c74cbc");
    testBlock(des3, 24, "58ed248f77f6b19e");
  }
  if (MBEDTLS_CHACHA20_C)
    testMode("ChaCha20", chacha20(run(32)), 12, "103bf312c58e529a312d85bb716dcc95");
  if (MBEDTLS_POLY1305_C)
    expect("Poly1305", poly1305(run(32), run(17)), fromHex("f735c97f7308fd79222447fe76a96872"));
  if (MBEDTLS_CHACHAPOLY_C)
    testAead(
      "ChaCha20-Poly1305",
      chachaPoly(run(32)),
      "89fa0a032d12a347bf8a35f89410006cd93768ba27faeaf898485f9cf360efeb45",
    );
}
