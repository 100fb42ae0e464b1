// Key files, for hosts that have files.
import { closeSync, openSync, readSync } from "node:fs";
import { fail, isBytes, messageOf, printable, wipe } from "@tinsel/core";
import { MAX_FILE } from "./formats/detect.ts";
import { type ParseOptions, parsePrivateKey, parsePublicKey } from "./parse.ts";
import type { LocalPrivateKey, PublicKey } from "./types.ts";

/** The marks of a key in PEM, JWK or bare base64. */
const KEY_TEXT = /-BEGIN|"kty"|^\s*M[\w+/=\s]{60,}$/;

/** The system's error quotes the path, so it is dropped where a key was passed in the path's place. */
function unreadable(path: string | URL, error: unknown): never {
  const code = "MBEDTLS_ERR_PK_FILE_IO_ERROR";
  return isBytes(path) || KEY_TEXT.test(String(path))
    ? fail(code, "Expected the name of a key file, not its contents.")
    : fail(code, printable(`Cannot read the key file. ${messageOf(error)}`), error);
}

/** Reads until the buffer is full or the file ends, so that a pipe or a device cannot flood it. */
function readInto(path: string | URL, buffer: Uint8Array): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return buffer.subarray(0, length);
  } catch (error) {
    return unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function withFile<T>(path: string | URL, parse: (file: Uint8Array) => T): T {
  const buffer = new Uint8Array(MAX_FILE + 1);
  try {
    return parse(readInto(path, buffer));
  } finally {
    wipe(buffer);
  }
}

/** `parsePrivateKey` on a file's contents. */
export function loadPrivateKey(path: string | URL, options?: ParseOptions): LocalPrivateKey {
  return withFile(path, (file) => parsePrivateKey(file, options));
}

/** `parsePublicKey` on a file's contents. */
export function loadPublicKey(path: string | URL): PublicKey {
  return withFile(path, parsePublicKey);
}

/**
 * `parsePrivateKey` on a file's contents.
 * @deprecated Use {@link loadPrivateKey}.
 */
export function readPrivateKeyFile(path: string | URL, options?: ParseOptions): LocalPrivateKey {
  return loadPrivateKey(path, options);
}

/**
 * `parsePublicKey` on a file's contents.
 * @deprecated Use {@link loadPublicKey}.
 */
export function readPublicKeyFile(path: string | URL): PublicKey {
  return loadPublicKey(path);
}
