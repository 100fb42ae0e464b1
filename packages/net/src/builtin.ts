import { fail } from "@tinsel/core";

interface Builtins {
  "node:dgram": typeof import("node:dgram");
  "node:dns": typeof import("node:dns");
  "node:http": typeof import("node:http");
  "node:net": typeof import("node:net");
  "node:stream": typeof import("node:stream");
}

/** One of the runtime's modules, loaded at first use: an import would double Deno's start-up time. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  const module = globalThis.process?.getBuiltinModule?.(name as string);
  return (
    (module as Builtins[Name] | undefined) ??
    fail("MBEDTLS_ERR_NET_SOCKET_FAILED", "Sockets need Bun 1.3, Deno 2.1, Node 20.16 or later.")
  );
}
