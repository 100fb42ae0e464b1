// Writes the API reference of every published package from its TSDoc.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root, workspaces } from "@tinsel/workspace/workspaces";

const OUTPUT = ".tinsel/reference";

const entries = workspaces()
  .filter(({ manifest }) => !manifest.private)
  .flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports ?? {})
      .filter(([subpath]) => subpath !== "./internal")
      .flatMap(([, target]) => JSON.stringify(target).match(/\.\/src\/[^"]+\.ts/)?.[0] ?? [])
      .map((source) => join(folder, source)),
  );

// Deno would warn of each import inside the types of Node and of the bundlers.
const flags = ["--html", "--quiet", "--no-lock", "--name=Tinsel", `--output=${OUTPUT}`];
execFileSync(join(root, "node_modules/.bin/deno"), ["doc", ...flags, ...entries], {
  cwd: root,
  env: { ...process.env, DENO_CONDITIONS: "tinsel-source" },
  stdio: "inherit",
});
console.log(`Open ${OUTPUT}/index.html.`);
