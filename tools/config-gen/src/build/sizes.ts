import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";

/** The bytes that came from one package. */
export interface PackageSize {
  readonly name: string;
  readonly bytes: number;
  /** Bytes by source file, largest first. */
  readonly files: Readonly<Record<string, number>>;
}

/** The name under which the entry's own code is counted. */
const ENTRY = "entry";

const largestFirst = ([a, x]: [string, number], [b, y]: [string, number]): number =>
  y - x || (a < b ? -1 : 1);

/** Shares out every byte of minified code among the packages, by its source map. */
export function sizesByPackage(code: string, sourceMap: string): PackageSize[] {
  const map = new TraceMap(sourceMap);
  const mappings = decodedMappings(map);
  const bySource = new Map<number, number>();
  let source = -1;
  for (const [i, line] of code.split(/(?<=\n)/).entries()) {
    let at = 0;
    for (const [column, next = -1] of [...(mappings[i] ?? []), [line.length, source]]) {
      if (next === source && column < line.length) continue;
      bySource.set(source, (bySource.get(source) ?? 0) + Buffer.byteLength(line.slice(at, column)));
      at = column;
      if (column < line.length) source = next;
    }
  }
  const packages = new Map<string, Map<string, number>>();
  for (const [index, bytes] of bySource) {
    const [, name = ENTRY, file = "entry.js"] =
      /^@tinsel\/([^/]+)\/src\/(.+)/.exec(map.sources[index] ?? "") ?? [];
    const files = packages.get(name) ?? new Map<string, number>();
    if (bytes > 0) packages.set(name, files.set(file, (files.get(file) ?? 0) + bytes));
  }
  const total = (files: Map<string, number>): number =>
    [...files.values()].reduce((sum, bytes) => sum + bytes, 0);
  return [...packages]
    .map(([name, files]): [string, number] => [name, total(files)])
    .sort(largestFirst)
    .map(([name, bytes]) => ({
      name,
      bytes,
      files: Object.fromEntries([...(packages.get(name) ?? [])].sort(largestFirst)),
    }));
}
