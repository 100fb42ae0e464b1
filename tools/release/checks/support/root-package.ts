// What the root package must do, however it was installed.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { connect } from "node:tls";
import { expect, test } from "vitest";
import { entriesOf, published, rootManifest } from "../../src/published.ts";
import { run, runtimes, start } from "./programs.ts";
import { credentials, DIGEST } from "./project.ts";

export const COMMAND = "node_modules/.bin/tinsel";
export const CONFIGS = "node_modules/tinsel/configs";

/** Sends text to an echo server with Node's own TLS, and gives what comes back. */
async function echo(port, text) {
  const socket = connect({ host: "127.0.0.1", port, ca: credentials.ca });
  try {
    socket.write(text);
    return String(await once(socket, "data"));
  } finally {
    socket.destroy();
  }
}

/** Writes a module that imports every subpath, and gives its name. */
export function writeImports(project) {
  const lines = published()
    .flatMap(entriesOf)
    .map(({ path }, i) => `export * as module${i} from "tinsel/${path}";\n`);
  writeFileSync(join(project, "imports.js"), lines.join(""));
  return "imports.js";
}

/** Declares the tests for a project in which `tinsel` is installed. */
export function testRootPackage(project, names = Object.keys(runtimes)) {
  test("gives the command", async () => {
    expect(await run(project, COMMAND, "--version")).toBe(rootManifest().version);
  });

  test.for(names)("gives the libraries on %s", async (name) => {
    expect(await run(project, ...runtimes[name], writeImports(project))).toBe("");
    const lines = [DIGEST, DIGEST, "true function", "one TinselError"];
    expect(await run(project, ...runtimes[name], "root.js")).toBe(lines.join("\n"));
  });

  test.for(names)("builds and serves from an option file on %s", async (name, context) => {
    const { stdout, failed } = start(
      ...[context, project, ...runtimes[name], "node_modules/tinsel/dist/main.js"],
      ...["serve", "--config", `${CONFIGS}/server.h`, "--echo", "--port", "0", "--json"],
      ...["--cert", "cert.pem", "--key", "key.pem"],
    );
    const [line] = await Promise.race([once(createInterface(stdout), "line"), failed]);
    expect(await echo(JSON.parse(line).port, "ping")).toBe("ping");
  });
}
