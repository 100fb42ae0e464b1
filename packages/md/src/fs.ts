import { closeSync, openSync, readSync } from "node:fs";
import { fail, type Hash, messageOf, printable } from "@tinsel/core";

const CHUNK_SIZE = 65536;

function attempt<T>(path: string | URL, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    return fail(
      "MBEDTLS_ERR_MD_FILE_IO_ERROR",
      printable(`Cannot read ${path}: ${messageOf(cause)}`),
      cause,
    );
  }
}

/** The digest of a file's bytes, in constant memory. It blocks: `hashStream` does not. */
export function hashFile(hash: Hash, path: string | URL): Uint8Array {
  const context = hash.create();
  const chunk = new Uint8Array(CHUNK_SIZE);
  let opened: number | undefined;
  try {
    const file = attempt(path, () => openSync(path, "r"));
    opened = file;
    const read = (): number => attempt(path, () => readSync(file, chunk, 0, CHUNK_SIZE, null));
    for (let length = read(); length > 0; length = read())
      context.update(chunk.subarray(0, length));
    return context.digest();
  } finally {
    if (opened !== undefined) closeSync(opened);
    context[Symbol.dispose]();
    chunk.fill(0);
  }
}
