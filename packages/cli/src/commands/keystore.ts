import { statSync } from "node:fs";
import process from "node:process";
import { fail, fromHex, messageOf, printable, readText, TinselError, toHex } from "@tinsel/core";
import * as pk from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { fileStorage, sqliteStorage } from "@tinsel/psa-storage/fs";
import { type Command, Option } from "commander";
import { integer } from "../arguments.ts";
import { markFailed } from "../exit.ts";
import { readInput, writeOutput } from "../files.ts";
import { type KeyFile, readAnyKey } from "../key-files.ts";
import { report, UsageError } from "../output.ts";
import {
  algorithmName,
  hex,
  parseAlgorithm,
  parseType,
  parseUsage,
  typeName,
  usageNames,
} from "./keystore/names.ts";

interface Reporting {
  readonly json?: boolean;
}

interface ImportOptions extends Reporting {
  readonly id: number;
  readonly usage: number;
  readonly type?: number;
  readonly algorithm?: number;
  readonly enrollmentAlgorithm?: number;
  readonly hex?: boolean;
  readonly passwordFile?: string;
}

interface ExportOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly public?: boolean;
  readonly format?: "pem" | "der" | "raw" | "hex";
}

/** Runs `use` on a store: a folder of Mbed TLS's files, or an SQLite file. */
function withStore(path: string, mayCreate: boolean, use: () => void): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found && !mayCreate)
    fail("PSA_ERROR_DOES_NOT_EXIST", `There is no key store ${printable(path)}.`);
  const database = (found ? found.isFile() : /\.(db|sqlite3?)$/i.test(path))
    ? sqliteStorage(path)
    : undefined;
  try {
    psa.cryptoInit({ storage: database ?? fileStorage(path) });
    use();
  } finally {
    psa.cryptoFree();
    database?.[Symbol.dispose]();
  }
}

/** A key's attributes as numbers, and as words. */
function describe(key: psa.KeyId) {
  const attributes = psa.getKeyAttributes(key);
  const { id, type, bits, usage, algorithm, enrollmentAlgorithm, lifetime } = attributes;
  const names = {
    type: typeName(type),
    usage: usageNames(usage),
    algorithm: algorithmName(algorithm),
    enrollmentAlgorithm: algorithmName(enrollmentAlgorithm),
  };
  const location = psa.KEY_LIFETIME_GET_LOCATION(lifetime);
  const columns = [
    String(id),
    names.type,
    String(bits),
    names.algorithm + (enrollmentAlgorithm ? `, ${names.enrollmentAlgorithm}` : ""),
    (names.usage.join(",") || "none") +
      (location ? ` (location ${hex(location)})` : "") +
      (psa.KEY_LIFETIME_IS_READ_ONLY(lifetime) ? " (read-only)" : ""),
  ];
  return { facts: { ...attributes, names }, columns };
}

/** A key that cannot be read is listed too, and spoils only the exit status. */
function describeOrExcuse(key: psa.KeyId): { facts: object; columns: string[] } {
  try {
    return describe(key);
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    const [id, owner] = [psa.keyIdGetId(key), psa.keyIdGetOwner(key)];
    const message = owner
      ? `It belongs to the owner ${owner}, and this build has no owners.`
      : messageOf(error);
    markFailed();
    return { facts: { id, owner, error: error.code, message }, columns: [String(id), message] };
  }
}

function table(keys: readonly { columns: string[] }[]): string {
  const rows = [
    ["ID", "TYPE", "BITS", "ALGORITHM", "USAGE"],
    ...keys.map(({ columns }) => columns),
  ];
  const width = (at: number): number =>
    rows.reduce((most, row) => (at < row.length - 1 ? Math.max(most, row[at].length) : most), 0);
  const widths = rows[0].map((_, at) => width(at) + 2);
  return rows
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join("")
        .trimEnd(),
    )
    .join("\n");
}

function list(store: string, options: Reporting): void {
  withStore(store, false, () => {
    const keys = psa.listKeys().map(describeOrExcuse);
    report(
      options,
      keys.map(({ facts }) => facts),
      keys.length > 0 ? table(keys) : "There are no keys.",
    );
  });
}

/** A file in none of the formats of keys may be a bare key, which needs its type. */
function readKeyFile(path: string, { passwordFile }: ImportOptions): KeyFile {
  try {
    return readAnyKey(path, passwordFile);
  } catch (error) {
    if (!(error instanceof TinselError) || passwordFile || /FILE_IO|PASSWORD/.test(error.code))
      throw error;
    return fail(error.code, `${error.message} For a bare key, add --type.`, error);
  }
}

