// Fails on an import that goes against the layers of docs/architecture.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { specifiersIn, violation } from "./layers.ts";
import { root, sourcesOf, workspaces } from "./workspaces.ts";

const all = workspaces();
let checked = 0;
for (const workspace of all) {
  for (const file of sourcesOf(workspace)) {
    for (const specifier of specifiersIn(readFileSync(join(root, file), "utf8"))) {
      checked++;
      const reason = violation(workspace, file, specifier, all);
      if (!reason) continue;
      console.error(`${file}: cannot import "${specifier}": ${reason}.`);
      process.exitCode = 1;
    }
  }
}
console.log(`Checked ${checked} imports against the layers.`);
