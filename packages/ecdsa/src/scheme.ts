// The two algorithms of SEC 1, sections 4.1.3 and 4.1.4, on inputs that have been checked.
import { maskAllZero, maskBelow } from "@tinsel/bignum";
import {
  briefBytes,
  checkBytes,
  type EcdsaEngine,
  EMPTY,
  equalBytes,
  pickEngine,
  type Task,
} from "@tinsel/core";
import type { Curve, RestartOptions } from "@tinsel/ecp";
import { badInput, budgetOf, internalsOf, sumOf } from "@tinsel/ecp/internal";
import { halves } from "./signature.ts";

/** An {@link EcdsaEngine} whose operations can pause. Signing uses up `nonce`, and verifying `z` and `signature`. */
export interface Scheme {
  readonly engine: string;
  sign(
    secret: Uint8Array,
    z: Uint8Array,
    nonce: Uint8Array,
    options?: RestartOptions,
  ): Task<Uint8Array | undefined>;
  verify(
    point: Uint8Array,
    z: Uint8Array,
    signature: Uint8Array,
    options?: RestartOptions,
  ): Task<boolean>;
}

/** The leftmost bits of a digest, as many as the order has, in `secretSize` bytes. */
export function truncate({ secretBits, secretSize }: Curve, digest: Uint8Array): Uint8Array {
  const length = Math.min(checkBytes(digest, "The digest").length, secretSize);
  const shift = Math.max(0, 8 * length - secretBits);
  const z = briefBytes(secretSize);
  for (let i = 0, above = 0; i < length; above = digest[i++]) {
    z[secretSize - length + i] = ((above << 8) | digest[i]) >> shift;
  }
  return z;
}

/** Results overwrite operands where they can, since on Deno each new array costs a `malloc`. */
function byArithmetic(curve: Curve): Scheme {
  const { order, engine, scalars } = internalsOf(curve);
  const arithmetic = engine();
  const { multiplyAdd, invert } = scalars();
  /** The x of a public point, modulo the order. */
  const rOf = (point: Uint8Array): Uint8Array => {
    const x = point.subarray(1, 1 + curve.size);
    return x.length === order.length && maskBelow(x, order) ? x : multiplyAdd(EMPTY, EMPTY, x);
  };
  return {
    engine: arithmetic.engine,
    *sign(secret, z, nonce, options) {
      const point = yield* sumOf(curve, [[nonce]], options, arithmetic);
      if (!point) return undefined;
      const signature = new Uint8Array(2 * order.length);
      const [r, s] = [rOf(point), signature.subarray(order.length)];
      signature.set(r);
      multiplyAdd(multiplyAdd(r, secret, z, s), invert(nonce, nonce), EMPTY, s);
      return maskAllZero(r) | maskAllZero(s) ? undefined : signature;
    },
    *verify(publicKey, z, signature, options) {
      const [r, s] = halves(signature);
      const inverse = invert(s, s);
      const [u1, u2] = [multiplyAdd(z, inverse, EMPTY, z), multiplyAdd(r, inverse, EMPTY, s)];
      const point = yield* sumOf(curve, [[u1], [u2, publicKey]], options, arithmetic);
      return !!point && equalBytes(rOf(point), r);
    },
  };
}

/** A driver cannot pause, so work under a budget passes it by. */
function byDriver(curve: Curve, driver: EcdsaEngine): Scheme {
  return {
    engine: driver.engine,
    *sign(secret, z, nonce, options) {
      if (budgetOf(options)) return yield* byArithmetic(curve).sign(secret, z, nonce, options);
      return driver.sign(secret, z, nonce);
    },
    *verify(point, z, signature, options) {
      if (budgetOf(options)) return yield* byArithmetic(curve).verify(point, z, signature, options);
      return driver.verify(point, z, signature);
    },
  };
}

/** ECDSA by a driver that has it, else by the curve's own engine unless `driverOnly`. */
export function pickScheme(curve: Curve, driverOnly: boolean): Scheme {
  internalsOf(curve);
  if (curve.type !== "weierstrass") badInput(`${curve.name} is for key agreement, not for ECDSA.`);
  return pickEngine("ECDSA", {
    driver(driver) {
      const engine = driver.ecdsa?.(curve);
      return engine && byDriver(curve, engine);
    },
    portable: !driverOnly && (() => byArithmetic(curve)),
  });
}
