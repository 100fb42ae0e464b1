import { expect, test } from "vitest";
import { specifiersIn, violation } from "../src/layers.ts";
import { workspaces } from "../src/workspaces.ts";

const all = workspaces();
const md = all.find(({ folder }) => folder === "packages/md");

test.each([
  ["hmac.ts", "@tinsel/ssl", /not in a lower layer/],
  ["hmac.ts", "@tinsel/core/src/bytes.ts", /does not export/],
  ["hmac.ts", "../../core/src/bytes.ts", /leaves the package/],
  ["hmac.ts", "@tinsel/bignum", /not among the dependencies/],
  ["hmac.ts", "node:fs", /no host/],
  ["hmac.ts", "commander", /no outside dependencies/],
  ["hmac.ts", "@tinsel/core", /^$/],
  ["fs.ts", "node:fs", /^$/],
])("md's %s importing %s", (file, specifier, reason) => {
  expect(violation(md, `packages/md/src/${file}`, specifier, all) ?? "").toMatch(reason);
});

test("every form of import is seen", () => {
  const source =
    'import type {\n  A,\n} from "a";\nexport * from "b";\nimport "c";\nawait import("d");';
  expect(specifiersIn(source)).toEqual(["a", "b", "c", "d"]);
});
