import { readFileSync } from "node:fs";
import { capabilities, catalogue, ciphersuiteIds, conflicts } from "@tinsel/config/catalogue";
import { describe, expect, test } from "vitest";
import { generatedFiles } from "../scripts/generated.ts";
import { optionsIn } from "../src/check/conditions.ts";
import { isKnown } from "../src/check/names.ts";
import { suiteId } from "../src/check/suites.ts";
import { explain, flagsOf } from "../src/index.ts";
import { isUnimplemented, readersOf, statusWarnings } from "../src/status.ts";
import { defines, linesOf, messages, read } from "./helpers.ts";

describe("the catalogue", () => {
  test("has Mbed TLS's 432 options, on or off as in the stock files", (context) => {
    const rows = linesOf(context, "mbedtls-3.6/options.tsv")
      .slice(1)
      .map((line) => line.split("\t").slice(0, 2).join());
    const own = [...catalogue]
      .filter(([name]) => !name.startsWith("TINSEL_"))
      .map(([name, { stock }]) => `${name},${stock ? "on" : "off"}`);
    expect(own.sort()).toEqual(rows.sort());
  });

  test("has Mbed TLS's 190 suites", (context) => {
    const rows = linesOf(context, "mbedtls-3.6/ciphersuites.tsv")
      .slice(1)
      .map((line) => line.split("\t"));
    expect(rows.map(([name]) => suiteId(name))).toEqual(
      rows.map(([, id]) => Number.parseInt(id, 16)),
    );
    expect(Object.keys(ciphersuiteIds)).toHaveLength(rows.length);
  });

  test("refers only to options that exist", () => {
    const text = JSON.stringify([
      [...catalogue.values()],
      capabilities,
      conflicts.map(([condition]) => condition),
    ]);
    const names = optionsIn(
      text.match(/\b(MBEDTLS|PSA_WANT|TINSEL|HAS|TLS_HAS)_\w+[^_\W]\b/g).join(" "),
    );
    expect(names.length).toBeGreaterThan(200);
    expect(
      names.filter(
        (name) =>
          !isKnown(name.replace("MBEDTLS_PSA_BUILTIN_", "PSA_WANT_")) && !/^MBEDTLS_MD_/.test(name),
      ),
    ).toEqual([]);
  });

  test("is what flags.ts and docs/options.md were generated from (npm run update)", async () => {
    for (const [path, content] of Object.entries(await generatedFiles()))
      expect([path, readFileSync(path, "utf8") === content]).toEqual([path, true]);
  });

  test("has no option that nothing implements", () => {
    expect([...catalogue.keys()].filter(isUnimplemented)).toEqual([]);
  });

  test("says of no option that code reads that it has no need to", () => {
    const unread = [...catalogue].filter(([, { byDesign, onlyC }]) => byDesign || onlyC);
    expect(unread.map(([name]) => name).filter((name) => readersOf(name).length > 0)).toEqual([]);
  });

  test("would warn of an option that nothing implements", async (context) => {
    (catalogue as Map<string, unknown>).set("MBEDTLS_NEW_C", { about: "New." });
    context.onTestFinished(() => (catalogue as Map<string, unknown>).delete("MBEDTLS_NEW_C"));
    const config = await read(context, defines("NEW_C SHA256_C PADLOCK_C"));
    expect(messages(statusWarnings(config, flagsOf(config)))).toMatch(
      /not implemented yet.*: MBEDTLS_NEW_C\.$/,
    );
  });

  test("explains an option, with or without its prefix", () => {
    expect(explain("gcm_c").facts).toMatchObject({
      Needs: "MBEDTLS_AES_C, MBEDTLS_ARIA_C or MBEDTLS_CAMELLIA_C",
      "Takes effect in": expect.stringContaining("@tinsel/cipher"),
    });
    expect(explain("MBEDTLS_DES_C").facts.Excludes).toBe("MBEDTLS_BLOCK_CIPHER_NO_DECRYPT");
    expect(explain("MBEDTLS_ARC4_C").about).toContain("Mbed TLS 2.x");
    expect(() => explain("MBEDTLS_GMC_C")).toThrow("Did you mean MBEDTLS_GCM_C?");
  });
});
