import { spawn } from "node:child_process";
import { constants, createPublicKey, publicEncrypt } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { toUtf8 } from "@tinsel/core";
import { sha384 } from "@tinsel/md";
import { listen } from "@tinsel/net";
import { writePublicKey } from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { needProgram, run, scratchFolder } from "@tinsel/workspace/testing";
import { createCertificate, createCertificateAsync, createRequestAsync, toPem } from "@tinsel/x509";
import { afterEach, beforeEach, expect, test } from "vitest";
import { pair } from "../../ssl/test/support/pair.ts";
import { ECDSA, lateSigner, lifetimeAt, MESSAGE, P256, rejection, SIGNS } from "./support.ts";

beforeEach(() => psa.cryptoInit());
afterEach(psa.cryptoFree);

async function opaqueKey(driver) {
  psa.cryptoInit({ drivers: [driver] });
  const id = await psa.generateKeyAsync({
    type: P256,
    bits: 256,
    usage: SIGNS,
    algorithm: ECDSA,
    lifetime: lifetimeAt(driver.location),
  });
  expect(await rejection(psa.exportKeyAsync(id))).toBe("NOT_PERMITTED");
  return psa.pkSetupOpaqueAsync(id);
}

const rsaKey = (policy) =>
  psa.pkSetupOpaque(psa.generateKey({ type: psa.KEY_TYPE_RSA_KEY_PAIR, bits: 1024, ...policy }));

test.for(["-tls1_3", "-tls1_2"])(
  "openssl s_client %s connects to a server whose key is behind an async driver",
  async (version, context) => {
    const openssl = needProgram(context, "openssl");
    const driver = lateSigner(0x800002);
    const key = await opaqueKey(driver);
    const cert = await createCertificateAsync({
      subject: "CN=localhost",
      altNames: ["localhost"],
      signer: key,
    });
    const caFile = join(scratchFolder(context), "ca.pem");
    writeFileSync(caFile, toPem(cert));
    const listener = await listen({ hostname: "127.0.0.1", port: 0, cert, key });
    context.onTestFinished(() => listener.close());
    const served = listener.accept().then(async (connection) => {
      await connection.write(toUtf8("signed elsewhere"));
      await connection.close();
    });
    const args = [
      "-connect",
      `127.0.0.1:${listener.port}`,
      version,
      "-CAfile",
      caFile,
      "-verify_return_error",
      "-quiet",
    ];
    const client = spawn(openssl, ["s_client", ...args], {
      stdio: ["ignore", "pipe", "ignore"],
      timeout: 30_000,
    });
    let received = "";
    client.stdout.on("data", (chunk) => (received += chunk));
    await once(client, "close");
    expect([received, driver.signatures]).toEqual(["signed elsewhere", 2]);
    await served;
  },
);

test("OpenSSL accepts a request that such a key signed", async (context) => {
  const request = await createRequestAsync({
    subject: "CN=device",
    signer: await opaqueKey(lateSigner(0x800002)),
  });
  const output = run(
    needProgram(context, "openssl"),
    ["req", "-verify", "-noout", "-subject"],
    toPem(request),
  );
  expect(String(output)).toMatch(/CN ?= ?device/);
});

test("TLS signs in the one way that a key's policy allows", () => {
  const key = psa.pkSetupOpaque(
    psa.generateKey({
      type: P256,
      bits: 256,
      usage: SIGNS,
      algorithm: psa.ALG_ECDSA(psa.ALG_SHA_384),
    }),
  );
  const cert = createCertificate({
    subject: "CN=localhost",
    altNames: ["localhost"],
    signer: key,
    hash: sha384,
  });
  const { client } = pair(
    { ca: cert, serverName: "localhost", versions: ["1.2"] },
    { cert, key },
  ).echo();
  expect(client.info.version).toBe("1.2");
});

test("RSA decryption gives the fallback for bad padding, and for a wrong length", () => {
  const key = rsaKey({ usage: psa.KEY_USAGE_DECRYPT, algorithm: psa.ALG_RSA_PKCS1V15_CRYPT });
  const encrypt = (data) =>
    publicEncrypt(
      { key: createPublicKey(writePublicKey(key.publicKey)), padding: constants.RSA_PKCS1_PADDING },
      data,
    );
  const fallback = new Uint8Array(MESSAGE.length).fill(1);
  const inputs = [encrypt(MESSAGE), encrypt(Uint8Array.of(1)), new Uint8Array(128).fill(2)];
  expect(inputs.map((input) => key.decrypt(input, { padding: "pkcs1", fallback }))).toEqual([
    MESSAGE,
    fallback,
    fallback,
  ]);
});

test.for([
  ["TLS 1.3", { versions: ["1.3"], ciphersuites: ["TLS_AES_128_GCM_SHA256"] }],
  ["plain PSK", { versions: ["1.2"], ciphersuites: ["TLS_PSK_WITH_AES_128_GCM_SHA256"] }],
  ["ECDHE-PSK", { versions: ["1.2"], ciphersuites: ["TLS_ECDHE_PSK_WITH_AES_128_CBC_SHA256"] }],
])("a PSK in PSA meets the same one as bytes, in %s", ([, options]) => {
  const secret = new Uint8Array(16).fill(3);
  const id = psa.importKey(
    {
      type: psa.KEY_TYPE_DERIVE,
      usage: psa.KEY_USAGE_DERIVE,
      algorithm: psa.ALG_TLS12_PSK_TO_MS(psa.ALG_SHA_256),
      enrollmentAlgorithm: psa.ALG_HKDF_EXTRACT(psa.ALG_SHA_256),
    },
    secret,
  );
  const { server } = pair(
    { ...options, psk: { identity: "device", key: psa.tlsPsk(id) } },
    { ...options, psk: () => secret },
  ).echo();
  expect(server.text()).toBe("ping");
});

test("a J-PAKE password in PSA meets the same one as bytes, on either side", () => {
  const id = psa.importKey(
    { type: psa.KEY_TYPE_PASSWORD, usage: psa.KEY_USAGE_DERIVE, algorithm: psa.ALG_JPAKE },
    MESSAGE,
  );
  const sides = [psa.tlsEcjpake(id), MESSAGE].map((ecjpake) => ({ versions: ["1.2"], ecjpake }));
  for (const options of [sides, sides.toReversed()])
    expect(
      pair(...options)
        .echo()
        .server.text(),
    ).toBe("ping");
});
