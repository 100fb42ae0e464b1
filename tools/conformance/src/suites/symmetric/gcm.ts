import { type Aead, aes, type Direction, gcm, selfTest } from "@tinsel/cipher";
import { concat, EMPTY } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  blockCipherOf,
  checkMessage,
  checkParts,
  checkRefused,
  directionOf,
  zeros,
} from "./ciphers/shared.ts";

const BAD_INPUT = "MBEDTLS_ERR_GCM_BAD_INPUT";

const keyed = (c: Case, tagLength: number): Aead =>
  gcm(blockCipherOf(c, 0), c.bytes("key_str"), tagLength);

function encrypt(c: Case): void {
  using aead = c.status(c.int("init_result"), () => keyed(c, c.int("tag_len_bits") / 8));
  const [plaintext, nonce, aad] = ["src_str", "iv_str", "add_str"].map((name) => c.bytes(name));
  const sealed = concat(c.bytes("dst"), c.bytes("tag"));
  if (aead) checkMessage(c, aead, "encrypt", { nonce, aad, plaintext, sealed }, false);
}

function decrypt(c: Case): void {
  using aead = c.status(c.int("init_result"), () => keyed(c, c.int("tag_len_bits") / 8));
  if (!aead) return;
  const [plaintext, nonce, aad] = ["pt_result", "iv_str", "add_str"].map((name) => c.bytes(name));
  const message = { nonce, aad, plaintext, sealed: concat(c.bytes("src_str"), c.bytes("tag_str")) };
  if (c.text("result") === "FAIL") checkRefused(c, aead, "MBEDTLS_ERR_GCM_AUTH_FAILED", message);
  else checkMessage(c, aead, "decrypt", message, false);
}

/** A message with these parts of additional data, and with its text cut at these places. */
function inParts(
  c: Case,
  direction: Direction,
  aadParts: Uint8Array[],
  cuts: number[],
  [plaintext, ciphertext] = [EMPTY, EMPTY],
): void {
  const tag = c.bytes("tag_str");
  using aead = keyed(c, tag.length);
  const message = {
    nonce: c.bytes("iv_str"),
    aad: concat(...aadParts),
    plaintext,
    sealed: concat(ciphertext, tag),
  };
  checkParts(c, aead, direction, message, aadParts, cuts);
}

function emptyAad(c: Case, direction: Direction, plain: string, encrypted: string): void {
  const parts = Array<Uint8Array>(c.int("ad_update_calls")).fill(EMPTY);
  inParts(c, direction, parts, [c.bytes(plain).length], [c.bytes(plain), c.bytes(encrypted)]);
}

function emptyText(c: Case, direction: Direction): void {
  inParts(c, direction, [c.bytes("add_str")], Array<number>(c.int("cipher_update_calls")).fill(0));
}

/** No array is that long, so these lengths are announced. */
function tooLong(c: Case, aadLength: number, textLength: number): void {
  c.status(BAD_INPUT, () =>
    gcm(aes, zeros(16)).start("encrypt", zeros(16), { aadLength, textLength }),
  );
}

export const suite: Suite = {
  functions: {
    gcm_encrypt_and_tag: encrypt,
    gcm_encrypt_input_output_buffer_overlap: encrypt,
    gcm_decrypt_and_verify: decrypt,
    gcm_decrypt_input_output_buffer_overlap: decrypt,
    gcm_encrypt_and_tag_empty_ad: (c) => emptyAad(c, "encrypt", "src_str", "dst"),
    gcm_decrypt_and_verify_empty_ad: (c) => emptyAad(c, "decrypt", "pt_result", "src_str"),
    gcm_encrypt_and_tag_empty_cipher: (c) => emptyText(c, "encrypt"),
    gcm_decrypt_and_verify_empty_cipher: (c) => emptyText(c, "decrypt"),
    gcm_encrypt_and_verify_no_ad_no_cipher: (c) => inParts(c, "encrypt", [], []),
    gcm_decrypt_and_verify_no_ad_no_cipher: (c) => inParts(c, "decrypt", [], []),
    gcm_bad_parameters: (c) =>
      c.status(c.int("gcm_result"), () =>
        keyed(c, c.int("tag_len_bits") / 8).start(directionOf(c, "direction"), c.bytes("iv_str")),
      ),
    gcm_invalid_param: (c) => c.status(BAD_INPUT, () => gcm(aes, zeros(1))),
    gcm_invalid_iv_len: (c) =>
      c.status(BAD_INPUT, () => gcm(aes, zeros(16)).start("encrypt", EMPTY)),
    gcm_add_len_too_long: (c) => tooLong(c, 2 ** 61, 0),
    gcm_input_len_too_long: (c) => tooLong(c, 0, 2 ** 36 - 31),
    gcm_selftest: selfTest,
  },
  skip: [
    {
      reason: "is about an output buffer's size",
      functions: ["gcm_update_output_buffer_too_small"],
    },
  ],
};
