// Writes the least header that does what is asked, by applying the checker's own cures.
import { catalogue, sections } from "@tinsel/config/catalogue";
import { fail, printable } from "@tinsel/core";
import { holds } from "./check/conditions.ts";
import { curesFor } from "./check/cure.ts";
import type { Settings } from "./check/declare.ts";
import { resolveOptions } from "./check/resolve.ts";
import { suiteId, suiteMacro, suiteName, suiteNeeds, unknownSuite } from "./check/suites.ts";
import { BUILT_IN } from "./diagnostics.ts";

/** What a header is to do. */
export interface Recipe {
  /** Suites by IANA name, by Mbed TLS's name, or by id in hex, best first. */
  readonly suites: readonly string[];
  /** Speaks DTLS as well. */
  readonly dtls?: boolean;
  /** Further options to define. */
  readonly options?: readonly string[];
}

/** A recipe with a name. */
export interface Preset extends Recipe {
  readonly about: string;
}

const short = (names: string): string[] => names.split(" ").map((name) => `MBEDTLS_${name}`);
const ECDSA_SUITE = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";

/** The recipes that `tinsel config init --preset` knows. */
export const presets: Readonly<Record<string, Preset>> = {
  psk: {
    about: "TLS 1.2 with a pre-shared key: the least there is",
    suites: ["TLS_PSK_WITH_AES_128_CCM_8"],
  },
  "dtls-psk": {
    about: "DTLS with a pre-shared key, as CoAP requires",
    suites: ["TLS_PSK_WITH_AES_128_CCM_8"],
    dtls: true,
  },
  ecdsa: { about: "TLS 1.2 with P-256 certificates", suites: [ECDSA_SUITE] },
  tls13: { about: "TLS 1.3 with P-256 certificates", suites: ["TLS_AES_128_GCM_SHA256"] },
  server: {
    about: "TLS 1.3 and 1.2 for browsers and public hosts, on the fast engines",
    suites: [
      "TLS_AES_128_GCM_SHA256",
      "TLS_AES_256_GCM_SHA384",
      "TLS_CHACHA20_POLY1305_SHA256",
      ECDSA_SUITE,
      "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
    ],
    options: [
      ...short("HAVE_ASM AESNI_C FS_IO PKCS1_V21 SSL_ALPN"),
      ...short("ECP_DP_CURVE25519_ENABLED ECP_DP_SECP256R1_ENABLED ECP_DP_SECP384R1_ENABLED"),
      "TINSEL_MLKEM",
    ],
  },
};

const BASE = short("SSL_TLS_C SSL_CLI_C SSL_SRV_C NET_C ERROR_C");
const DTLS = short(
  "SSL_PROTO_DTLS SSL_DTLS_ANTI_REPLAY SSL_DTLS_HELLO_VERIFY SSL_COOKIE_C TIMING_C HAVE_TIME",
);

/** What no rule demands, but a safe and working build has, given the option before it. */
const COMPANIONS: Readonly<Record<string, readonly string[]>> = {
  // The C library also needs a generator, and the same header should serve it.
  MBEDTLS_SSL_TLS_C: short("CTR_DRBG_C ENTROPY_C"),
  MBEDTLS_SSL_PROTO_TLS1_2: short("SSL_EXTENDED_MASTER_SECRET"),
  MBEDTLS_SSL_PROTO_TLS1_3: short(
    "SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ENABLED SSL_TLS1_3_COMPATIBILITY_MODE",
  ),
  MBEDTLS_X509_CRT_PARSE_C: short("HAVE_TIME_DATE PEM_PARSE_C SSL_SERVER_NAME_INDICATION SHA256_C"),
  MBEDTLS_CIPHER_MODE_CBC: short("SSL_ENCRYPT_THEN_MAC"),
  MBEDTLS_KEY_EXCHANGE_ECDH_RSA_ENABLED: short("PKCS1_V15"),
};

function parseSuite(text: string): number {
  const id = /^(0x)?[\da-f]{4}$/i.test(text)
    ? Number.parseInt(text, 16)
    : suiteId(text.toUpperCase());
  return id !== undefined && suiteNeeds(id) !== "0"
    ? id
    : fail("TINSEL_ERR_CONFIG", printable(unknownSuite(text)));
}

/** Adds options, one cure at a time, until every need is met. */
function complete(wanted: Set<string>, goals: readonly string[]): void {
  for (;;) {
    for (const name of wanted)
      for (const companion of COMPANIONS[name] ?? []) wanted.add(companion);
    const settings: Settings = new Map([...wanted].map((name) => [name, { at: BUILT_IN }]));
    resolveOptions(settings);
    const needs = [...settings.keys()].flatMap((name) => catalogue.get(name)?.needs ?? []);
    const cures = [...goals, ...needs.map((need) => (typeof need === "string" ? need : need[0]))]
      .filter((need) => !holds(settings, need))
      .map((need) => curesFor(settings, need));
    if (cures.length === 0) return;
    // What leaves no choice comes first, since it may settle the choices.
    const [cure] = cures.find((each) => each.length === 1) ?? cures[0];
    const before = wanted.size;
    for (const name of cure ?? []) if (catalogue.has(name)) wanted.add(name);
    if (wanted.size === before) fail("TINSEL_ERR_CONFIG", "These options cannot be combined.");
  }
}

/** A commented header with what a recipe needs and nothing else. */
export function initHeader({ suites, dtls, options = [] }: Recipe): string {
  const ids = [...new Set(suites.map(parseSuite))];
  if (ids.length === 0) fail("TINSEL_ERR_CONFIG", "Name at least one cipher suite.");
  if (dtls && !ids.some((id) => suiteName(id).includes("_WITH_"))) {
    fail(
      "TINSEL_ERR_CONFIG",
      "DTLS 1.2 cannot use the suites of TLS 1.3. Name one with _WITH_ in it.",
    );
  }
  const wanted = new Set([...BASE, ...(dtls ? DTLS : []), ...options]);
  complete(wanted, ids.map(suiteNeeds));
  const parts = Object.entries(sections).flatMap(([title, section]) => {
    const lines = Object.entries(section)
      .filter(([name]) => wanted.has(name))
      .map(([name, { about }]) => `// ${about}\n#define ${name}\n`);
    return lines.length > 0 ? [`/* ${title} */\n\n${lines.join("")}`] : [];
  });
  const list = ids.map((id) => `    ${suiteMacro(suiteName(id))}`).join(", \\\n");
  return [
    "/* Options for Tinsel or Mbed TLS 3.6. `tinsel config --explain OPTION` describes each. */\n",
    ...parts,
    `// ${catalogue.get("MBEDTLS_SSL_CIPHERSUITES")?.about}\n#define MBEDTLS_SSL_CIPHERSUITES \\\n${list}\n`,
  ].join("\n");
}
