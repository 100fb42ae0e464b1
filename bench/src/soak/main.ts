// The soak: bun --conditions=tinsel-source bench/src/soak/main.ts [--runtime NAME] [--scale 0.1] [TRIAL...]
// It needs Linux and `ulimit -n` above 10,100, and exits with 1 if a check fails.
import { parseArgs } from "node:util";
import { installFfi } from "@tinsel/driver-ffi";
import { runTrial, trials } from "./trials.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runtime: { type: "string" }, scale: { type: "string", default: "1" } },
});
const runtimes = (["bun", "deno"] as const).filter((name) => (values.runtime ?? name) === name);
const chosen = trials.filter((name) => positionals.length === 0 || positionals.includes(name));
const scale = Number(values.scale);
if (runtimes.length === 0 || chosen.length < positionals.length || !(scale > 0)) {
  console.error(`Usage: [--runtime bun|deno] [--scale NUMBER] [${trials.join("|")}]...`);
  process.exit(2);
}

installFfi();
for (const runtime of runtimes) {
  for (const name of chosen) {
    const { figures, checks } = await runTrial(name, runtime, scale);
    console.log(`\n${name} on ${runtime}`);
    for (const [what, value] of Object.entries(figures)) console.log(`  ${what}: ${value}`);
    for (const [what, ok] of Object.entries(checks)) {
      console.log(`  ${ok ? "ok" : "FAILED"}: ${what}`);
      if (!ok) process.exitCode = 1;
    }
  }
}
