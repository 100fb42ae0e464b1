import { MBEDTLS_MPI_MAX_SIZE, TINSEL_WASM } from "@tinsel/config";
import { fail, type Power, pickEngine, wipe } from "@tinsel/core";
import { bitAt, bitLength } from "./limbs.ts";
import { createModulus, modulusBits, type Residue } from "./modulus.ts";
import { trim } from "./natural.ts";
import { wasmPower } from "./power-wasm.ts";

function portablePower(modulus: Uint8Array): Power {
  const ring = createModulus(modulus);
  const raise = (base: Uint8Array, work: (a: Residue) => Residue): Uint8Array => {
    const a = ring.fromBytes(base);
    const power = work(a);
    const bytes = ring.toBytes(power);
    wipe(a, power);
    return bytes;
  };
  return {
    engine: "portable",
    pow: (base, exponent) => raise(base, (a) => ring.pow(a, a, exponent)),
    powPublic: (base, exponent) =>
      raise(base, (a) => {
        const out = ring.one.slice();
        for (let i = bitLength(exponent); i-- > 0; ) {
          ring.mul(out, out, out);
          if (bitAt(exponent, i)) ring.mul(out, out, a);
        }
        return out;
      }),
    [Symbol.dispose]: ring[Symbol.dispose],
  };
}

/**
 * Prepares exponentiation modulo an odd number of at most `MBEDTLS_MPI_MAX_SIZE` bytes, on the best
 * engine. With `driverOnly`, which is for the `_ALT` options, no built-in engine will do.
 */
export function createPower(modulus: Uint8Array, driverOnly = false): Power {
  const size = (modulusBits(modulus) + 7) >> 3;
  if (size > MBEDTLS_MPI_MAX_SIZE) {
    fail(
      "MBEDTLS_ERR_MPI_BAD_INPUT_DATA",
      `The modulus has ${size} bytes, and MBEDTLS_MPI_MAX_SIZE is ${MBEDTLS_MPI_MAX_SIZE}.`,
    );
  }
  const m = trim(modulus);
  let power: Power | undefined = pickEngine("modular exponentiation", {
    driver: (driver) => driver.power?.(m),
    wasm: TINSEL_WASM && !driverOnly && (() => wasmPower(m)),
    portable: !driverOnly && (() => portablePower(m)),
  });
  wipe(m);
  const ready = (base: Uint8Array): Power =>
    base.length > size
      ? fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "The base is longer than the modulus.")
      : (power ?? fail("TINSEL_ERR_DISPOSED", "This modulus was disposed."));
  return {
    engine: power.engine,
    pow: (base, exponent) => ready(base).pow(base, exponent),
    powPublic: (base, exponent) => ready(base).powPublic(base, exponent),
    [Symbol.dispose]() {
      power?.[Symbol.dispose]();
      power = undefined;
    },
  };
}
