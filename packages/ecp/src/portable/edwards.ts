import { bigintToBytes, bytesToBigint, createModulus } from "@tinsel/bignum";
import { copyBytes, runSync, wipe } from "@tinsel/core";
import { CURVE25519, EDWARDS25519 } from "../parameters.ts";
import { power } from "../points.ts";
import { portableScalars, type Scalars } from "./scalars.ts";
import { type Group, type Point, windowedSum } from "./window.ts";

/** The group of Ed25519. Scalars are 32 big-endian bytes; points are encoded as in RFC 8032. */
export interface Edwards {
  readonly engine: string;
  readonly scalars: Scalars;
  /** `s * B`, in constant time. */
  multiplyBase(s: Uint8Array): Uint8Array;
  /** `s * B - h * point`, or `undefined` if no point on the curve has that y. */
  commitment(s: Uint8Array, h: Uint8Array, point: Uint8Array): Uint8Array | undefined;
}

/** The y that an encoded point holds, which may be `p` or more. */
export function yOf(point: Uint8Array): bigint {
  return BigInt.asUintN(255, bytesToBigint(copyBytes(point).reverse()));
}

/** The x of a public point (RFC 8032, 5.1.3), or `undefined` if it is not on the curve. */
export function xOf(point: Uint8Array): bigint | undefined {
  const { p } = CURVE25519;
  const y = yOf(point);
  const [u, v] = [(y * y + p - 1n) % p, (EDWARDS25519.d * y * y + 1n) % p];
  const guess = u * power((u * v) % p, (p - 5n) / 8n, p);
  const x = [guess % p, (guess * EDWARDS25519.rootOfMinusOne) % p].find(
    (root) => (v * root * root) % p === u,
  );
  return x === undefined || Number(x & 1n) === point[31] >> 7 ? x : p - x;
}

/** {@link Edwards} in plain TypeScript. */
export function portableEdwards(): Edwards {
  const { p, n } = CURVE25519;
  const field = createModulus(bigintToBytes(p));
  const { add, sub, mul, create, one, toBytes } = field;
  const residue = (value: bigint) => field.fromBytes(bigintToBytes(value % p));
  const extended = (x: bigint, y: bigint): Point => [x, y, 1n, x * y].map(residue);
  const twoD = residue(2n * EDWARDS25519.d);
  const base = extended(EDWARDS25519.gx, EDWARDS25519.gy);
  const scratch = Array.from({ length: 6 }, create);
  const [a, b, c, d, e, f] = scratch;
  const group: Group = {
    cost: 9,
    scratch,
    identity: () => [create(), one.slice(), one.slice(), create()],
    // RFC 8032, 5.1.4, with its names.
    add([x, y, z, t], [x2, y2, z2, t2]) {
      mul(a, sub(a, y, x), sub(e, y2, x2));
      mul(b, add(b, y, x), add(e, y2, x2));
      mul(c, mul(c, t, twoD), t2);
      mul(d, add(d, z, z), z2);
      sub(e, b, a);
      sub(f, d, c);
      const [g, h] = [add(d, d, c), add(b, b, a)];
      mul(x, e, f);
      mul(y, g, h);
      mul(t, e, h);
      mul(z, f, g);
    },
  };

  function encodedSum(...terms: [Uint8Array, Point][]): Uint8Array {
    const [x, y, z, t] = runSync(windowedSum(group, terms, () => false));
    field.invert(z, z);
    const encoded = toBytes(mul(y, y, z)).reverse();
    encoded[31] |= toBytes(mul(x, x, z))[31] << 7;
    wipe(z, t);
    return encoded;
  }

  return {
    engine: "portable",
    scalars: portableScalars(bigintToBytes(n)),
    multiplyBase: (s) => encodedSum([s, base]),
    commitment(s, h, point) {
      const x = xOf(point);
      return x === undefined ? x : encodedSum([s, base], [h, extended(p - x, yOf(point))]);
    },
  };
}
