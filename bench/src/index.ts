export { cpuSeconds, engines, type Operation, peer, type Setup } from "./entrants.ts";
export { mbedtlsBenchmark, opensslBulk, opensslKeys } from "./programs.ts";
export {
  type Comparison,
  type Entrant,
  type Runner,
  runtime,
  type Suite,
  type Target,
} from "./suite.ts";
