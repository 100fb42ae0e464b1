import { createHash, createPrivateKey, createPublicKey } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { tinsel } from "./tinsel.ts";

test("a new key is private to its owner, shows progress, and replaces no file", (context) => {
  const path = join(scratchFolder(context), "key.pem");
  const made = tinsel(["key", "new", "--bits", "1024", "-o", path, "--json"]);
  const pem = readFileSync(path, "utf8");
  const spki = createPublicKey(pem).export({ type: "spki", format: "der" });
  expect(made.stderr).toMatch(/weak.*\n.*primes\.+\n/);
  expect(JSON.parse(made.stdout)).toMatchObject({
    private: true,
    type: "rsa",
    bits: 1024,
    sha256: createHash("sha256").update(spki).digest("hex"),
  });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(tinsel(["key", "new", "-o", path])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(readFileSync(path, "utf8")).toBe(pem);
});

test("a key is encrypted, opened and cut down to its public half", (context) => {
  const password = join(scratchFolder(context), "password");
  writeFileSync(password, "\ufeffsecret\r\n");
  const input = tinsel(["key", "new", "--password-file", password]).stdout;
  const { d, ...expected } = createPrivateKey({ key: input, passphrase: "secret" }).export({
    format: "jwk",
  });
  expect(tinsel(["key", "show", "-"], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--password-file"),
  });
  const jwk = tinsel(
    ["key", "convert", "-", "--password-file", password, "--public", "--format", "jwk"],
    { input },
  ).stdout;
  expect(JSON.parse(jwk)).toEqual(expected);
  expect(jwk).not.toContain(d);
  expect(tinsel(["key", "show", "-"], { input: jwk }).stdout).toMatch(
    /^secp256r1 public key, 256 bits\n/,
  );
});

test("options that contradict each other are wrong usage", () => {
  expect(tinsel(["key", "new", "--type", "rsa", "--curve", "P-256"]).status).toBe(2);
});
