import process from "node:process";
import { bytesToBigint } from "@tinsel/bignum";
import { toHex } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { type Curve, curveByName, curves } from "@tinsel/ecp";
import { sha256 } from "@tinsel/md";
import * as pk from "@tinsel/pk";
import { type Command, InvalidArgumentError, Option } from "commander";
import { integer } from "../arguments.ts";
import { checkReplacing, isToFile, readPassword, writeOutput } from "../files.ts";
import { type KeyFile, readAnyKey } from "../key-files.ts";
import { note, report, UsageError } from "../output.ts";

interface InputOptions {
  readonly passwordFile?: string;
  readonly json?: boolean;
}

interface OutputOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly format: pk.KeyFormat;
  readonly traditional?: boolean;
}

interface NewOptions extends InputOptions, OutputOptions {
  readonly type?: pk.KeyType | "x25519" | "x448";
  readonly curve?: Curve;
  readonly bits?: number;
}

interface ConvertOptions extends InputOptions, OutputOptions {
  readonly public?: boolean;
  readonly newPasswordFile?: string;
}

/** Milliseconds between two dots of progress. */
const PROGRESS_INTERVAL = 200;

const passwordIn = (path?: string): string | undefined => (path ? readPassword(path) : undefined);

function describe({ publicKey, privateKey }: KeyFile, options: InputOptions): void {
  const { type, bits, curve, point, n, e } = publicKey;
  const facts = {
    private: !!privateKey,
    type,
    bits,
    curve: curve?.name,
    point: point && toHex(point),
    modulus: n && toHex(n),
    exponent: e && String(bytesToBigint(e)),
    sha256: toHex(sha256(pk.writePublicKey(publicKey, { format: "der" }))),
  };
  const name = { rsa: "RSA", ed25519: "Ed25519", ec: curve?.name }[type];
  const rows = Object.entries({
    point: facts.point,
    modulus: facts.modulus,
    exponent: facts.exponent,
    "SPKI SHA-256": facts.sha256,
  }).flatMap(([label, value]) =>
    (value?.match(/.{1,64}/g) ?? []).map((line, i) => `  ${(i ? "" : label).padEnd(14)}${line}`),
  );
  report(
    options,
    facts,
    [`${name} ${privateKey ? "private" : "public"} key, ${bits} bits`, ...rows].join("\n"),
  );
}

/** Refuses now what would otherwise fail only after the work. */
function checkOutput({ out, force, format, traditional }: OutputOptions, encrypted: boolean): void {
  if (encrypted && (traditional || format === "jwk")) {
    throw new UsageError("Only PKCS#8 can be encrypted: leave out --traditional and --format jwk.");
  }
  if (format === "der" && !isToFile(out) && process.stdout.isTTY) {
    throw new UsageError("DER is binary. Add -o FILE, or send it to a pipe.");
  }
  checkReplacing(out, { force });
}

function save({ publicKey, privateKey }: KeyFile, options: OutputOptions, password?: string): void {
  const { out, force, format, traditional } = options;
  const data = privateKey
    ? pk.writePrivateKey(privateKey, { format, traditional, password })
    : pk.writePublicKey(publicKey, { format, traditional });
  writeOutput(out, format === "jwk" ? `${data}\n` : data, { secret: !!privateKey, force });
}

function generate(options: NewOptions): pk.LocalPrivateKey {
  const { bits, type = bits ? "rsa" : "ec" } = options;
  if ((bits && type !== "rsa") || (options.curve && type !== "ec")) {
    throw new UsageError("--bits is for RSA keys, and --curve for EC keys.");
  }
  if (type === "x25519" || type === "x448") return pk.generateKey({ curve: type });
  if (type !== "rsa") return pk.generateKey({ type, curve: options.curve });
  if (bits && bits % 2) throw new UsageError("--bits must be even.");
  if (bits && bits < 2048)
    note("Warning: RSA keys under 2048 bits are weak, and most peers refuse them.");
  process.stderr.write("Searching for two primes");
  try {
    const task = pk.generateKeyTask({ type, bits });
    for (let lastDot = 0; ; ) {
      const step = task.next();
      if (step.done) return step.value;
      if (Date.now() - lastDot < PROGRESS_INTERVAL) continue;
      lastDot = Date.now();
      process.stderr.write(".");
    }
  } finally {
    process.stderr.write("\n");
  }
}

function create(options: NewOptions): void {
  if (options.json && !isToFile(options.out))
    throw new UsageError("--json needs -o FILE for the key.");
  checkOutput(options, !!options.passwordFile);
  const password = passwordIn(options.passwordFile);
  const privateKey = generate(options);
  const key = { privateKey, publicKey: privateKey.publicKey };
  save(key, options, password);
  if (isToFile(options.out)) describe(key, options);
}

function convert(path: string, options: ConvertOptions): void {
  checkOutput(options, !!options.newPasswordFile);
  const { publicKey, privateKey } = readAnyKey(path, options.passwordFile);
  const key = { publicKey, privateKey: options.public ? undefined : privateKey };
  if (options.newPasswordFile && !key.privateKey)
    throw new UsageError("A public key takes no password.");
  save(key, options, passwordIn(options.newPasswordFile));
  if (key.privateKey && options.passwordFile && !options.newPasswordFile) {
    note("The key is written without encryption. To encrypt it, add --new-password-file FILE.");
  }
}

function curveNamed(name: string): Curve {
  const curve = curveByName(name);
  if (curve) return curve;
  throw new InvalidArgumentError(
    `Give one of ${curves()
      .map((known) => known.name)
      .join(", ")}.`,
  );
}

function withOutput(command: Command): Command {
  return command
    .option("-o, --out <file>", "write here and not to stdout; a private key gets mode 0600")
    .option("--force", "replace the file if it exists")
    .addOption(
      new Option("--format <format>", "the encoding").choices(["pem", "der", "jwk"]).default("pem"),
    )
    .option("--traditional", "PKCS#1 or SEC 1 in place of PKCS#8 or SubjectPublicKeyInfo");
}

function withInput(command: Command): Command {
  return command
    .argument("<file>", "a private or public key in PEM, DER or JWK; - for stdin")
    .option("--password-file <file>", "open the key with this file's first line");
}

export default function define(command: Command): void {
  command.hook("preAction", () => void installFfi());
  const types = ["ec", "rsa", "ed25519", "x25519", "x448"];
  withOutput(
    command
      .command("new")
      .description("make a private key, by default on P-256")
      .addOption(
        new Option("--type <type>", "the kind of key (default: ec, or rsa with --bits)").choices(
          types,
        ),
      )
      .option("--curve <name>", "an EC key's curve, such as P-384 or secp256k1", curveNamed)
      .option("--bits <number>", "an RSA key's size (default: 2048)", integer(1024, 8192)),
  )
    .option("--password-file <file>", "encrypt the key with this file's first line")
    .option("--json", "describe the new key as JSON")
    .action(create);
  withInput(command.command("show").description("describe a key, without its secret"))
    .option("--json", "print JSON")
    .action((path: string, options: InputOptions) =>
      describe(readAnyKey(path, options.passwordFile), options),
    );
  withOutput(withInput(command.command("convert").description("write a key in another format")))
    .option("--public", "write only the public key")
    .option("--new-password-file <file>", "encrypt the result with this file's first line")
    .action(convert);
}
