export { bitLength, copyLimbsIf, maskAllZero, maskBelow, swapLimbsIf } from "./limbs.ts";
export { createModulus, type Modulus, type Residue } from "./modulus.ts";
