export * from "./func.ts";
export * from "./instructions.ts";
export * from "./module.ts";
