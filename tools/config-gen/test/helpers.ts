import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { needShared, root, scratchFolder } from "@tinsel/workspace/testing";
import { ConfigError, readConfig } from "../src/index.ts";

export const ours = (name) => join(root, "configs", name);

/** The lines of a file of outside test data. */
export const linesOf = (context, path) =>
  readFileSync(needShared(context, path), "utf8").trim().split("\n");

/** Writes files into a new folder, and gives the path of the first. */
export function writeFiles(context, files) {
  const folder = scratchFolder(context);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

/** Reads a header's text, or the first of several files. */
export function read(context, files, input = {}) {
  const many = typeof files === "object" && !(files instanceof Uint8Array);
  return readConfig({ file: writeFiles(context, many ? files : { "a.h": files }), ...input });
}

/** The error that a promise is rejected with. */
export async function refusal(promise) {
  const error = await promise.then(
    () => new Error("The file was accepted."),
    (thrown) => thrown,
  );
  if (error instanceof ConfigError) return error;
  throw error;
}

/** `#define` lines, from names without their MBEDTLS_. */
export const defines = (names) =>
  names
    .split(/\s+/)
    .map(
      (name) =>
        `#define ${/^PSA_WANT|^TINSEL/.test(name) ? "" : "MBEDTLS_"}${name.replace("=", " ")}\n`,
    )
    .join("");

export const messages = (diagnostics) => diagnostics.map(({ message }) => message).join("\n");
