// The ring in plain TypeScript. Coefficients stay from 0 to Q - 1. The algorithms are FIPS 203's.
import { INVERSE_128, Q, type Ring, WORK_SIZE, zetas } from "./ring.ts";

/** The floor of `n / Q` for `n` below 2^25, without a division, whose time would depend on `n`. */
function quotient(n: number): number {
  // 20158 is the floor of 2^26 / Q. The estimate is right, or short by one.
  const estimate = Math.imul(n >>> 9, 20158) >>> 17;
  return estimate + ((Q - 1 - n + Math.imul(estimate, Q)) >>> 31);
}

const reduce = (n: number): number => n - Math.imul(quotient(n), Q);

type Arithmetic = Pick<Ring, "ntt" | "inverseNtt" | "multiplyAdd" | "add">;

/** Algorithms 9 to 12. `c` is the memory as coefficients. */
function arithmetic(c: Int16Array): Arithmetic {
  const zeta = zetas();
  return {
    ntt(polynomial) {
      const first = polynomial >> 1;
      for (let span = 128, k = 1; span > 1; span >>= 1) {
        for (let start = first; start < first + 256; start += 2 * span, k++) {
          for (let i = start; i < start + span; i++) {
            const product = Math.imul(zeta[k], c[i + span]);
            c[i + span] = reduce(c[i] + Q * Q - product);
            c[i] = reduce(c[i] + product);
          }
        }
      }
    },
    inverseNtt(polynomial) {
      const first = polynomial >> 1;
      for (let span = 2, k = 127; span < 256; span <<= 1) {
        for (let start = first; start < first + 256; start += 2 * span, k--) {
          for (let i = start; i < start + span; i++) {
            const low = c[i];
            c[i] = reduce(low + c[i + span]);
            c[i + span] = reduce(Math.imul(zeta[k], c[i + span] + Q - low));
          }
        }
      }
      for (let i = first; i < first + 256; i++) c[i] = reduce(Math.imul(c[i], INVERSE_128));
    },
    multiplyAdd(out, a, b) {
      for (let i = 0; i < 256; i += 2) {
        const gamma = i & 2 ? Q - zeta[64 + (i >> 2)] : zeta[64 + (i >> 2)];
        const o = (out >> 1) + i;
        const x = (a >> 1) + i;
        const y = (b >> 1) + i;
        const wrapped = Math.imul(reduce(Math.imul(c[x + 1], c[y + 1])), gamma);
        c[o] = reduce(c[o] + Math.imul(c[x], c[y]) + wrapped);
        c[o + 1] = reduce(c[o + 1] + Math.imul(c[x], c[y + 1]) + Math.imul(c[x + 1], c[y]));
      }
    },
    add(out, a, sign) {
      for (let i = 0; i < 256; i++) {
        c[(out >> 1) + i] = reduce(c[(out >> 1) + i] + Q + Math.imul(sign, c[(a >> 1) + i]));
      }
    },
  };
}

/** The portable engine, with a memory of its own. */
export function portableRing(): Ring {
  const heap = new Uint8Array(WORK_SIZE);
  const c = new Int16Array(heap.buffer);

  /** The number that starts at this bit of the memory. */
  const field = (bit: number, bits: number): number => {
    const at = bit >> 3;
    const window = heap[at] | (heap[at + 1] << 8) | (heap[at + 2] << 16);
    return (window >> (bit & 7)) & ((1 << bits) - 1);
  };

  return {
    heap,
    ...arithmetic(c),
    sampleUniform(out, bytes, length) {
      let found = 0;
      for (let bit = 8 * bytes; bit < 8 * (bytes + length) && found < 256; bit += 12) {
        const candidate = field(bit, 12);
        if (candidate < Q) c[(out >> 1) + found++] = candidate;
      }
      return found;
    },
    sampleNoise(out, bytes) {
      for (let i = 0; i < 256; i++) {
        const bits = field(8 * bytes + 4 * i, 4);
        const sums = (bits & 5) + ((bits >> 1) & 5);
        c[(out >> 1) + i] = reduce(Q + (sums & 3) - (sums >> 2));
      }
    },
    encode(bytes, polynomial, bits) {
      for (let i = 0, at = bytes, pending = 0, count = 0; i < 256; i++) {
        const value = c[(polynomial >> 1) + i];
        const compressed = bits < 12 ? quotient((value << bits) + (Q >> 1)) : value;
        pending |= (compressed & ((1 << bits) - 1)) << count;
        for (count += bits; count >= 8; count -= 8, pending >>= 8) heap[at++] = pending;
      }
    },
    decode(out, bytes, bits) {
      let excess = 0;
      for (let i = 0; i < 256; i++) {
        const value = field(8 * bytes + bits * i, bits);
        excess |= Q - 1 - value;
        c[(out >> 1) + i] = bits < 12 ? (Math.imul(value, Q) + (1 << (bits - 1))) >> bits : value;
      }
      return excess;
    },
  };
}
