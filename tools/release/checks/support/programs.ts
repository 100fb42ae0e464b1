// Runs programs as a user's shell would.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { basename, delimiter, join } from "node:path";
import { promisify } from "node:util";
import { root } from "@tinsel/workspace/workspaces";

const PINNED = ["bun", "deno", "tsc"];
const pathOf = (name) => (PINNED.includes(name) ? join(root, "node_modules/.bin", name) : name);

/** How each runtime starts a file. */
export const runtimes = {
  Node: ["node"],
  Bun: ["bun", "--no-install"],
  Deno: ["deno", "run", "--allow-all"],
};

/** Without what `npm run` and Vitest add, through which the checkout would be found. */
function environment(cwd) {
  const added =
    /^(npm_(package|lifecycle|command|config_local_prefix)|INIT_CWD|NODE_(PATH|ENV)|VITEST)/;
  const folders = process.env.PATH.split(delimiter);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name))),
    PATH: folders.filter((folder) => !folder.endsWith("node_modules/.bin")).join(delimiter),
    NO_COLOR: "1",
    // Bun and Deno would otherwise keep the first tarball that they saw of a version.
    ...(basename(cwd).startsWith("project-") && {
      BUN_INSTALL_CACHE_DIR: `${cwd}.bun`,
      DENO_DIR: `${cwd}.deno`,
    }),
    DENO_NO_UPDATE_CHECK: "1",
    DO_NOT_TRACK: "1",
  };
}

/** Runs a program to its end and gives its output. A status other than 0 throws. */
export async function run(cwd, program, ...args) {
  const options = { cwd, env: environment(cwd), timeout: 540_000, maxBuffer: 2 ** 26 };
  const running = promisify(execFile)(pathOf(program), args, options);
  running.child.stdin.end();
  try {
    return (await running).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Starts a program that is stopped when the test ends. `failed` rejects if it ends before that. */
export function start(context, cwd, program, ...args) {
  const child = spawn(pathOf(program), args, { cwd, env: environment(cwd) });
  let messages = "";
  child.stderr.on("data", (text) => {
    messages += text;
  });
  const failed = once(child, "exit").then(() => {
    throw new Error(`${program} ended early.\n${messages}`);
  });
  const ended = failed.catch(() => undefined);
  context.onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return { stdout: child.stdout, failed };
}
