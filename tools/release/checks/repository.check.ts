// The lock file, the changesets, and a fresh clone.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@tinsel/workspace/workspaces";
import { expect, test } from "vitest";
import { outsideDependencies, published, rootManifest, SCOPE } from "../src/published.ts";
import { run } from "./support/programs.ts";
import { scratch } from "./support/project.ts";

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

test("the lock file names no registry", () => {
  const { packages } = readJson(root, "package-lock.json");
  expect(Object.values(packages).filter(({ resolved, link }) => resolved && !link)).toEqual([]);
});

test("the root package has the outside dependencies of the packages that it carries", () => {
  const spell = (pairs) => new Set(pairs.map((pair) => pair.join("@")));
  expect(spell(Object.entries(rootManifest().dependencies))).toEqual(spell(outsideDependencies()));
});

test("no published package depends on a private one", () => {
  const names = published().map(({ manifest }) => manifest.name);
  const needed = published().flatMap(({ manifest }) => Object.keys(manifest.dependencies ?? {}));
  expect(needed.filter((name) => name.startsWith(SCOPE) && !names.includes(name))).toEqual([]);
});

test("Bun installs a fresh clone, and Changesets versions its packages together", async () => {
  const clone = join(scratch, "clone");
  await run(scratch, "git", "clone", "--quiet", root, clone);
  await run(clone, "bun", "install");
  expect(existsSync(join(clone, "dist")), "an install builds nothing").toBe(false);
  expect(await run(clone, "node_modules/.bin/deno", "--version")).toMatch(/^deno 2/);

  writeFileSync(
    join(clone, ".changeset/probe.md"),
    '---\n"@tinsel/lms": major\n---\n\nA change.\n',
  );
  await run(clone, "bun", "run", "version-packages");
  const next = `${Number.parseInt(rootManifest().version, 10) + 1}.0.0`;
  for (const folder of [".", ...published().map((each) => each.folder)]) {
    expect(readJson(clone, folder, "package.json").version, folder).toBe(next);
  }
});
