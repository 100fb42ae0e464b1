export type * from "./connection-types.ts";
export type * from "./options.ts";
