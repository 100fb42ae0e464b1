import { randomInt } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { availableEngines, messageOf, printable } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { Campaign, peakMegabytes } from "./campaign.ts";
import { targets } from "./targets.ts";
import { startWatchdog } from "./watchdog.ts";

const USAGE = `Usage: npm run fuzz -- [TARGET...] [OPTIONS]

  --minutes N   how long to run (default: 1)
  --cases N     stop after this many cases of each target
  --seed N      the seed of the first case (default: random)

Targets: ${Object.keys(targets).join(", ")}`;

interface Plan {
  readonly names: readonly string[];
  readonly minutes: number;
  readonly cases: number;
  readonly seed: number;
}

function readCommandLine(): Plan {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    options: { minutes: text, cases: text, seed: text },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !Object.hasOwn(targets, name));
  if (unknown !== undefined) throw new Error(`There is no target "${unknown}".`);
  const [minutes, cases, seed] = [
    values.minutes ?? 1,
    values.cases ?? Number.POSITIVE_INFINITY,
    values.seed ?? randomInt(2 ** 31),
  ].map(Number);
  if (!(minutes > 0 && cases > 0)) throw new Error("--minutes and --cases take a number above 0.");
  if (seed !== seed >>> 0) throw new Error("--seed takes a whole number of 32 bits.");
  return { names: positionals.length ? positionals : Object.keys(targets), minutes, cases, seed };
}

async function fuzz({ names, minutes, cases, seed }: Plan, folder: string): Promise<Campaign[]> {
  const campaigns: Campaign[] = [];
  for (const name of names) campaigns.push(new Campaign(name, await targets[name](folder), seed));
  const announce = startWatchdog(names);
  for (const end = performance.now() + minutes * 60_000; performance.now() < end; ) {
    // Each target gets the same share of the time.
    const [next] = campaigns.filter((it) => it.cases < cases).sort((a, b) => a.cpuMs - b.cpuMs);
    if (!next) break;
    announce(next.name, next.seed);
    const fault = await next.step();
    if (fault) console.error(fault);
    // Native contexts are freed by finalizers, which run only between turns of the event loop.
    if (next.cases % 64 === 0) await new Promise(setImmediate);
  }
  return campaigns;
}

function report(campaigns: readonly Campaign[]): void {
  const rows = campaigns.map(({ name, cases, trial, slowestMs, faults }) => [
    name,
    ...[cases, trial.accepted, trial.codes.size, Math.round(slowestMs), faults].map(String),
  ]);
  for (const [name, ...cells] of [
    ["target", "cases", "accepted", "error codes", "slowest ms", "faults"],
    ...rows,
  ]) {
    console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(13)).join(""));
  }
  const cpuMinutes = campaigns.reduce((sum, { cpuMs }) => sum + cpuMs, 0) / 60_000;
  console.log(`${cpuMinutes.toFixed(1)} minutes of CPU, and at most ${peakMegabytes()} MB.`);
}

async function main(): Promise<number> {
  let plan: Plan;
  try {
    plan = readCommandLine();
  } catch (error) {
    console.error(`${printable(messageOf(error))}\n\n${USAGE}`);
    return 2;
  }
  installFfi();
  console.log(`Fuzzing from seed ${plan.seed}, on ${availableEngines().join(", ")}.`);
  const folder = mkdtempSync(join(tmpdir(), "tinsel-fuzz-"));
  try {
    const campaigns = await fuzz(plan, folder);
    report(campaigns);
    return campaigns.some(({ faults }) => faults) ? 1 : 0;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

process.exitCode = await main();
