// The generic cipher layer, as its suite's arguments describe it.
import {
  type Aead,
  type CipherInfo,
  cipherById,
  type Direction,
  type IvCipher,
  oneAndZerosPadding,
  type Padding,
  pkcs7Padding,
  zerosAndLengthPadding,
  zerosPadding,
} from "@tinsel/cipher";
import { EMPTY } from "@tinsel/core";
import type { Case } from "../../../case.ts";

/** The entry for the case's first argument. */
export function infoOf(c: Case): CipherInfo {
  const info = cipherById(c.int(0));
  if (!info) throw new Error(`${c.raw(0)} is not in the list of ciphers.`);
  return info;
}

/** The padding that the argument `pad_mode` names, if any. */
export function paddingOf(c: Case): Padding | "none" | undefined {
  const paddings: Record<string, Padding | "none"> = {
    PKCS7: pkcs7Padding,
    ONE_AND_ZEROS: oneAndZerosPadding,
    ZEROS_AND_LEN: zerosAndLengthPadding,
    ZEROS: zerosPadding,
    NONE: "none",
  };
  return paddings[c.nameOf("MBEDTLS_PADDING_", c.int("pad_mode")) ?? ""];
}

/** The case's cipher, which must not be an AEAD, under this key. */
export function ivCipherOf(c: Case, key: Uint8Array, padding?: Padding | "none"): IvCipher {
  const info = infoOf(c);
  if (info.kind !== "cipher") throw new Error(`${info.name} is not a plain cipher.`);
  return info.create(key, { padding });
}

/** A message under way, in the shape that C gives to ciphers and AEADs alike. */
export interface Run extends Disposable {
  update(data: Uint8Array): Uint8Array;
  finish(): Uint8Array;
  /** Writes the tag, or checks it. It does nothing where the cipher has none. */
  settle(tag: Uint8Array): void;
}

/** What a run needs. Only an AEAD takes the last two. */
export interface Setup {
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly padding?: Padding | "none";
  readonly aad?: Uint8Array;
  readonly tagLength?: number;
}

function aeadRun(aead: Aead, direction: Direction, { iv, aad = EMPTY }: Setup): Run {
  const operation = aead.start(direction, iv);
  operation.updateAad(aad);
  return {
    update: operation.update,
    finish: () => EMPTY,
    settle: (tag) =>
      direction === "encrypt" ? tag.set(operation.finish()) : operation.verify(tag),
    [Symbol.dispose]: aead[Symbol.dispose],
  };
}

/** Begins a message with the case's cipher. */
export function begin(c: Case, direction: Direction, setup: Setup): Run {
  const info = infoOf(c);
  const { key, iv, padding, tagLength } = setup;
  if (info.kind === "aead") return aeadRun(info.create(key, { tagLength }), direction, setup);
  const cipher = ivCipherOf(c, key, padding);
  const { update, finish } = cipher.start(direction, iv);
  return { update, finish, settle: () => undefined, [Symbol.dispose]: cipher[Symbol.dispose] };
}
