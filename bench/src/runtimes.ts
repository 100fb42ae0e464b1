import { fileURLToPath } from "node:url";

const FLAGS = {
  bun: [],
  deno: ["run", "--allow-all", "--no-lock", "--unstable-net", "--v8-flags=--expose-gc"],
};

/** The program and arguments that run one of the bench's own scripts on the pinned runtime. */
export function scriptCommand(runtime: "bun" | "deno", script: URL): [string, ...string[]] {
  const program = fileURLToPath(new URL(`../../node_modules/.bin/${runtime}`, import.meta.url));
  return [program, ...FLAGS[runtime], "--conditions=tinsel-source", fileURLToPath(script)];
}
