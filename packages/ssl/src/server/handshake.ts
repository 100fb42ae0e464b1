import {
  MBEDTLS_SSL_PROTO_TLS1_2,
  MBEDTLS_SSL_PROTO_TLS1_3,
  MBEDTLS_SSL_SERVER_NAME_INDICATION,
} from "@tinsel/config";
import { abort, illegal } from "../errors.ts";
import { chooseByName } from "../extensions/server-name.ts";
import type { Established } from "../handshake/established.ts";
import type { Handshake, ServerPeer } from "../handshake/peer.ts";
import type { Version } from "../options.ts";
import { INAPPROPRIATE_FALLBACK, PROTOCOL_VERSION } from "../wire/alert-types.ts";
import { SUPPORTED_VERSIONS } from "../wire/extension-types.ts";
import { parseExtension } from "../wire/extensions.ts";
import { type ClientHello, readClientHello, TLS_1_3 } from "../wire/hello.ts";
import { CLIENT_HELLO } from "../wire/message-types.ts";
import { hex16 } from "../wire/names.ts";
import { serverTls12 } from "./tls12.ts";
import { serverTls13 } from "./tls13.ts";

/** A "suite" by which a client says that it tries again with less than it has (RFC 7507). */
const FALLBACK_SIGNAL = 0x5600;

function chooseVersion({ settings, previous }: ServerPeer, hello: ClientHello): Version {
  const { versions, wireVersion, dtls } = settings;
  const listed = parseExtension(hello.extensions, SUPPORTED_VERSIONS, (body) => body.ids(1));
  if (MBEDTLS_SSL_PROTO_TLS1_3 && versions.includes("1.3") && !previous) {
    if (listed?.includes(TLS_1_3)) return "1.3";
    if (hello.suites.includes(FALLBACK_SIGNAL)) {
      abort(INAPPROPRIATE_FALLBACK, "The client fell back from a version that this server has.");
    }
  }
  // DTLS counts its versions downwards.
  const recent = dtls ? hello.version <= wireVersion : hello.version >= wireVersion;
  if (!(listed?.includes(wireVersion) ?? recent) || !versions.includes("1.2")) {
    const offered = listed ?? [hello.version];
    abort(
      PROTOCOL_VERSION,
      `No version in common. The client offered ${offered.map(hex16).join(", ")}, where 1.2 is ${hex16(wireVersion)}. The server has ${versions.join(" and ")}.`,
    );
  }
  return "1.2";
}

/** Reads the hello, and then runs the handshake of the best version in common. */
export function* serverHandshake(peer: ServerPeer): Handshake<Established> {
  const hello = readClientHello(yield* peer.expect(CLIENT_HELLO), peer.settings.dtls);
  peer.clientRandom = hello.random;
  peer.version = chooseVersion(peer, hello);
  if (!hello.compression.includes(0)) illegal("a hello that insists on compression");
  if (MBEDTLS_SSL_SERVER_NAME_INDICATION) yield* chooseByName(peer, hello);
  const tls13 = MBEDTLS_SSL_PROTO_TLS1_3 && (!MBEDTLS_SSL_PROTO_TLS1_2 || peer.version === "1.3");
  return yield* tls13 ? serverTls13(peer, hello) : serverTls12(peer, hello);
}
