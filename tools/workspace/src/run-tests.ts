// Runs vitest on Bun and then on Deno, or on the one that TINSEL_RUNTIME names.
import { spawnSync } from "node:child_process";

const vitest = ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)];
const runtimes = { bun: ["--bun"], deno: ["run", "--allow-all", "--no-lock", "--unstable-net"] };

for (const [runtime, flags] of Object.entries(runtimes)) {
  if ((process.env.TINSEL_RUNTIME ?? runtime) !== runtime) continue;
  console.log(`\nTests on ${runtime}`);
  const { status } = spawnSync(`node_modules/.bin/${runtime}`, [...flags, ...vitest], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
