import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toHex } from "@tinsel/core";
import { expect, test } from "vitest";
import { needProgram, root, run, scratchFolder } from "../../../tools/workspace/src/testing.ts";

test.for([
  ["md", "sha256", "sha256"],
  ["sha3", "sha3_256", "sha3-256"],
])(
  "@tinsel/%s's %s bundles to under 10 KB with its kernel",
  async ([folder, name, reference], context) => {
    const entry = `export { ${name} } from ${JSON.stringify(join(root, "packages", folder, "src/index.ts"))};`;
    const options = ["--bundle", "--minify", "--format=esm", "--conditions=tinsel-source"];
    const code = run(needProgram(context, "esbuild"), options, entry);
    expect(code.length).toBeLessThan(10_000);

    const file = join(scratchFolder(context), "bundle.mjs");
    writeFileSync(file, code);
    const hash = (await import(pathToFileURL(file).href))[name];
    expect(hash.create().engine).toBe("wasm");
    expect(toHex(hash("abc"))).toBe(createHash(reference).update("abc").digest("hex"));
  },
);
