// The root package from a git URL, which npm clones and builds. This checks the last commit.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "@tinsel/workspace/workspaces";
import { beforeAll } from "vitest";
import { run } from "./support/programs.ts";
import { newBareProject } from "./support/project.ts";
import { testRootPackage } from "./support/root-package.ts";

const project = newBareProject();

beforeAll(async () => {
  const commit = await run(root, "git", "rev-parse", "HEAD");
  const url = `git+${pathToFileURL(resolve(root))}#${commit}`;
  await run(project, "npm", "install", "--prefer-offline", url);
});

testRootPackage(project, ["Node"]);
