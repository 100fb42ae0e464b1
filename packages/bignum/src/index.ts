export { bigintToBytes, bytesToBigint } from "./bigint.ts";
export { bitLength, copyLimbsIf, maskAllZero, maskBelow, swapLimbsIf } from "./limbs.ts";
export { createModulus, type Modulus, type Residue } from "./modulus.ts";
export { type ByteOrder, type Integer, Mpi } from "./mpi.ts";
export {
  divide,
  gcd,
  invert,
  lcm,
  maskSame,
  multiply,
  resize,
  shiftRight,
  subtract,
  trailingZeros,
  trim,
} from "./natural.ts";
export { createPower } from "./power.ts";
export {
  generatePrime,
  generatePrimeAsync,
  generatePrimeTask,
  isPrime,
  type PrimalityOptions,
  type PrimeOptions,
} from "./prime.ts";
export { randomBelow } from "./random.ts";
export { selfTest } from "./self-test.ts";
