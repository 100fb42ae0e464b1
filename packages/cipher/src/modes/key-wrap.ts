// KW and KWP (SP 800-38F; RFC 3394 and RFC 5649).
import { MBEDTLS_NIST_KW_ALT } from "@tinsel/config";
import {
  type BlockEngine,
  checkBytes,
  concat,
  copyBytes,
  dataView,
  fail,
  type KeyWrapEngine,
  maskLess,
  maskZero,
  pickEngine,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { type BlockCipher, checkWide, oneWay } from "../block-cipher.ts";
import { xorInto } from "../blocks.ts";
import { BAD_INPUT, checkRange, checkRoom, place, sized } from "../checks.ts";
import { type Keyed, own } from "../owner.ts";

/** Deterministic authenticated encryption of key material, under one key. */
export interface KeyWrap extends Keyed {
  wrap(plaintext: Uint8Array, out?: Uint8Array): Uint8Array;
  /** It throws if the check fails, and then writes nothing. `out` must hold all but 8 bytes. */
  unwrap(wrapped: Uint8Array, out?: Uint8Array): Uint8Array;
}

/** The most that is wrapped at once, which keeps lengths within the constant-time comparisons. */
const MAX_PLAINTEXT = 0x40000000;
const KW_CHECK = 0xa6a6a6a6;
const KWP_CHECK = 0xa65959a6;

/** The wrapping function W or its inverse, in place on the check value and the data after it. */
function wrappingFunction(engine: BlockEngine, encrypt: boolean, all: Uint8Array): void {
  const run = oneWay(engine, encrypt);
  const count = all.length / 8 - 1;
  if (count === 1) {
    run(all);
    return;
  }
  const block = copyBytes(all.subarray(0, 16));
  const check = block.subarray(0, 8);
  const half = block.subarray(8);
  for (let done = 0; done < 6 * count; done++) {
    const step = encrypt ? done : 6 * count - 1 - done;
    const at = 8 + 8 * (step % count);
    const number = uintToBytes(step + 1, 8);
    half.set(all.subarray(at, at + 8));
    if (!encrypt) xorInto(check, number);
    run(block);
    if (encrypt) xorInto(check, number);
    all.set(half, at);
  }
  all.set(check);
  wipe(block);
}

/** The length of the data behind the check value, or -1 if anything is wrong. In constant time. */
function checkedLength(all: Uint8Array, padded: boolean): number {
  const room = all.length - 8;
  const first = dataView(all).getInt32(0);
  const second = dataView(all).getInt32(4);
  if (!padded) return room | ~maskZero((first ^ KW_CHECK) | (second ^ KW_CHECK));
  const length = second & 0x7fffffff;
  let bad =
    (first ^ KWP_CHECK) | (second >> 31) | maskLess(room, length) | maskLess(length, room - 7);
  for (let i = room - 7; i < room; i++) bad |= all[8 + i] & ~maskLess(i, length);
  return length | ~maskZero(bad);
}

function builtIn(engine: BlockEngine, padded: boolean): KeyWrapEngine {
  return {
    engine: engine.engine,
    wrap(plaintext) {
      const { length } = plaintext;
      const check = padded ? [KWP_CHECK, length] : [KW_CHECK, KW_CHECK];
      const words = check.map((word) => uintToBytes(word, 4));
      const all = concat(...words, plaintext, new Uint8Array(-length & 7));
      wrappingFunction(engine, true, all);
      return all;
    },
    unwrap(wrapped) {
      const all = copyBytes(wrapped);
      wrappingFunction(engine, false, all);
      const length = checkedLength(all, padded);
      const plaintext = length < 0 ? undefined : all.slice(8, 8 + length);
      wipe(all);
      return plaintext;
    },
    dispose: () => engine.dispose(),
  };
}

function deliver(result: Uint8Array, out?: Uint8Array): Uint8Array {
  if (!out) return result;
  try {
    return place(result, out);
  } finally {
    wipe(result);
  }
}

function keyWrap(cipher: BlockCipher, key: Uint8Array, padded: boolean): KeyWrap {
  checkWide(cipher, BAD_INPUT);
  if (cipher.name !== "AES") {
    fail("MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE", "Key wrapping is defined for AES only.");
  }
  sized(key, cipher.keySizes, "The key", BAD_INPUT);
  const engine = pickEngine("key wrapping", {
    driver: (driver) => driver.keyWrap?.(cipher.name, key, padded),
    portable: !MBEDTLS_NIST_KW_ALT && (() => builtIn(cipher.schedule(key), padded)),
  });
  const check = (data: Uint8Array, min: number, max: number, step: number): Uint8Array => {
    checkRange(checkBytes(data, "The data").length, min, max, "The data", BAD_INPUT);
    return data.length % step ? fail(BAD_INPUT, "The data must be a multiple of 8 bytes.") : data;
  };
  return own(engine.engine, engine, (use) => ({
    wrap: (plaintext: Uint8Array, out?: Uint8Array) =>
      deliver(use().wrap(check(plaintext, padded ? 1 : 16, MAX_PLAINTEXT, padded ? 1 : 8)), out),
    unwrap(wrapped: Uint8Array, out?: Uint8Array) {
      check(wrapped, padded ? 16 : 24, MAX_PLAINTEXT + 8, 8);
      if (out) checkRoom(out, wrapped.length - 8);
      const plaintext =
        use().unwrap(wrapped) ??
        fail(
          "MBEDTLS_ERR_CIPHER_AUTH_FAILED",
          "Unwrapping failed: the data was altered, or the key is wrong.",
        );
      return deliver(plaintext, out);
    },
  }));
}

/** KW, which wraps 16 bytes or more, in multiples of 8. `cipher` must be `aes`. */
export function kw(cipher: BlockCipher, key: Uint8Array): KeyWrap {
  return keyWrap(cipher, key, false);
}

/** KWP, which wraps one byte or more. `cipher` must be `aes`. */
export function kwp(cipher: BlockCipher, key: Uint8Array): KeyWrap {
  return keyWrap(cipher, key, true);
}
