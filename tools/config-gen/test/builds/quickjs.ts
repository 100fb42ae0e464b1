import { readFileSync } from "node:fs";
import { getQuickJS } from "quickjs-emscripten";

/** JavaScript for plain data, in which bytes stay bytes and a function gives a fixed result. */
function literal(value) {
  if (value instanceof Uint8Array) return `new Uint8Array([${value}])`;
  if (typeof value === "function") return `() => ${literal(value())}`;
  if (Array.isArray(value) || typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, each]) => `${key}: ${literal(each)}`)}}`;
}

/** Runs both sides of a connection in QuickJS, which has no WebAssembly and no host's globals. */
export async function exchangeInQuickJs(path, options, memoryLimit) {
  const modules = { tinsel: path, exchange: new URL("./exchange.js", import.meta.url) };
  using runtime = (await getQuickJS()).newRuntime();
  runtime.setMemoryLimit(memoryLimit);
  runtime.setModuleLoader((name) => readFileSync(modules[name], "utf8"));
  // Compiled to WebAssembly, QuickJS does not count the size of every block against its limit, so
  // the memory in use is also added up, every few thousand steps.
  let peak = 0;
  let steps = 0;
  const measure = () => {
    peak = Math.max(peak, Number(/memory used +\d+ +(\d+)/.exec(runtime.dumpMemoryUsage())[1]));
  };
  runtime.setInterruptHandler(() => {
    if (steps++ < 100 || steps % 50 === 0) measure();
    return false;
  });
  using context = runtime.newContext();
  const program = `
    import { core, ssl } from "tinsel";
    import { exchange } from "exchange";
    core.setPlatform({ random: (length) => new Uint8Array(length).map(() => Math.random() * 256) });
    export const outcome = exchange(ssl, ssl, ${literal(options)});`;
  using exports = context.unwrapResult(context.evalCode(program, "main.js", { type: "module" }));
  using outcome = context.getProp(exports, "outcome");
  measure();
  if (peak > memoryLimit) throw new Error(`QuickJS used ${peak} bytes.`);
  return { outcome: context.getString(outcome), peak };
}
