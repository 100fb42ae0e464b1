import {
  cipherById,
  cipherByName,
  cipherByParts,
  ciphers,
  type Padding,
  pkcs7Padding,
} from "@tinsel/cipher";
import { concat, EMPTY } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { begin, infoOf, ivCipherOf, paddingOf, type Setup } from "./ciphers/generic.ts";
import { checkRefused, DIRECTIONS, directionOf, zeros } from "./ciphers/shared.ts";

const BAD_INPUT = "MBEDTLS_ERR_CIPHER_BAD_INPUT_DATA";
const AUTH_FAILED = "MBEDTLS_ERR_CIPHER_AUTH_FAILED";
const FULL_BLOCK = "MBEDTLS_ERR_CIPHER_FULL_BLOCK_EXPECTED";

const someKey = (c: Case): Uint8Array => zeros(infoOf(c).keyBits / 8).fill(0x2a);

/** C passes 16 bytes of IV to nearly all, of which a cipher with a fixed size takes what it needs. */
function setupOf(c: Case, padding?: Padding | "none"): Setup {
  const { mode, ivSize } = infoOf(c);
  const iv = zeros(mode === "GCM" ? 16 : mode === "CCM*-NO-TAG" ? 13 : ivSize).fill(1);
  return { key: someKey(c), iv, padding, aad: zeros(13).fill(0x10) };
}

/** Encrypts and decrypts, cut at `cuts`. Gives the lengths that the updates returned, in order. */
function roundTrip(c: Case, length: number, cuts: number[]): number[] {
  c.equal(infoOf(c).keyBits, c.int("key_len"), "The key size");
  const plaintext = zeros(length).fill(0x20);
  const tag = zeros(16);
  const returned: number[] = [];
  let data: Uint8Array = plaintext;
  for (const direction of DIRECTIONS) {
    using run = begin(c, direction, setupOf(c, paddingOf(c)));
    const input = data;
    const parts = [0, ...cuts].map((start, i) => run.update(input.subarray(start, cuts[i])));
    returned.push(...parts.map((part) => part.length));
    data = concat(...parts, run.finish());
    run.settle(tag);
    const { blockSize } = infoOf(c);
    const padded =
      data.length % blockSize === 0 && data.length > length && data.length <= length + blockSize;
    c.check(data.length === length || padded, "The output is as long as the input, or padded");
  }
  c.equal(data, plaintext);
  return returned;
}

function decryptVector(c: Case): void {
  const [key, iv, ciphertext, clear, aad, tag] = [2, 3, 4, 5, 6, 7].map((i) => c.bytes(i));
  using run = begin(c, "decrypt", { key, iv, aad, padding: paddingOf(c), tagLength: tag.length });
  const body = run.update(ciphertext);
  const rest = c.status(c.int(8), run.finish);
  c.status(c.int("tag_result"), () => run.settle(tag));
  if (rest && c.int("tag_result") === 0) c.equal(concat(body, rest), clear);
}

function authVector(c: Case): void {
  const info = infoOf(c);
  const [key, nonce, aad, plaintext] = ["key", "iv", "ad", "clear"].map((name) => c.bytes(name));
  const sealed = concat(c.bytes("cipher"), c.bytes("tag"));
  const forged = c.text("result") === "FAIL";
  if (info.kind === "wrap") {
    using wrapper = info.create(key);
    const unwrapped = c.status(forged ? AUTH_FAILED : 0, () => wrapper.unwrap(sealed));
    if (!unwrapped) return;
    c.equal(unwrapped, plaintext);
    c.equal(wrapper.wrap(plaintext), sealed);
  } else if (info.kind === "aead") {
    using aead = info.create(key, { tagLength: c.bytes("tag").length });
    if (forged) checkRefused(c, aead, AUTH_FAILED, { nonce, aad, plaintext, sealed });
    else {
      c.equal(aead.open(nonce, sealed, aad), plaintext);
      c.equal(aead.seal(nonce, plaintext, aad), sealed);
      c.status(BAD_INPUT, () => aead.seal(nonce, plaintext, aad, zeros(sealed.length - 1)));
    }
  } else throw new Error(`${info.name} does not authenticate.`);
}

function checkList(c: Case): void {
  for (const info of ciphers()) {
    const { name, id, family, mode, keyBits, blockSize, ivSize } = info;
    const constant = name.replace("*", "_STAR").replaceAll("-", "_");
    c.equal(id, c.constant(`MBEDTLS_CIPHER_${constant}`), `The number of ${name}`);
    const found = [cipherById(id), cipherByName(name), cipherByParts(family, keyBits, mode)];
    c.check(
      found.every((entry) => entry === info),
      `${name} is found in every way`,
    );
    const size = { NULL: 1, CHACHA20: 1, DES: 8, "3DES": 8, AES: 16, ARIA: 16, CAMELLIA: 16 }[
      family
    ];
    c.equal(blockSize, size, `The block size of ${name}`);
    const ivSizes: Record<string, number> = { ECB: 0, CBC: size, CTR: size, GCM: 12 };
    if (mode in ivSizes) c.equal(ivSize, ivSizes[mode], `The IV size of ${name}`);
  }
}

