import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, TinselError } from "@tinsel/core";
import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { parseDataFile } from "../src/data-file.ts";
import { evaluate } from "../src/expression.ts";
import { runFile } from "../src/run.ts";

const suite = {
  functions: {
    reverse: (c) => c.equal(c.bytes(0).reverse(), c.bytes(1)),
    pair: (c) =>
      c.status(c.int(0), () =>
        fail("MBEDTLS_ERR_HIGH", "", new TinselError("MBEDTLS_ERR_LOW", "")),
      ),
    succeed: (c) => c.status(c.int(0), () => 1),
  },
  skip: [{ reason: "a null pointer", functions: ["reverse"], when: (c) => c.raw(0) === "NULL" }],
};

test.for([
  ['reverse:"0102":"0201"', "passed"],
  ['reverse:"0102":"0202"', "failed"],
  ['reverse:"0102":"020100"', "failed"],
  ['reverse:NULL:""', "skipped"],
  ["pair:MBEDTLS_ERR_HIGH + MBEDTLS_ERR_LOW", "passed"],
  ["pair:MBEDTLS_ERR_HIGH", "failed"],
  ["pair:MBEDTLS_ERR_LOW", "failed"],
  ["pair:0", "failed"],
  ["succeed:0", "passed"],
  ["succeed:MBEDTLS_ERR_LOW", "failed"],
  ["unheard_of:0", "failed"],
  ["toString:0", "failed"],
  ["", "failed"],
  ["depends_on:MBEDTLS_MD_CAN_SHA256:MBEDTLS_MPI_MAX_SIZE>=1024\nsucceed:0", "passed"],
  ["depends_on:!MBEDTLS_AES_C\nsucceed:0", "skipped"],
  ["depends_on:!MBEDTLS_AES_C:MBEDTLS_MISSPELT\nsucceed:0", "failed"],
])("%j is %s", async ([lines, expected], context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "constants.tsv"), "MBEDTLS_ERR_HIGH\t-8192\nMBEDTLS_ERR_LOW\t-96\n");
  writeFileSync(join(folder, "sample.data"), `Title\n${lines}\n`);
  const outcomes = await Array.fromAsync(runFile(join(folder, "sample.data"), { suite }));
  expect(outcomes.map(({ result }) => result)).toEqual([expected]);
});

test("undoes escapes and passes over comments", () => {
  expect(parseDataFile('# note\n\nTitle\n# note\nf:"a\\:b\\n\\\\":2\n')).toEqual([
    { title: "Title", line: 3, dependsOn: [], name: "f", fields: ['"a:b\n\\"', "2"] },
  ]);
});

test("evaluates as C does", () => {
  const lookup = (name) => ({ N: 7, TWICE: (n) => 2 * n })[name];
  expect(evaluate("1 | 2 + TWICE(N - 4) * (9 / 2) << 1", lookup)).toBe(53n);
  expect(evaluate("0xffffffffffffffffULL - 010", lookup)).toBe(2n ** 64n - 9n);
  expect(() => evaluate("1 2", lookup)).toThrow("Cannot read");
});
