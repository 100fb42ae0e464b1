// A tinsel.config.ts is a program, and is run. It is bundled first, since Node 20 cannot run it.
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { messageOf } from "@tinsel/core";
import { ConfigError, type Log } from "../diagnostics.ts";
import { type Edit, knownEdits } from "./edits.ts";
import { readSource } from "./file.ts";

const HELPER = "\0define-config";
const KEYS = ["extends", "options", "ciphersuites"];

async function load(file: string, text: string): Promise<unknown> {
  const { build } = await import("rolldown");
  const input = resolve(file);
  const { output } = await build({
    input,
    platform: "node",
    write: false,
    logLevel: "silent",
    output: { codeSplitting: false },
    plugins: [
      {
        name: "tinsel-config",
        // The file works even where the generator is not installed beside it.
        resolveId: (id) => (/^(@?tinsel\/config-gen|tinsel\/config)$/.test(id) ? HELPER : null),
        load: (id) =>
          ({ [HELPER]: "export const defineConfig = (config) => config;", [input]: text })[id],
      },
    ],
  });
  const url = `data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`;
  return (await import(url)).default;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Runs a module, and gives what it extends and the edits that it makes. */
export async function readModule(
  file: string,
  log: Log,
): Promise<{ base?: string; edits: Edit[] }> {
  const { text } = readSource(file);
  const refuse = (message: string): never => {
    throw new ConfigError([{ file, message }]);
  };
  const config = await load(file, text).catch((error) =>
    refuse(
      `It cannot be run: ${stripVTControlCharacters(messageOf(error)).replace(/\s+/g, " ").slice(0, 400)}`,
    ),
  );
  if (!isRecord(config))
    return refuse("Its default export must be defineConfig({ options: { ... } }).");
  const { extends: base, options = {}, ciphersuites } = config;
  const stray = Object.keys(config).find((key) => !KEYS.includes(key));
  if (stray !== undefined)
    refuse(`"${stray}" is none of ${KEYS.join(", ")}. Options go under "options".`);
  if (base !== undefined && typeof base !== "string")
    return refuse('"extends" must be a path or "stock".');
  if (!isRecord(options)) return refuse('"options" must be an object.');

  const lines = text.split("\n");
  const placeOf = (name: string) => ({
    file,
    line: lines.findIndex((line) => line.split(/\W+/).includes(name)) + 1 || undefined,
  });
  const edits: Edit[] = [];
  for (const [name, value] of Object.entries(options)) {
    const at = placeOf(name);
    if (typeof value === "boolean") edits.push({ name, value, at });
    else if (typeof value === "number") edits.push({ name, value: `${value}`, at });
    else if (value !== undefined) log.error(at, `${name} must be true, false or a number.`);
  }
  if (ciphersuites !== undefined) {
    if (!Array.isArray(ciphersuites))
      return refuse('"ciphersuites" must be a list of names or ids.');
    edits.push({
      name: "MBEDTLS_SSL_CIPHERSUITES",
      value: ciphersuites.join(),
      at: placeOf("ciphersuites"),
    });
  }
  return { base, edits: knownEdits(edits, log) };
}
