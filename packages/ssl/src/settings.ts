import { MBEDTLS_SSL_CIPHERSUITES, MBEDTLS_SSL_PROTO_TLS1_3 } from "@tinsel/config";
import { type Clock, defaultClock, defaultRandom, printable, type Random } from "@tinsel/core";
import { type ParsedCredentials, parseCredentials } from "./certificates/credentials.ts";
import { type Scheme, schemes } from "./certificates/schemes.ts";
import { badConfig, inRange } from "./errors.ts";
import type { Extension } from "./extensions/extension.ts";
import { extensions } from "./extensions/table.ts";
import { CERTIFICATES, GROUPS, TLS13_CERTIFICATES } from "./features.ts";
import type { Group } from "./groups/group.ts";
import { groups } from "./groups/table.ts";
import { pskModesOf } from "./handshake/psk-modes.ts";
import type {
  ClientOptions,
  CommonOptions,
  DtlsOptions,
  Limits,
  ServerOptions,
  Version,
} from "./options.ts";
import { checkOptionsAreBuilt } from "./requirements.ts";
import { type Suite, suites } from "./suites/suites.ts";
import { DTLS_1_2, TLS_1_2 } from "./wire/hello.ts";
import { hex16 } from "./wire/names.ts";

/** Options, checked and with their defaults, as every connection of a client or server shares them. */
export interface Settings<Options = CommonOptions & DtlsOptions> {
  readonly options: Options;
  readonly isClient: boolean;
  readonly dtls: boolean;
  /** What hellos and records say. TLS 1.3 says 1.2 there too. */
  readonly wireVersion: number;
  /** Those for which there is a suite. */
  readonly versions: readonly Version[];
  /** Those for which there are credentials, best first. */
  readonly suites: readonly Suite[];
  readonly groups: readonly Group[];
  readonly schemes: readonly Scheme[];
  readonly extensions: readonly Extension[];
  readonly credentials?: ParsedCredentials;
  /** Whether a server may be known by a certificate. */
  readonly certificates: boolean;
  readonly limits: Required<Limits>;
  readonly random: Random;
  readonly now: Clock;
}

interface Row {
  readonly id: number;
  readonly name: string;
  readonly legacy?: boolean;
}

export const versionOf = (suite: Suite): Version => (suite.exchange ? "1.2" : "1.3");

/** The rows that an option names, in its order. */
function named<T extends Row>(
  what: string,
  rows: readonly T[],
  list: readonly (number | string)[],
): T[] {
  const find = (wanted: number | string): T =>
    rows.find(
      ({ id, name }) => id === wanted || name.toLowerCase() === `${wanted}`.toLowerCase(),
    ) ??
    badConfig(
      `This build has no ${what} ${typeof wanted === "number" ? hex16(wanted) : printable(`${wanted}`)}.`,
    );
  if (!Array.isArray(list) || !list.length) badConfig(`Expected a list with at least one ${what}.`);
  return [...new Set(list.map(find))];
}

/** The rows that pass, or all of them where the build has nothing better. */
function preferring<T>(rows: readonly T[], passes: (row: T) => unknown): readonly T[] {
  return rows.some(passes) ? rows.filter(passes) : rows;
}

function choose<T extends Row>(
  what: string,
  rows: readonly T[],
  list: readonly (number | string)[] | undefined,
  legacy?: boolean,
): readonly T[] {
  return list ? named(what, rows, list) : preferring(rows, (row) => legacy || !row.legacy);
}

/** Forward-secret or plain PSK, and an AEAD. */
function isModern({ cipher, exchange }: Suite): unknown {
  return cipher.aead && exchange?.agreement?.ephemeral !== false;
}

