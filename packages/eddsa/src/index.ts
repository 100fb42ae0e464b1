export * from "./ed25519.ts";
export { selfTest } from "./self-test.ts";
