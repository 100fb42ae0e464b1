import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Manifest, root, type Workspace, workspaces } from "@tinsel/workspace/workspaces";

export const SCOPE = "@tinsel/";

/** Something that a user can import. */
export interface Entry {
  /** `@tinsel/x509/fs` */
  readonly specifier: string;
  /** `x509/fs`, which follows `tinsel/` in the root package. */
  readonly path: string;
  /** Its declarations, once built. */
  readonly types: string;
}

/** The workspaces that go to npm. */
export const published = (): Workspace[] =>
  workspaces().filter(({ manifest }) => !manifest.private);

/** The manifest of the root package, `tinsel`. */
export const rootManifest = (): Manifest =>
  JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The modules that a workspace exports. */
export function entriesOf({ folder, manifest }: Workspace): Entry[] {
  return Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) => {
    if (subpath.endsWith(".json")) return [];
    const specifier = manifest.name + subpath.slice(1);
    const { types } = target as { types?: string };
    if (!types) throw new Error(`${folder}/package.json gives no "types" for ${specifier}.`);
    return { specifier, path: specifier.slice(SCOPE.length), types: join(root, folder, types) };
  });
}

/** What the published workspaces need from others, as `[name, version]`, by name. */
export function outsideDependencies(): [string, string][] {
  return published()
    .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
    .filter(([name]) => !name.startsWith(SCOPE))
    .sort();
}
