import { MBEDTLS_DEBUG_C } from "@tinsel/config";
import { toHex } from "@tinsel/core";
import type { ConnectionInfo } from "./connection-types.ts";
import type { Peer } from "./handshake/peer.ts";
import type { Settings } from "./settings.ts";
import { alertName, messageName } from "./wire/names.ts";

/** Sent or received. */
type Direction = ">" | "<";

export function traceMessage(settings: Settings, way: Direction, type: number, size: number): void {
  if (MBEDTLS_DEBUG_C) settings.options.trace?.(`${way} ${messageName(type)} (${size} bytes)`);
}

export function traceAlert(settings: Settings, way: Direction, alert: number): void {
  if (MBEDTLS_DEBUG_C) settings.options.trace?.(`${way} alert ${alertName(alert)}`);
}

export function traceOutcome(settings: Settings, info: ConnectionInfo): void {
  if (!MBEDTLS_DEBUG_C || !settings.options.trace) return;
  const { version, ciphersuite, group, signatureScheme, alpn, resumed } = info;
  const protocol = `${settings.dtls ? "DTLS" : "TLS"} ${version}`;
  const facts = [protocol, ciphersuite, group, signatureScheme, alpn, resumed && "resumed"];
  settings.options.trace(`= ${facts.filter(Boolean).join(", ")}`);
}

/** A line in the SSLKEYLOGFILE format. */
export function logKey(peer: Peer, label: string, secret: Uint8Array): void {
  peer.settings.options.keyLog?.(`${label} ${toHex(peer.clientRandom)} ${toHex(secret)}`);
}
