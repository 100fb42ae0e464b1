// What is in each tarball.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { root } from "@tinsel/workspace/workspaces";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, test } from "vitest";
import { entriesOf, published } from "../src/published.ts";
import { run } from "./support/programs.ts";
import { rootTarball, tarballs } from "./support/project.ts";

function filesAt(folder, path) {
  if (statSync(join(root, folder, path)).isFile()) return [path];
  return readdirSync(join(root, folder, path)).flatMap((name) =>
    filesAt(folder, `${path}/${name}`),
  );
}

/** The packages are ES modules only, and older resolution knows nothing of `exports`. */
const matters = ({ resolutionKind, resolutionOption }) =>
  !["node10", "node16-cjs"].includes(resolutionKind ?? resolutionOption);

describe.for(tarballs.map((each) => [each.manifest.name, each]))("%s", ([, tarball]) => {
  const { folder, manifest, file, paths } = tarball;

  test("has a README, the licence and all of its files", () => {
    const files = manifest.files.flatMap((path) => filesAt(folder, path));
    expect(paths.toSorted()).toEqual(["LICENSE", "README.md", "package.json", ...files].sort());
  });

  test("has the common version, licence and fields", () => {
    expect(manifest).toMatchObject({
      version: rootTarball.manifest.version,
      description: expect.any(String),
      license: "Apache-2.0",
      type: "module",
      sideEffects: tarball === rootTarball ? ["./dist/main.js"] : false,
      engines: { node: expect.any(String) },
    });
  });

  test("passes publint", async () => {
    const pack = { tarball: new Uint8Array(readFileSync(file)).buffer };
    const { messages, pkg } = await publint({ pack, level: "warning" });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test("passes arethetypeswrong", async () => {
    const includeEntrypoints =
      tarball === rootTarball
        ? published()
            .flatMap(entriesOf)
            .map(({ path }) => `./${path}`)
        : [];
    const contents = createPackageFromTarballData(new Uint8Array(readFileSync(file)));
    const { types, problems } = await checkPackage(contents, { includeEntrypoints });
    expect(types).toEqual({ kind: "included" });
    expect(problems.filter(matters)).toEqual([]);
  });
});

test("the public API is as the committed reports say", async () => {
  const compare = run(root, "bun", "tools/release/src/api.ts");
  await expect(compare).resolves.toBe("");
});
