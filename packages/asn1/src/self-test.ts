import { MBEDTLS_BASE64_C } from "@tinsel/config";
import { fail, fromLatin1, toUtf8 } from "@tinsel/core";
import { fromBase64, toBase64 } from "./base64.ts";

/** Checks base64 against a vector of RFC 4648, and throws if it fails. */
export function selfTest(): void {
  if (!MBEDTLS_BASE64_C) return;
  if (toBase64(toUtf8("fooba")) !== "Zm9vYmE=" || fromLatin1(fromBase64("Zm9vYmE=")) !== "fooba") {
    fail("TINSEL_ERR_SELF_TEST", "The base64 self-test failed.");
  }
}
