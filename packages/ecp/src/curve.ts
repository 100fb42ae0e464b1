import { bigintToBytes } from "@tinsel/bignum";
import {
  type CurveDescription,
  type CurveEngine,
  cachedEngine,
  concat,
  runSync,
  type Task,
} from "@tinsel/core";
import { badInput, needsDriver } from "./errors.ts";
import type { CurveParameters } from "./parameters.ts";
import { portableScalars, type Scalars } from "./portable/scalars.ts";

/** An elliptic curve. Import one, or find it with `curveByName`. */
export interface Curve extends CurveDescription {
  /** Other names by which it goes, such as `"P-256"`. */
  readonly aliases: readonly string[];
  /** Its `MBEDTLS_ECP_DP_*` value. */
  readonly id: number;
  /** Its TLS `NamedGroup`. */
  readonly tlsId: number;
  /** The bits in the field's prime: 255 for Curve25519. */
  readonly bits: number;
  /** The bits in a private key. On a Weierstrass curve, those in the order. */
  readonly secretBits: number;
  /** Every one is reduced, so that `a` is `p - 3` on the NIST curves. */
  readonly parameters: CurveParameters;
  /** The generator, encoded as a public key, in a new array each time. */
  readonly generator: Uint8Array;
}

/** One term of a sum. A missing point is the generator. */
export type Term = readonly [scalar: Uint8Array, point?: Uint8Array];

/** A sum of multiples, which pauses whenever it has done about `maxOps` field multiplications. */
export type PausingSum = (terms: readonly Term[], maxOps: number) => Task<Uint8Array | undefined>;

/** What curves of one shape have in common. */
export interface Family {
  readonly type: Curve["type"];
  readonly portable: false | ((curve: Curve) => PausingSum);
}

/** What a curve's kernel offers. Each gives `undefined` on a host that cannot run it. */
export interface Accelerated {
  engine(): CurveEngine | undefined;
  scalars?(): Scalars | undefined;
}

interface Definition extends Pick<Curve, "name" | "id" | "tlsId" | "oid" | "parameters"> {
  readonly aliases?: readonly string[];
  readonly family: Family;
  readonly wasm?: false | ((curve: Curve) => Accelerated);
}

/** The side of a curve that users do not see. */
export interface Internals {
  /** The order, in `secretSize` big-endian bytes. */
  readonly order: Uint8Array;
  engine(): CurveEngine;
  /** Arithmetic modulo the order. */
  scalars(): Scalars;
  readonly pausingSum: PausingSum;
}

const known = /* @__PURE__ */ new WeakMap<Curve, () => Internals>();

/** Calls `make` when its value is first needed, and never again. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

function createInternals(curve: Curve, { family, wasm }: Definition): Internals {
  const order = bigintToBytes(curve.parameters.n, curve.secretSize);
  const accelerated = wasm ? wasm(curve) : undefined;
  const portable = once(() => (family.portable ? family.portable(curve) : needsDriver(curve.name)));
  const pausingSum: PausingSum = (terms, maxOps) => portable()(terms, maxOps);
  return {
    order,
    pausingSum,
    engine: cachedEngine(curve.name, {
      driver: (driver) => driver.curve?.(curve),
      wasm: accelerated?.engine,
      portable:
        family.portable &&
        ((): CurveEngine => ({
          engine: "portable",
          multiply: (scalar, point) => runSync(pausingSum([[scalar, point]], Infinity)),
          multiplyAdd: (m, p, n, q) =>
            runSync(
              pausingSum(
                [
                  [m, p],
                  [n, q],
                ],
                Infinity,
              ),
            ),
        })),
    }),
    scalars: cachedEngine(curve.name, {
      driver: () => undefined,
      wasm: accelerated?.scalars,
      portable: once(() => portableScalars(order)),
    }),
  };
}

/** Makes a curve's value. Nothing is prepared until the curve is first used. */
export function defineCurve(definition: Definition): Curve {
  const { name, aliases = [], id, tlsId, oid, family } = definition;
  const { p, a, gx, gy, n } = definition.parameters;
  const bits = p.toString(2).length;
  const size = (bits + 7) >> 3;
  const montgomery = family.type === "montgomery";
  const secretBits = montgomery ? bits : n.toString(2).length;
  const curve: Curve = Object.freeze({
    name,
    aliases,
    id,
    tlsId,
    oid,
    type: family.type,
    bits,
    size,
    secretBits,
    secretSize: (secretBits + 7) >> 3,
    parameters: Object.freeze({ ...definition.parameters, a: (a + p) % p }),
    get generator() {
      const x = bigintToBytes(gx, size);
      return montgomery ? x.reverse() : concat([4], x, bigintToBytes(gy, size));
    },
  });
  known.set(
    curve,
    once(() => createInternals(curve, definition)),
  );
  return curve;
}

/** A curve's engines. Anything but one of this package's curves throws. */
export function internalsOf(curve: Curve): Internals {
  return (
    known.get(curve)?.() ??
    badInput("Expected a curve of @tinsel/ecp, such as secp256r1. curveByName finds one by name.")
  );
}

/** The engine that does this curve's arithmetic now, such as `"wasm"`. */
export function curveEngine(curve: Curve): string {
  return internalsOf(curve).engine().engine;
}

/** For the `_ALT` options: throws unless a driver does this curve's arithmetic. */
export function demandDriver(curve: Curve, what: string): void {
  if (["wasm", "portable"].includes(curveEngine(curve))) {
    needsDriver(what);
  }
}
