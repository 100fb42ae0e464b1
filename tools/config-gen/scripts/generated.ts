// The committed files that come from the catalogue. `npm run update` writes them.
import { fileURLToPath } from "node:url";
import { catalogue, foreignOptions, sections } from "@tinsel/config/catalogue";
import { readConfig } from "../src/config.ts";
import { factsOf } from "../src/explain.ts";
import { flagLiteral, flagsOf } from "../src/flags.ts";

const TYPES = {
  toggle: "boolean",
  number: "number",
  suites: "readonly number[] | undefined",
  text: "never",
};
const WIDTH = 100;

const inRepository = (path: string): string =>
  fileURLToPath(new URL(`../../../${path}`, import.meta.url));

async function flagsSource(): Promise<string> {
  const flags = flagsOf(await readConfig({ file: inRepository("configs/full.h") }));
  const constants = [...flags].map(([name, flag]) => {
    const {
      about = `Whether PSA has ${name.replace("MBEDTLS_PSA_BUILTIN_", "")} without a driver.`,
      kind = "toggle",
    } = catalogue.get(name) ?? {};
    const declaration = `export const ${name}: ${TYPES[kind]} =`;
    const value = `${flagLiteral(flag)};`;
    return `/** ${about} */\n${declaration}${declaration.length + value.length < WIDTH ? " " : "\n  "}${value}\n`;
  });
  return `// Generated from the catalogue and configs/full.h by \`npm run update -w tools/config-gen\`.\n\n${constants.join("")}`;
}

const inCode = (text: string): string =>
  text.replace(/(?<!`)\b(MBEDTLS|PSA_WANT|TINSEL)_\w*(=\d)?/g, "`$&`").replace(/\*/g, "\\*");

function optionReference(): string {
  const lists = Object.entries(sections).map(([title, options]) => {
    const items = Object.entries(options).map(([name, option]) => {
      const facts = Object.entries(factsOf(name, option)).map(
        ([heading, text]) => `  - ${heading}: ${inCode(text)}\n`,
      );
      return `- **\`${name}\`**${option.stock ? " (stock)" : ""}: ${inCode(option.about)}\n${facts.join("")}`;
    });
    return `## ${title}\n\n${items.join("")}`;
  });
  const foreign = [...foreignOptions].map(
    ([name, { from, fate }]) => `- **\`${name}\`** (${from}): ${inCode(fate)}\n`,
  );
  return `# Options

<!-- Generated from the catalogue by \`npm run update -w tools/config-gen\`. -->

Every option of Mbed TLS 3.6, and Tinsel's own. [Configuration](configuration.md) says how to use them.

An option changes what a build holds or does, unless it is marked **Met by design** or **Only for C**.
\`tinsel config --explain OPTION\` also names the packages that act on it, and \`tinsel config FILE\` warns
of any option that none does. Those marked (stock) are on in Mbed TLS's stock files.

Without \`MBEDTLS_PSA_CRYPTO_CONFIG\`, PSA has a mechanism when its **Offered with** holds. With it, a
wanted mechanism turns on the modules that it is **Built from**, unless \`MBEDTLS_PSA_ACCEL_\` and its
name say that a driver provides it.

${lists.join("\n")}
## Options from other versions and ports

These have no effect. Those of 2.x and 4.x get a warning.

${foreign.join("")}`;
}

/** The content of each generated file, by its path. */
export async function generatedFiles(): Promise<Record<string, string>> {
  return {
    [inRepository("packages/config/src/flags.ts")]: await flagsSource(),
    [inRepository("docs/options.md")]: optionReference(),
  };
}
