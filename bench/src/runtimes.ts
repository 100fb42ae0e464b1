import { fileURLToPath } from "node:url";

const FLAGS = {
  bun: [],
  deno: ["run", "--allow-all", "--no-lock", "--unstable-net", "--v8-flags=--expose-gc"],
};

/** The pinned runtime's program. */
export function runtimePath(runtime: "bun" | "deno"): string {
  return fileURLToPath(new URL(`../../node_modules/.bin/${runtime}`, import.meta.url));
}

/** The program and arguments that run one of the bench's own scripts. */
export function scriptCommand(runtime: "bun" | "deno", script: URL): [string, ...string[]] {
  const flags = [...FLAGS[runtime], "--conditions=tinsel-source"];
  return [runtimePath(runtime), ...flags, fileURLToPath(script)];
}
