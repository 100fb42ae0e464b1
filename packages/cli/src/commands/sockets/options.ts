// The options that `serve` and `connect` share.
import { appendFileSync } from "node:fs";
import { fail, fromHex, printable, readText } from "@tinsel/core";
import type { Address, ConnectOptions, ListenOptions } from "@tinsel/net";
import type { Version } from "@tinsel/ssl";
import { type Command, InvalidArgumentError, Option } from "commander";
import { integer, repeated } from "../../arguments.ts";
import { readInput, readPassword } from "../../files.ts";
import { UsageError } from "../../output.ts";
import type { LibraryFlags } from "./library.ts";

/** The parsed forms of what {@link addSharedOptions} adds. */
export interface SharedFlags extends LibraryFlags {
  readonly dtls?: boolean;
  readonly cert?: string;
  readonly key?: string;
  readonly passwordFile?: string;
  readonly ca?: string;
  readonly crl?: string;
  readonly psk?: readonly string[];
  readonly pskFile?: string;
  readonly ecjpakeFile?: string;
  readonly tls?: Version;
  readonly ciphersuites?: readonly (string | number)[];
  readonly groups?: readonly (string | number)[];
  readonly alpn?: readonly string[];
  readonly legacy?: boolean;
  readonly mtu?: number;
  readonly cid?: boolean;
  readonly handshakeTimeout?: number;
  readonly idleTimeout?: number;
  readonly keyLog?: string;
  readonly json?: boolean;
}

const list = (text: string): string[] => text.split(",").map((item) => item.trim());

const namesOrIds = (text: string): (string | number)[] =>
  list(text).map((item) => (/^(0x)?[\da-f]{4}$/i.test(item) ? Number.parseInt(item, 16) : item));

const seconds = (text: string): number => integer(0, 2 ** 21)(text) * 1000 || Infinity;

/** `HOST:PORT`, with an IPv6 host in brackets. */
export function address(text: string): Address {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:/]+)):(\d+)$/.exec(text) ?? [];
  if (!port)
    throw new InvalidArgumentError("Give HOST:PORT, such as localhost:8443 or [::1]:8443.");
  return { hostname: bracketed ?? plain, port: integer(1, 65535)(port) };
}

/** The reverse of {@link address}. */
export function showAddress({ hostname, port }: Address): string {
  return hostname.includes(":") ? `[${hostname}]:${port}` : `${hostname}:${port}`;
}

/** Adds the options of {@link SharedFlags}. */
export function addSharedOptions(command: Command): Command {
  return command
    .optionsGroup("Credentials:")
    .option("--cert <file>", "our certificate, followed by its chain")
    .option("--key <file>", "its private key, if the certificate's file does not hold it")
    .option("--password-file <file>", "holds the password of an encrypted key")
    .option("--ca <file>", "the roots that the peer's certificate must lead to")
    .option("--crl <file>", "revocation lists")
    .option("--psk <identity:hex>", "a pre-shared key; other users can see arguments", repeated)
    .option("--psk-file <file>", "pre-shared keys, an identity:hex on each line")
    .option("--ecjpake-file <file>", "holds an EC J-PAKE password")
    .optionsGroup("Protocol:")
    .option("--dtls", "DTLS 1.2 over UDP, in place of TLS over TCP")
    .addOption(new Option("--tls <version>", "only this version").choices(["1.2", "1.3"]))
    .option("--ciphersuites <list>", "IANA names or hex ids, with commas, best first", namesOrIds)
    .option("--groups <list>", "key exchange groups, such as x25519,secp256r1", namesOrIds)
    .option("--alpn <list>", "application protocols", list)
    .option("--legacy", "also allow CBC, static RSA, SHA-1 and small groups, for old devices")
    .option("--mtu <bytes>", "the largest DTLS datagram to send", integer(1, 65507))
    .option("--cid", "use DTLS connection IDs, so that a session outlives its address")
    .option("--handshake-timeout <seconds>", "0 for none (default: 30; 150 with --dtls)", seconds)
    .option("--idle-timeout <seconds>", "end a connection that is this quiet; 0 for never", seconds)
    .option("--key-log <file>", "append the secrets that Wireshark needs to read the traffic")
    .optionsGroup("Which code runs:")
    .addOption(
      new Option("--config <file>", "build this option file and run it").conflicts("build"),
    )
    .option("--set <name[=value]>", "with --config: define an option", repeated)
    .option("--unset <name>", "with --config: remove an option", repeated)
    .option("-D, --define <name[=value]>", "with --config: define a macro beforehand", repeated)
    .option("-I, --include <folder>", "with --config: look here for included files", repeated)
    .option("--build <folder>", "run what `tinsel build` wrote there")
    .addOption(
      new Option("--engine <name>", "force an engine").choices(["ffi", "wasm", "portable"]),
    );
}

