import {
  type Aead,
  type AeadOperation,
  aes,
  ccm,
  ccmStar,
  ccmStarNoTag,
  selfTest,
} from "@tinsel/cipher";
import { concat, EMPTY } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite, TestFunction } from "../../suite.ts";
import {
  blockCipherOf,
  checkMessage,
  checkMode,
  checkParts,
  checkRefused,
  directionOf,
  type Message,
  zeros,
} from "./ciphers/shared.ts";

const BAD_INPUT = "MBEDTLS_ERR_CCM_BAD_INPUT";

const keyed = (c: Case, tagLength: number, mode = ccmStar): Aead =>
  mode(blockCipherOf(c, 0), c.bytes("key"), tagLength);

const message = (c: Case, plain: string, sealed: string, nonce = c.bytes("iv")): Message => ({
  nonce,
  aad: c.bytes("add"),
  plaintext: c.bytes(plain),
  sealed: c.bytes(sealed),
});

function lengths(c: Case, mode: typeof ccmStar): void {
  const [text, nonce, aad] = ["msg_len", "iv_len", "add_len"].map((name) => zeros(c.int(name)));
  const tagLength = c.int("tag_len");
  c.status(c.int("res"), () => mode(aes, zeros(16), tagLength).seal(nonce, text, aad));
  c.status(c.int("res") || (tagLength && "MBEDTLS_ERR_CCM_AUTH_FAILED"), () =>
    mode(aes, zeros(16), tagLength).open(nonce, zeros(text.length + tagLength), aad),
  );
}

/** A frame of IEEE 802.15.4, whose security level gives the tag's length. */
function frame(c: Case, direction: "encrypt" | "decrypt", plain: string, sealed: string): void {
  const level = c.int("sec_level");
  const nonce = concat(c.bytes("source_address"), c.bytes("frame_counter"), [level]);
  using aead = keyed(c, level % 4 && 2 << (level % 4));
  c.status(c.int("output_ret"), () =>
    checkMessage(c, aead, direction, message(c, plain, sealed, nonce), true),
  );
}

/** Calls that must work, and then one that must be refused. */
type Misuse = (operation: AeadOperation, c: Case) => () => unknown;

/** `announce` gives the lengths of the additional data and of the text. */
function misuse(announce: (c: Case) => [number, number], steps: Misuse): TestFunction {
  return (c) => {
    const [aadLength, textLength] = announce(c);
    using aead = keyed(c, 16, ccm);
    using operation = aead.start(directionOf(c, "mode"), c.bytes("iv"), { aadLength, textLength });
    c.status(BAD_INPUT, steps(operation, c));
  };
}

const aad = (c: Case): Uint8Array => c.bytes("add");
const text = (c: Case): Uint8Array => c.bytes("msg");
const end = (operation: AeadOperation, c: Case) => (): unknown =>
  directionOf(c, "mode") === "encrypt" ? operation.finish() : operation.verify(zeros(16));

/** Announces the text `short` bytes shorter than it is, gives all the additional data, and goes on. */
function afterAad(short: (c: Case) => number, steps: Misuse): TestFunction {
  return misuse(
    (c) => [aad(c).length, text(c).length - short(c)],
    (operation, c) => {
      operation.updateAad(aad(c));
      return steps(operation, c);
    },
  );
}

const allAad: Misuse = (operation, c) => () => operation.updateAad(aad(c));
const allText: Misuse = (operation, c) => () => operation.update(text(c));

const misuses: Record<string, TestFunction> = {
  mbedtls_ccm_overflow_ad: misuse((c) => [aad(c).length - 1, 16], allAad),
  mbedtls_ccm_unexpected_ad: misuse(() => [0, 16], allAad),
  mbedtls_ccm_instant_finish: misuse(() => [16, 16], end),
  mbedtls_ccm_incomplete_ad: misuse(
    (c) => [aad(c).length, 0],
    (operation, c) => {
      operation.updateAad(aad(c).subarray(0, -1));
      return end(operation, c);
    },
  ),
  mbedtls_ccm_full_ad_and_overflow: misuse(
    (c) => [aad(c).length, 16],
    (operation, c) => {
      operation.updateAad(aad(c));
      return () => operation.updateAad(zeros(1));
    },
  ),
  mbedtls_ccm_incomplete_ad_and_overflow: misuse(
    (c) => [aad(c).length, 16],
    (operation, c) => {
      operation.updateAad(aad(c).subarray(0, -1));
      return () => operation.updateAad(zeros(2));
    },
  ),
  mbedtls_ccm_unexpected_text: afterAad((c) => text(c).length, allText),
  mbedtls_ccm_overflow_update: afterAad(() => 1, allText),
  mbedtls_ccm_incomplete_update: afterAad(
    () => 0,
    (operation, c) => {
      operation.update(text(c).subarray(0, -1));
      return end(operation, c);
    },
  ),
  mbedtls_ccm_full_update_and_overflow: afterAad(
    () => 0,
    (operation, c) => {
      operation.update(text(c));
      return () => operation.update(zeros(1));
    },
  ),
  mbedtls_ccm_incomplete_update_overflow: afterAad(
    () => 0,
    (operation, c) => {
      operation.update(text(c).subarray(0, -1));
      return () => operation.update(zeros(2));
    },
  ),
};

