import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { background, needProgram, root, scratchFolder } from "@tinsel/workspace/testing";
import { workspaces } from "@tinsel/workspace/workspaces";
import { test } from "vitest";
import { codeOf, pages } from "../src/pages.ts";

const [runtime, ...flags] =
  "Deno" in globalThis ? ["deno", "run", "--allow-all", "--no-lock"] : ["bun"];
const all = pages();
/** The command's README shows commands, and that of ssl-redis needs the Redis of its own tests. */
const published = workspaces().filter(
  ({ folder, manifest }) => !manifest.private && !/cli|redis/.test(folder),
);

test.concurrent.for(published.map(({ folder }) => folder))(
  "the example of %s runs",
  async (folder, context) => {
    const [{ code }] = codeOf(all.find(({ path }) => path === `${folder}/README.md`));
    const file = join(root, ".tinsel/readmes", `${folder.replaceAll("/", "-")}.ts`);
    mkdirSync(join(file, ".."), { recursive: true });
    writeFileSync(file, code);
    const example = background(context, [needProgram(context, runtime), ...flags, file], {
      cwd: scratchFolder(context),
    });
    context.expect(await example.status, example.output).toBe(0);
    context.expect(example.output).not.toMatch(/^$|Error/);
  },
);
