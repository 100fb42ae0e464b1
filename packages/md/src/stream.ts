import type { Hash } from "@tinsel/core";

/** The digest of a `ReadableStream`, a Node stream or any other iterable, in constant memory. */
export async function hashStream(
  hash: Hash,
  chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
): Promise<Uint8Array> {
  const context = hash.create();
  try {
    for await (const chunk of chunks) context.update(chunk);
    return context.digest();
  } finally {
    context[Symbol.dispose]();
  }
}
