// Credentials for one run, of a kind that a build can use.
import { join } from "node:path";
import type { Report } from "@tinsel/config-gen";
import { defaultRandom, fail, toHex } from "@tinsel/core";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import { ciphersuites } from "@tinsel/ssl";
import { createCertificate, toPem } from "@tinsel/x509";
import { writeOutput } from "../../files.ts";
import { temporaryFolder } from "./library.ts";
import type { SharedFlags } from "./options.ts";

/** Flags that let a server and a client trust each other. */
export interface Pairing {
  readonly server: SharedFlags;
  readonly client: SharedFlags;
}

type Build = Pick<Report, "options" | "ciphersuites">;

const CURVES = [
  "secp256r1",
  "secp384r1",
  "secp521r1",
  "secp256k1",
  "bp256r1",
  "bp384r1",
  "bp512r1",
];

/** Suites that are on by default, by how little their credentials take to make. */
const USUAL = [
  /^TLS_(AES|CHACHA20)_/,
  /^TLS_ECDHE_ECDSA_.*(GCM|CCM|POLY)/,
  /^TLS_ECDHE_RSA_.*(GCM|POLY)/,
];

function chooseSuite(build: Build, { dtls, tls }: SharedFlags): { name: string; usual: boolean } {
  const all = ciphersuites();
  const names = build.ciphersuites
    .flatMap((hex) => all.find(({ id }) => id === Number.parseInt(hex, 16))?.name ?? [])
    .filter((name) => (name.includes("_WITH_") ? tls !== "1.3" : !dtls && tls !== "1.2"));
  const usual = USUAL.map((pattern) => names.find((name) => pattern.test(name))).find(Boolean);
  const name =
    usual ?? names[0] ?? fail("MBEDTLS_ERR_SSL_BAD_CONFIG", "This build has no suite for that.");
  return { name, usual: usual !== undefined };
}

function certificateFiles(folder: string, suite: string, host: string, options?: Build["options"]) {
  const has = (name: string): boolean => !options || `MBEDTLS_${name}` in options;
  const curve = CURVES.find((name) => has(`ECP_DP_${name.toUpperCase()}_ENABLED`));
  const ecKey = () => generateKey({ curve: curve?.replace("bp", "brainpoolP") });
  const signer =
    has("ECDSA_C") && curve && !suite.includes("RSA") ? ecKey() : generateKey({ type: "rsa" });
  const key = suite.startsWith("TLS_ECDH_RSA") ? ecKey() : signer;
  const root = createCertificate({
    subject: "CN=Tinsel development CA",
    signer,
    ca: true,
    days: 30,
  });
  const leaf = createCertificate({
    subject: "CN=localhost",
    publicKey: key.publicKey,
    signer,
    issuer: root,
    altNames: [...new Set(["localhost", "127.0.0.1", "::1", host])],
    keyUsage: [
      "digitalSignature",
      key.publicKey.type === "rsa" ? "keyEncipherment" : "keyAgreement",
    ],
    extendedKeyUsage: ["serverAuth"],
    days: 30,
  });
  const format = has("PEM_PARSE_C") ? "pem" : "der";
  const [ca, cert, keyFile] = ["ca", "cert", "key"].map((name) =>
    join(folder, `${name}.${format}`),
  );
  writeOutput(ca, format === "pem" ? toPem(root) : root.der);
  writeOutput(cert, format === "pem" ? toPem(leaf) : leaf.der);
  writeOutput(keyFile, writePrivateKey(key, { format }), { secret: true });
  return { ca, cert, key: keyFile };
}

/** Makes credentials for `host` in a temporary folder. Without `build`, for the whole library. */
export function pairForDevelopment(
  build: Build | undefined,
  flags: SharedFlags,
  host: string,
): Pairing {
  const folder = temporaryFolder();
  const secretFile = (name: string, prefix: string): string => {
    writeOutput(join(folder, name), `${prefix}${toHex(defaultRandom(16))}\n`, { secret: true });
    return join(folder, name);
  };
  const { name, usual } = build ? chooseSuite(build, flags) : { name: "", usual: true };
  const tls13ByPsk =
    build &&
    !name.includes("_WITH_") &&
    !build.options.MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ENABLED;
  const byPsk = tls13ByPsk || name.includes("PSK");
  const byPassword = name.includes("ECJPAKE");
  const both: SharedFlags = {
    ...(flags.dtls && { dtls: true }),
    ...(!usual && /_CBC_|^TLS_(RSA|ECDH)_/.test(name) && { legacy: true }),
    ...(name.includes("_NULL_") && { ciphersuites: [name] }),
    ...(byPsk && { pskFile: secretFile("psk.txt", "device:") }),
    ...(byPassword && { ecjpakeFile: secretFile("password.txt", "") }),
  };
  if (byPassword || (byPsk && !name.includes("RSA"))) return { server: both, client: both };
  const { ca, ...identity } = certificateFiles(folder, name, host, build?.options);
  return { server: { ...both, ...identity }, client: { ...both, ca } };
}

/** Flags as arguments of the command. */
export function toArguments(flags: SharedFlags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    const option = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? [option] : [option, String(value)];
  });
}
