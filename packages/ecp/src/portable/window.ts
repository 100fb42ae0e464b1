import { copyLimbsIf, type Residue } from "@tinsel/bignum";
import { MBEDTLS_ECP_WINDOW_SIZE } from "@tinsel/config";
import { maskEqual, type Task, wipe } from "@tinsel/core";

/** A point's coordinates, in whatever system its group uses. */
export type Point = readonly Residue[];

/** A group whose one law is right for every pair of points. */
export interface Group {
  /** The field multiplications in one addition. */
  readonly cost: number;
  /** What `add` leaves traces of its operands in. Nothing in it lasts from one call to the next. */
  readonly scratch: readonly Residue[];
  identity(): Point;
  /** Adds `q` to `p`, which may be the same point. */
  add(p: Point, q: Point): void;
}

/** The window of a big-endian scalar whose lowest bit is bit `at`. */
function digitOf(scalar: Uint8Array, at: number): number {
  const low = scalar.length - 1 - (at >> 3);
  const pair = scalar[low] | (low > 0 ? scalar[low - 1] << 8 : 0);
  return (pair >> (at & 7)) & ((1 << MBEDTLS_ECP_WINDOW_SIZE) - 1);
}

/**
 * A sum of multiples by fixed windows, with the doublings shared. Every step adds, and reads the
 * whole table, whatever the scalars are. They are big-endian and equally long.
 */
export function* windowedSum(
  group: Group,
  terms: readonly (readonly [scalar: Uint8Array, point: Point])[],
  mustPause: (ops: number) => boolean,
): Task<Point> {
  const width = MBEDTLS_ECP_WINDOW_SIZE;
  const [sum, chosen] = [group.identity(), group.identity()];
  const copy = (point: Point): Point => point.map((coordinate) => coordinate.slice());
  const tables = terms.map(() => [group.identity()]);
  try {
    for (const [i, table] of tables.entries()) {
      for (let multiple = 1; multiple < 1 << width; multiple++) {
        if (mustPause(group.cost)) yield;
        table.push(copy(table[multiple - 1]));
        group.add(table[multiple], terms[i][1]);
      }
    }
    for (let window = Math.ceil((8 * terms[0][0].length) / width); window-- > 0; ) {
      for (let i = 0; i < width; i++) {
        if (mustPause(group.cost)) yield;
        group.add(sum, sum);
      }
      for (const [i, table] of tables.entries()) {
        if (mustPause(group.cost)) yield;
        const digit = digitOf(terms[i][0], window * width);
        for (let j = 0; j < table.length; j++) {
          const mask = maskEqual(j, digit);
          for (let k = 0; k < chosen.length; k++) copyLimbsIf(mask, chosen[k], table[j][k]);
        }
        group.add(sum, chosen);
      }
    }
    return copy(sum);
  } finally {
    wipe(...sum, ...chosen, ...group.scratch, ...tables.flat(2));
  }
}
