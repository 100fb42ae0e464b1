// The fields of TLS and DTLS, as far as a mutator needs to know them.
import { fieldTree, type Layout, vector } from "../mutate/fields.ts";
import type { Tree } from "../mutate/tree.ts";

const [v1, v2, v3] = [1, 2, 3].map((size) => vector(size));
const ids = vector(2, [2]);

const extensionBody = vector(
  2,
  [vector(2, [v2, 4]), vector(2, [v1])],
  [vector(2, [2, v2], [1, v2], [v2], [v1], [2])],
  [vector(1, [2])],
  [2, v2],
  [ids, v1],
);
const extensions = vector(2, [2, extensionBody]);

/** For each type of message, its layouts in the versions and key exchanges that have it. */
const MESSAGES: Readonly<Record<number, readonly Layout[] | undefined>> = {
  1: [
    [2, 32, v1, ids, v1, extensions],
    [2, 32, v1, v1, ids, v1, extensions],
  ],
  2: [[2, 32, v1, 2, 1, extensions]],
  3: [[2, v1]],
  4: [
    [4, v2],
    [4, 4, v1, v2, extensions],
  ],
  8: [[extensions]],
  11: [[vector(3, [v3])], [v1, vector(3, [v3, extensions])]],
  12: [[1, 2, v1, 2, v2], [v2, 1, 2, v1], [v2, v2, v2, 2, v2], [v2], [1, 2, v1, v1, v1]],
  13: [
    [v1, extensions],
    [v1, ids, vector(2, [v2])],
  ],
  15: [[2, v2]],
  16: [[v2], [v1], [v2, v1]],
};

export const messageTree = (type: number, body: Uint8Array): Tree =>
  fieldTree(body, MESSAGES[type] ?? []);

/** What a stream carries. */
export const streamTree = (bytes: Uint8Array): Tree =>
  fieldTree(bytes, [[1, 2, vector(2, [1, v3])]]);

const fragments = vector(2, [1, 3, 2, 3, v3]);

/** What one datagram carries, also under a connection ID of 8 bytes. */
export const datagramTree = (bytes: Uint8Array): Tree =>
  fieldTree(bytes, [
    [1, 2, 2, 6, fragments],
    [1, 2, 2, 6, 8, v2],
  ]);

const parts = (count: number): Layout => Array(count).fill(v2);
const chain = vector(3, [v3]);

/** A saved session, as docs/formats.md has it. */
export const sessionTree = (bytes: Uint8Array): Tree =>
  fieldTree(bytes, [[1, 1, 2, 6, 6, 4, 4, 4, ...parts(8), chain]]);

/** A saved connection without its checksum. */
export const contextTree = (bytes: Uint8Array): Tree =>
  fieldTree(bytes, [[1, 1, 16, 2, 2, 2, 2, 2, 6, 6, 4, 4, 48, 64, 12, 12, ...parts(11), chain]]);
