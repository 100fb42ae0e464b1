// Key files, for hosts that have files.
import { closeSync, openSync, readSync } from "node:fs";
import { fail, messageOf, wipe } from "@tinsel/core";
import { MAX_FILE } from "./formats/detect.ts";
import { type ParseOptions, parsePrivateKey, parsePublicKey } from "./parse.ts";
import type { LocalPrivateKey, PublicKey } from "./types.ts";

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
    return fail(
      "MBEDTLS_ERR_PK_FILE_IO_ERROR",
      `Cannot read the key file. ${messageOf(error)}`,
      error,
    );
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function withFile<T>(path: string | URL, parse: (file: Uint8Array) => T): T {
  // The system's error would quote the key.
  if (/-----BEGIN|"kty"/.test(String(path))) {
    fail("MBEDTLS_ERR_PK_FILE_IO_ERROR", "Expected the name of a key file, not its contents.");
  }
  const buffer = new Uint8Array(MAX_FILE + 1);
  try {
    return parse(readInto(path, buffer));
  } finally {
    wipe(buffer);
  }
}

/** `parsePrivateKey` on a file's contents. */
export function readPrivateKeyFile(path: string | URL, options?: ParseOptions): LocalPrivateKey {
  return withFile(path, (file) => parsePrivateKey(file, options));
}

/** `parsePublicKey` on a file's contents. */
export function readPublicKeyFile(path: string | URL): PublicKey {
  return withFile(path, parsePublicKey);
}
