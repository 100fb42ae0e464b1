// The root package from its tarball, with no @tinsel package published.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runInChromium } from "./support/browser.ts";
import { run, runtimes } from "./support/programs.ts";
import { DIGEST, newBareProject, rootTarball, typeCheck } from "./support/project.ts";
import { COMMAND, CONFIGS, testRootPackage, writeImports } from "./support/root-package.ts";

describe("installed by npm", () => {
  const project = newBareProject();
  beforeAll(() => run(project, "npm", "install", "--prefer-offline", rootTarball.file));

  testRootPackage(project);

  test.for(["Bun", "Deno"])("runs the README's example on %s", async (name) => {
    const readme = readFileSync(join(project, "node_modules/tinsel/README.md"), "utf8");
    writeFileSync(join(project, "first.ts"), /^```ts\n(.*?)^```/ms.exec(readme)[1]);
    expect(await run(project, ...runtimes[name], "first.ts")).toBe("21.5");
  });

  test("has types for the index and every subpath", async () => {
    // Unplugin's declarations import bundlers that a project need not have.
    const flags = [writeImports(project), "--checkJs", "--types", "node", "--skipLibCheck"];
    expect(await typeCheck(project, "root.js", ...flags)).toBe("");
  });

  test("makes a browser build that hashes, verifies and runs TLS in Chromium", async (context) => {
    await run(project, COMMAND, "build", `${CONFIGS}/full.h`, "--target", "browser", "-o", ".");
    expect(await runInChromium(context, project)).toEqual({
      digest: DIGEST,
      engine: "wasm",
      verdicts: [true, false],
      echo: "through the tunnel",
    });
  });
});

describe("installed by Bun", () => {
  const project = newBareProject();
  beforeAll(() => run(project, "bun", "add", rootTarball.file));

  testRootPackage(project, ["Bun"]);
});
