// Runs vitest on Bun and on Deno side by side, or on the one that TINSEL_RUNTIME names.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";

const vitest = ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)];
const runtimes = { bun: ["--bun"], deno: ["run", "--allow-all", "--no-lock", "--unstable-net"] };

const runs = Object.entries(runtimes)
  .filter(([runtime]) => (process.env.TINSEL_RUNTIME ?? runtime) === runtime)
  .map(([runtime, flags]) => {
    const child = spawn(`node_modules/.bin/${runtime}`, [...flags, ...vitest]);
    // Each run's output waits here until that of the one before has been shown.
    const output = new PassThrough({ highWaterMark: 2 ** 26 });
    for (const stream of [child.stdout, child.stderr]) stream.pipe(output, { end: false });
    return { runtime, output, closed: once(child, "close") };
  });
if (!runs.length) throw new Error("TINSEL_RUNTIME must be bun or deno.");

for (const { runtime, output, closed } of runs) {
  console.log(`\nTests on ${runtime}`);
  output.pipe(process.stdout, { end: false });
  const [status] = await closed;
  await once(output.end(), "end");
  if (status !== 0) process.exitCode = 1;
}
