import { createHmac, createPublicKey, verify } from "node:crypto";
import { toUtf8 } from "@tinsel/core";
import * as esp32 from "@tinsel/driver-esp32";
import { createEsp32Model } from "@tinsel/driver-esp32/model";
import { secp384r1 } from "@tinsel/ecp";
import { generateKey, writePublicKey } from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { createClient, createServer } from "@tinsel/ssl";
import { toPem } from "@tinsel/x509";
import { afterEach, expect, test } from "vitest";
import { counting, handshake, hex, issue, rsaKey, thrownBy, uninstall } from "./support.ts";

afterEach(uninstall);

const HMAC = psa.ALG_HMAC(psa.ALG_SHA_256);
const ECDSA = psa.ALG_ECDSA(psa.ALG_SHA_256);
const PKCS1 = psa.ALG_RSA_PKCS1V15_SIGN(psa.ALG_SHA_256);
const [secret, message] = [counting(32, 1), counting(50)];

function start(chip, storage?) {
  const model = createEsp32Model(chip);
  psa.cryptoInit({ drivers: esp32.esp32PsaDrivers(model), storage });
  return model;
}

const accepts = (key, signature, options) =>
  verify(
    "sha256",
    message,
    { key: createPublicKey(writePublicKey(key.publicKey)), ...options },
    signature,
  );

function dsKey(chip) {
  const key = rsaKey();
  const data = esp32.encryptDsData(key, { chip, hmacKey: secret });
  return { kind: "ds", keyBlock: 2, data, publicKey: key.publicKey };
}

test("an eFuse HMAC key computes whole and in parts, and cannot be exported", () => {
  start("esp32c3").burnKey(4, "HMAC_UP", secret);
  const key = esp32.importHmacKey({ keyBlock: 4 });
  const expected = createHmac("sha256", secret).update(message).digest("hex");
  expect(hex(psa.macCompute(key, HMAC, message))).toBe(expected);
  const parts = psa.macSignSetup(key, HMAC);
  parts.update(message.subarray(0, 7));
  parts.update(message.subarray(7));
  expect(hex(parts.signFinish())).toBe(expected);
  expect(thrownBy(() => psa.exportKey(key)).code).toBe("PSA_ERROR_NOT_PERMITTED");
  const exportable = () => esp32.importHmacKey({ keyBlock: 4 }, { usage: psa.KEY_USAGE_EXPORT });
  expect(thrownBy(exportable).code).toBe("PSA_ERROR_NOT_PERMITTED");
});

test("a stored reference of version 1 still opens, and is what we write", () => {
  const stored =
    "505341004b455900000000000102e58000110001000c00000900800300000000050000000104ff0000";
  const storage = esp32.nvsStorage(esp32.openNvs(esp32.memoryFlash(0x3000)));
  storage.set(7n, Buffer.from(stored, "hex"));
  start("esp32s2", storage).burnKey(4, "HMAC_UP", secret);
  psa.macVerify(7, HMAC, message, createHmac("sha256", secret).update(message).digest());
  esp32.importHmacKey({ keyBlock: 4 }, { id: 8 });
  expect(hex(storage.get(8n))).toBe(stored);
});

test("a Digital Signature key signs with both paddings, and cannot be exported", () => {
  start("esp32c3").burnKey(2, "HMAC_DOWN_ALL", secret);
  const key = esp32.importDsKey(dsKey("esp32c3"));
  for (const [algorithm, options] of [
    [PKCS1, {}],
    [psa.ALG_RSA_PSS(psa.ALG_SHA_256), { padding: 6, saltLength: 32 }],
  ]) {
    const signature = psa.signMessage(key, algorithm, message);
    expect(accepts(rsaKey(), signature, options)).toBe(true);
    psa.verifyMessage(key, algorithm, message, signature);
    const other = () => psa.verifyMessage(key, algorithm, secret, signature);
    expect(thrownBy(other).code).toBe("PSA_ERROR_INVALID_SIGNATURE");
  }
  expect(thrownBy(() => psa.exportKey(key)).code).toBe("PSA_ERROR_NOT_PERMITTED");
});

