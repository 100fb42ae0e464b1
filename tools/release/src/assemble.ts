// The last step of a build: finishes each package, and makes the root package's dist.
//
// The root package must install from git with no @tinsel package on npm, so it carries them all in
// dist/node_modules, where they find each other as they would in any project. `bundleDependencies`
// would also pack their outside dependencies, and Rolldown's native code is for one platform.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, type Workspace } from "@tinsel/workspace/workspaces";
import { entriesOf, published } from "./published.ts";

const dist = join(root, "dist");

function write(file: string, text: string, mode?: number): void {
  mkdirSync(dirname(join(dist, file)), { recursive: true });
  writeFileSync(join(dist, file), text, { mode });
}

/** A module that only re-exports is its own declaration. */
function writeModule(name: string, lines: readonly string[]): void {
  for (const extension of ["js", "d.ts"]) write(`${name}.${extension}`, `${lines.join("\n")}\n`);
}

const everythingOf = (specifier: string): string => `export * from "${specifier}";`;

/** Adds the licence, and the types of `using`, which a project that targets ES2022 lacks. */
function finish(workspace: Workspace): void {
  cpSync(join(root, "LICENSE"), join(root, workspace.folder, "LICENSE"));
  const reference = '/// <reference lib="esnext.disposable" />\n';
  for (const { types } of entriesOf(workspace)) {
    writeFileSync(types, reference + readFileSync(types, "utf8").replace(reference, ""));
  }
}

function carry({ folder, manifest }: Workspace): void {
  for (const file of ["package.json", "LICENSE", ...(manifest.files ?? [])]) {
    const copy = join(dist, "node_modules", manifest.name, file);
    cpSync(join(root, folder, file), copy, { recursive: true });
  }
}

/** The line of the index that gives a package the name, and the subpaths, that it has in a build. */
function writeNamespace({ folder, manifest }: Workspace): string[] {
  const file = join(root, folder, "gates.json");
  if (!existsSync(file)) return [];
  const { namespace } = JSON.parse(readFileSync(file, "utf8"));
  const parts = [manifest.name, ...(manifest.exports?.["./fs"] ? [`${manifest.name}/fs`] : [])];
  writeModule(`namespaces/${namespace}`, parts.map(everythingOf));
  return [`export * as ${namespace} from "./namespaces/${namespace}.js";`];
}

const packages = published();
rmSync(dist, { recursive: true, force: true });
for (const each of packages) {
  finish(each);
  carry(each);
  for (const { path, specifier } of entriesOf(each)) {
    writeModule(`packages/${path}`, [everythingOf(specifier)]);
  }
}
writeModule("index", [
  ...packages.flatMap(writeNamespace),
  'export { TinselError } from "@tinsel/core";',
]);
write("main.js", '#!/usr/bin/env node\nimport "./node_modules/@tinsel/cli/dist/main.js";\n', 0o755);
