import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** Every source file that the package in the working directory names in `exports` or `bin`. */
function entryPoints(): string[] {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const exported = JSON.stringify(manifest.exports ?? {}).match(/\.\/src\/[^"]+\.ts/g) ?? [];
  return [...new Set([...exported, ...(manifest.bin ? ["./src/main.ts"] : [])])];
}

export default defineConfig({
  entry: entryPoints(),
  format: "esm",
  target: "es2022",
  external: [/^bun:/],
  removeNodeProtocol: false,
  tsconfig: `${__dirname}/tsconfig.base.json`,
  // Declarations come from tsc, in a task of their own.
  clean: ["!types/**"],
  silent: true,
});
