import { MBEDTLS_SSL_PROTO_DTLS } from "@tinsel/config";
import { fail, printable } from "@tinsel/core";
import type { Transport } from "./options.ts";

/** Is DTLS wanted? It throws for options or a transport that this build cannot serve. */
export function wantsUdp(options: { readonly transport?: Transport }): boolean {
  if (typeof options !== "object" || options === null) {
    fail("TINSEL_ERR_BAD_ARGUMENT", "The options must be an object.");
  }
  const { transport = "tcp" } = options;
  if (transport !== "tcp" && transport !== "udp") {
    const given = printable(String(transport));
    fail("TINSEL_ERR_BAD_ARGUMENT", `The transport must be "tcp" or "udp", not "${given}".`);
  }
  if (transport === "udp" && !MBEDTLS_SSL_PROTO_DTLS) {
    fail(
      "MBEDTLS_ERR_SSL_FEATURE_UNAVAILABLE",
      "This build has no DTLS. Define MBEDTLS_SSL_PROTO_DTLS.",
    );
  }
  return transport === "udp";
}
