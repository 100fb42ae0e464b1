// Emits the declarations of all packages in one run of tsc, and gives each its own as dist/types.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root, workspaces } from "./workspaces.ts";

const out = mkdtempSync(join(tmpdir(), "tinsel-types-"));
try {
  const flags = ["--noEmit", "false", "--emitDeclarationOnly", "--noCheck"];
  execFileSync(join(root, "node_modules/.bin/tsc"), [...flags, "--rootDir", ".", "--outDir", out], {
    cwd: root,
    stdio: "inherit",
  });
  for (const { folder, manifest } of workspaces()) {
    if (manifest.private) continue;
    const types = join(root, folder, "dist/types");
    rmSync(types, { recursive: true, force: true });
    cpSync(join(out, folder, "src"), types, { recursive: true });
  }
} finally {
  rmSync(out, { recursive: true, force: true });
}