test("a key block serves only its purpose, its data and its chip", () => {
  const model = start("esp32s3");
  model.burnKey(0, "HMAC_UP", secret);
  model.burnKey(1, "HMAC_DOWN_DIGITAL_SIGNATURE", counting(32, 9));
  const key = dsKey("esp32s3");
  const reason = (keyBlock) =>
    thrownBy(() => psa.signMessage(esp32.importDsKey({ ...key, keyBlock }), PKCS1, message))
      .message;
  expect(reason(0)).toMatch(/has the purpose HMAC_UP/);
  expect(reason(1)).toMatch(/digest check failed/);
  expect(reason(2)).toMatch(/is empty/);
  const downstream = () => psa.macCompute(esp32.importHmacKey({ keyBlock: 1 }), HMAC, message);
  expect(thrownBy(downstream).message).toMatch(/not HMAC_UP/);
  expect(thrownBy(() => model.burnKey(0, "HMAC_UP", secret)).message).toMatch(/already burnt/);
  expect(thrownBy(() => esp32.importDsKey(dsKey("esp32c3"))).message).toMatch(
    /not made for the esp32s3/,
  );
});

test("a faulty signature is never released", () => {
  const hal = {
    ...createEsp32Model("esp32h2"),
    dsSign: () => counting(256),
    ecdsaSign: () => counting(64),
  };
  psa.cryptoInit({ drivers: esp32.esp32PsaDrivers(hal) });
  const ecdsa = esp32.importEcdsaKey({ keyBlock: 0, publicKey: generateKey().publicKey });
  for (const [key, algorithm] of [
    [esp32.importDsKey(dsKey("esp32h2")), PKCS1],
    [ecdsa, ECDSA],
  ]) {
    const sign = () => psa.signMessage(key, algorithm, message);
    expect(thrownBy(sign).code).toBe("PSA_ERROR_CORRUPTION_DETECTED");
  }
  expect(thrownBy(() => esp32.importEcdsaKey({ keyBlock: 0 })).message).toMatch(/Pass `publicKey`/);
});

test("the ECDSA peripheral signs with a P-384 key in two blocks, and tells its public key", () => {
  const [model, key] = [start("esp32c5"), generateKey({ curve: secp384r1 })];
  model.burnKey(3, "ECDSA_KEY_P384_H", key.exportSecret().subarray(0, 16));
  model.burnKey(2, "ECDSA_KEY_P384_L", key.exportSecret().subarray(16));
  const id = esp32.importEcdsaKey({ keyBlock: 2, highKeyBlock: 3 });
  expect(psa.exportPublicKey(id)).toEqual(key.publicKey.point);
  expect(accepts(key, psa.signMessage(id, ECDSA, message), { dsaEncoding: "ieee-p1363" })).toBe(
    true,
  );
  expect(thrownBy(() => psa.exportKey(id)).code).toBe("PSA_ERROR_NOT_PERMITTED");
});

test.for(["ds", "ecdsa"])("a partition's %s key is a TLS client's key", (kind) => {
  const model = start("esp32h2");
  const key = kind === "ds" ? rsaKey() : generateKey();
  if (kind === "ds") model.burnKey(2, "HMAC_DOWN_DIGITAL_SIGNATURE", secret);
  else model.burnKey(2, "ECDSA_KEY", key.exportSecret());
  const ca = issue("CA", undefined, { ca: true });
  const host = issue("host", ca, { altNames: ["host"] });
  const credentials = esp32.readSecureCert(
    esp32.writeSecureCert({
      deviceCertificate: toUtf8(toPem(issue("device", ca, { key }).certificate)),
      key: kind === "ds" ? dsKey("esp32h2") : { kind, keyBlock: 2 },
    }),
  );
  const roots = esp32.bundleTrustStore(esp32.writeBundle(ca.certificate));
  const server = createServer({
    cert: host.certificate,
    key: host.key,
    ca: roots,
    clientAuth: "required",
  });
  const identity = { cert: credentials.deviceCertificate, key: esp32.secureCertKey(credentials) };
  for (const version of ["1.2", "1.3"]) {
    const client = createClient({
      ...identity,
      ca: roots,
      serverName: "host",
      versions: [version],
    });
    expect(handshake(client, server).info).toMatchObject({ version, authorized: true });
  }
  expect(model.calls[`${kind}Sign`]).toBe(2);
});
