// The public face of every mode that does not authenticate.
import { checkBytes, copyBytes, EMPTY, type KeyedEngine } from "@tinsel/core";
import type { ByteStream } from "../blocks.ts";
import { BAD_INPUT, checkRange, type Direction, isEncrypt, place, sized } from "../checks.ts";
import { type Keyed, own } from "../owner.ts";

/**
 * A mode that encrypts but does not authenticate, under one key. `out` may overlap `data` in any
 * way, and the result is the part of it that was used.
 */
export interface IvCipher extends Keyed {
  encrypt(iv: Uint8Array, data: Uint8Array, out?: Uint8Array): Uint8Array;
  decrypt(iv: Uint8Array, data: Uint8Array, out?: Uint8Array): Uint8Array;
  /** Begins a message in parts. */
  start(direction: Direction, iv: Uint8Array): CipherOperation;
}

/** One message in parts of any size. It ends with `finish`, or with its key's disposal. */
export interface CipherOperation extends Keyed {
  /** Gives what is ready. ECB and CBC keep back up to a block; the others keep nothing. */
  update(data: Uint8Array, out?: Uint8Array): Uint8Array;
  /** Gives the rest, which only padding leaves. */
  finish(): Uint8Array;
}

/** What a mode does with one message: either `whole`, or `update` and `finish`. */
export interface Transform {
  whole(data: Uint8Array, out?: Uint8Array): Uint8Array;
  update(data: Uint8Array, out?: Uint8Array): Uint8Array;
  finish(): Uint8Array;
  dispose(): void;
}

/** A copy of an IV that must have this size. */
export function chainFrom(iv: Uint8Array, size: number): Uint8Array {
  // Mbed TLS has a code of its own for an IV that no cipher could take.
  const code = iv.length > 16 ? "MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE" : BAD_INPUT;
  return copyBytes(sized(iv, [size], "The IV", code));
}

/** The transform of a stream that is good for `left` bytes. */
export function streamTransform(stream: ByteStream, left: number = 2 ** 53): Transform {
  const update = (data: Uint8Array, out?: Uint8Array): Uint8Array => {
    checkRange(data.length, 0, left, "The data", BAD_INPUT);
    const result = place(data, out);
    left -= result.length;
    stream.text(result);
    return result;
  };
  return { whole: update, update, finish: () => EMPTY, dispose: stream.dispose };
}

/** Makes a mode of its engine, which it then owns, and of the way to begin a message. */
export function ivCipher(
  engine: KeyedEngine,
  begin: (encrypt: boolean, iv: Uint8Array) => Transform,
): IvCipher {
  return own(engine.engine, engine, (useKey) => {
    const open = (encrypt: boolean, iv: Uint8Array): Transform => {
      useKey();
      return begin(encrypt, checkBytes(iv, "The IV"));
    };
    const whole = (encrypt: boolean) => (iv: Uint8Array, data: Uint8Array, out?: Uint8Array) => {
      const transform = open(encrypt, iv);
      try {
        return transform.whole(checkBytes(data, "The data"), out);
      } finally {
        transform.dispose();
      }
    };
    return {
      encrypt: whole(true),
      decrypt: whole(false),
      start: (direction: Direction, iv: Uint8Array) =>
        own(engine.engine, open(isEncrypt(direction), iv), (use, close) => ({
          update(data: Uint8Array, out?: Uint8Array) {
            useKey();
            return use().update(checkBytes(data, "The data"), out);
          },
          finish() {
            try {
              useKey();
              return use().finish();
            } finally {
              close();
            }
          },
        })),
    };
  });
}
