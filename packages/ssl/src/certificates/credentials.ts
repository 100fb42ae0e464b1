import { MBEDTLS_X509_CRL_PARSE_C } from "@tinsel/config";
import { isBytes } from "@tinsel/core";
import { type PrivateKey, parsePrivateKey, samePublicKey } from "@tinsel/pk";
import {
  type Certificate,
  type TrustStore,
  toCertificates,
  toCrls,
  toTrustStore,
  type VerifyOptions,
} from "@tinsel/x509";
import { badConfig, sslError } from "../errors.ts";
import type { ClientAuth, Identity, ServerCredentials } from "../options.ts";
import type { Settings } from "../settings.ts";

export interface ParsedIdentity {
  readonly chain: readonly Certificate[];
  readonly key: PrivateKey;
  /** The Certificate message's list for each version, once it has been needed. */
  readonly encoded: Record<string, Uint8Array>;
}

export interface ParsedCredentials {
  readonly identities: readonly ParsedIdentity[];
  readonly trust?: TrustStore;
  readonly crl?: VerifyOptions["crl"];
  readonly clientAuth: ClientAuth;
}

export const CLIENT_AUTH_MODES: readonly ClientAuth[] = ["none", "optional", "required"];

function parseIdentity({ cert, key: given, password }: Partial<Identity>): ParsedIdentity {
  if (!cert || !given) badConfig("`cert` and `key` must be given together.");
  const chain = toCertificates(cert);
  const isFile = typeof given === "string" || isBytes(given);
  const key = isFile ? parsePrivateKey(given, { password }) : given;
  if (!chain.length || !key.publicKey || !samePublicKey(key.publicKey, chain[0].publicKey)) {
    const message =
      "`key` is not the key of the first certificate in `cert`, which must be the leaf.";
    throw sslError("PK_TYPE_MISMATCH", message);
  }
  return { chain, key, encoded: {} };
}

/** What `given` leaves out comes from `base`. */
export function parseCredentials(
  given: ServerCredentials,
  hasVerifier: boolean,
  base?: ParsedCredentials,
): ParsedCredentials {
  const own = [...(given.cert || given.key ? [given] : []), ...(given.identities ?? [])];
  const trust = given.ca === undefined ? base?.trust : toTrustStore(given.ca);
  const clientAuth = given.clientAuth ?? base?.clientAuth ?? "none";
  if (!CLIENT_AUTH_MODES.includes(clientAuth)) {
    badConfig('clientAuth must be "none", "optional" or "required".');
  }
  if (clientAuth !== "none" && !trust && !hasVerifier) {
    throw sslError("CA_CHAIN_REQUIRED", "clientAuth needs `ca` or `verifyPeer`.");
  }
  return {
    identities: own.length || !base ? own.map(parseIdentity) : base.identities,
    trust,
    crl: (MBEDTLS_X509_CRL_PARSE_C && given.crl ? toCrls(given.crl) : given.crl) ?? base?.crl,
    clientAuth,
  };
}

const parsed = /* @__PURE__ */ new WeakMap<Settings, WeakMap<object, ParsedCredentials>>();

/** What the `sni` option gave, over the server's own credentials, parsed once. */
export function credentialsFor(settings: Settings, given: ServerCredentials): ParsedCredentials {
  const known = parsed.get(settings) ?? new WeakMap<object, ParsedCredentials>();
  const credentials =
    known.get(given) ??
    parseCredentials(given, !!settings.options.verifyPeer, settings.credentials);
  parsed.set(settings, known.set(given, credentials));
  return credentials;
}
