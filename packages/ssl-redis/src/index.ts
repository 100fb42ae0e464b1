export { joinFleet } from "./fleet.ts";
export type * from "./types.ts";
