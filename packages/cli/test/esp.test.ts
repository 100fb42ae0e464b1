import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encryptDsData, readSecureCert, writeBundle } from "@tinsel/driver-esp32";
import { parsePrivateKey } from "@tinsel/pk";
import { root, scratchFolder } from "@tinsel/workspace/testing";
import { createCertificate, toPem } from "@tinsel/x509";
import { expect, test } from "vitest";
import { tinsel } from "./tinsel.ts";

const keyFile = readFileSync(join(root, "packages/drivers/esp32/test/samples/test-key.pem"));

function workbench(context) {
  const cwd = scratchFolder(context);
  const path = (name) => join(cwd, name);
  const key = parsePrivateKey(keyFile);
  const certificate = createCertificate({ subject: "O=Acme, CN=Root", signer: key, ca: true });
  writeFileSync(path("cert.pem"), toPem(certificate));
  writeFileSync(path("key.pem"), keyFile);
  const esp = (line) => tinsel(["esp", ...line.split(" ")], { cwd });
  return { path, esp, key, certificate, read: (name) => new Uint8Array(readFileSync(path(name))) };
}

test("makes a bundle in the layout of a release, and shows it", (context) => {
  const { esp, read, certificate } = workbench(context);
  expect(esp("bundle cert.pem -o bundle --idf 5.1").status).toBe(0);
  expect(read("bundle")).toEqual(writeBundle(certificate, { layout: "5.3" }));
  const shown = JSON.parse(esp("bundle bundle --json").stdout);
  expect(shown).toMatchObject({ layout: "5.3", roots: [{ subject: "O=Acme, CN=Root" }] });
});

test("makes an encrypted NVS partition, and shows what damage has left of it", (context) => {
  const { esp, path, read } = workbench(context);
  writeFileSync(
    path("in.csv"),
    "key,type,encoding,value\nn,namespace,,\na,data,i64,-5\nb,data,u8,1\n",
  );
  expect(esp("nvs in.csv -o nvs.bin --new-keys keys.bin").status).toBe(0);
  expect(statSync(path("keys.bin")).mode & 0o777).toBe(0o600);
  writeFileSync(path("nvs.bin"), read("nvs.bin").fill(0, 130, 140));
  const { status, stdout, stderr } = esp("nvs nvs.bin --keys keys.bin --json");
  expect([status, stderr]).toEqual([1, "Page 0 is damaged at entry 2.\n"]);
  expect(JSON.parse(stdout).entries).toEqual([
    { namespace: "n", key: "a", type: "i64", value: "-5" },
  ]);
});

test("encrypts a key for the Digital Signature peripheral, and never replaces its HMAC key", (context) => {
  const { esp, path, read, key } = workbench(context);
  const make =
    "secure-cert --cert cert.pem --key key.pem --ds esp32c3 --key-block 1 --new-hmac-key hmac.bin -o";
  expect(esp(`${make} sc.bin`).stderr).toMatch(/Burn the HMAC key into BLOCK_KEY1/);
  expect(esp(`${make} other.bin --force`).status).toBe(1);
  expect(existsSync(path("other.bin"))).toBe(false);
  const { data } = readSecureCert(read("sc.bin")).key;
  const options = {
    chip: "esp32c3",
    hmacKey: read("hmac.bin"),
    random: () => data.subarray(4, 20),
  };
  expect(data).toEqual(encryptDsData(key, options));
});
