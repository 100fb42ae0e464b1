import { generateKeyPairSync } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writePrivateKey, writePublicKey } from "@tinsel/pk";
import {
  loadPrivateKey,
  loadPublicKey,
  readPrivateKeyFile,
  readPublicKeyFile,
} from "@tinsel/pk/fs";
import { scratchFolder, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";

const { privateKey, publicKey } = generateKeyPairSync("ed25519");
const pem = privateKey.export({ type: "pkcs8", format: "pem" });
const publicPem = publicKey.export({ type: "spki", format: "pem" });
const der = privateKey.export({ type: "pkcs8", format: "der" });

test.for([
  ["present", loadPrivateKey, loadPublicKey],
  ["deprecated", readPrivateKeyFile, readPublicKeyFile],
])("the %s names read a key by its path or its URL", ([, loadPrivate, loadPublic], context) => {
  const path = join(scratchFolder(context), "the key.pem");
  writeFileSync(path, pem + publicPem);
  for (const name of [path, pathToFileURL(path)]) {
    expect(writePrivateKey(loadPrivate(name))).toBe(pem);
    expect(writePublicKey(loadPublic(name))).toBe(publicPem);
  }
});

test.each([
  ["PEM", pem],
  ["JWK", JSON.stringify(privateKey.export({ format: "jwk" }))],
  ["base64", der.toString("base64")],
  ["DER", der],
])("a key in %s, passed in place of its path, is not quoted", (_, contents) => {
  const { message, cause } = thrownBy(() => loadPrivateKey(contents));
  expect(message).toBe("Expected the name of a key file, not its contents.");
  expect(cause).toBeUndefined();
});

test("a missing file is named, with its control characters escaped", (context) => {
  const error = thrownBy(() => loadPrivateKey(join(scratchFolder(context), "a\x1b[2J.pem")));
  expect(error.code).toBe("MBEDTLS_ERR_PK_FILE_IO_ERROR");
  expect(error.message).toContain("a\\u001b[2J.pem");
});