/** `identity:hex`, where the identity may have colons of its own. */
function parsePsk(text: string): [string, Uint8Array] | undefined {
  const [, identity, hex] = /^(.+):\s*(?:0x)?((?:[\da-f]{2})+)$/i.exec(text) ?? [];
  return hex ? [identity, fromHex(hex)] : undefined;
}

function pskFileEntries(path: string): [string, Uint8Array][] {
  const entries = new Map<string, Uint8Array>();
  const refuse = (where: string, what: string): never =>
    fail("MBEDTLS_ERR_SSL_BAD_CONFIG", `${printable(path)}${where}: ${what}.`);
  for (const [i, text] of readText(readInput(path)).split("\n").entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) continue;
    const [identity, key] =
      parsePsk(line) ?? refuse(`:${i + 1}`, "a line must be an identity, a colon and a key in hex");
    if (entries.has(identity)) refuse(`:${i + 1}`, `"${printable(identity)}" has a key already`);
    entries.set(identity, key);
  }
  return entries.size > 0 ? [...entries] : refuse("", "the file holds no key");
}

/** The pre-shared keys of `--psk-file` and `--psk`, by identity. */
export function readPsks({ psk = [], pskFile }: SharedFlags): Map<string, Uint8Array> {
  const keys = new Map(pskFile === undefined ? [] : pskFileEntries(pskFile));
  for (const text of psk) {
    const entry = parsePsk(text);
    // Commander would repeat the key in its own message.
    if (!entry) throw new UsageError("--psk takes an identity, a colon and a key in hex.");
    keys.set(...entry);
  }
  return keys;
}

/** What the flags mean to a client and a server alike. It reads the files that they name. */
export function sharedOptions(
  flags: SharedFlags,
): Omit<ConnectOptions & ListenOptions, "psk" | "port"> {
  const { dtls, cert, key = cert, passwordFile, ecjpakeFile, keyLog } = flags;
  if (key !== undefined && cert === undefined) throw new UsageError("--key needs --cert.");
  if (!dtls && (flags.mtu || flags.cid)) throw new UsageError("--mtu and --cid need --dtls.");
  const file = (path?: string) => (path === undefined ? undefined : readInput(path));
  const password = (path?: string) => (path === undefined ? undefined : readPassword(path));
  const log = (line: string): void => appendFileSync(keyLog ?? "", `${line}\n`, { mode: 0o600 });
  return {
    transport: dtls ? "udp" : "tcp",
    cert: file(cert),
    key: file(key),
    password: password(passwordFile),
    ca: file(flags.ca),
    crl: file(flags.crl),
    ecjpake: password(ecjpakeFile),
    versions: flags.tls && [flags.tls],
    ciphersuites: flags.ciphersuites,
    groups: flags.groups,
    alpn: flags.alpn,
    legacy: flags.legacy,
    mtu: flags.mtu,
    connectionId: flags.cid,
    handshakeTimeout: flags.handshakeTimeout,
    idleTimeout: flags.idleTimeout,
    keyLog: keyLog === undefined ? undefined : log,
  };
}
