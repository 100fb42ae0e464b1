// Changesets sees only workspaces. This gives the root package their version and their dependencies.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@tinsel/workspace/workspaces";
import { outsideDependencies, published, rootManifest } from "./published.ts";

const manifest = {
  ...rootManifest(),
  version: published()[0].manifest.version,
  dependencies: Object.fromEntries(outsideDependencies()),
};
writeFileSync(join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
