// The options that `serve` and `connect` share.
import { existsSync } from "node:fs";
import type { Address, ConnectOptions, ListenOptions } from "@tinsel/net";
import type { Version } from "@tinsel/ssl";
import { type Command, InvalidArgumentError, Option } from "commander";
import { integer, repeated } from "../../arguments.ts";
import { appendSecret, readInput, readPassword } from "../../files.ts";
import { holdsKey, keyPathFor, missingKey } from "../../key-files.ts";
import { UsageError } from "../../output.ts";
import type { LibraryFlags } from "./library.ts";

/** The parsed forms of what {@link addSharedOptions} adds. */
export interface SharedFlags extends LibraryFlags {
  readonly dtls?: boolean;
  readonly cert?: string;
  readonly key?: string;
  readonly passwordFile?: string;
  readonly ca?: string;
  readonly crl?: readonly string[];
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
    .option("--key <file>", "its private key (default: in that file, or the .key beside it)")
    .option("--password-file <file>", "holds the password of an encrypted key")
    .option("--ca <file>", "the roots that the peer's certificate must lead to")
    .option("--crl <file>", "revocation lists; may be repeated", repeated)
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

/** `--cert`, with `--key`, or else the key in the same file, or else the one beside it. */
function readIdentity({ cert: path, key }: SharedFlags): { cert?: Uint8Array; key?: Uint8Array } {
  if (path === undefined && key !== undefined) throw new UsageError("--key needs --cert.");
  if (path === undefined) return {};
  const cert = readInput(path);
  if (key !== undefined) return { cert, key: readInput(key) };
  if (holdsKey(cert)) return { cert, key: cert };
  const beside = keyPathFor(path);
  return { cert, key: existsSync(beside) ? readInput(beside) : missingKey(path, "--key") };
}

/** Appends to the file of `--key-log`, which is opened now so that a bad path fails no handshake. */
function keyLogger(path: string): (line: string) => void {
  appendSecret(path, "");
  return (line) => appendSecret(path, `${line}\n`);
}

/** What the flags mean to a client and a server alike. It reads the files that they name. */
export function sharedOptions(
  flags: SharedFlags,
): Omit<ConnectOptions & ListenOptions, "psk" | "port"> {
  const { dtls, passwordFile, ecjpakeFile, keyLog } = flags;
  if (dtls && flags.tls === "1.3") throw new UsageError("--dtls is DTLS 1.2: there is no 1.3.");
  if (!dtls && (flags.mtu || flags.cid)) throw new UsageError("--mtu and --cid need --dtls.");
  const password = (path?: string) => (path === undefined ? undefined : readPassword(path));
  return {
    transport: dtls ? "udp" : "tcp",
    ...readIdentity(flags),
    password: password(passwordFile),
    ca: flags.ca === undefined ? undefined : readInput(flags.ca),
    crl: flags.crl?.map((path) => readInput(path)),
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
    keyLog: keyLog === undefined ? undefined : keyLogger(keyLog),
  };
}
