// These run on the portable engines directly. Going through the table of drivers would lead back here.
import { createModulus, maskAllZero, maskBelow } from "@tinsel/bignum";
import { portableAes, portableGcm } from "@tinsel/cipher";
import { type BlockEngine, concat, copyBytes, runSync } from "@tinsel/core";
import { type Curve, checkPublicKey, curveByName } from "@tinsel/ecp";
import { internalsOf } from "@tinsel/ecp/internal";
import { reversed, reversedPair } from "../bytes.ts";
import type { Chip } from "../chips.ts";
import type { Esp32Hal } from "../hal.ts";
import { initialState, portableSha, stateFromBytes, stateToBytes } from "../sha.ts";
import { refuse } from "./errors.ts";

type Accelerators = Pick<
  Esp32Hal,
  "aesEcb" | "aesCbc" | "aesGcm" | "shaBlocks" | "mpiExpMod" | "eccMultiply"
>;

/** `base ** exponent`, all little-endian. */
export function expMod(base: Uint8Array, exponent: Uint8Array, modulus: Uint8Array): Uint8Array {
  const ring = createModulus(reversed(modulus));
  const power = ring.pow(ring.create(), ring.fromBytes(reversed(base)), reversed(exponent));
  return concat(ring.toBytes(power).reverse(), new Uint8Array(modulus.length - ring.size));
}

/** The NIST curve of this size, if it is among those of a peripheral. */
export const curveOf = (bits: number, offered: readonly number[]): Curve =>
  (offered.includes(bits) && curveByName(`secp${bits}r1`)) || refuse(`it has no ${bits}-bit curve`);

/** A little-endian `x ‖ y`, of a big-endian scalar and an uncompressed point. */
export function multiply(curve: Curve, scalar: Uint8Array, point?: Uint8Array): Uint8Array {
  const { order, pausingSum } = internalsOf(curve);
  if (maskAllZero(scalar) || !maskBelow(scalar, order)) refuse("the scalar is out of range");
  const product = runSync(pausingSum([[scalar, point]], Infinity)) as Uint8Array;
  return reversedPair(product.subarray(1));
}

function checkBlocks({ length }: Uint8Array, size: number): void {
  if (!length || length % size) refuse(`${length} bytes are not blocks of ${size}`);
}

export function accelerators(chip: Chip): Accelerators {
  function withKey(key: Uint8Array, use: (engine: BlockEngine) => Uint8Array): Uint8Array {
    if (!chip.aes.includes(8 * key.length)) refuse(`it has no AES-${8 * key.length}`);
    const engine = portableAes(key);
    try {
      return use(engine);
    } finally {
      engine.dispose();
    }
  }
  function ecb(engine: BlockEngine, encrypt: boolean, blocks: Uint8Array): Uint8Array {
    checkBlocks(blocks, 16);
    const out = copyBytes(blocks);
    if (encrypt) engine.encrypt(out);
    else (engine.decrypt || refuse("this build cannot decrypt")).call(engine, out);
    return out;
  }
  const xor = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((byte, i) => byte ^ b[i]);

  return {
    aesEcb: (key, encrypt, blocks) => withKey(key, (engine) => ecb(engine, encrypt, blocks)),
    aesCbc: (key, encrypt, iv, blocks) =>
      withKey(key, (engine) => {
        checkBlocks(blocks, 16);
        if (iv.length !== 16) refuse("an IV has 16 bytes");
        if (!encrypt) return xor(ecb(engine, false, blocks), concat(iv, blocks));
        const chain = concat(iv, blocks);
        for (let at = 16; at < chain.length; at += 16) {
          chain.set(
            ecb(engine, true, xor(chain.subarray(at, at + 16), chain.subarray(at - 16))),
            at,
          );
        }
        return chain.slice(16);
      }),
    aesGcm: (key, encrypt, nonce, aad, text) =>
      withKey(key, (engine) => {
        if (!chip.gcm) refuse("it has no GCM");
        const seal = (input: Uint8Array): Uint8Array => {
          const sealed = concat(input, new Uint8Array(16));
          const stream = portableGcm(engine).start?.(true, nonce) ?? refuse("GCM did not start");
          stream.aad(aad);
          stream.text(sealed.subarray(0, -16));
          stream.finish(sealed.subarray(-16));
          stream.dispose();
          return sealed;
        };
        if (encrypt) return seal(text);
        // The key stream undoes itself, and sealing the plaintext gives the ciphertext's tag.
        const plaintext = seal(text).subarray(0, -16);
        return concat(plaintext, seal(plaintext).subarray(-16));
      }),
    shaBlocks(hash, state, blocks) {
      if (!chip.sha.includes(hash)) refuse("it lacks that hash");
      if (state && !chip.shaResume) refuse("its SHA accelerator cannot be given a state");
      const initial = initialState(hash);
      if (state && state.length !== initial.length) refuse("the state has the wrong length");
      checkBlocks(blocks, initial.length === 64 ? 128 : 64);
      const words = stateFromBytes(new Int32Array(initial.length / 4), state ?? initial);
      portableSha(hash)(words, blocks, 0, blocks.length);
      return stateToBytes(words);
    },
    mpiExpMod(base, exponent, modulus) {
      const bits = 8 * Math.max(base.length, exponent.length, modulus.length);
      if (bits > chip.mpi) refuse(`its numbers have up to ${chip.mpi} bits, not ${bits}`);
      return expMod(base, exponent, modulus);
    },
    eccMultiply(scalar, point) {
      const curve = curveOf(4 * point.length, chip.ecc);
      if (scalar.length !== curve.size) refuse("the scalar has the wrong length");
      const checked = checkPublicKey(curve, concat([4], reversedPair(point)));
      return multiply(curve, reversed(scalar), checked);
    },
  };
}
