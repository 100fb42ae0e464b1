import { once } from "node:events";
import { concatAll, fail, printable } from "@tinsel/core";
import type { Address, Connection } from "@tinsel/net";
import type { Command } from "commander";
import { exitWhenDone } from "../../exit.ts";
import { note, report, UsageError } from "../../output.ts";
import { describe } from "./describe.ts";
import { loadLibrary } from "./library.ts";
import {
  address,
  addSharedOptions,
  type SharedFlags,
  sharedOptions,
  showAddress,
} from "./options.ts";
import { readPsks } from "./psks.ts";

interface Flags extends SharedFlags {
  readonly name?: string;
  readonly insecure?: boolean;
  readonly keepOpen?: boolean;
}

const MAX_COLLECTED = 16 * 2 ** 20;

async function sendStdin(connection: Connection, { keepOpen, json }: Flags): Promise<void> {
  for await (const chunk of json && process.stdin.isTTY ? [] : process.stdin) {
    const most = Math.min(connection.maxMessageSize, chunk.length);
    for (let i = 0; i < chunk.length; i += most)
      await connection.write(chunk.subarray(i, i + most));
  }
  if (!keepOpen) await connection.closeWrite();
}

async function receiveToStdout(connection: Connection): Promise<void> {
  const decoder = new TextDecoder();
  // A peer must not be able to steer the terminal. Pipes and files get the bytes as they are.
  const tame = (bytes: Uint8Array): string =>
    decoder.decode(bytes, { stream: true }).replace(/[^\t\r\n]+/g, printable);
  for await (const bytes of connection) {
    const { stdout } = process;
    if (!stdout.write(stdout.isTTY ? tame(bytes) : bytes)) await once(stdout, "drain");
  }
}

async function receiveAsJson(connection: Connection): Promise<void> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const bytes of connection) {
    chunks.push(bytes);
    length += bytes.length;
    if (length > MAX_COLLECTED) fail("TINSEL_ERR_LIMIT", "--json holds at most 16 MiB of data.");
  }
  const received = new TextDecoder().decode(concatAll(chunks));
  report({ json: true }, { ...connection.toJSON(), received }, "");
}

async function run(peer: Address, flags: Flags): Promise<void> {
  const [psk, ...others] = [...readPsks(flags)].map(([identity, key]) => ({ identity, key }));
  if (others.length > 0) throw new UsageError("A client takes one pre-shared key.");
  const options = { ...sharedOptions(flags), ...peer, psk, serverName: flags.name };
  const library = await loadLibrary(flags, "connect");
  // Deno cannot cancel a read of stdin, nor Bun an attempt to connect.
  exitWhenDone();
  const connection = await library.net.connect({ ...options, verify: !flags.insecure });
  if (!flags.json) note(`Connected to ${showAddress(peer)}: ${describe(connection.toJSON())}`);
  try {
    // A write fails only when the connection has, and reading tells why.
    sendStdin(connection, flags).catch((error) => connection.destroy(error));
    await (flags.json ? receiveAsJson(connection) : receiveToStdout(connection));
  } finally {
    await connection.close();
  }
}

/** `tinsel connect`. */
export default function define(command: Command): void {
  command
    .description(
      "Connect to a server, send it stdin, and write what it sends to stdout until it closes. " +
        "Its certificate must lead to --ca, or else to one of this machine's roots.",
    )
    .argument("<host:port>", "the server", address)
    .option("--name <host>", "the name that the certificate must have (default: the host)")
    .option("--insecure", "accept any certificate, and so any attacker on the path")
    .option("--keep-open", "do not send close_notify at the end of stdin")
    .option("--json", "print what was negotiated, with the data as text in `received`");
  addSharedOptions(command)
    .addHelpText(
      "after",
      `
Examples:
  printf 'GET / HTTP/1.0\\r\\n\\r\\n' | tinsel connect localhost:8443 --ca ca.pem
  echo hello | tinsel connect localhost:5684 --dtls --psk-file device.psk`,
    )
    .action(run);
}
