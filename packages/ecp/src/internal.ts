// For Tinsel's own schemes. Nothing here checks its arguments, and any release may change it.
export { demandDriver, internalsOf, once } from "./curve.ts";
export { badInput, disposed, invalidKey, unavailable } from "./errors.ts";
export { CURVE25519, EDWARDS25519 } from "./parameters.ts";
export { checkMultiplicand, lowOrder } from "./points.ts";
export { type Edwards, portableEdwards, xOf, yOf } from "./portable/edwards.ts";
export type { Scalars } from "./portable/scalars.ts";
export { budgetOf, pausing, sumOf } from "./restart.ts";
export { drawBytes, readScalar } from "./secrets.ts";
export { wasmEdwards } from "./wasm/edwards.ts";
