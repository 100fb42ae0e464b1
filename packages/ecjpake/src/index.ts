export * from "./exchange.ts";
export { selfTest } from "./self-test.ts";