/** The type and the data, in PSA's format, of the key in a file. */
function readKey(file: string, options: ImportOptions): [type: number, data: Uint8Array] {
  if (options.type !== undefined) {
    const bytes = readInput(file);
    return [
      options.type,
      options.hex ? fromHex(readText(bytes).replace(/0x|[\s:,]/gi, "")) : bytes,
    ];
  }
  if (options.hex) throw new UsageError("--hex needs --type.");
  const { privateKey, publicKey } = readKeyFile(file, options);
  const name = publicKey.curve && psa.eccGroupToPsa(publicKey.curve);
  if (publicKey.type !== "rsa" && !name) {
    fail(
      "PSA_ERROR_NOT_SUPPORTED",
      `PSA in Mbed TLS 3.6 has no ${publicKey.curve?.name ?? "Ed25519"} keys.`,
    );
  }
  const type = name ? psa.KEY_TYPE_ECC_PUBLIC_KEY(name.family) : psa.KEY_TYPE_RSA_PUBLIC_KEY;
  return privateKey
    ? [psa.KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY(type), privateKey.exportSecret()]
    : [type, pk.exportPublicKey(publicKey)];
}

function importKey(store: string, file: string, options: ImportOptions): void {
  const { id, usage, algorithm, enrollmentAlgorithm } = options;
  if (!algorithm && usage & ~(psa.KEY_USAGE_EXPORT | psa.KEY_USAGE_COPY)) {
    throw new UsageError("A key with that usage is of no use without --algorithm.");
  }
  const [type, data] = readKey(file, options);
  withStore(store, true, () => {
    const key = describe(psa.importKey({ id, type, usage, algorithm, enrollmentAlgorithm }, data));
    report(options, key.facts, table([key]));
  });
}

function encode(
  id: number,
  options: ExportOptions,
): { data: string | Uint8Array; secret: boolean } {
  const { type } = psa.getKeyAttributes(id);
  const hasPem = psa.KEY_TYPE_IS_RSA(type) || psa.KEY_TYPE_IS_ECC(type);
  const secret = !options.public && !psa.KEY_TYPE_IS_PUBLIC_KEY(type);
  const { format = hasPem ? "pem" : "hex" } = options;
  // This comes first, so that the policy is refused in the same words in every format.
  const raw = secret ? psa.exportKey(id) : psa.exportPublicKey(id);
  if (format === "raw" || format === "hex")
    return { data: format === "raw" ? raw : `${toHex(raw)}\n`, secret };
  if (!hasPem) throw new UsageError(`A key of type ${typeName(type)} comes only as raw or hex.`);
  const data = secret
    ? pk.writePrivateKey(psa.pkCopyFromPsa(id), { format })
    : pk.writePublicKey(psa.pkCopyPublicFromPsa(id), { format });
  return { data, secret };
}

function exportKey(store: string, id: number, options: ExportOptions): void {
  const { out = "-", force, format } = options;
  if ((format === "raw" || format === "der") && out === "-" && process.stdout.isTTY) {
    throw new UsageError("That format is binary. Add -o FILE, or send it to a pipe.");
  }
  withStore(store, false, () => {
    const { data, secret } = encode(id, options);
    writeOutput(out, data, { secret, force });
  });
}

function destroy(store: string, id: number, options: Reporting): void {
  withStore(store, false, () => {
    psa.destroyKey(id);
    report(options, { destroyed: id }, `Destroyed the key ${id}.`);
  });
}

export default function define(command: Command): void {
  const anyId = integer(1, psa.KEY_ID_VENDOR_MAX);
  const subcommand = (name: string, summary: string): Command =>
    command
      .command(name)
      .description(summary)
      .argument("<store>", "a folder of .psa_its files, or an SQLite file (.db, .sqlite)");

  subcommand("list", "show each key's attributes").option("--json", "report as JSON").action(list);
  subcommand("import", "add a key, and create the store if it is missing")
    .argument(
      "<file>",
      "a PEM, DER or JWK key; with --type, the bytes of PSA's export format; - is stdin",
    )
    .requiredOption("--id <id>", "the key's id", integer(psa.KEY_ID_USER_MIN, psa.KEY_ID_USER_MAX))
    .requiredOption(
      "--usage <flags>",
      "such as sign-hash,verify-hash or encrypt,decrypt,export",
      parseUsage,
    )
    .option("--algorithm <name>", "such as GCM or 'ECDSA(SHA_256)'", parseAlgorithm)
    .option("--enrollment-algorithm <name>", "a second algorithm", parseAlgorithm)
    .option("--type <name>", "such as AES, HMAC or 'ECC_KEY_PAIR(SECP_R1)'", parseType)
    .option("--hex", "the file holds those bytes in hexadecimal")
    .option("--password-file <file>", "the password of an encrypted key")
    .option("--json", "report as JSON")
    .action(importKey);
  subcommand("export", "write out a key whose policy allows it, or any key's public half")
    .argument("<id>", "the key's id", anyId)
    .option("-o, --out <file>", "where to write (default: stdout)")
    .option("--force", "replace that file")
    .option("--public", "the public half")
    .addOption(
      new Option("--format <format>", "default: pem for RSA and curves, else hex").choices([
        "pem",
        "der",
        "raw",
        "hex",
      ]),
    )
    .action(exportKey);
  subcommand("destroy", "remove a key for good, even a damaged one")
    .argument("<id>", "the key's id", anyId)
    .option("--json", "report as JSON")
    .action(destroy);
}
