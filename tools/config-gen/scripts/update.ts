import { renameSync, writeFileSync } from "node:fs";
import { generatedFiles } from "./generated.ts";

// Every package imports the flags, so the file is never left half written.
for (const [path, content] of Object.entries(await generatedFiles())) {
  writeFileSync(`${path}.part`, content);
  renameSync(`${path}.part`, path);
}
