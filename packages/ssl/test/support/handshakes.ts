// The handshakes in which a rogue peer is met.
import { toUtf8 } from "@tinsel/core";
import { createReplayGuard, createTickets } from "@tinsel/ssl";
import { connected } from "./pair.ts";
import { authority, findPsk, identity, PSK, trusting } from "./pki.ts";

export function setup(suite, { resume, earlyData, ...changes } = {}) {
  const common = {
    ciphersuites: [`TLS_${suite}`],
    ecjpake: "J01NME",
    groups: ["x25519", "secp256r1"],
  };
  const psk = /PSK/.test(suite) || changes.psk;
  const client = { ...common, ...trusting(), ...identity(), psk: psk ? PSK : undefined };
  const server = {
    ...common,
    identities: [identity(), identity("rsa")],
    ca: authority().cert,
    clientAuth: "required",
    tickets: createTickets(),
    pskIdentityHint: "hint",
    ...changes,
    psk: psk ? findPsk : undefined,
    // Each confrontation has a hello of its own, so one guard serves all.
    earlyData: earlyData && { replayGuard: createReplayGuard() },
  };
  const session = resume && connected(client, server).client.sessions[0];
  return { client, server, own: { session, earlyData } };
}

export const TLS13 = "AES_128_GCM_SHA256";
export const TLS12 = "ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
export const HANDSHAKES = {
  "TLS 1.3": () => setup(TLS13),
  "TLS 1.3 with a retry": () => setup(TLS13, { groups: ["secp256r1"] }),
  "TLS 1.3 with a PSK": () => setup(TLS13, { psk: true }),
  "TLS 1.3 resumed with early data": () =>
    setup(TLS13, { resume: true, earlyData: toUtf8("early") }),
  "TLS 1.2 resumed": () => setup(TLS12, { resume: true }),
  ...Object.fromEntries(
    [
      "ECDHE_ECDSA",
      "ECDHE_RSA",
      "DHE_RSA",
      "ECDH_ECDSA",
      "RSA",
      "PSK",
      "DHE_PSK",
      "RSA_PSK",
      "ECDHE_PSK",
    ].map((exchange) => [
      `TLS 1.2 ${exchange}`,
      () => setup(`${exchange}_WITH_AES_128_CBC_SHA256`),
    ]),
  ),
  "TLS 1.2 ECJPAKE": () => setup("ECJPAKE_WITH_AES_128_CCM_8"),
};
export const [T13, RETRY, PSK13, EARLY] = Object.keys(HANDSHAKES);
export const T12 = "TLS 1.2 ECDHE_ECDSA";
