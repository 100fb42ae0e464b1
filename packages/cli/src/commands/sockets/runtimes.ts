// Runs this command on Bun and on Deno.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";

/** A runtime that is installed. */
export interface Runtime {
  readonly name: "Bun" | "Deno" | "Node";
  /** Starts `tinsel` on it. The process is ended if it runs for a minute. */
  start(args: readonly string[]): ChildProcessWithoutNullStreams;
}

const TIMEOUT = 60_000;
const FLAGS = {
  Bun: [],
  Deno: [
    "run",
    "--allow-all",

    "--no-lock",
    "--no-config",
    "--node-modules-dir=manual",
  ],
  Node: [],
};

/** The folder of this package. */
export const packageFolder: string = dirname(
  createRequire(import.meta.url).resolve("@tinsel/cli/package.json"),
);

/** Next to this package first, where a project has pinned the runtimes, and then on the PATH. */
function locate(program: string): string | undefined {
  const folders: string[] = [];
  for (let at = packageFolder; at !== dirname(at); at = dirname(at)) {
    if (existsSync(join(at, "node_modules", program))) folders.push(join(at, "node_modules/.bin"));
  }
  folders.push(...(process.env.PATH ?? "").split(delimiter).filter(Boolean));
  const file = process.platform === "win32" ? `${program}.exe` : program;
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
}

const current = "Bun" in globalThis ? "Bun" : "Deno" in globalThis ? "Deno" : "Node";

function argumentsFor(name: Runtime["name"]): string[] {
  const entry = import.meta.url.endsWith(".ts")
    ? ["--conditions=tinsel-source", join(packageFolder, "src/main.ts")]
    : [join(packageFolder, "dist/main.js")];
  return [...FLAGS[name], ...entry];
}

function runtime(name: Runtime["name"], program: string): Runtime {
  return {
    name,
    start: (args) => spawn(program, [...argumentsFor(name), ...args], { timeout: TIMEOUT }),
  };
}

/** The program and arguments that start `tinsel` again, on the runtime that is running. */
export function ownCommand(): string[] {
  return [process.execPath, ...argumentsFor(current)];
}

/** Bun and Deno, with the runtime that is running in place of one that is not installed. */
export function findRuntimes(missing: (name: string) => void): Runtime[] {
  return (["Bun", "Deno"] as const).map((name) => {
    const program = name === current ? process.execPath : locate(name.toLowerCase());
    if (!program) missing(name);
    return program ? runtime(name, program) : runtime(current, process.execPath);
  });
}
