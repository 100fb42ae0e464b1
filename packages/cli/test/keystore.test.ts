import { createPrivateKey, generateKeyPairSync } from "node:crypto";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as psa from "@tinsel/psa-core";
import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import {
  algorithmName,
  parseAlgorithm,
  parseType,
  typeName,
} from "../src/commands/keystore/names.ts";
import { tinsel } from "./tinsel.ts";

const keystore = (args, input) => tinsel(["keystore", ...args], { input });
const AES = "000102030405060708090a0b0c0d0e0f";
const IMPORT_AES = ["-", "--type", "aes", "--hex", "--algorithm", "gcm"];

test("a PEM key goes into a database, is listed, and comes out the same", (context) => {
  const [store, out] = ["keys.db", "key.pem"].map((name) => join(scratchFolder(context), name));
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const pem = privateKey.export({ type: "pkcs8", format: "pem" });
  const policy = ["--usage", "sign-hash,export", "--algorithm", "ECDSA(SHA_256)"];
  expect(keystore(["import", store, "-", "--id", "0x10", ...policy], pem).stdout).toMatch(
    /^16 +ECC_KEY_PAIR\(SECP_R1\) +256 +ECDSA\(SHA_256\) +EXPORT,SIGN_HASH,SIGN_MESSAGE$/m,
  );
  expect(
    createPrivateKey(keystore(["export", store, "16"]).stdout).export({ format: "jwk" }),
  ).toEqual(privateKey.export({ format: "jwk" }));
  keystore(["export", store, "16", "-o", out]);
  expect(statSync(out).mode & 0o777).toBe(0o600);
});

test("a key's policy and its id are respected, and a damaged key hides no other", (context) => {
  const store = scratchFolder(context);
  const importing = ["import", store, ...IMPORT_AES, "--id", "1", "--usage", "encrypt"];
  expect(keystore(importing, `\ufeff${AES}\r\n`).status).toBe(0);
  expect(keystore(importing, AES)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("already a key"),
  });
  expect(keystore(["export", store, "1"])).toMatchObject({ status: 1, stdout: "" });
  writeFileSync(join(store, "0000000000000002.psa_its"), "junk");
  const listed = keystore(["list", store, "--json"]);
  expect(listed.status).toBe(1);
  expect(JSON.parse(listed.stdout)).toMatchObject([
    { id: 1, bits: 128, algorithm: psa.ALG_GCM },
    { id: 2, error: "PSA_ERROR_DATA_CORRUPT" },
  ]);
  expect(keystore(["destroy", store, "2"]).status).toBe(0);
  expect(existsSync(join(store, "0000000000000002.psa_its"))).toBe(false);
});

test("a missing store is an error, and a wrong name is wrong usage", (context) => {
  const store = join(scratchFolder(context), "absent.db");
  expect(keystore(["list", store]).status).toBe(1);
  expect(
    keystore(["import", store, ...IMPORT_AES, "--id", "1", "--usage", "everything"], AES).status,
  ).toBe(2);
  expect(existsSync(store)).toBe(false);
});

test("names are the specification's, both ways", () => {
  for (const [name, value] of [
    ["GCM", 0x05500200],
    ["RSA_PSS(ANY_HASH)", 0x060003ff],
    ["HMAC(SHA_256)", 0x03800009],
    ["0x5480100", 0x05480100],
  ]) {
    expect([parseAlgorithm(name), algorithmName(value)]).toEqual([value, name]);
  }
  expect(parseAlgorithm("PSA_ALG_AEAD_WITH_SHORTENED_TAG(ccm, 8)")).toBe(0x05480100);
  expect([parseType("ecc-key-pair(secp-r1)"), typeName(0x4203)]).toEqual([
    0x7112,
    "DH_PUBLIC_KEY(RFC7919)",
  ]);
  for (const wrong of ["", "HMAC", "HMAC(", "GCM GCM", "IS_HASH(1)", "HMAC(1,2)"])
    expect(() => parseAlgorithm(wrong)).toThrow();
});
