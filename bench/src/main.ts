// npm run bench -- [FILTER] [--json] [--runtime bun|deno] [--rounds N]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { messageOf } from "@tinsel/core";
import type { Row } from "./measure.ts";
import { formatRow } from "./report.ts";
import { scriptCommand } from "./runtimes.ts";

function readArguments(): { filter: string; json: boolean; runtime?: string; rounds: string } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        json: { type: "boolean", default: false },
        runtime: { type: "string" },
        rounds: { type: "string", default: "5" },
      },
    });
    if (!/^(bun|deno)$/.test(values.runtime ?? "bun")) throw new Error("No such runtime.");
    if (!/^[1-9]\d*$/.test(values.rounds)) throw new Error("--rounds takes a positive number.");
    return { ...values, filter: new RegExp(positionals.join(" ")).source };
  } catch (error) {
    console.error(messageOf(error));
    console.error("Usage: npm run bench -- [FILTER] [--json] [--runtime bun|deno] [--rounds N]");
    return process.exit(2);
  }
}

const { filter, json, runtime: only, rounds } = readArguments();
const suites = readdirSync(new URL("suites", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length))
  .sort();
const named = suites.filter((suite) => filter === suite || filter.startsWith(`${suite}:`));
const rows: Row[] = [];

// Each suite has a process of its own, so that none inherits another's heap or JIT state.
for (const suite of named.length > 0 ? named : suites) {
  for (const runtime of ["bun", "deno"] as const) {
    if ((only ?? runtime) !== runtime) continue;
    const [program, ...args] = scriptCommand(runtime, new URL("worker.ts", import.meta.url));
    const worker = spawn(program, [...args, suite, filter, rounds], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    const closed = once(worker, "close");
    for await (const line of createInterface(worker.stdout)) {
      const row: Row = JSON.parse(line);
      rows.push(row);
      if (!json) console.log(formatRow(row));
    }
    if ((await closed)[0] !== 0) {
      console.error(`The suite ${suite} failed on ${runtime}.`);
      process.exitCode = 1;
    }
  }
}

if (json) console.log(JSON.stringify(rows, undefined, 2));
if (rows.length === 0) {
  console.error(`Nothing matches "${filter}". The suites are ${suites.join(", ")}.`);
  process.exitCode = 1;
}
