import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { defaultRandom, fail, printable, toHex } from "@tinsel/core";
import * as esp32 from "@tinsel/driver-esp32";
import { importNvsCsv } from "@tinsel/driver-esp32/csv";
import { hmac, sha256 } from "@tinsel/md";
import { fileStorage } from "@tinsel/psa-storage/fs";
import { type Command, Option } from "commander";
import { markFailed } from "../../exit.ts";
import { parseFile, readInput, writeOutput } from "../../files.ts";
import { count, note, report, UsageError } from "../../output.ts";
import {
  type CommonOptions,
  checkOutput,
  forbid,
  partitionSize,
  saveNewKey,
  subcommand,
} from "./common.ts";

interface Options extends CommonOptions {
  readonly size: number;
  readonly keys?: string;
  readonly newKeys?: string;
  readonly hmacKey?: string;
  readonly keystore?: string;
  readonly reveal?: boolean;
}

/** The bytes of a blob that the listing shows. */
const PREVIEW = 24;

function keysOf({ keys, hmacKey }: Options): Uint8Array | undefined {
  if (keys) return parseFile(keys, esp32.readNvsKeys);
  if (!hmacKey) return undefined;
  return parseFile(hmacKey, (key) =>
    key.length === 32
      ? esp32.deriveNvsKeys((message) => hmac(sha256, key, message))
      : fail("TINSEL_ERR_BAD_ARGUMENT", "An HMAC key is a file of 32 bytes."),
  );
}

/** JSON has no exact numbers of 64 bits, and none that are not finite. */
function jsonOf({ type, value }: esp32.NvsValue): string | number {
  if (type === "blob") return toHex(value);
  return typeof value === "number" && Number.isFinite(value) ? value : String(value);
}

function textOf({ type, value }: esp32.NvsValue, hidden: boolean): string {
  if (type !== "blob") return type === "string" ? JSON.stringify(value) : String(value);
  const start = `${toHex(value.subarray(0, PREVIEW))}${value.length > PREVIEW ? "..." : ""}`;
  return `${value.length} bytes${hidden ? " (--reveal shows keys)" : ` ${start}`}`;
}

function show(image: Uint8Array, keys: Uint8Array | undefined, options: Options): void {
  const nvs = esp32.openNvs(esp32.memoryFlash(image), { keys, allowDamage: true });
  const lines: string[] = [];
  const entries = nvs.namespaces().flatMap((namespace) => {
    lines.push(printable(namespace));
    const hidden = namespace === "psa_its" && !options.reveal;
    return nvs.keys(namespace).map((key) => {
      const found = nvs.get(namespace, key) as esp32.NvsValue;
      lines.push(`  ${printable(key).padEnd(16)}${found.type.padEnd(7)}${textOf(found, hidden)}`);
      return { namespace, key, type: found.type, value: hidden ? undefined : jsonOf(found) };
    });
  });
  const { problems } = nvs;
  const title = `${count(entries.length, "value")} in ${image.length} bytes${keys ? ", encrypted" : ""}`;
  const facts = { bytes: image.length, encrypted: !!keys, problems };
  if (options.out) report(options, { ...facts, values: entries.length }, title);
  else report(options, { ...facts, entries }, [title, ...lines].join("\n"));
  for (const { message } of problems) note(message);
  if (problems.length) markFailed();
}

function copyKeys(folder: string, nvs: esp32.Nvs): void {
  const from = existsSync(folder) ? fileStorage(folder) : undefined;
  const uids = from?.list() ?? [];
  if (!from || !uids.length) fail("TINSEL_ERR_FILE_IO", `${printable(folder)} holds no PSA keys.`);
  const to = esp32.nvsStorage(nvs);
  for (const uid of uids) to.create(uid, from.get(uid), from.getInfo(uid).flags);
}

function make(path: string | undefined, options: Options): void {
  checkOutput(options);
  const keys = options.newKeys ? defaultRandom(64) : keysOf(options);
  const flash = esp32.memoryFlash(options.size);
  const nvs = esp32.openNvs(flash, { keys });
  if (path) {
    // Espressif's generator looks in the working folder alone.
    const readFile = (name: string): Uint8Array =>
      readInput(existsSync(name) ? resolve(name) : resolve(dirname(path), name));
    parseFile(path, (csv) => importNvsCsv(nvs, csv, { readFile }));
  }
  if (options.keystore) copyKeys(options.keystore, nvs);
  if (keys && options.newKeys) saveNewKey(options.newKeys, esp32.writeNvsKeys(keys), options);
  writeOutput(options.out, flash.image, { ...options, secret: true });
  if (options.out !== "-") show(flash.image, keys, options);
}

/** `tinsel esp nvs`. */
export function addNvs(parent: Command): void {
  subcommand(parent, "nvs", "make an NVS partition of a CSV file, or show one")
    .argument("[file]", "a CSV file (key,type,encoding,value) with -o, and otherwise a partition")
    .option("--size <bytes>", "the size of the partition", partitionSize(0x3000), 0x6000)
    .option("--keystore <folder>", "add the keys of this PSA key store")
    .option("--keys <file>", "the key partition that it is encrypted with")
    .addOption(
      new Option("--new-keys <file>", "encrypt, and write a new key partition").conflicts("keys"),
    )
    .addOption(
      new Option("--hmac-key <file>", "the eFuse key that its keys derive from").conflicts([
        "keys",
        "newKeys",
      ]),
    )
    .option("--reveal", "show the bytes of PSA keys too")
    .action((path: string | undefined, options: Options, command: Command) => {
      if (options.out && (path || options.keystore)) return make(path, options);
      if (!path) throw new UsageError("Name a partition to show, or a CSV file and -o FILE.");
      forbid(command, "needs -o FILE", "size", "keystore", "newKeys", "force");
      if (/\.csv$/i.test(path)) throw new UsageError("Add -o FILE to make a partition.");
      const keys = keysOf(options);
      parseFile(path, (image) => show(image, keys, options));
    });
}
