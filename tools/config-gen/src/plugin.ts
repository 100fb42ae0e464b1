// Applies an option file inside the user's own bundler. The packages are specialised first, by the
// generator's bundler, since esbuild and Bun keep code that only a false flag refers to.
import { resolve } from "node:path";
import { createUnplugin, type UnpluginInstance } from "unplugin";
import { checkTarget } from "./build/build.ts";
import { bundle } from "./build/bundle.ts";
import { isOpen, membersOf } from "./build/entry.ts";
import { library } from "./build/library.ts";
import { readConfig } from "./config.ts";
import { formatDiagnostic } from "./diagnostics.ts";
import { flagsModule, flagsOf, type Target } from "./flags.ts";
import type { ConfigInput } from "./read/read.ts";
import { statusWarnings } from "./status.ts";

/** The option file that a plugin applies. */
export interface PluginOptions extends ConfigInput {
  /** By default `"bun"`. */
  readonly target?: Target;
}

const LIBRARY = "@tinsel/configured";
const PREFIX = "tinsel-virtual/";

/** The code of each `@tinsel/` import, with only the exports that the options turn on. */
async function specialise(options: PluginOptions): Promise<Map<string, string>> {
  const target = checkTarget(options.target);
  const config = await readConfig(options);
  const flags = flagsOf(config, target);
  for (const warning of [...config.warnings, ...statusWarnings(config, flags)]) {
    console.warn(formatDiagnostic(warning, "warning: "));
  }
  const modules = new Map([["@tinsel/config", flagsModule(flags)]]);
  let entry = "";
  for (const each of library()) {
    for (const subpath of Object.keys(each.gates.exports))
      modules.set(each.name + subpath.slice(1), "export {};\n");
    for (const { name, from, gates } of membersOf(each, target)) {
      // Drivers from outside the library use what is gated "0".
      if (!gates.every((gate) => gate === "0" || isOpen(gate, flags))) continue;
      const alias = `${from.replace(/\W/g, "_")}$${name}`;
      entry += `export { ${name} as ${alias} } from "${from}";\n`;
      modules.set(from, `${modules.get(from)}export { ${alias} as ${name} } from "${LIBRARY}";\n`);
    }
  }
  const { code } = await bundle(
    { entry, flags, target },
    {
      minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
      comments: { annotation: true, jsdoc: false },
    },
  );
  return modules.set(LIBRARY, code);
}

/** `tinsel.bun(options)`, `tinsel.esbuild(options)`, `tinsel.vite(options)` and `tinsel.rollup(options)`. */
export const tinsel: UnpluginInstance<PluginOptions, false> = createUnplugin(
  (options: PluginOptions) => {
    let modules: Promise<Map<string, string>> | undefined;
    const current = (): Promise<Map<string, string>> => {
      modules ??= specialise(options);
      return modules;
    };
    return {
      name: "tinsel",
      enforce: "pre",
      buildStart() {
        modules = undefined;
      },
      resolveId: {
        filter: { id: /^@tinsel\// },
        handler: async (id) => ((await current()).has(id) ? `${PREFIX}${id}.js` : undefined),
      },
      load: {
        filter: { id: new RegExp(`^${PREFIX}`) },
        async handler(id) {
          this.addWatchFile(resolve(options.file));
          return (await current()).get(id.slice(PREFIX.length, -".js".length));
        },
      },
    };
  },
);
