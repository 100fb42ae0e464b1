// Emits the declarations of all packages in one run of tsc, and gives each its own as dist/types.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root, workspaces } from "./workspaces.ts";

const published = workspaces().filter(({ manifest }) => !manifest.private);
const out = mkdtempSync(join(tmpdir(), "tinsel-types-"));
try {
  // Only what is published, so that a slip in a benchmark or a private tool cannot stop an install.
  const project = {
    extends: join(root, "tsconfig.json"),
    compilerOptions: { rootDir: root, outDir: out, typeRoots: [join(root, "node_modules/@types")] },
    include: published.map(({ folder }) => join(root, folder, "src")),
  };
  writeFileSync(join(out, "tsconfig.json"), JSON.stringify(project));
  const flags = ["--project", out, "--noEmit", "false", "--emitDeclarationOnly", "--noCheck"];
  execFileSync(join(root, "node_modules/.bin/tsc"), flags, { stdio: "inherit" });
  for (const { folder } of published) {
    const types = join(root, folder, "dist/types");
    rmSync(types, { recursive: true, force: true });
    cpSync(join(out, folder, "src"), types, { recursive: true });
  }
} finally {
  rmSync(out, { recursive: true, force: true });
}
