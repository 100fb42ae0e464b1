import { type Command, InvalidArgumentError, Option } from "commander";
import { integer, repeated } from "../arguments.ts";
import { asciiHost, create, request, sign } from "./cert/create.ts";
import { show } from "./cert/show.ts";
import { verify } from "./cert/verify.ts";

const EXAMPLES = `
A CA, a server and a device:
  tinsel cert new "Example CA" --is-ca -o ca
  tinsel cert new localhost 127.0.0.1 --ca ca.crt --server -o server
  tinsel cert new device-0001 --ca ca.crt --client -o device`;

const NAMES =
  'the subject ("example.com", or "O=Example, CN=Device"), then more hosts, IP addresses, e-mail addresses or URIs';

/** An ISO date, which is in UTC unless it says otherwise. */
function date(text: string): number {
  const [, day, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const value = Date.parse(`${day}T${time}${zone}`);
  if (!Number.isNaN(value) && new Date(day).toISOString().startsWith(day)) return value;
  throw new InvalidArgumentError("Give a date such as 2030-01-31 or 2030-01-31T12:00:00Z.");
}

const withTrust = (command: Command): Command =>
  command.option(
    "--ca <path>",
    "a file or folder of trusted certificates; may be repeated (default: the host's roots)",
    repeated,
  );

const withOutput = (command: Command, out: string): Command =>
  command
    .option("--server", "only for TLS servers (default: for servers and clients)")
    .option("--client", "only for TLS clients, such as devices")
    .option("--is-ca", "for a CA, which signs other certificates")
    .option("-o, --out <name>", out)
    .option("--force", "replace files that exist")
    .option("--json", "describe the result as JSON");

const withKey = (command: Command): Command =>
  command
    .addOption(
      new Option("--type <type>", "the new key's kind (default: ec, on P-256)").choices([
        "ec",
        "rsa",
        "ed25519",
      ]),
    )
    .option("--key <file>", "use this key and make none; see tinsel key new")
    .option(
      "--password-file <file>",
      "encrypt the new key, or open --key, with this file's first line",
    );

const withIssuing = (command: Command): Command =>
  command
    .option("--ca-key <file>", "the CA's key (default: the .key file beside its certificate)")
    .option("--ca-password-file <file>", "open the CA's key with this file's first line")
    .option(
      "--days <number>",
      "how long it is valid (default: 365, or 3650 for a CA)",
      integer(1, 1_000_000),
    )
    .option("--path-length <number>", "how many more CAs a CA allows below it", integer(0, 100))
    .option(
      "--permit <name>",
      "confine a CA to this domain or IP range; may be repeated",
      repeated,
    );

export default function define(command: Command): void {
  command.addHelpText("after", EXAMPLES);

  withTrust(
    command
      .command("show")
      .description("describe a file or a server's certificates, and draw the chain"),
  )
    .argument(
      "<source>",
      "certificates, a request, a CRL or PKCS#7, in PEM or DER; - for stdin; or HOST:PORT",
    )
    .option("--name <host>", "the name to ask a server for (default: HOST)", asciiHost)
    .option("--dtls", "reach the server over DTLS")
    .option("--json", "print JSON")
    .action(show);

  withTrust(
    command.command("verify").description("check a chain, and say which certificate fails and why"),
  )
    .argument("<file>", "the certificate, and after it any intermediates; - for stdin")
    .option("--name <host>", "the host name or IP address that it must be for", asciiHost)
    .option("--chain <file>", "more intermediates; may be repeated", repeated)
    .option("--crl <file>", "revocation lists; may be repeated", repeated)
    .addOption(
      new Option("--purpose <purpose>", "the use that it must allow").choices(["server", "client"]),
    )
    .addOption(
      new Option("--profile <profile>", "the algorithms that it may use").choices([
        "default",
        "next",
        "suite-b",
      ]),
    )
    .option("--at <date>", "verify as of this date, in UTC (default: now)", date)
    .option("--json", "print JSON")
    .action(verify);

  const made = command
    .command("new")
    .description("make a key and a certificate")
    .argument("<names...>", NAMES)
    .option("--ca <file>", "the CA that signs it (default: it signs itself)");
  withOutput(withKey(withIssuing(made)), "write NAME.crt and NAME.key (default: after the subject)")
    .addHelpText("after", EXAMPLES)
    .action(create);

  const asked = command
    .command("request")
    .description("make a key and a certificate signing request")
    .argument("<names...>", NAMES);
  withOutput(withKey(asked), "write NAME.csr and NAME.key (default: after the subject)").action(
    request,
  );

  const signed = command
    .command("sign")
    .description("issue a certificate for a request's subject, names and key")
    .argument("<file>", "the request; - for stdin")
    .requiredOption("--ca <file>", "the CA that signs it")
    .option(
      "--name <name>",
      "grant this name in place of those asked for; may be repeated",
      repeated,
    );
  withOutput(
    withIssuing(signed),
    "write NAME.crt, or - for stdout (default: beside the request)",
  ).action(sign);
}
