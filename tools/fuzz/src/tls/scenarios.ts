import type { DtlsClientOptions, DtlsServerOptions } from "@tinsel/ssl";
import { HOST, type Identity, now, pki, profile } from "../corpus/pki.ts";
import type { Dice } from "../dice.ts";

/** The options of two sides that can agree. */
export interface Scenario {
  readonly client: DtlsClientOptions;
  readonly server: DtlsServerOptions;
}

const PSK = { identity: "device", key: new Uint8Array(16).fill(7) };

/** Every key exchange and every record protection. */
const TLS12_SUITES = [
  "PSK_WITH_AES_128_CCM_8",
  "PSK_WITH_AES_128_CBC_SHA256",
  "PSK_WITH_NULL_SHA256",
  "ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
  "ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
  "ECDHE_ECDSA_WITH_AES_256_CBC_SHA384",
  "ECDHE_RSA_WITH_ARIA_128_GCM_SHA256",
  "ECDHE_PSK_WITH_AES_128_CBC_SHA",
  "ECDH_ECDSA_WITH_AES_128_GCM_SHA256",
  "ECDH_RSA_WITH_AES_128_GCM_SHA256",
  "RSA_WITH_CAMELLIA_128_CBC_SHA",
  "RSA_PSK_WITH_AES_128_GCM_SHA256",
  "DHE_RSA_WITH_AES_128_CCM",
  "DHE_PSK_WITH_AES_128_GCM_SHA256",
  "ECJPAKE_WITH_AES_128_CCM_8",
];
const TLS13_SUITES = ["AES_128_GCM_SHA256", "CHACHA20_POLY1305_SHA256", "AES_128_CCM_8_SHA256"];

function identityFor(dice: Dice, suite: string): Identity {
  const { p256, rsa, ed25519 } = pki().leaves;
  if (suite.startsWith("ECDH_")) return p256;
  if (suite.includes("RSA")) return rsa;
  return dice.pick(suite.includes("ECDSA") ? [p256, ed25519] : [p256, ed25519, rsa]);
}

function credentials({ cert, key }: Identity): DtlsServerOptions & DtlsClientOptions {
  const { root, issuer } = pki();
  return { cert: [cert, issuer.cert], key, ca: root.cert, profile };
}

function datagramOptions(dice: Dice): Scenario {
  const shared = {
    mtu: dice.pick([256, 1200]),
    packing: dice.oneIn(2),
    connectionId: dice.oneIn(2) && 8,
    srtp: { profiles: ["SRTP_AEAD_AES_128_GCM" as const] },
    retransmission: { attempts: 2 },
  };
  return { client: shared, server: { ...shared, cookies: dice.oneIn(2) } };
}

/** A random mix of features. */
export function chooseScenario(dice: Dice, dtls: boolean): Scenario {
  const tls13 = !dtls && dice.oneIn(2);
  const suites = tls13 ? TLS13_SUITES : TLS12_SUITES;
  // The later ones are slow, and come less often.
  const suite = suites[Math.min(dice.below(suites.length), dice.below(suites.length))];
  const byPsk = tls13 ? dice.oneIn(3) : suite.includes("PSK");
  const maybe = <T>(value: T): T | undefined => (dice.oneIn(3) ? value : undefined);
  const shared = {
    now,
    random: dice.bytes,
    ecjpake: suite.includes("JPAKE") ? "password" : undefined,
    alpn: maybe(["h2", "coap"]),
    pskModes: maybe(["psk" as const]),
    renegotiation: !dice.oneIn(3),
    recordSizeLimit: maybe(512),
    // Taking any chain lets damaged certificates reach the key exchange.
    verifyPeer: maybe(() => true),
  };
  const first = dice.pick(["x25519", "x25519", "secp256r1", "secp384r1", "X25519MLKEM768"]);
  const datagrams = dtls ? datagramOptions(dice) : undefined;
  return {
    client: {
      ...shared,
      ...datagrams?.client,
      ...credentials(identityFor(dice, "")),
      // With a suite of each version, a change to a hello can lead from one into the other.
      ciphersuites: [suite, ...(dtls ? [] : [tls13 ? TLS12_SUITES[3] : TLS13_SUITES[0]])].map(
        (name) => `TLS_${name}`,
      ),
      groups: [first, "secp256r1", "ffdhe2048"],
      serverName: HOST,
      psk: byPsk ? PSK : undefined,
      maxFragmentLength: maybe(1024),
      encryptThenMac: dice.oneIn(2),
      extendedMasterSecret: !dice.oneIn(4),
      tickets: !dice.oneIn(4),
    },
    server: {
      ...shared,
      ...datagrams?.server,
      ...credentials(identityFor(dice, suite)),
      ciphersuites: [`TLS_${suite}`],
      // Without the client's first group, TLS 1.3 needs a HelloRetryRequest.
      groups: [...(maybe([]) ?? [first]), "secp256r1", "ffdhe2048"],
      psk: byPsk ? (identity) => (identity === PSK.identity ? PSK.key : undefined) : undefined,
      pskIdentityHint: maybe("hint"),
      clientAuth: dice.pick(["none", "optional", "required"]),
      earlyData: tls13 && dice.oneIn(2),
    },
  };
}
