import { createHash } from "node:crypto";
import * as esp32 from "@tinsel/driver-esp32";
import { generateKey } from "@tinsel/pk";
import { expect, test } from "vitest";
import { counting, hex, issue, rsaKey, shared, thrownBy } from "./support.ts";

test("gives back the three files of Espressif's partition, and writes it again", (context) => {
  const file = (name) => shared(context, `secure-cert/${name}`);
  const partition = file("partition.bin");
  expect(esp32.readSecureCert(partition)).toEqual({
    deviceCertificate: file("device_cert.pem"),
    caCertificate: file("ca_cert.pem"),
    key: { kind: "plain", data: file("priv_key.pem") },
  });
  // That partition is from before the header had flags.
  const entries = esp32.readTlvEntries(esp32.writeSecureCert(esp32.readSecureCert(partition)));
  const early = esp32.writeTlvEntries(entries.map((entry) => ({ ...entry, flags: 0xff })));
  expect(hex(early)).toBe(hex(partition));
});

// The SHA-256 of what esp_secure_cert_mgr 2.6.1 makes of the same key, HMAC key and IV.
const DS_DATA = {
  esp32s3: "020c29384853ef2500a72dd4d4af271280369ca51b06383533e21d9e9aa1112d",
  esp32c3: "59dec0fc2ef23823c51556681b2bc52dc7a21457c646740847b069db1340122e",
};

test.for(Object.entries(DS_DATA))(
  "encrypts a key for the %s as Espressif's tool does",
  ([chip, digest]) => {
    const data = esp32.encryptDsData(rsaKey(), {
      chip,
      hmacKey: counting(32, 100),
      random: counting,
    });
    expect(createHash("sha256").update(data).digest("hex")).toBe(digest);
    const key = { kind: "ds", data, keyBlock: 3 };
    const partition = esp32.writeSecureCert({ key });
    expect(hex(esp32.readTlvEntries(partition)[1].data)).toBe("0000000003000008");
    expect(esp32.readSecureCert(partition).key).toEqual(key);
  },
);

test("refuses a key that the peripheral cannot take", () => {
  const reason = (key, chip, length = 32) =>
    thrownBy(() => esp32.encryptDsData(key, { chip, hmacKey: counting(length) })).message;
  expect(reason(rsaKey(), "esp32c2")).toMatch(/has no Digital Signature/);
  expect(reason(generateKey(), "esp32c3")).toMatch(/RSA keys of 1024, 2048, 3072 bits/);
  expect(reason(rsaKey(), "esp32c3", 16)).toMatch(/32 bytes/);
});

test("keeps DER that ends in a zero, and the block of an ECDSA key", () => {
  const deviceCertificate = issue("device").certificate.der.slice().fill(0, -1);
  const credentials = { deviceCertificate, key: { kind: "ecdsa", keyBlock: 2 } };
  const partition = esp32.writeSecureCert(credentials);
  expect(esp32.readSecureCert(partition)).toEqual(credentials);
  expect(esp32.readTlvEntries(partition)[2].data[0]).toBe(6);
});

test("takes the highest subtype unless given one", () => {
  const partition = esp32.writeTlvEntries(
    [0, 2, 1].map((subtype) => ({ type: 0, subtype, data: Uint8Array.of(65 + subtype) })),
  );
  const read = (subtype?) => esp32.readSecureCert(partition, subtype).caCertificate?.[0];
  expect([read(), read(0), read(5)]).toEqual([67, 65, undefined]);
});

test("reports any changed byte, a missing entry, and a full partition", () => {
  const entries = [51, 52].map((type) => ({ type, data: counting(20) }));
  const partition = esp32.writeTlvEntries(entries, { integrity: true });
  for (let at = 0; at < 3 * 48; at++) {
    const changed = partition.slice();
    changed[at] ^= 4;
    expect(thrownBy(() => esp32.readTlvEntries(changed)).code).toBe("TINSEL_ERR_SECURE_CERT");
  }
  expect(thrownBy(() => esp32.readTlvEntries(partition.subarray(48))).message).toMatch(/integrity/);
  const large = [{ type: 51, data: counting(8177) }];
  expect(thrownBy(() => esp32.writeTlvEntries(large)).message).toMatch(/is full/);
});
