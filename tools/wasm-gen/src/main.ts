// Run in a package's folder: turns each kernels/NAME.kernel.ts into src/generated/NAME.ts.
// A default export that is a record of kernels gives one file for each key instead.
// Arguments, if any, name the generators to run.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { assemble } from "./assemble.ts";
import { embed } from "./embed.ts";
import { KernelModule } from "./module.ts";

const SUFFIX = ".kernel.ts";
const wanted = process.argv.slice(2);
const generators = (existsSync("kernels") ? readdirSync("kernels") : [])
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .filter((name) => wanted.length === 0 || wanted.includes(name));

mkdirSync("src/generated", { recursive: true });
for (const generator of generators) {
  const source = `kernels/${generator}${SUFFIX}`;
  const made: KernelModule | Record<string, KernelModule> = (await import(resolve(source))).default;
  const kernels = made instanceof KernelModule ? { [generator]: made } : made;
  for (const [name, kernel] of Object.entries(kernels)) {
    const binary = assemble(kernel);
    writeFileSync(`src/generated/${name}.ts`, embed(source, kernel, binary));
    console.log(`${name}: ${binary.length} bytes`);
  }
}
