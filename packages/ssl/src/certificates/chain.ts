// The peer's certificate chain: reading it, and deciding whether to trust it.
import { MBEDTLS_SSL_CLI_ALLOW_WEAK_CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME } from "@tinsel/config";
import { copyBytes, type Task, TinselError, wait } from "@tinsel/core";
import {
  allowsKeyUsage,
  type Certificate,
  type KeyUsage,
  MBEDTLS_X509_BADCERT_EXPIRED,
  MBEDTLS_X509_BADCERT_FUTURE,
  MBEDTLS_X509_BADCERT_NOT_TRUSTED,
  MBEDTLS_X509_BADCERT_REVOKED,
  parseCertificateDer,
  type Verdict,
  verdictError,
  verifyChainTask,
} from "@tinsel/x509";
import { abort, sslError, type TlsError } from "../errors.ts";
import type { Peer, Proof } from "../handshake/peer.ts";
import type { ClientOptions } from "../options.ts";
import * as Alert from "../wire/alert-types.ts";

export function badCertificate(message: string, alert: number = Alert.BAD_CERTIFICATE): never {
  return abort(alert, message, "BAD_CERTIFICATE");
}

function parseChain(peer: Peer, encoded: readonly Uint8Array[]): Certificate[] {
  const limit = peer.settings.limits.chainLength;
  if (encoded.length > limit) {
    badCertificate(`The peer sent ${encoded.length} certificates. The limit is ${limit}.`);
  }
  try {
    return encoded.map((der) => parseCertificateDer(copyBytes(der)));
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    const message = `The peer's certificate cannot be read. ${error.message}`;
    return abort(Alert.BAD_CERTIFICATE, message, "BAD_CERTIFICATE", error);
  }
}

function alertFor({ flags }: Verdict): number {
  if (flags & MBEDTLS_X509_BADCERT_NOT_TRUSTED) return Alert.UNKNOWN_CA;
  if (flags & MBEDTLS_X509_BADCERT_REVOKED) return Alert.CERTIFICATE_REVOKED;
  if (flags & (MBEDTLS_X509_BADCERT_EXPIRED | MBEDTLS_X509_BADCERT_FUTURE)) {
    return Alert.CERTIFICATE_EXPIRED;
  }
  return Alert.BAD_CERTIFICATE;
}

/** The name that a server's certificate must have. To have none must be a choice, not a slip. */
function nameToCheck(peer: Peer, { verify, verifyName }: ClientOptions): string | undefined {
  if (!peer.isClient || verifyName === false) return undefined;
  const excused =
    verify === false || MBEDTLS_SSL_CLI_ALLOW_WEAK_CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME;
  if (!peer.serverName && !excused) {
    const message = "There is no name to check the certificate against. Set `serverName`.";
    throw sslError("CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME", message);
  }
  return peer.serverName || undefined;
}

/** Judges a chain. The result has `refusal` if the handshake must not go on with it. */
export function* judgeChain(
  peer: Peer,
  encoded: readonly Uint8Array[],
): Task<{ proof: Proof; refusal?: TlsError }> {
  const { options } = peer.settings;
  // Without MBEDTLS_HAVE_TIME_DATE, dates are checked only by a clock that the user gave.
  const { now, profile, maxOps, verifyPeer, verify } = options as ClientOptions;
  const { trust, crl } = peer.credentials ?? {};
  const chain = parseChain(peer, encoded);
  const anyWillDo = peer.isClient && verify === false;
  if (anyWillDo && !trust && !verifyPeer) return { proof: { chain } };

  const name = nameToCheck(peer, options);
  const purpose = peer.isClient ? "server" : "client";
  const rules = { ca: trust ?? { find: () => [] }, crl, name, now, profile, purpose, maxOps };
  const verdict = yield* verifyChainTask(chain, rules);
  const authorized = verifyPeer ? (yield* wait(verifyPeer(verdict, chain))) === true : verdict.ok;
  const proof = { chain, verdict, authorized };
  if (authorized || (anyWillDo && !verifyPeer)) return { proof };

  const error = verdict.ok
    ? new TinselError("MBEDTLS_ERR_X509_CERT_VERIFY_FAILED", "verifyPeer refused the certificate.")
    : verdictError(verdict);
  return { proof, refusal: Object.assign(error, { alert: alertFor(verdict), verdict }) };
}

/** Takes the peer's chain, whose key is to serve for `usage`, or ends the handshake. */
export function* acceptChain(
  peer: Peer,
  encoded: readonly Uint8Array[],
  usage: KeyUsage,
): Task<void> {
  if (!encoded.length) {
    if (peer.isClient) abort(Alert.DECODE_ERROR, "The server sent no certificate.");
    if (peer.credentials?.clientAuth !== "required") return;
    const alert = peer.version === "1.3" ? Alert.CERTIFICATE_REQUIRED : Alert.HANDSHAKE_FAILURE;
    abort(alert, "The client sent no certificate, and one is required.", "NO_CLIENT_CERTIFICATE");
  }
  const { proof, refusal } = yield* judgeChain(peer, encoded);
  if (refusal) throw refusal;
  if (proof.authorized && !allowsKeyUsage(proof.chain[0], usage)) {
    const message = `The peer's certificate lacks the key usage ${usage}.`;
    badCertificate(message, Alert.UNSUPPORTED_CERTIFICATE);
  }
  peer.proof = proof;
}
