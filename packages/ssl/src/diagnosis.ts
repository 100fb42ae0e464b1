// Words for failures whose cause we can only guess at.
import { sslError, type TlsError } from "./errors.ts";
import type { Peer } from "./handshake/peer.ts";
import type { ClientOptions } from "./options.ts";
import * as Alert from "./wire/alert-types.ts";
import { FINISHED, NEW_SESSION_TICKET, SERVER_HELLO } from "./wire/message-types.ts";
import { alertName, listOf, messageName } from "./wire/names.ts";

const WRONG_KEY = " Its PSK or password probably differs from ours.";

/** Whether the handshake is at the step where a shared key is first put to the test. */
function testsSharedKey({ awaited, isClient, settings, suite }: Peer): boolean {
  const exchange = suite?.exchange;
  if (!exchange)
    return isClient && !!(settings.options as ClientOptions).psk && awaited === SERVER_HELLO;
  const shared = !!(exchange.psk || exchange.agreement?.password);
  return shared && (awaited === FINISHED || awaited === NEW_SESSION_TICKET);
}

function offerOf({ settings }: Peer): string {
  const list = (rows: readonly { id: number; name: string }[]): string =>
    listOf(
      rows.map(({ id }) => id),
      rows,
    );
  const groups = settings.groups.length ? `, and the groups ${list(settings.groups)}` : "";
  return ` We offered version ${settings.versions.join(" and ")} with ${list(settings.suites)}${groups}.`;
}

function alertHint(alert: number, peer?: Peer): string {
  const aboutKeys = alert === Alert.BAD_RECORD_MAC || alert === Alert.DECRYPT_ERROR;
  if (alert === Alert.UNKNOWN_PSK_IDENTITY) return " It has no key for our PSK identity.";
  if (peer && aboutKeys && testsSharedKey(peer)) return WRONG_KEY;
  return peer?.awaited === SERVER_HELLO ? offerOf(peer) : "";
}

export function alertReceived(alert: number, peer?: Peer): TlsError {
  return sslError(
    "FATAL_ALERT_MESSAGE",
    `The peer sent the alert ${alertName(alert)}.${alertHint(alert, peer)}`,
    alert,
  );
}

function progress(peer?: Peer): string {
  if (!peer) return "";
  const { awaited } = peer;
  return ` while waiting for ${awaited === undefined ? "a callback" : messageName(awaited)}`;
}

function timeoutHint(peer?: Peer): string {
  if (peer?.awaited === SERVER_HELLO) return " Check the address, the port and any firewall.";
  // DTLS drops what it cannot decrypt, and many servers say nothing of an unknown identity.
  const silentRefusal = peer?.settings.dtls && testsSharedKey(peer);
  return silentRefusal ? `${WRONG_KEY} Or it does not know the identity.` : "";
}

export function timedOut(peer?: Peer): TlsError {
  return sslError("TIMEOUT", `Timed out${progress(peer)}.${timeoutHint(peer)}`);
}

export function cutShort(peer?: Peer): TlsError {
  const unclosed = " without close_notify, so data may be missing";
  return sslError("CONN_EOF", `The peer ended the connection${progress(peer) || unclosed}.`);
}
