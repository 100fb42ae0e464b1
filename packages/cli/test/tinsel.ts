import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, scratchFolder } from "@tinsel/workspace/testing";

const flags = { bun: [], deno: ["run", "--allow-all", "--no-lock", "--unstable-net"] };

/** The program and arguments that run the command from its source. */
export function tinselCommand(runtime = "Deno" in globalThis ? "deno" : "bun") {
  const main = join(root, "packages/cli/src/main.ts");
  const program = join(root, "node_modules/.bin", runtime);
  return [program, ...flags[runtime], "--conditions=tinsel-source", main];
}

/** Runs the command to its end, on the runtime that runs the tests. */
export function tinsel(args, { input = "", cwd = root, env = {} } = {}) {
  const [program, ...first] = tinselCommand();
  const { status, stdout, stderr } = spawnSync(program, [...first, ...args], {
    input,
    cwd,
    env: { ...process.env, ...env },
    timeout: 50_000,
  });
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}

/** A new folder that holds these files. */
export function folderWith(context, files) {
  const folder = scratchFolder(context);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(folder, name, ".."), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
