// For Tinsel's own schemes. Nothing here checks its arguments, and any release may change it.
export { demandDriver, internalsOf } from "./curve.ts";
export { badInput, disposed, invalidKey, unavailable } from "./errors.ts";
export { checkMultiplicand, lowOrder } from "./points.ts";
export type { Scalars } from "./portable/scalars.ts";
export { budgetOf, pausing, sumOf } from "./restart.ts";
export { drawBytes, readScalar } from "./secrets.ts";
