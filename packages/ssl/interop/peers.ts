// The other implementations. Each is started with all that it has, and our side narrows the choice.
import { spawnSync } from "node:child_process";
import { toHex } from "@tinsel/core";
import { ciphersuites } from "@tinsel/ssl";
import { needMbedtls, needProgram, run } from "@tinsel/workspace/testing";
import { PSK } from "../test/support/pki.ts";
import { HOST } from "./process.ts";

const KEY = toHex(PSK.key);
const when = (condition, ...args) => (condition ? args : []);
const idsIn = (text, pattern) =>
  [...`${text}`.matchAll(pattern)].map(([, a, b]) => Number(`0x${a}${b}`));

const OPENSSL_SUITES = "ALL:COMPLEMENTOFALL:@SECLEVEL=0";
const OPENSSL_13 =
  "TLS_AES_128_GCM_SHA256:TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:TLS_AES_128_CCM_SHA256:TLS_AES_128_CCM_8_SHA256";
const OPENSSL_CURVES =
  "X25519:P-256:P-384:P-521:X448:brainpoolP256r1:brainpoolP384r1:brainpoolP512r1";
const OLD_CURVES = ["secp224r1", "secp192r1", "secp256k1", "secp224k1", "secp192k1"];
const OPENSSL_SCHEMES = [
  "ed25519:rsa_pss_rsae_sha256:rsa_pss_rsae_sha384:rsa_pss_rsae_sha512",
  ...["SHA256", "SHA384", "SHA512", "SHA224", "SHA1"].map((hash) => `ECDSA+${hash}:RSA+${hash}`),
].join(":");
const FFDHE = ["ffdhe2048", "ffdhe3072", "ffdhe4096", "ffdhe6144", "ffdhe8192"];

let opensslMajor = 0;

function isOpenssl4(context) {
  opensslMajor ||= Number(/\d+/.exec(run(needProgram(context, "openssl"), ["version"])));
  return opensslMajor >= 4;
}

/** OpenSSL 4 drops the old curves, and adds FFDHE groups to TLS 1.2 but not to DTLS. */
function opensslHas(context, group, { version, dtls }) {
  if (OLD_CURVES.includes(group)) return !isOpenssl4(context);
  return !FFDHE.includes(group) || version === "1.3" || (isOpenssl4(context) && !dtls);
}

function opensslArgs(context, { dtls, version, psk, cert, key }) {
  const groups = [OPENSSL_CURVES, ...OLD_CURVES, ...FFDHE].filter((group) =>
    opensslHas(context, group, { version, dtls }),
  );
  return [
    dtls ? "-dtls1_2" : `-tls${version.replace(".", "_")}`,
    ...["-cipher", OPENSSL_SUITES, "-ciphersuites", OPENSSL_13, "-sigalgs", OPENSSL_SCHEMES],
    ...["-groups", groups.join(":")],
    ...when(psk, "-psk", KEY, "-psk_identity", PSK.identity),
    ...when(cert, "-cert", cert, "-key", key),
  ];
}

const openssl = {
  name: "openssl",
  /** It prints what it receives, and sends what it reads. */
  talks: { client: "relay", server: "relay" },
  suites: (context) =>
    idsIn(
      run(needProgram(context, "openssl"), [
        "ciphers",
        "-V",
        "-ciphersuites",
        OPENSSL_13,
        OPENSSL_SUITES,
      ]),
      /0x(\w\w),0x(\w\w)/g,
    ),
  allowsGroup: opensslHas,
  /** Having no FFDHE groups over DTLS, its server refuses DHE to a client that names any. */
  refusesNamedFields: (context, { dtls }) => dtls && isOpenssl4(context),
  hasGroup: () => true,
  hasScheme: (name, { dtls }) => !(dtls && name === "ed25519"),
  server: (context, port, setup) => ({
    program: needProgram(context, "openssl"),
    ready: /ACCEPT/,
    args: [
      ...[
        "s_server",
        "-accept",
        `${HOST}:${port}`,
        ...opensslArgs(context, setup),
        ...when(!setup.cert, "-nocert"),
      ],
      ...when(setup.dhFile, "-dhparam", setup.dhFile),
      ...when(setup.ca, "-Verify", 2, "-verify_return_error", "-CAfile", setup.ca),
    ],
  }),
  client: (context, port, setup) => ({
    program: needProgram(context, "openssl"),
    args: [
      ...[
        "s_client",
        "-connect",
        `${HOST}:${port}`,
        "-servername",
        "localhost",
        ...opensslArgs(context, setup),
      ],
      ...when(
        setup.ca,
        "-verify_return_error",
        "-verify_hostname",
        "localhost",
        "-CAfile",
        setup.ca,
      ),
    ],
  }),
};

