import {
  MBEDTLS_HKDF_C,
  MBEDTLS_PKCS5_C,
  MBEDTLS_PKCS12_C,
  MBEDTLS_SHA256_C,
} from "@tinsel/config";
import { fail, toHex, toUtf8 } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import { hkdf } from "./hkdf.ts";
import { pbkdf2 } from "./pbkdf2.ts";
import { pkcs12Kdf } from "./pkcs12.ts";

function check(name: string, output: Uint8Array, expected: string): void {
  if (toHex(output) !== expected) fail("TINSEL_ERR_SELF_TEST", `${name} failed its self-test.`);
}

/** Checks HKDF, PBKDF2 and the PKCS#12 KDF against OpenSSL's answers, if the build has SHA-256. */
export function selfTest(): void {
  if (!MBEDTLS_SHA256_C) return;
  const salt = toUtf8("salt");
  if (MBEDTLS_HKDF_C)
    check(
      "HKDF",
      hkdf(sha256, "key", { salt, info: "info", length: 16 }),
      "9ca0d662557439e3b83365f2da4626d3",
    );
  if (MBEDTLS_PKCS5_C)
    check("PBKDF2", pbkdf2(sha256, "key", salt, 3, 16), "bb6877f66ed055b2e802430a3b86f98d");
  if (MBEDTLS_PKCS12_C) {
    check(
      "PKCS#12",
      pkcs12Kdf(sha256, "key", salt, { purpose: "key", iterations: 3, length: 16 }),
      "7b61a1468d5ba302c0a84b0d3090151b",
    );
  }
}
