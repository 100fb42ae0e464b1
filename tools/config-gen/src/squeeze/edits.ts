import {
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  TraceMap,
} from "@jridgewell/trace-mapping";

/** A replacement of part of one line. */
export type Edit = readonly [start: number, end: number, text: string];

/** Code and its source map. */
export interface Mapped {
  readonly code: string;
  readonly map: string;
}

const FIRST = "$_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const KEYWORD = /^(do|if|in|for|let|new|try|var|NaN)$/;

/** Gives a function that yields the shortest identifiers that are not taken, each once. */
export function shortNames(taken: (name: string) => boolean): () => string {
  let count = 0;
  return () => {
    for (;;) {
      let name = "";
      for (let n = ++count; n > 0; n = Math.floor((n - 1) / FIRST.length))
        name += FIRST[(n - 1) % FIRST.length];
      if (!taken(name) && !KEYWORD.test(name)) return name;
    }
  };
}

/** Makes edits, except those within another, and moves the source map's columns to match. */
export function applyEdits({ code, map }: Mapped, unsorted: readonly Edit[]): Mapped {
  const edits: Edit[] = [];
  const insertsFirst = ([start, end]: Edit): number =>
    start === end ? Number.POSITIVE_INFINITY : end;
  for (const edit of [...unsorted].sort(
    (a, b) => a[0] - b[0] || insertsFirst(b) - insertsFirst(a) || 0,
  )) {
    if (edit[0] >= (edits.at(-1)?.[1] ?? 0)) edits.push(edit);
  }
  const lines = decodedMappings(new TraceMap(map));
  let next = 0;
  let lineStart = 0;
  for (const segments of lines) {
    while (next < edits.length && edits[next][0] < lineStart) next++;
    let shift = 0;
    for (const segment of segments) {
      for (; next < edits.length && edits[next][1] <= lineStart + segment[0]; next++) {
        const [start, end, text] = edits[next];
        shift += text.length - (end - start);
      }
      segment[0] = shift + Math.min(segment[0], (edits[next]?.[0] ?? code.length) - lineStart);
    }
    lineStart = code.indexOf("\n", lineStart) + 1;
  }
  const parts = edits.map(([start, , text], i) => code.slice(edits[i - 1]?.[1] ?? 0, start) + text);
  const raw = JSON.parse(map);
  return {
    code: parts.join("") + code.slice(edits.at(-1)?.[1] ?? 0),
    map: JSON.stringify({
      ...raw,
      mappings: encodedMappings(presortedDecodedMap({ ...raw, mappings: lines })),
    }),
  };
}
