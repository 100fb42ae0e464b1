export * from "./key-pair.ts";