/** A message that has only additional data, or only text, with no call for the other. */
function oneSided(c: Case, aadParts: Uint8Array[], input = EMPTY, output = EMPTY): void {
  const direction = directionOf(c, "mode");
  const [plaintext, ciphertext] = direction === "encrypt" ? [input, output] : [output, input];
  const whole = {
    nonce: c.bytes("iv"),
    aad: concat(...aadParts),
    plaintext,
    sealed: concat(ciphertext, c.bytes("tag")),
  };
  using aead = keyed(c, c.bytes("tag").length, ccm);
  const sizes = { aadLength: whole.aad.length, textLength: input.length };
  checkParts(c, aead, direction, whole, aadParts, input.length ? [input.length] : [], sizes);
}

export const suite: Suite = {
  functions: {
    ...misuses,
    mbedtls_ccm_setkey: (c) =>
      c.status(c.int("result"), () => ccm(blockCipherOf(c, 0), zeros(c.int("key_size") / 8))),
    ccm_lengths: (c) => lengths(c, ccm),
    ccm_star_lengths: (c) => lengths(c, ccmStar),
    mbedtls_ccm_encrypt_and_tag(c) {
      using aead = keyed(c, c.bytes("result").length - text(c).length, ccm);
      checkMessage(c, aead, "encrypt", message(c, "msg", "result"), true);
    },
    mbedtls_ccm_auth_decrypt(c) {
      using aead = keyed(c, c.int("expected_tag_len"), ccm);
      if (c.int("result"))
        checkRefused(c, aead, c.int("result"), message(c, "expected_msg", "msg"));
      else checkMessage(c, aead, "decrypt", message(c, "expected_msg", "msg"), true);
    },
    mbedtls_ccm_star_encrypt_and_tag: (c) => frame(c, "encrypt", "msg", "expected_result"),
    mbedtls_ccm_star_auth_decrypt: (c) => frame(c, "decrypt", "expected_result", "msg"),
    mbedtls_ccm_star_no_tag(c) {
      using mode = ccmStarNoTag(blockCipherOf(c, 0), c.bytes("key"));
      checkMode(c, mode, directionOf(c, "mode"), [c.bytes("iv"), text(c), c.bytes("result")]);
    },
    mbedtls_ccm_skip_ad: (c) => oneSided(c, [], text(c), c.bytes("result")),
    mbedtls_ccm_skip_update: (c) => oneSided(c, [aad(c)]),
    mbedtls_ccm_finish_boundary(c) {
      const create = (): Aead => ccm(blockCipherOf(c, 0), zeros(16), c.int("start_tag_len"));
      if (c.int("start_tag_len") === 0) return c.status(BAD_INPUT, create);
      using aead = create();
      const start = (direction: "encrypt" | "decrypt"): AeadOperation =>
        aead.start(direction, zeros(13), { aadLength: 0, textLength: 0 });
      const tag = concat(start("encrypt").finish(), zeros(4000)).subarray(
        0,
        c.int("finish_tag_len"),
      );
      return c.status(c.int("expected_finish_ret"), () => start("decrypt").verify(tag));
    },
    mbedtls_ccm_self_test: selfTest,
  },
  skip: [
    {
      reason: "is about the size of the tag's output buffer",
      functions: ["mbedtls_ccm_finish_boundary"],
      when: (c) =>
        directionOf(c, "mode") === "encrypt" && c.int("start_tag_len") !== c.int("finish_tag_len"),
    },
  ],
};
