import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { forceEngine, messageOf, printable, TinselError } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { findDataFiles } from "./material.ts";
import { FLAGS_VARIABLE, withConfig } from "./other-config.ts";
import { runFile } from "./run.ts";

const USAGE = `Usage: npm run conformance -- [OPTIONS] PATH...

Runs Mbed TLS .data files, or the folders that hold them.

  --engine portable|wasm|ffi   the engine to use (default: the best one here)
  --runtime bun|deno           the runtime to run on
  --config FILE                use this option file's flags, not those of configs/full.h (Bun only)
  --set X[=V], --unset X       change that file's options
  --data-files DIR             where the certificates and keys are that the cases name
  --filter REGEXP              only the cases whose "function title" matches
  --min-passed N               fail if fewer cases pass
  --skipped                    list the skipped cases, each with its reason
  --stack                      print the stack of each failure`;

const RUNTIME_FLAGS = new Map([
  ["bun", []],
  ["deno", ["run", "--allow-all", "--no-lock"]],
]);

function readCommandLine() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      engine: { type: "string" },
      runtime: { type: "string" },
      config: { type: "string" },
      set: { type: "string", multiple: true },
      unset: { type: "string", multiple: true },
      "data-files": { type: "string" },
      filter: { type: "string" },
      "min-passed": { type: "string", default: "0" },
      skipped: { type: "boolean" },
      stack: { type: "boolean" },
    },
  });
  if (values.runtime !== undefined && !RUNTIME_FLAGS.has(values.runtime)) {
    throw new Error("--runtime is bun or deno.");
  }
  if (values.config ? values.runtime === "deno" : values.set || values.unset) {
    throw new Error("--set and --unset need --config, which needs Bun.");
  }
  if (!/^\d+$/.test(values["min-passed"])) throw new Error("--min-passed takes a number.");
  const files = positionals.flatMap(findDataFiles);
  if (files.length === 0) throw new Error("There is no .data file to run.");
  return { ...values, files, filter: values.filter ? new RegExp(values.filter) : undefined };
}

function runAgainOn(runtime: string, flags: readonly string[] = [], env = process.env): number {
  const program = fileURLToPath(new URL(`../../../node_modules/.bin/${runtime}`, import.meta.url));
  const script = ["--conditions=tinsel-source", fileURLToPath(import.meta.url)];
  const args = [
    ...(RUNTIME_FLAGS.get(runtime) ?? []),
    ...flags,
    ...script,
    ...process.argv.slice(2),
  ];
  const { status, error } = spawnSync(program, args, { stdio: "inherit", env });
  if (error) throw error;
  return status ?? 1;
}

async function run(options: ReturnType<typeof readCommandLine>): Promise<number> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const file of options.files) {
    const outcomes = runFile(file, { dataFiles: options["data-files"], filter: options.filter });
    for await (const outcome of outcomes) {
      counts[outcome.result]++;
      const report = (word: string, why: string): void => {
        const { line, title, name } = outcome.text;
        console.log(printable(`${word} ${file}:${line} ${title} [${name}]: ${why}`));
      };
      if (outcome.result === "skipped" && options.skipped) report("SKIP", outcome.reason);
      if (outcome.result !== "failed") continue;
      const { error } = outcome;
      report("FAIL", (error instanceof TinselError ? `${error.code}: ` : "") + messageOf(error));
      if (options.stack) console.log(error);
    }
  }
  const tooFew = counts.passed < Number(options["min-passed"]);
  if (tooFew) console.log(`At least ${options["min-passed"]} cases must pass.`);
  console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
  return counts.failed > 0 || tooFew ? 1 : 0;
}

async function main(): Promise<number> {
  try {
    const options = readCommandLine();
    const { config: file, set, unset } = options;
    if (file && !process.env[FLAGS_VARIABLE]) {
      const { args, env } = await withConfig({ file, set, unset });
      return runAgainOn("bun", args, env);
    }
    if (options.runtime && !(options.runtime in process.versions)) {
      return runAgainOn(options.runtime);
    }
    if ((options.engine ?? "ffi") === "ffi") installFfi();
    forceEngine(options.engine);
    return run(options);
  } catch (error) {
    console.error(`${messageOf(error)}\n\n${USAGE}`);
    return 2;
  }
}

process.exitCode = await main();
