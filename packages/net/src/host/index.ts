import { TINSEL_FFI } from "@tinsel/config";
import { installFfi } from "@tinsel/driver-ffi";
import { bunHost } from "./bun.ts";
import { denoHost } from "./deno.ts";
import { nodeHost } from "./node.ts";
import type { Host } from "./types.ts";

let triedFfi = false;

/** This runtime's sockets. The choice is made here, so that one bundle runs on all three. */
export function host(): Host {
  return "Bun" in globalThis ? bunHost : "Deno" in globalThis ? denoHost : nodeHost;
}

/** Installs the FFI driver where it can run. Only once, so that a caller may remove it again. */
export function accelerate(): void {
  if (TINSEL_FFI && !triedFfi) installFfi();
  triedFfi = true;
}
