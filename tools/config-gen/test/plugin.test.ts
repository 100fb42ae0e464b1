import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { tinsel } from "../src/plugin.ts";
import { defines, writeFiles } from "./helpers.ts";

const bundlers = {
  async esbuild(input, options) {
    const { build } = await import("esbuild");
    const { outputFiles } = await build({
      entryPoints: [input],
      bundle: true,
      format: "esm",
      write: false,
      logLevel: "silent",
      plugins: [tinsel.esbuild(options)],
    });
    return outputFiles[0].text;
  },
  async rollup(input, options) {
    const { rollup } = await import("rollup");
    return (await (await rollup({ input, plugins: [tinsel.rollup(options)] })).generate({}))
      .output[0].code;
  },
  async vite(entry, options) {
    const { build } = await import("vite");
    const lib = { entry, formats: ["es"] };
    const [{ output }] = await build({
      root: dirname(entry),
      configFile: false,
      logLevel: "silent",
      build: { lib, write: false },
      plugins: [tinsel.vite(options)],
    });
    return output[0].code;
  },
  async bun(input, options) {
    const { outputs } = await Bun.build({ entrypoints: [input], plugins: [tinsel.bun(options)] });
    return outputs[0].text();
  },
};

describe.for(Object.entries(bundlers))("in %s", ([name, bundle]) => {
  const project = (context, app) => {
    if (name === "bun" && !("Bun" in globalThis)) context.skip("This is not Bun");
    const input = writeFiles(context, {
      "app.js": app,
      "options.h": defines("MD_C SHA256_C AES_C CCM_C"),
    });
    return [input, { file: join(dirname(input), "options.h"), target: "browser" }];
  };

  test("the packages have what the file turns on, and the rest is gone", async (context) => {
    const [input, options] = project(
      context,
      'import { hashes } from "@tinsel/md";\nexport const names = hashes().map((hash) => hash.hashName);',
    );
    const path = join(dirname(input), "out.mjs");
    writeFileSync(path, await bundle(input, options));
    expect((await import(pathToFileURL(path).href)).names).toEqual(["SHA256"]);
    expect(readFileSync(path, "utf8")).not.toMatch(/SHA512|WebAssembly|CCM_BAD_INPUT/);
  });

  test("importing what is off fails the build", async (context) => {
    const failure = await bundle(...project(context, 'export { sha512 } from "@tinsel/md";')).catch(
      (error) => error,
    );
    expect([failure, ...(failure.errors ?? [])].map(({ message }) => message).join()).toContain(
      "sha512",
    );
  });
});
