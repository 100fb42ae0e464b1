// Type-checks the examples and every code block of the manual, and follows its links.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "@tinsel/config-gen";
import { root } from "@tinsel/workspace/workspaces";
import { codeOf, pages } from "./pages.ts";

const folder = join(root, ".tinsel/manual/blocks");
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
// For the blocks that import "../index.ts", as a benchmark does, and "./build/tinsel.js".
writeFileSync(join(folder, "../index.ts"), 'export * from "../../bench/src/index.ts";\n');
await build({ file: join(root, "configs/server.h"), outDir: join(folder, "build") });

// What the example for Deno uses of it. All of Deno's types would clash with Bun's.
writeFileSync(
  join(folder, "deno.d.ts"),
  "declare const Deno: { args: string[]; readFileSync(path: string): Uint8Array };\n",
);

let blocks = 0;
for (const page of pages()) {
  for (const { code, line } of codeOf(page)) {
    // The blank lines make the compiler's line numbers those of the page.
    const name = `${page.path.replaceAll("/", "-")}.${++blocks}.ts`;
    writeFileSync(join(folder, name), `${"\n".repeat(line - 1)}${code}export {};\n`);
  }
  for (const [, target] of page.text.matchAll(/\]\((?![a-z]+:|#)([^)#\s]+)/g)) {
    if (existsSync(join(root, dirname(page.path), target))) continue;
    console.error(`${page.path}: there is no ${target}.`);
    process.exitCode = 1;
  }
}

const project = {
  extends: "../../../tsconfig.json",
  compilerOptions: {
    isolatedDeclarations: false,
    noUnusedLocals: false,
    noUnusedParameters: false,
    // The root package's names for the packages.
    paths: { "tinsel/*": ["../../../packages/*/src/index.ts"] },
  },
  include: ["*.ts", "../../../examples"],
};
writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
const tsc = join(root, "node_modules/.bin/tsc");
if (spawnSync(tsc, ["-p", folder], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
console.log(`Checked ${blocks} code blocks and the examples.`);
