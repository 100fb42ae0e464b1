// Stands in for a JavaScript engine on the chip: QuickJS, with the model bound where ESP-IDF would be.
import { readFileSync } from "node:fs";
import type { Esp32Hal, Flash } from "@tinsel/driver-esp32";
import { getQuickJS } from "quickjs-emscripten";

export interface Board {
  readonly hal: Esp32Hal;
  readonly flash: Readonly<Record<string, Flash>>;
  readonly socket: { write(bytes: Uint8Array): void };
}

export interface Firmware extends Disposable {
  /** Calls a method of the firmware's connection. */
  deliver(method: "receive" | "receiveEnd", bytes?: Uint8Array): void;
  state(): string;
}

// Calls cross as JSON, in which an array of numbers stands for bytes. A real binding passes pointers.
const bridge = (board: Board): string => `
  const plain = (value) => (value instanceof Uint8Array ? [...value] : value);
  const bound = (...path) => (...args) => {
    const answer = JSON.parse(native(JSON.stringify([path, args.map(plain)])));
    return answer && new Uint8Array(answer);
  };
  const bindAll = (names, ...path) =>
    Object.fromEntries(names.map((name) => [name, bound(...path, name)]));
  const sizes = ${JSON.stringify(Object.fromEntries(Object.entries(board.flash).map(([name, { size }]) => [name, size])))};
  export const hal = {
    chip: ${JSON.stringify(board.hal.chip)},
    ...bindAll(${JSON.stringify(HAL_CALLS)}, "hal"),
  };
  export const partition = (name) => ({
    size: sizes[name],
    ...bindAll(["read", "write", "erase"], "flash", name),
  });
  export const socket = bindAll(["write"], "socket");
  export const console = bindAll(["log"], "console");`;

const HAL_CALLS: readonly (keyof Esp32Hal)[] = [
  "fillRandom",
  "aesEcb",
  "aesCbc",
  "aesGcm",
  "shaBlocks",
  "mpiExpMod",
  "eccMultiply",
  "hmacCalculate",
  "dsSign",
  "ecdsaSign",
  "ecdsaPublicKey",
];

function answer(board: Board, request: string): string {
  const [path, args]: [string[], unknown[]] = JSON.parse(request);
  const call = path.reduce<object>((owner, name) => Reflect.get(owner, name), {
    ...board,
    console,
  });
  const values = args.map((it) => (Array.isArray(it) ? new Uint8Array(it) : (it ?? undefined)));
  const result = Reflect.apply(call as () => unknown, undefined, values);
  return JSON.stringify(result instanceof Uint8Array ? [...result] : null);
}

/** Starts firmware.js on this build. */
export async function boot(build: string, board: Board): Promise<Firmware> {
  const modules: Record<string, string> = {
    tinsel: readFileSync(build, "utf8"),
    firmware: readFileSync(new URL("firmware.js", import.meta.url), "utf8"),
    board: bridge(board),
  };
  const context = (await getQuickJS()).newContext();
  context.runtime.setModuleLoader((name) => modules[name]);
  using native = context.newFunction("native", (request) =>
    context.newString(answer(board, context.getString(request))),
  );
  context.setProp(context.global, "native", native);
  function evaluate(code: string, type: "global" | "module" = "global"): unknown {
    using result = context.unwrapResult(context.evalCode(code, "main.js", { type }));
    return type === "global" && context.dump(result);
  }
  evaluate('import { connection } from "firmware"; globalThis.connection = connection;', "module");
  return {
    deliver: (method, bytes) =>
      void evaluate(`connection.${method}(new Uint8Array([${bytes?.join() ?? ""}]))`),
    state: () => String(evaluate("connection.state")),
    [Symbol.dispose]: () => context.dispose(),
  };
}
