// The checks and the bookkeeping that all AEADs share, around whichever engine does the work.
import {
  type AeadEngine,
  type AeadLengths,
  type AeadRequest,
  type AeadStream,
  checkBytes,
  EMPTY,
  type ErrorCode,
  fail,
  lastingBytes,
  lastingCopy,
  pickEngine,
  wipe,
} from "@tinsel/core";
import { checkRange, type Direction, head, isEncrypt, place, sized } from "../checks.ts";
import { own } from "../owner.ts";
import type { Aead, AeadOperation } from "./types.ts";

/** What sets one AEAD apart. */
export interface AeadMode extends AeadRequest {
  readonly badInput: ErrorCode;
  /** The code for calls out of order. */
  readonly badState: ErrorCode;
  readonly authFailed: ErrorCode;
  readonly keySizes: readonly number[];
  /** The shortest and the longest. */
  readonly nonceSizes: readonly [number, number];
  /** Absent where the limit is beyond what a number can count. */
  readonly maxAad?: number;
  maxText(nonceLength: number): number;
  /** Absent where an `_ALT` option demands a driver. */
  readonly builtIn: false | ((key: Uint8Array) => AeadEngine);
}

function refuse(mode: AeadMode): never {
  return fail(
    mode.authFailed,
    "Authentication failed: the message was altered, or the key or nonce is wrong.",
  );
}

function operation(
  mode: AeadMode,
  key: () => AeadEngine,
  stream: AeadStream,
  encrypt: boolean,
  { aadLength, textLength }: AeadLengths,
  exact: boolean,
): AeadOperation {
  let inText = false;
  let ended = false;
  return own(key().engine, stream, (use, close) => {
    const expect = (holds: boolean, message: string): void => {
      key();
      if (ended) fail(mode.badState, "This message is finished.");
      use();
      if (!holds) fail(mode.badState, message);
    };
    const end = (encrypting: boolean, tag: Uint8Array): Uint8Array => {
      expect(encrypt === encrypting, "Use finish to encrypt, and verify to decrypt.");
      expect(!(exact && aadLength + textLength), "The message is shorter than announced.");
      sized(tag, [mode.tagLength], "The tag", mode.badInput);
      const right = stream.finish(tag);
      ended = true;
      close();
      return right ? tag : refuse(mode);
    };
    return {
      updateAad(data: Uint8Array) {
        const { length } = checkBytes(data, "The additional data");
        expect(!inText && length <= aadLength, "The additional data is too long, or follows text.");
        aadLength -= length;
        stream.aad(data);
      },
      update(data: Uint8Array, out?: Uint8Array) {
        const { length } = checkBytes(data, "The data");
        expect(length <= textLength && !(exact && aadLength), "The text is too long, or early.");
        const result = place(data, out);
        inText = true;
        textLength -= length;
        stream.text(result);
        return result;
      },
      finish: () => end(true, new Uint8Array(mode.tagLength)),
      verify: (tag: Uint8Array) => void end(false, tag),
    };
  });
}

/** Makes an AEAD of a mode and a key. */
export function createAead(mode: AeadMode, key: Uint8Array): Aead {
  const { tagLength, builtIn, badInput, maxAad = 2 ** 53 - 1 } = mode;
  const [minNonce, maxNonce] = mode.nonceSizes;
  sized(key, mode.keySizes, "The key", badInput);
  const engine = pickEngine(mode.mode, {
    driver: (driver) => driver.aead?.(mode, key),
    portable: builtIn && (() => builtIn(key)),
  });
  // A driver may decline any one message, and then the built-in engine needs the key.
  const secret = lastingCopy(key);
  let fallback: AeadEngine | undefined;
  const tag = lastingBytes(tagLength);

  const begin = (encrypt: boolean, nonce: Uint8Array, lengths?: AeadLengths): AeadStream => {
    const stream = engine.start?.(encrypt, nonce, lengths);
    if (!stream && builtIn) fallback ??= builtIn(secret);
    return (
      stream ??
      fallback?.start?.(encrypt, nonce, lengths) ??
      fail("TINSEL_ERR_NO_ENGINE", "The driver declined this message.")
    );
  };

  const check = (nonce: Uint8Array, aadLength: number, textLength: number): number => {
    checkRange(checkBytes(nonce, "The nonce").length, minNonce, maxNonce, "The nonce", badInput);
    const most = mode.maxText(nonce.length);
    checkRange(aadLength, 0, maxAad, "The additional data", badInput);
    checkRange(textLength, 0, most, "The text", badInput);
    return most;
  };

  const pass = (encrypt: boolean, nonce: Uint8Array, aad: Uint8Array, data: Uint8Array): void => {
    let right: boolean | undefined;
    let stream: AeadStream | undefined;
    try {
      right = engine.pass?.(encrypt, nonce, aad, data, tag);
      if (right === undefined) {
        stream = begin(encrypt, nonce, { aadLength: aad.length, textLength: data.length });
        stream.aad(aad);
        stream.text(data);
        right = stream.finish(tag);
      }
    } finally {
      stream?.dispose();
      if (!encrypt && !right) wipe(data);
    }
    if (!right) refuse(mode);
  };

  const dispose = (): void => {
    engine.dispose();
    fallback?.dispose();
    wipe(secret);
  };

  return own(engine.engine, { engine: engine.engine, dispose }, (use) => ({
    tagLength,
    seal(nonce: Uint8Array, plaintext: Uint8Array, aad = EMPTY, out?: Uint8Array) {
      use();
      const { length } = checkBytes(plaintext, "The data");
      check(nonce, checkBytes(aad, "The additional data").length, length);
      const sealed = place(plaintext, out, tagLength);
      pass(true, nonce, aad, head(sealed, length));
      sealed.set(tag, length);
      return sealed;
    },
    open(nonce: Uint8Array, sealed: Uint8Array, aad = EMPTY, out?: Uint8Array) {
      use();
      const length = checkBytes(sealed, "The data").length - tagLength;
      if (length < 0) refuse(mode);
      check(nonce, checkBytes(aad, "The additional data").length, length);
      for (let i = 0; i < tagLength; i++) tag[i] = sealed[length + i];
      const text = head(sealed, length);
      const plaintext = out === sealed ? text : place(text, out);
      pass(false, nonce, aad, plaintext);
      return plaintext;
    },
    start(direction: Direction, nonce: Uint8Array, lengths?: AeadLengths) {
      use();
      const encrypt = isEncrypt(direction);
      const textLength = check(
        nonce,
        lengths ? lengths.aadLength : 0,
        lengths ? lengths.textLength : 0,
      );
      if (!lengths && mode.mode === "CCM") fail(badInput, "CCM needs the lengths in advance.");
      const limits = lengths ?? { aadLength: maxAad, textLength };
      return operation(mode, use, begin(encrypt, nonce, lengths), encrypt, limits, !!lengths);
    },
  }));
}
