import { TinselError } from "@tinsel/core";
import { parsePrivateKey, writePrivateKey } from "@tinsel/pk";
import { readPrivateKeyFile, readPublicKeyFile } from "@tinsel/pk/fs";
import type { Suite, TestFunction } from "../../suite.ts";

const privateFile =
  (type: string): TestFunction =>
  (c) => {
    const password = c.text("password") === "NULL" ? undefined : c.text("password");
    const key = c.status(c.int("result"), () => readPrivateKeyFile(c.path(0), { password }));
    if (key) c.equal(key.publicKey.type, type);
  };

const publicFile =
  (type: string): TestFunction =>
  (c) => {
    const key = c.status(c.int("result"), () => readPublicKeyFile(c.path(0)));
    if (key) c.equal(key.type, type);
  };

export const suite: Suite = {
  functions: {
    pk_parse_keyfile_rsa: privateFile("rsa"),
    pk_parse_keyfile_ec: privateFile("ec"),
    pk_parse_public_keyfile_rsa: publicFile("rsa"),
    pk_parse_public_keyfile_ec: publicFile("ec"),
    pk_parse_key: (c) =>
      c.status(c.int("result"), () => {
        try {
          return parsePrivateKey(c.bytes(0));
        } catch (error) {
          // Mbed TLS tries each format in turn, and so loses the particular fault.
          const refused = error instanceof TinselError && error.code.startsWith("MBEDTLS_ERR_PK_");
          throw refused
            ? new TinselError("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", error.message)
            : error;
        }
      }),
    pk_parse_key_encrypted: (c) =>
      c.status(c.int("result"), () => parsePrivateKey(c.bytes(0), { password: c.bytes(1) })),
    pk_parse_fix_montgomery: (c) =>
      c.equal(writePrivateKey(parsePrivateKey(c.bytes(0)), { format: "der" }), c.bytes(1)),
  },
  skip: [
    {
      reason: "expects a refusal of RFC 8410's attributes or second version, which Tinsel reads",
      functions: ["pk_parse_key"],
      when: (c) => c.title.includes("unsupported"),
    },
  ],
};
