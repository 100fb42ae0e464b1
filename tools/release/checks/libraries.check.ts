// One package at a time, installed by name, with nothing but its own dependencies.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { SCOPE } from "../src/published.ts";
import { askCompiled, compileExample } from "./support/compiled.ts";
import { run, runtimes } from "./support/programs.ts";
import { DIGEST, newProject, tarballs, typeCheck } from "./support/project.ts";

const outputs = {
  sha3: DIGEST,
  x509: "localhost true, other.test false",
  net: "over HTTPS\nover DTLS",
};

const installers = {
  Node: (name) => ["npm", "install", name],
  Bun: (name) => ["bun", "add", name],
  Deno: (name) => ["deno", "add", `npm:${name}`],
};

function withDependencies(name) {
  const { dependencies = {} } = tarballs.find(({ manifest }) => manifest.name === name).manifest;
  return new Set([
    name,
    ...Object.keys(dependencies).flatMap((each) => [...withDependencies(each)]),
  ]);
}

describe.for(Object.keys(outputs))("@tinsel/%s", (name) => {
  const program = `${name}.js`;
  const projects = {};

  beforeAll(async () => {
    for (const [runtime, installer] of Object.entries(installers)) {
      projects[runtime] = newProject();
      await run(projects[runtime], ...installer(SCOPE + name));
    }
  });

  test.for(Object.keys(runtimes))("runs on %s", async (runtime) => {
    expect(await run(projects[runtime], ...runtimes[runtime], program)).toBe(outputs[name]);
  });

  test("brings only its own dependencies", () => {
    const list = (path) => readdirSync(join(projects.Node, "node_modules", path));
    expect(list(".").filter((entry) => !entry.startsWith("."))).toEqual(["@tinsel"]);
    expect(new Set(list(SCOPE).map((each) => SCOPE + each))).toEqual(
      withDependencies(SCOPE + name),
    );
  });

  test("has types that tsc and Deno accept", async () => {
    const host = name === "net" ? ["--types", "node"] : [];
    expect(await typeCheck(projects.Node, program, ...host)).toBe("");
    expect(await run(projects.Deno, "deno", "check", program)).toBe("");
  });

  if (name !== "net") return;

  test("makes an executable of https-bun.ts with `bun build --compile`", async (context) => {
    const build = ["bun", "build", "--compile", "--outfile"];
    const answer = await askCompiled(context, projects.Bun, "https-bun.ts", build);
    expect(answer).toMatch(/^HTTP\/1.1 200 .*Hello over TLS 1.3/s);
  });

  const compile = ["deno", "compile", "--allow-net=127.0.0.1", "--allow-read=certs", "--output"];

  test("is checked and embedded whole by `deno compile`", async () => {
    // With `deno` in the place of `denort`, the executable is written but cannot run.
    const deno = await run(projects.Deno, "deno", "eval", "console.log(Deno.execPath())");
    const standIn = ["env", `DENORT_BIN=${deno}`, deno, ...compile.slice(1)];
    const folder = await compileExample(projects.Deno, "mutual-tls-deno.ts", standIn);
    const executable = readFileSync(join(folder, "compiled"));
    for (const each of withDependencies(SCOPE + name)) {
      const entry = readFileSync(join(projects.Node, "node_modules", each, "dist/index.js"));
      expect(executable.includes(entry), each).toBe(true);
    }
  });

  test("makes an executable of mutual-tls-deno.ts with `deno compile`", async (context) => {
    const { DENORT_BIN, TINSEL_DOWNLOAD_DENORT } = process.env;
    if (!DENORT_BIN && !TINSEL_DOWNLOAD_DENORT) {
      context.skip(
        "denort is not on npm: set DENORT_BIN, or TINSEL_DOWNLOAD_DENORT=1 to let Deno get it",
      );
    }
    const answer = await askCompiled(context, projects.Deno, "mutual-tls-deno.ts", compile);
    expect(answer).toBe("Hello, CN=server, from wasm\n");
  });
});
