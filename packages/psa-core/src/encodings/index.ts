export * from "./algorithms.ts";
export * from "./classify.ts";
export * from "./key-types.ts";
export * from "./sizes.ts";
export * from "./values.ts";
