import { fail, fromHex, toHex } from "@tinsel/core";
import { publicKeyOf, sign, verify } from "./ed25519.ts";

/** Checks test 2 of RFC 8032, section 7.1. Throws if it fails. */
export function selfTest(): void {
  const seed = fromHex("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb");
  const [publicKey, signature] = [publicKeyOf(seed), sign(seed, "r")];
  const passed =
    toHex(signature.subarray(32)) ===
      "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00" &&
    verify(publicKey, "r", signature) &&
    !verify(publicKey, "s", signature);
  if (!passed) fail("TINSEL_ERR_SELF_TEST", "The self-test of Ed25519 failed.");
}
