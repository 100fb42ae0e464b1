// What the adapters of the cipher suites have in common.
import {
  type Aead,
  type AeadLengths,
  aes,
  aria,
  type BlockCipher,
  camellia,
  cbc,
  cfb,
  type Direction,
  des,
  des3,
  type IvCipher,
} from "@tinsel/cipher";
import { concat } from "@tinsel/core";
import type { Argument, Case } from "../../../case.ts";
import type { SkipRule, TestFunction } from "../../../suite.ts";

export const DIRECTIONS: readonly Direction[] = ["encrypt", "decrypt"];

export const zeros = (length: number): Uint8Array => new Uint8Array(length);

/** The block cipher that an `MBEDTLS_CIPHER_ID_*` argument names. */
export function blockCipherOf(c: Case, argument: Argument): BlockCipher {
  const name = c.nameOf("MBEDTLS_CIPHER_ID_", c.int(argument));
  const cipher = [aes, aria, camellia, des, des3].find((known) => known.name === name);
  if (!cipher) throw new Error(`${c.raw(argument)} is no block cipher.`);
  return cipher;
}

/** The direction that an argument such as `MBEDTLS_GCM_ENCRYPT` names. */
export function directionOf(c: Case, argument: Argument): Direction {
  const direction = DIRECTIONS.find((word) => c.raw(argument).toLowerCase().endsWith(word));
  if (!direction) throw new Error(`${c.raw(argument)} is no direction.`);
  return direction;
}

/** One test function for each direction, named by putting it in place of the `*`. */
export function bothWays(
  name: string,
  test: (c: Case, direction: Direction) => void,
): Record<string, TestFunction> {
  return Object.fromEntries(
    DIRECTIONS.map((direction) => [name.replace("*", direction), (c: Case) => test(c, direction)]),
  );
}

/** Checks a mode on a whole message, and on the same in parts of `step` bytes. */
export function checkMode(
  c: Case,
  mode: IvCipher,
  direction: Direction,
  [iv, input, expected]: readonly Uint8Array[],
  step = 7,
): void {
  c.equal(mode[direction](iv, input), expected);
  const operation = mode.start(direction, iv);
  const parts: Uint8Array[] = [];
  for (let at = 0; at < input.length; at += step)
    parts.push(operation.update(input.subarray(at, at + step)));
  c.equal(concat(...parts, operation.finish()), expected, "The result in parts");
}

/** The test of a mode whose arguments are the key, the IV, the input and the output. */
export function modeTest(cipher: BlockCipher, mode: typeof cfb) {
  return (c: Case, direction: Direction): void => {
    using keyed = mode(cipher, c.bytes(0));
    checkMode(c, keyed, direction, [c.bytes(1), c.bytes(2), c.bytes(3)]);
  };
}

/** The test of CBC whose arguments from `first` on are the key, IV, input, output and status. */
export function cbcTest(cipher: BlockCipher, first = 0) {
  return (c: Case, direction: Direction): void => {
    const [key, iv, input, expected] = [0, 1, 2, 3].map((i) => c.bytes(first + i));
    using mode = cbc(cipher, key);
    if (c.status(c.int(first + 4), () => mode[direction](iv, input))) {
      checkMode(c, mode, direction, [iv, input, expected]);
    }
  };
}

/** The ECB, CBC and CFB128 tests, which the suites of the 128-bit ciphers share. */
export function wideCipherTests(prefix: string, cipher: BlockCipher): Record<string, TestFunction> {
  return {
    ...bothWays(`${prefix}_*_ecb`, (c, direction) => {
      using key = c.status(c.int(3), () => cipher.key(c.bytes(0)));
      if (key) c.equal(key[direction](c.bytes(1)), c.bytes(2));
    }),
    ...bothWays(`${prefix}_*_cbc`, cbcTest(cipher)),
    ...bothWays(`${prefix}_*_cfb128`, modeTest(cipher, cfb)),
  };
}

/** Each direction is a method of its own here. */
export function skipInvalidMode(...functions: string[]): SkipRule {
  return { reason: "passes an int that is neither direction", functions };
}

/** One message of an AEAD. */
export interface Message {
  readonly nonce: Uint8Array;
  readonly aad: Uint8Array;
  readonly plaintext: Uint8Array;
  /** With the tag. */
  readonly sealed: Uint8Array;
}

/** Checks a message in these parts of its additional data and text. */
export function checkParts(
  c: Case,
  aead: Aead,
  direction: Direction,
  { nonce, plaintext, sealed }: Message,
  aadParts: readonly Uint8Array[],
  cuts: readonly number[],
  lengths?: AeadLengths,
): void {
  const ciphertext = sealed.subarray(0, plaintext.length);
  const tag = sealed.subarray(plaintext.length);
  const [input, expected] =
    direction === "encrypt" ? [plaintext, ciphertext] : [ciphertext, plaintext];
  using operation = aead.start(direction, nonce, lengths);
  for (const part of aadParts) operation.updateAad(part);
  for (const [i, end] of cuts.entries()) {
    const start = cuts[i - 1] ?? 0;
    c.equal(operation.update(input.subarray(start, end)), expected.subarray(start, end));
  }
  if (direction === "encrypt") c.equal(operation.finish(), tag, "The tag");
  else operation.verify(tag);
}

/** Checks a message whole, in place, and cut at every place of its text and of its additional data. */
export function checkMessage(
  c: Case,
  aead: Aead,
  direction: Direction,
  message: Message,
  announce: boolean,
): void {
  const { nonce, aad, plaintext, sealed } = message;
  if (direction === "encrypt") {
    c.equal(aead.seal(nonce, plaintext, aad), sealed);
    const buffer = concat(plaintext, zeros(aead.tagLength));
    c.equal(aead.seal(nonce, buffer.subarray(0, plaintext.length), aad, buffer), sealed);
  } else {
    c.equal(aead.open(nonce, sealed, aad), plaintext);
    const buffer = concat(sealed);
    c.equal(aead.open(nonce, buffer, aad, buffer), plaintext);
  }
  const lengths = announce ? { aadLength: aad.length, textLength: plaintext.length } : undefined;
  for (let cut = 0; cut <= Math.max(aad.length, plaintext.length); cut++) {
    const at = cut % (aad.length + 1);
    const cuts = [cut % (plaintext.length + 1), plaintext.length];
    checkParts(c, aead, direction, message, [aad.subarray(0, at), aad.subarray(at)], cuts, lengths);
  }
}

/** Checks that a message is refused with this status, and that no plaintext comes out. */
export function checkRefused(c: Case, aead: Aead, status: number | string, message: Message): void {
  const out = zeros(message.sealed.length);
  c.status(status, () => aead.open(message.nonce, message.sealed, message.aad, out));
  c.equal(out, zeros(out.length), "The output after a failure");
}
