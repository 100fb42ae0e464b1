// A mask is -1 (all bits set) for true and 0 for false. Lengths are public; contents are not.

/** The mask of `value === 0`, for any 32-bit integer. */
export function maskZero(value: number): number {
  return ~((value | (0 - value)) >> 31);
}

/** The mask of `a === b`, for any 32-bit integers. */
export function maskEqual(a: number, b: number): number {
  return maskZero(a ^ b);
}

/** The mask of `a < b`, for integers from 0 to 2^31 - 1. */
export function maskLess(a: number, b: number): number {
  return (a - b) >> 31;
}

/** `ifSet` under a true mask, else `ifClear`. */
export function select(mask: number, ifSet: number, ifClear: number): number {
  return ifClear ^ (mask & (ifSet ^ ifClear));
}

/** Copies `source` over `target` under a true mask, and touches both either way. */
export function copyIf(mask: number, target: Uint8Array, source: Uint8Array): void {
  for (let i = 0; i < target.length; i++) target[i] = select(mask, source[i], target[i]);
}

/** The mask of two byte strings being the same. */
export function maskEqualBytes(a: Uint8Array, b: Uint8Array): number {
  if (a.length !== b.length) return 0;
  let difference = 0;
  for (let i = 0; i < a.length; i++) difference |= a[i] ^ b[i];
  return maskZero(difference);
}

/** Compares two byte strings in a time that depends on their lengths alone. */
export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return maskEqualBytes(a, b) !== 0;
}
