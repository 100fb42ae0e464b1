import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { defaultRandom, fail, toUtf8 } from "@tinsel/core";
import * as esp32 from "@tinsel/driver-esp32";
import * as pk from "@tinsel/pk";
import { parseCertificate, toCertificates, toPem } from "@tinsel/x509";
import { type Command, Option } from "commander";
import { integer } from "../../arguments.ts";
import { parseFile, readInput, writeOutput } from "../../files.ts";
import { readKey } from "../../key-files.ts";
import { note, report, UsageError } from "../../output.ts";
import {
  type CommonOptions,
  checkOutput,
  forbid,
  partitionSize,
  saveNewKey,
  subcommand,
} from "./common.ts";

interface Options extends CommonOptions {
  readonly cert?: string;
  readonly ca?: string;
  readonly key?: string;
  readonly passwordFile?: string;
  readonly ds?: esp32.ChipName;
  readonly ecdsa?: boolean;
  readonly keyBlock?: number;
  readonly hmacKey?: string;
  readonly newHmacKey?: string;
  readonly size: number;
  readonly integrity?: boolean;
  readonly extract?: string;
}

/** The certificates alone, as firmware can read them, however the file was saved. */
const cleanPem = (path: string): Uint8Array =>
  parseFile(path, (file) =>
    toUtf8(
      toCertificates(file)
        .map((it) => toPem(it))
        .join(""),
    ),
  );

function loadKey(path: string, certificate: Uint8Array, options: Options): pk.LocalPrivateKey {
  const key = readKey(path, options.passwordFile);
  return pk.samePublicKey(key.publicKey, parseCertificate(certificate).publicKey)
    ? key
    : fail("MBEDTLS_ERR_PK_BAD_INPUT_DATA", "The key is not that of the certificate.");
}

function keyOf(
  certificate: Uint8Array,
  options: Options,
  hmacKey?: Uint8Array,
): esp32.SecureCertKey {
  const { ds, ecdsa, keyBlock } = options;
  const key = options.key && loadKey(options.key, certificate, options);
  if (ecdsa && keyBlock !== undefined) {
    if (parseCertificate(certificate).publicKey.curve?.name === "secp256r1") {
      return { kind: "ecdsa", keyBlock };
    }
    fail("MBEDTLS_ERR_PK_TYPE_MISMATCH", "--ecdsa needs a certificate for a P-256 key.");
  }
  if ((ds || ecdsa) && keyBlock === undefined)
    throw new UsageError("Add --key-block, from 0 to 5.");
  if (!key) throw new UsageError("Add --key FILE.");
  if (!ds || keyBlock === undefined) {
    return { kind: "plain", data: toUtf8(pk.writePrivateKey(key, { traditional: true })) };
  }
  if (!hmacKey) throw new UsageError("--ds needs --hmac-key FILE or --new-hmac-key FILE.");
  return { kind: "ds", keyBlock, data: esp32.encryptDsData(key, { chip: ds, hmacKey }) };
}

function show(partition: Uint8Array, options: Options): void {
  const names = new Map<number, string>(
    Object.entries(esp32.TLV).map(([name, type]) => [type, name]),
  );
  const entries = esp32.readTlvEntries(partition).map(({ type, subtype, flags, data }) => {
    const isCertificate = type === esp32.TLV.caCertificate || type === esp32.TLV.deviceCertificate;
    const encrypted = flags >> 6 === 2;
    const subject =
      isCertificate && !encrypted ? String(parseCertificate(data).subject) : undefined;
    const context = type === esp32.TLV.dsContext || type === esp32.TLV.securityConfig;
    const key = context ? esp32.readSecureCert(partition, subtype).key : undefined;
    const keyBlock = key && "keyBlock" in key ? key.keyBlock : undefined;
    return { type, name: names.get(type), subtype, flags, bytes: data.length, subject, keyBlock };
  });
  const lines = entries.map(
    ({ type, name = `type ${type}`, subtype, bytes, subject, keyBlock }) => {
      const detail = subject ?? (keyBlock === undefined ? "" : `BLOCK_KEY${keyBlock}`);
      return `${`${name}[${subtype}]`.padEnd(22)}${`${bytes}`.padStart(5)} bytes  ${detail}`.trimEnd();
    },
  );
  report(options, { bytes: partition.length, entries }, lines.join("\n"));
}

