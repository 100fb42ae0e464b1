export * from "./groups.ts";
export * from "./key-pair.ts";
export * from "./parameters.ts";
export * from "./self-test.ts";
