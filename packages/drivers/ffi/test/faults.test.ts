import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { installFfi } from "@tinsel/driver-ffi";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../tools/workspace/src/testing.ts";
import { outputOf } from "./child.ts";

const outcome = (env) => outputOf("faults.fixture.ts", { env });

describe.skipIf(!installFfi() && !process.env.CI)("when libcrypto fails", () => {
  test("at any one call, the result is right or a TinselError, and nothing is left behind", () => {
    const { problems, faults, neverCalled } = outcome({});
    expect(problems).toEqual([]);
    expect(neverCalled).toEqual([]);
    expect(faults).toBeGreaterThan(200);
  });

  test.each([
    "EVP_CIPHER_get_key_length,EVP_MD_get_size,OBJ_txt2nid,EVP_PKEY_fromdata_init,EVP_MAC_init",
    "EVP_CipherInit_ex,EVP_DigestInit_ex,EVP_PKEY_fromdata,EVP_PKEY_sign_init,BN_MONT_CTX_set",
  ])("while setting up, in %s, a built-in engine takes over", (REFUSED) => {
    expect(outcome({ REFUSED }).problems).toEqual([]);
  });

  test.for([
    ["no provider", "providers = list\n[list]\nnull = on\n[on]\nactivate = 1"],
    [
      "a FIPS policy but no FIPS provider",
      "alg_section = all\n[all]\ndefault_properties = fips=yes",
    ],
  ])("because it has %s, a built-in engine takes over", ([, settings], context) => {
    const OPENSSL_CONF = join(scratchFolder(context), "openssl.cnf");
    writeFileSync(OPENSSL_CONF, `openssl_conf = init\n[init]\n${settings}\n`);
    const { problems, neverCalled } = outcome({ OPENSSL_CONF, REFUSED: "none" });
    expect(problems).toEqual([]);
    expect(neverCalled).toEqual(expect.arrayContaining(["EVP_CipherUpdate", "EVP_PKEY_sign"]));
  });
});