function extract(partition: Uint8Array, folder: string, { force }: Options): void {
  const { deviceCertificate, caCertificate, key } = esp32.readSecureCert(partition);
  const files = {
    device_cert: deviceCertificate,
    ca_cert: caCertificate,
    priv_key: key?.kind === "plain" ? key.data : undefined,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, data] of Object.entries(files)) {
    const path = join(folder, `${name}.${data?.[0] === 0x30 ? "der" : "pem"}`);
    if (data) writeOutput(path, data, { force, secret: name === "priv_key" });
  }
}

function make(options: Options): void {
  const { cert, ca, newHmacKey } = options;
  if (!cert) throw new UsageError("Add --cert FILE, the device's certificate.");
  checkOutput(options);
  const deviceCertificate = cleanPem(cert);
  const caCertificate = ca ? cleanPem(ca) : undefined;
  const known = options.hmacKey ? readInput(options.hmacKey) : undefined;
  const hmacKey = newHmacKey ? defaultRandom(32) : known;
  const key = keyOf(deviceCertificate, options, hmacKey);
  const partition = esp32.writeSecureCert({ deviceCertificate, caCertificate, key }, options);
  if (newHmacKey && hmacKey) saveNewKey(newHmacKey, hmacKey, options);
  writeOutput(options.out, partition, { ...options, secret: true });
  if (options.out !== "-") show(partition, options);
  if (key.kind === "plain") return;
  const [what, purpose] =
    key.kind === "ds" ? ["the HMAC key", "HMAC_DOWN_DIGITAL_SIGNATURE"] : ["the key", "ECDSA_KEY"];
  note(`Burn ${what} into BLOCK_KEY${key.keyBlock}, with the purpose ${purpose}.`);
}

/** `tinsel esp secure-cert`. */
export function addSecureCert(parent: Command): void {
  const withDs = esp32.chips().flatMap(({ name, ds }) => (ds ? name : []));
  subcommand(parent, "secure-cert", "make an esp_secure_cert partition, or show one")
    .argument("[file]", "a partition to show")
    .option("--extract <folder>", "also write the files that it holds")
    .option("--cert <file>", "the device's certificate, and any chain after it")
    .option("--ca <file>", "the CA's certificate")
    .option("--key <file>", "the device's private key")
    .option("--password-file <file>", "the password of that key")
    .addOption(
      new Option(
        "--ds <chip>",
        "encrypt the key for this chip's Digital Signature peripheral",
      ).choices(withDs),
    )
    .option("--hmac-key <file>", "with --ds: the 32 bytes of the eFuse key")
    .addOption(new Option("--new-hmac-key <file>", "with --ds: make that key").conflicts("hmacKey"))
    .addOption(new Option("--ecdsa", "store no key: it is in an eFuse block").conflicts("ds"))
    .option("--key-block <n>", "with --ds or --ecdsa: the eFuse key block", integer(0, 5))
    .option("--size <bytes>", "the size of the partition", partitionSize(0x1000), 0x2000)
    .option("--integrity", "end it with a SHA-256 of its entries")
    .action((path: string | undefined, options: Options, command: Command) => {
      if (!options.out === !path)
        throw new UsageError("Name a partition to show, or else -o FILE.");
      if (!options.ds) forbid(command, "needs --ds", "hmacKey", "newHmacKey");
      if (!options.ds && !options.ecdsa) forbid(command, "needs --ds or --ecdsa", "keyBlock");
      if (!path) {
        forbid(command, "does not go with -o", "extract");
        return make(options);
      }
      const making = ["cert", "ca", "key", "passwordFile", "ds", "ecdsa", "size", "integrity"];
      forbid(command, "needs -o FILE", ...making);
      parseFile(path, (partition) => {
        show(partition, options);
        if (options.extract) extract(partition, options.extract, options);
      });
    });
}
