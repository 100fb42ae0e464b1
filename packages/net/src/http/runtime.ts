import { fail } from "@tinsel/core";
import { builtin } from "../builtin.ts";

let takesSockets: boolean | undefined;

/**
 * node:http, if it will run over our sockets. Older runtimes build it on their native server and
 * client instead. That server would never answer, and that client would make a connection of its
 * own, without the caller's `ca`, PSK or certificate. Both runtimes changed the two together.
 */
export function nodeHttp(): typeof import("node:http") {
  const http = builtin("node:http");
  takesSockets ??= http.createServer().listenerCount("connection") > 0;
  if (takesSockets) return http;
  return fail(
    "MBEDTLS_ERR_PLATFORM_FEATURE_UNSUPPORTED",
    "This runtime's node:http cannot use Tinsel's sockets. For HTTP, use Bun 1.5, Deno 2.8 or later.",
  );
}
