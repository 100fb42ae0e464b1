import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { root, run } from "../../../workspace/src/testing.ts";
import { sourcesOf, workspaces } from "../../../workspace/src/workspaces.ts";

/** It takes public keys alone. Every other function must be run on secrets, down every branch. */
const PUBLIC = "ecp/curve25519, path: decompress,";

let report = {};

beforeAll(() => {
  const [name, ...flags] = "Deno" in globalThis ? ["deno", "run", "-A", "--no-lock"] : ["bun"];
  const script = fileURLToPath(new URL("kernels.fixture.ts", import.meta.url));
  const program = join(root, "node_modules/.bin", name);
  report = JSON.parse(String(run(program, [...flags, "--conditions=tinsel-source", script])));
});

test("no secret changes which branches a kernel takes, or which addresses it touches", () => {
  expect(report.problems).toEqual([]);
});

test("scenarios.ts reaches every function and every branch of every kernel", () => {
  expect(report.untaken.filter((path) => !path.startsWith(PUBLIC))).toEqual([]);
});

test("every kernel that a package loads is among those traced", () => {
  const loaders = workspaces()
    .filter(({ folder }) => folder.startsWith("packages/"))
    .flatMap(sourcesOf)
    .filter((file) =>
      /lazyKernel\(|WebAssembly\.(Module|compile|instantiate)/.test(
        readFileSync(join(root, file), "utf8"),
      ),
    );
  const traced = report.kernels.map(
    (name) => `packages/${name.replace("/", "/src/generated/")}.ts`,
  );
  expect(loaders.sort()).toEqual([...traced, "packages/core/src/kernel.ts"].sort());
});
