import { illegal } from "../errors.ts";
import { Reader } from "./reader.ts";
import { type Part, u16, vector } from "./writer.ts";

/** Extensions as received, by type, in the order sent. */
export type Received = ReadonlyMap<number, Uint8Array>;

/** Extensions to send, by type, in order. */
export type Outgoing = Map<number, Part>;

export function readExtensions(message: Reader): Received {
  const extensions = new Map<number, Uint8Array>();
  message.list(
    2,
    (items) => {
      const type = items.uint(2);
      if (extensions.has(type)) illegal(`extension ${type} twice`);
      extensions.set(type, items.vector(2));
    },
    0,
  );
  return extensions;
}

export function writeExtensions(extensions: Iterable<readonly [number, Part]>): Uint8Array {
  const parts: Part[] = [];
  for (const [type, body] of extensions) parts.push(u16(type), u16(body.length), body);
  return vector(2, ...parts);
}

/** What `read` makes of the whole of an extension, or `undefined` if it is absent. */
export function parseExtension<T>(
  extensions: Received,
  type: number,
  read: (body: Reader) => T,
): T | undefined {
  const bytes = extensions.get(type);
  const body = bytes && new Reader(bytes, [type]);
  return body?.end(read(body));
}