export const suite: Suite = {
  functions: {
    mbedtls_cipher_list: checkList,
    enc_dec_buf(c) {
      c.equal(cipherByName(c.text("cipher_string")), infoOf(c), "The cipher of that name");
      roundTrip(c, c.int("length_val"), []);
    },
    enc_dec_buf_multipart(c) {
      const returned = roundTrip(c, c.int(2) + c.int(3), [c.int(2)]);
      c.equal(returned.join(), [5, 6, 7, 8].map((i) => c.int(i)).join(), "The lengths returned");
    },
    enc_fail(c) {
      using run = begin(c, "encrypt", setupOf(c, paddingOf(c)));
      run.update(zeros(c.int("length_val")));
      c.status(c.int("ret"), run.finish);
    },
    dec_empty_buf(c) {
      const padded = infoOf(c).mode === "CBC";
      using run = begin(c, "decrypt", setupOf(c, padded ? pkcs7Padding : undefined));
      c.equal(c.status(c.int(1), () => run.update(EMPTY)) ?? EMPTY, EMPTY);
      c.equal(c.status(c.int(2) || (padded ? FULL_BLOCK : 0), run.finish) ?? EMPTY, EMPTY);
    },
    decrypt_test_vec: decryptVector,
    decrypt_padded_test_vec: decryptVector,
    auth_crypt_tv: authVector,
    test_vec_ecb(c) {
      using run = begin(c, directionOf(c, "operation"), { key: c.bytes("key"), iv: EMPTY });
      c.equal(run.update(c.bytes("input")), c.bytes("result"));
      c.equal(c.status(c.int("finish_result"), run.finish) ?? EMPTY, EMPTY);
    },
    test_vec_crypt(c) {
      using cipher = ivCipherOf(c, c.bytes("key"), infoOf(c).mode === "CBC" ? "none" : undefined);
      const crypt = cipher[directionOf(c, "operation")];
      const output = c.status(c.int("finish_result"), () => crypt(c.bytes("iv"), c.bytes("input")));
      c.equal(output ?? EMPTY, c.bytes("result"));
    },
    set_padding: (c) =>
      c.status(c.int("ret"), () => ivCipherOf(c, someKey(c), paddingOf(c) ?? ({} as Padding))),
    check_set_padding(c) {
      c.status(BAD_INPUT, () => ivCipherOf(c, someKey(c)));
      using cipher = ivCipherOf(c, someKey(c), "none");
      c.equal(cipher.encrypt(zeros(infoOf(c).ivSize), zeros(16)).length, 16, "The length");
    },
    check_padding(c) {
      const padding = paddingOf(c) as Padding;
      const expected = c.int("expected_ret") ? -1 : c.int("dlen_check");
      c.equal(padding.dataLength(c.bytes("input")), expected, "The length of the data");
    },
    iv_len_validity(c) {
      c.equal(cipherByName(c.text("cipher_string")), infoOf(c), "The cipher of that name");
      const setup = { key: someKey(c), iv: zeros(c.int("iv_len_val")) };
      for (const direction of DIRECTIONS) c.status(c.int("ret"), () => begin(c, direction, setup));
    },
    cipher_special_behaviours(c) {
      const [cbc, ecb] = ["AES-128-CBC", "AES-128-ECB"].map(cipherByName);
      if (cbc?.kind !== "cipher" || ecb?.kind !== "cipher") throw new Error("AES is missing.");
      using chained = cbc.create(zeros(16), { padding: "none" });
      c.status("MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE", () => chained.start("encrypt", zeros(17)));
      c.status(BAD_INPUT, () => chained.start("encrypt", EMPTY));
      // ECB keeps a part of a block for the next update, so the refusal comes at the end.
      const operation = ecb.create(zeros(16)).start("encrypt", EMPTY);
      operation.update(zeros(1));
      c.status(FULL_BLOCK, operation.finish);
    },
  },
  skip: [
    {
      reason: "uses the deprecated mbedtls_cipher_setup_psa",
      functions: ["auth_crypt_tv", "test_vec_crypt"],
      when: (c) => c.int("use_psa") === 1,
    },
    {
      reason: "calls update on a key wrap, whose type has no such function",
      functions: ["dec_empty_buf"],
      when: (c) => infoOf(c).kind === "wrap",
    },
    {
      reason: "calls the function that a struct holds for no padding",
      functions: ["check_padding"],
      when: (c) => paddingOf(c) === "none",
    },
  ],
};
