// Runs one suite on the runtime that started this file, and prints each row as a line of JSON.
import { measure } from "./measure.ts";
import type { Suite } from "./suite.ts";

const [name, filter, rounds] = process.argv.slice(2);
const suite: Suite = (await import(`./suites/${name}.ts`)).default;

for (const comparison of suite()) {
  if (!new RegExp(filter, "i").test(`${name}: ${comparison.name}`)) continue;
  console.log(JSON.stringify(await measure(name, comparison, Number(rounds))));
}
