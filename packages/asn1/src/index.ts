export * from "./base64.ts";
export { parsing } from "./errors.ts";
export * from "./hash-oids.ts";
export { oidFromString, oidToString } from "./oid.ts";
export * from "./pem.ts";
export * from "./reader.ts";
export * from "./self-test.ts";
export * from "./tags.ts";
export * from "./writer.ts";
