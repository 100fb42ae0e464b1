// A user's project, outside the checkout.
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@tinsel/workspace/workspaces";
import { inject } from "vitest";
import { run } from "./programs.ts";

export const { folder: scratch, tarballs, registry, credentials } = inject("release");

export const rootTarball = tarballs.find(({ manifest }) => manifest.name === "tinsel");

/** What the programs should make of "abc". */
export const DIGEST = createHash("sha3-256").update("abc").digest("hex");

/** A folder with the programs, their credentials and nothing installed. */
export function newProject(scopeRegistry = registry) {
  const folder = mkdtempSync(join(scratch, "project-"));
  const write = (file, text) => writeFileSync(join(folder, file), text);
  cpSync(join(root, "tools/release/programs"), folder, { recursive: true });
  write("package.json", JSON.stringify({ private: true, type: "module" }));
  write(".npmrc", `@tinsel:registry=${scopeRegistry}/\naudit=false\nfund=false\n`);
  for (const [name, pem] of Object.entries(credentials)) write(`${name}.pem`, pem);
  const constant = ([name, pem]) => `export const ${name} = ${JSON.stringify(pem)};\n`;
  write("credentials.js", Object.entries(credentials).map(constant).join(""));
  return folder;
}

/** A project for which no `@tinsel` package is published. */
export const newBareProject = () => newProject(`${registry}/empty`);

/** Type-checks a file, and all the declarations that it leads to, as a strict project would. */
export function typeCheck(project, file, ...flags) {
  return run(
    ...[project, "tsc", file, "--noEmit", "--strict", "--allowJs"],
    ...[
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--typeRoots",
      join(root, "node_modules/@types"),
    ],
    ...flags,
  );
}
