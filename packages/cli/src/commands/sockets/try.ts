import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { type BuildResult, initHeader, presets } from "@tinsel/config-gen";
import { defaultRandom, fail, toHex } from "@tinsel/core";
import type { Command } from "commander";
import { kilobytes, note, report } from "../../output.ts";
import { addReadingOptions, type ReadingOptions, reportingErrors } from "../config-options.ts";
import { describe, type Negotiated, shellWord } from "./describe.ts";
import { pairForDevelopment, toArguments } from "./development.ts";
import { buildTemporarily, temporaryFolder } from "./library.ts";
import { findRuntimes, packageFolder, type Runtime } from "./runtimes.ts";

/** One side of an exchange. */
interface Side {
  readonly runtime: Runtime;
  readonly args: readonly string[];
}

interface Exchange extends Negotiated {
  readonly server: string;
  readonly client: string;
  readonly bytes: number;
}

const DEFAULT_FILE = "configs/server.h";

async function failure(who: string, child: ChildProcessWithoutNullStreams): Promise<never> {
  const words = (await text(child.stderr)).trim() || "It stopped without a word.";
  return fail("MBEDTLS_ERR_SSL_HANDSHAKE_FAILURE", `The ${who} failed:\n${words}`);
}

/** Has `tinsel connect` send random text to `tinsel serve --echo`, and checks what comes back. */
async function exchange(server: Side, client: Side): Promise<Exchange> {
  const serving = server.runtime.start([
    "serve",
    "--echo",
    "--port",
    "0",
    "--json",
    ...server.args,
  ]);
  const stopped = once(serving, "exit");
  try {
    const { value: listening } = await createInterface({ input: serving.stdout })
      [Symbol.asyncIterator]()
      .next();
    if (!listening) return await failure(`server on ${server.runtime.name}`, serving);
    const address = `127.0.0.1:${JSON.parse(listening).port}`;
    const connecting = client.runtime.start(["connect", address, "--json", ...client.args]);
    const sent = toHex(defaultRandom(1000));
    connecting.stdin.on("error", () => undefined).end(sent);
    const output = await text(connecting.stdout);
    if (!output) await failure(`client on ${client.runtime.name}`, connecting);
    const { received, remoteAddress: _, ...terms } = JSON.parse(output);
    if (received !== sent) fail("MBEDTLS_ERR_NET_RECV_FAILED", "The data did not come back whole.");
    return {
      server: server.runtime.name,
      client: client.runtime.name,
      bytes: sent.length,
      ...terms,
    };
  } finally {
    serving.kill();
    await stopped;
  }
}

/** Each runtime serves the other, over each transport. The whole library plays a role left out. */
async function exchanges(build: BuildResult): Promise<Exchange[]> {
  const { net = [] } = build.namespaces;
  const [serves, connects] = ["listen", "connect"].map((name) => net.includes(name));
  if (!serves && !connects) {
    fail(
      "MBEDTLS_ERR_SSL_FEATURE_UNAVAILABLE",
      `It builds, to ${build.bytes} bytes, but has no sockets to try. Those need MBEDTLS_NET_C and ` +
        "MBEDTLS_SSL_TLS_C, with MBEDTLS_SSL_CLI_C or MBEDTLS_SSL_SRV_C.",
    );
  }
  const built = ["--build", dirname(build.path)];
  const runtimes = findRuntimes((name) =>
    note(`${name} is not installed, so this runtime stands in.`),
  );
  const results: Exchange[] = [];
  for (const dtls of build.options.MBEDTLS_SSL_PROTO_DTLS ? [false, true] : [false]) {
    const { server, client } = pairForDevelopment(build, { dtls }, "127.0.0.1");
    const both = runtimes.map((runtime, i) =>
      exchange(
        { runtime, args: [...(serves ? built : []), ...toArguments(server)] },
        { runtime: runtimes[1 - i], args: [...(connects ? built : []), ...toArguments(client)] },
      ),
    );
    await Promise.allSettled(both);
    results.push(...(await Promise.all(both)));
  }
  return results;
}

/** The option file to try. `npm start` moves to the project's root, so a path is from where it was. */
function chooseFile(given: string | undefined): string | undefined {
  if (given === undefined) return existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined;
  const { INIT_CWD: from, npm_lifecycle_event: script } = process.env;
  const meant = from && script === "start" ? resolve(from, given) : undefined;
  return meant && existsSync(meant) ? relative(".", meant) : given;
}

function presetFile(): string {
  const file = join(temporaryFolder(), "server.h");
  writeFileSync(file, initHeader(presets.server));
  return file;
}

/** How the user runs this command from here. */
function commandLine(args: readonly string[]): string {
  const installed = packageFolder.split(/[\\/]/).includes("node_modules");
  const program = installed
    ? ["npx", "tinsel"]
    : ["node", relative(".", join(packageFolder, "dist/main.js"))];
  return [...program, ...args].map(shellWord).join(" ");
}

async function run(given: string | undefined, options: ReadingOptions): Promise<void> {
  const file = chooseFile(given);
  const build = await buildTemporarily({ ...options, file: file ?? presetFile() });
  const results = await exchanges(build);
  const changes = (["set", "unset", "define", "include"] as const).flatMap((flag) =>
    (options[flag] ?? []).flatMap((value) => [`--${flag}`, value]),
  );
  const command = commandLine(["serve", ...(file ? ["--config", file, ...changes] : [])]);
  const { bytes, gzipBytes } = build;
  const lines = [
    `Built ${file ?? "the server preset"}: ${kilobytes(bytes)} (${kilobytes(gzipBytes)} gzipped).`,
    "",
    ...results.map(
      (result) =>
        `${result.client} client, ${result.server} server: ${result.bytes} bytes echoed\n  ${describe(result)}`,
    ),
    "",
    `To keep a server running:\n  ${command}`,
  ];
  report(options, { file, bytes, gzipBytes, exchanges: results, command }, lines.join("\n"));
}

/** `tinsel try`. */
export default function define(command: Command): void {
  command
    .description(
      "Build an option file and prove it: a server on Bun echoes for a client on Deno, and the " +
        "reverse, over loopback, with credentials made for the run. DTLS too, if the build has it.",
    )
    .argument("[file]", `the option file (default: ${DEFAULT_FILE}, or else the server preset)`);
  addReadingOptions(command).action((file, options) =>
    reportingErrors(options, () => run(file, options)),
  );
}
