// K-PKE, the encryption under ML-KEM (FIPS 203, section 5), with the parameters of ML-KEM-768.
import { copyBytes, fail } from "@tinsel/core";
import { shake128, shake256 } from "@tinsel/sha3";
import { POLYNOMIAL, type Ring, WORK_SIZE } from "./ring.ts";

/** The number of polynomials in a vector. */
export const RANK = 3;

// The bits in a coefficient of a key and of the ciphertext's two parts. 256 of them fill 32 times as many bytes.
const KEY_BITS = 12;
const U_BITS = 10;
const V_BITS = 4;

const KEY_VECTOR_SIZE = 1152;
const U_SIZE = 960;
export const PUBLIC_KEY_SIZE = 1184;
export const CIPHERTEXT_SIZE = 1088;

// The working memory: a sum, a term, a vector, and then bytes from SHAKE, in, and out.
const SUM = 0;
const TERM = POLYNOMIAL;
const element = (index: number): number => (2 + index) * POLYNOMIAL;
const STREAM = 3072;
const INPUT = 4096;
const OUTPUT = 6144;

/** Enough for a uniform polynomial 99 times in 100, and then all but 2^-261 of the time (appendix B). */
const STREAM_LENGTHS = [504, 840];

/** The three algorithms. Their inputs have been checked for length. */
export interface Pke {
  readonly engine: string;
  generate(rho: Uint8Array, sigma: Uint8Array): { publicKey: Uint8Array; secret: Uint8Array };
  /** It throws if the key has a coefficient that is not reduced. */
  encrypt(publicKey: Uint8Array, message: Uint8Array, coins: Uint8Array): Uint8Array;
  decrypt(secret: Uint8Array, ciphertext: Uint8Array): Uint8Array;
}

interface Sampler {
  noise(out: number, seed: Uint8Array, nonce: number): void;
  /** Adds to the sum the product of the vector and one row of the matrix, or of its transpose. */
  addRow(rho: Uint8Array, row: number, transposed: boolean): void;
}

function sampler(ring: Ring): Sampler {
  const stream = (length: number): Uint8Array => ring.heap.subarray(STREAM, STREAM + length);
  const uniformStreams = STREAM_LENGTHS.map(stream);
  const noiseStream = stream(128);
  const nonceByte = new Uint8Array(1);
  const position = new Uint8Array(2);
  return {
    noise(out, seed, nonce) {
      nonceByte[0] = nonce;
      shake256([seed, nonceByte], noiseStream);
      ring.sampleNoise(out, STREAM);
    },
    addRow(rho, row, transposed) {
      for (let column = 0; column < RANK; column++) {
        position[0] = transposed ? row : column;
        position[1] = transposed ? column : row;
        const sampled = uniformStreams.some(
          (bytes) =>
            ring.sampleUniform(TERM, STREAM, shake128([rho, position], bytes).length) >= 256,
        );
        if (!sampled) fail("TINSEL_ERR_MLKEM_BAD_INPUT", "This ML-KEM key has no matrix.");
        ring.multiplyAdd(SUM, TERM, element(column));
      }
    },
  };
}

/** K-PKE on one engine's ring. Its memory is wiped after every call. */
export function pkeOn(engine: string, ring: Ring): Pke {
  const { heap } = ring;
  const { noise, addRow } = sampler(ring);
  const clearSum = (): unknown => heap.fill(0, SUM, SUM + POLYNOMIAL);
  const output = (length: number): Uint8Array => copyBytes(heap.subarray(OUTPUT, OUTPUT + length));

  const wiping =
    <Args extends unknown[], T>(run: (...args: Args) => T) =>
    (...args: Args): T => {
      try {
        return run(...args);
      } finally {
        heap.fill(0, 0, WORK_SIZE);
      }
    };

  const sampleVector = (seed: Uint8Array): void => {
    for (let i = 0; i < RANK; i++) {
      noise(element(i), seed, i);
      ring.ntt(element(i));
    }
  };

  /** Makes the sum the inner product of the vector and a key, out of the transform's domain. */
  const innerProduct = (key: Uint8Array): number => {
    let excess = 0;
    heap.set(key, INPUT);
    clearSum();
    for (let i = 0; i < RANK; i++) {
      excess |= ring.decode(TERM, INPUT + 32 * KEY_BITS * i, KEY_BITS);
      ring.multiplyAdd(SUM, TERM, element(i));
    }
    ring.inverseNtt(SUM);
    return excess;
  };

  const addNoise = (seed: Uint8Array, nonce: number): void => {
    noise(TERM, seed, nonce);
    ring.add(SUM, TERM, 1);
  };

  return {
    engine,
    generate: wiping((rho, sigma) => {
      sampleVector(sigma);
      for (let i = 0; i < RANK; i++) {
        noise(SUM, sigma, RANK + i);
        ring.ntt(SUM);
        addRow(rho, i, false);
        ring.encode(OUTPUT + 32 * KEY_BITS * i, SUM, KEY_BITS);
      }
      heap.set(rho, OUTPUT + KEY_VECTOR_SIZE);
      const publicKey = output(PUBLIC_KEY_SIZE);
      for (let i = 0; i < RANK; i++) ring.encode(OUTPUT + 32 * KEY_BITS * i, element(i), KEY_BITS);
      return { publicKey, secret: output(KEY_VECTOR_SIZE) };
    }),
    encrypt: wiping((publicKey, message, coins) => {
      const rho = publicKey.subarray(KEY_VECTOR_SIZE);
      sampleVector(coins);
      for (let i = 0; i < RANK; i++) {
        clearSum();
        addRow(rho, i, true);
        ring.inverseNtt(SUM);
        addNoise(coins, RANK + i);
        ring.encode(OUTPUT + 32 * U_BITS * i, SUM, U_BITS);
      }
      if (innerProduct(publicKey) < 0) {
        fail(
          "TINSEL_ERR_MLKEM_BAD_INPUT",
          "This is no ML-KEM public key: a number in it is out of range.",
        );
      }
      addNoise(coins, 2 * RANK);
      heap.set(message, INPUT);
      ring.decode(TERM, INPUT, 1);
      ring.add(SUM, TERM, 1);
      ring.encode(OUTPUT + U_SIZE, SUM, V_BITS);
      return output(CIPHERTEXT_SIZE);
    }),
    decrypt: wiping((secret, ciphertext) => {
      heap.set(ciphertext, OUTPUT);
      for (let i = 0; i < RANK; i++) {
        ring.decode(element(i), OUTPUT + 32 * U_BITS * i, U_BITS);
        ring.ntt(element(i));
      }
      innerProduct(secret);
      ring.decode(TERM, OUTPUT + U_SIZE, V_BITS);
      ring.add(TERM, SUM, -1);
      ring.encode(OUTPUT, TERM, 1);
      return output(32);
    }),
  };
}
