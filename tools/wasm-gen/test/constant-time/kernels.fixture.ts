// Runs in a process of its own, since every kernel must be instrumented before its first use.
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, workspaces } from "../../../workspace/src/workspaces.ts";
import { Tracer } from "../../src/trace/tracer.ts";
import { scenarios } from "./scenarios.ts";
import { secretSources } from "./secrets.ts";

const tracer = new Tracer();
const kernels = {};
for (const { folder } of workspaces()) {
  if (!existsSync(join(root, folder, "kernels"))) continue;
  const generated = join(root, folder, "src/generated");
  for (const file of readdirSync(generated)) {
    const name = `${basename(folder)}/${basename(file, ".ts")}`;
    const { kernel } = await import(pathToFileURL(join(generated, file)).href);
    const instance = tracer.adopt(name, kernel);
    kernels[name] = { ...instance, initialHeap: instance.heap.slice() };
  }
}

const problems = [];
for (const [name, scenario] of scenarios(kernels)) {
  problems.push(...tracer.compare(scenario, secretSources()).map((what) => `${name}: ${what}`));
}
console.log(JSON.stringify({ kernels: Object.keys(kernels), problems, untaken: tracer.untaken() }));
