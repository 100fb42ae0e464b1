import { TINSEL_FFI } from "@tinsel/config";
import { availableEngines, installDriver } from "@tinsel/core";
import { cipherDriver } from "./cipher/index.ts";
import { curveDriver } from "./curve/index.ts";
import { hashDriver } from "./hash/index.ts";
import { library } from "./library.ts";
import { modularDriver } from "./modular/index.ts";

/**
 * Makes the system's OpenSSL 3 libcrypto the engine `"ffi"`, and says whether that worked. It does
 * not on Node, on Deno without `--allow-ffi` (it never prompts), without the library, or in a build
 * without `TINSEL_FFI`. Calling it again changes nothing.
 */
export function installFfi(): boolean {
  if (!TINSEL_FFI || !library()) return false;
  if (!availableEngines().includes("ffi")) {
    installDriver({
      name: "ffi",
      ...hashDriver(),
      ...cipherDriver(),
      ...curveDriver(),
      ...modularDriver(),
    });
  }
  return true;
}

/** The file and version of the libcrypto that {@link installFfi} uses, if there is one. */
export function libcryptoInfo(): { path: string; version: string } | undefined {
  const found = TINSEL_FFI ? library() : undefined;
  return found && { path: found.path, version: found.version };
}
