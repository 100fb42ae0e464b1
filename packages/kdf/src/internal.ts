// For Tinsel's own packages. Nothing here checks its arguments, and any release may change it.
export * from "./blocks.ts";