const GNUTLS_ALL = [
  "CIPHER-ALL AES-128-CCM-8 AES-256-CCM-8 CAMELLIA-128-GCM CAMELLIA-256-GCM CAMELLIA-128-CBC",
  "CAMELLIA-256-CBC MAC-ALL SHA256 SHA384 MD5 KX-ALL SIGN-ALL GROUP-ALL GROUP-SECP224R1 GROUP-SECP192R1",
].flatMap((line) => line.split(" "));

function gnutlsPriority({ dtls, version, psk, alsoTls13 }) {
  const names = [
    `VERS-${dtls ? "D" : ""}TLS${version}`,
    ...GNUTLS_ALL,
    // These two turn TLS 1.3 off.
    ...when(version === "1.2" && !alsoTls13, "NULL", ...when(psk, "RSA-PSK")),
    ...when(alsoTls13, "VERS-TLS1.3"),
    ...when(psk, "ECDHE-PSK", "DHE-PSK", "PSK"),
  ];
  const parts = ["NORMAL:-VERS-ALL", ...names.map((name) => `+${name}`)];
  return ["--priority", parts.join(":")];
}

/** What it will use, after the machine's own policy has had its say. */
function gnutlsList(context, version) {
  const args = ["--list", ...gnutlsPriority({ version, psk: true })];
  return `${run(needProgram(context, "gnutls-cli"), args)}`;
}

function gnutlsArgs(setup) {
  const { dtls, cert, key, ca } = setup;
  return [
    ...when(dtls, "--udp"),
    ...gnutlsPriority(setup),
    ...when(cert, "--x509certfile", cert, "--x509keyfile", key),
    ...when(ca, "--x509cafile", ca),
  ];
}

const gnutls = {
  name: "gnutls",
  talks: { client: "relay", server: "echo" },
  suites: (context) =>
    idsIn(gnutlsList(context, "1.2") + gnutlsList(context, "1.3"), /0x(\w\w), 0x(\w\w)/g),
  allowsGroup: (context, name) =>
    gnutlsList(context, "1.2").includes(`GROUP-${name.toUpperCase()}`),
  hasGroup: (name) => !/k1|brainpool/.test(name),
  hasScheme: (name) => !name.endsWith("sha224"),
  server: (context, port, setup) => ({
    program: needProgram(context, "gnutls-serv"),
    ready: /IPv4.*done/,
    args: [
      ...[
        "--echo",
        "--port",
        port,
        ...gnutlsArgs(setup),
        ...when(setup.psk, "--pskpasswd", setup.pskFile),
      ],
      ...(setup.ca ? ["--require-client-cert", "--verify-client-cert"] : ["--disable-client-cert"]),
    ],
  }),
  client: (context, port, setup) => ({
    program: needProgram(context, "gnutls-cli"),
    args: [
      ...["--port", port, "--sni-hostname", "localhost", ...gnutlsArgs(setup)],
      ...when(setup.psk, "--pskusername", PSK.identity, "--pskkey", KEY),
      HOST,
    ],
  }),
};

function mbedtlsArgs(port, { dtls, version, psk, cert = "none", key = "none", ca, password }) {
  return [
    ...[`server_addr=${HOST}`, `server_port=${port}`, `crt_file=${cert}`, `key_file=${key}`],
    `force_version=${dtls ? "d" : ""}tls${version.replace(".", "")}`,
    ...[`ca_file=${ca ?? "none"}`, `auth_mode=${ca ? "required" : "none"}`],
    ...when(psk, `psk=${KEY}`, `psk_identity=${PSK.identity}`),
    ...when(password, `ecjpake_pw=${password}`),
  ];
}

const mbedtls = {
  name: "mbedtls",
  /** Its client sends one request, and its server one response. */
  talks: { client: "http", server: "http" },
  suites: (context) => {
    const listed = spawnSync(needMbedtls(context, "ssl/ssl_client2"), ["help_ciphersuites"]);
    const names = `${listed.stdout}`
      .replace(/TLS1-3/g, "TLS")
      .replace(/-/g, "_")
      .split(/\s+/);
    return ciphersuites().flatMap(({ id, name }) => (names.includes(name) ? id : []));
  },
  hasGroup: (name, version) =>
    (version === "1.3" || !name.startsWith("ffdhe")) && !/k1|192|224/.test(name),
  hasScheme: (name, { version }) =>
    !/sha1|sha224|ed25519/.test(name) && (version === "1.3" || !/pss/.test(name)),
  server: (context, port, setup) => ({
    program: needMbedtls(context, "ssl/ssl_server2"),
    ready: /Waiting for a remote connection/,
    args: [...mbedtlsArgs(port, setup), "crt_file2=none", "key_file2=none"],
  }),
  client: (context, port, setup) => ({
    program: needMbedtls(context, "ssl/ssl_client2"),
    args: [...mbedtlsArgs(port, setup), "server_name=localhost"],
  }),
};

export const peers = [openssl, gnutls, mbedtls];