function chooseSuites(
  options: ClientOptions | ServerOptions,
  dtls: boolean,
  certificates: boolean,
): readonly Suite[] {
  const { ciphersuites, versions = ["1.2", "1.3"], psk, ecjpake, legacy } = options;
  if (
    !Array.isArray(versions) ||
    versions.some((version) => version !== "1.2" && version !== "1.3")
  ) {
    badConfig('The versions are "1.2" and "1.3".');
  }
  const listed = (ciphersuites ? named("suite", suites(), ciphersuites) : suites()).filter(
    (suite) => versions.includes(versionOf(suite)) && (suite.exchange || !dtls),
  );
  if (!listed.length) badConfig("No suite is left for these versions and ciphersuites.");

  const tls13 =
    MBEDTLS_SSL_PROTO_TLS1_3 &&
    ((TLS13_CERTIFICATES && certificates) || (psk && pskModesOf(options).length));
  const usable = listed.filter(({ exchange }) =>
    exchange
      ? (certificates || !exchange.authentication) &&
        (psk || !exchange.psk) &&
        (ecjpake || !exchange.agreement?.password)
      : tls13,
  );
  if (!usable.length) {
    badConfig(
      `Nothing here authenticates a suite such as ${listed[0].name}. Give \`psk\`, \`ecjpake\`, or \`ca\` to a client and \`cert\` to a server.`,
    );
  }
  if (ciphersuites || MBEDTLS_SSL_CIPHERSUITES) return usable;
  const encrypting = preferring(usable, ({ cipher }) => cipher.lengths[1]);
  return legacy ? encrypting : preferring(encrypting, isModern);
}

function limitsOf(given: Limits = {}): Required<Limits> {
  const limits = {
    handshakeMessage: 65536,
    chainLength: 16,
    idleRecords: 32,
    renegotiations: 16,
    backlog: 262144,
    recordsPerKey: 2 ** 23,
  };
  for (const name of Object.keys(given) as (keyof Limits)[]) {
    if (!(name in limits)) badConfig(`There is no limit "${printable(name)}".`);
    limits[name] = inRange(
      `limits.${name}`,
      given[name] ?? limits[name],
      1,
      name === "recordsPerKey" ? 2 ** 23 : undefined,
    );
  }
  return limits;
}

/** A client with a PSK or a password does not settle for an unverified server unless told to. */
function usesCertificates(
  options: ClientOptions | ServerOptions,
  { trust, identities }: ParsedCredentials,
  isClient: boolean,
): boolean {
  const { sni } = options as ServerOptions;
  const { verify, verifyPeer, psk, ecjpake, ciphersuites } = options as ClientOptions;
  if (!isClient) return !!(identities.length || sni);
  return !!(trust || verifyPeer || (verify === false && (ciphersuites || !(psk || ecjpake))));
}

export function resolveSettings<Options extends ClientOptions | ServerOptions>(
  options: Options,
  isClient: boolean,
  dtls: boolean,
): Settings<Options> {
  checkOptionsAreBuilt(options);
  const rows = extensions();
  for (const row of rows) row.check?.(options as ClientOptions, dtls);
  if (MBEDTLS_SSL_PROTO_TLS1_3) pskModesOf(options);
  if (GROUPS) inRange("maxOps", options.maxOps ?? 0, 0);
  const { legacy, verifyPeer } = options;
  const credentials = CERTIFICATES ? parseCredentials(options, !!verifyPeer) : undefined;
  const certificates = !!credentials && usesCertificates(options, credentials, isClient);
  const chosen = chooseSuites(options, dtls, certificates);
  const versions = [...new Set(chosen.map(versionOf))];
  return {
    options,
    isClient,
    dtls,
    wireVersion: dtls ? DTLS_1_2 : TLS_1_2,
    versions,
    suites: chosen,
    groups: GROUPS
      ? choose("group", groups(), options.groups, legacy).filter((group) =>
          group.versions.some((version) => versions.includes(version)),
        )
      : [],
    schemes: CERTIFICATES
      ? choose("signature scheme", schemes(), options.signatureSchemes, legacy)
      : [],
    extensions: rows,
    credentials,
    certificates,
    limits: limitsOf(options.limits),
    random: options.random ?? defaultRandom,
    now: options.now ?? defaultClock,
  };
}
