import { writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { generateKey as generateLmsKey } from "@tinsel/lms";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import {
  background,
  freePort,
  needProgram,
  root,
  run,
  scratchFolder,
} from "@tinsel/workspace/testing";
import { createCertificate, toPem } from "@tinsel/x509";
import { expect, test } from "vitest";

const onDeno = "Deno" in globalThis;
const THIS_RUNTIME = onDeno ? ["deno", "run", "--allow-all", "--no-lock"] : ["bun"];

/** Runs programs and examples in a new folder. */
function desk(context, env = {}) {
  const cwd = scratchFolder(context);
  const program = (name, ...args) =>
    background(context, [needProgram(context, name), ...args], {
      cwd,
      env: { ...process.env, ...env },
    });
  const example = (name, args = [], runtime = THIS_RUNTIME) =>
    program(...runtime, join(root, "examples", name), ...args);
  const write = (files) =>
    Object.entries(files).map(([name, data]) => writeFileSync(join(cwd, name), data));
  return { cwd, program, example, write };
}

async function outputOf(running) {
  expect(await running.status, running.output).toBe(0);
  return running.output;
}

const portOf = async (server) => (await server.shows(/port (\d+)/))[1];

test("a private CA serves HTTPS on Bun, or mutual TLS on Deno", async (context) => {
  const { program, example } = desk(context);
  await outputOf(example("private-ca.ts", ["certs"]));
  if (onDeno) {
    const fewest = ["deno", "run", "--no-lock", "--allow-net=127.0.0.1", "--allow-read=certs"];
    const address = `127.0.0.1:${await portOf(example("mutual-tls-deno.ts", ["certs", 0], fewest))}`;
    const trust = ["-CAfile", "certs/ca.crt", "-verify_return_error"];
    const device = ["-cert", "certs/device.crt", "-key", "certs/device.key"];
    const client = program(
      "openssl",
      "s_client",
      "-quiet",
      "-connect",
      address,
      ...trust,
      ...device,
    );
    expect(await outputOf(client)).toContain("Hello, CN=device-0001, from wasm");
  } else {
    const url = `https://127.0.0.1:${await portOf(example("https-bun.ts", ["certs", 0]))}/`;
    const page = await outputOf(
      program("curl", "--noproxy", "*", "-sS", "--cacert", "certs/ca.crt", url),
    );
    expect(page).toMatch(/^Hello over TLS 1.3/);
  }
});

test("the CoAP gateway knows each device by its own key", async (context) => {
  const { program, example } = desk(context, { MASTER_SECRET: "ab".repeat(32) });
  const key = (await outputOf(example("coap-gateway.ts", ["--key-of", "sensor-1"]))).trim();
  const url = `coaps://127.0.0.1:${await portOf(example("coap-gateway.ts", ["--port", 0]))}/whoami`;
  const ask = (identity) =>
    outputOf(program("coap-client-openssl", "-B", 2, "-u", identity, "-k", key, url));
  expect(await ask("sensor-1")).toContain("You are sensor-1");
  expect(await ask("sensor-2")).not.toContain("You are");
});

test("MQTT publishes over a PSK", async (context) => {
  const PSK = "0f".repeat(16);
  const { program, example, write } = desk(context, { PSK });
  const port = await freePort();
  const settings = [
    `user ${userInfo().username}`,
    `listener ${port} 127.0.0.1`,
    "use_identity_as_username true",
  ];
  write({
    keys: `sensor-1:${PSK}\n`,
    config: [...settings, "psk_hint broker", "psk_file keys", ""].join("\n"),
  });
  const broker = program("mosquitto", "-v", "-c", "config");
  await broker.shows(/running/);
  await outputOf(example("mqtt-psk.ts", ["127.0.0.1", port, "sensor-1"]));
  await broker.shows(/PUBLISH.*sensors\/sensor-1\/temperature/);
});

test.for([
  ["quickjs.ts", /sent 21.5 over TLS_PSK_WITH_AES_128_CCM_8/],
  ["psa.ts", /^Hello, Bob/],
])("%s says what it should", async ([name, words], context) => {
  expect(await outputOf(desk(context).example(name))).toMatch(words);
});

test("firmware is accepted only with both of its signatures", async (context) => {
  const { cwd, example, write } = desk(context);
  const [signer, key, lms] = [generateKey(), generateKey(), generateLmsKey()];
  const issuer = createCertificate({ subject: "CN=Root", ca: true, signer });
  const details = {
    subject: "CN=Release",
    extendedKeyUsage: ["codeSigning"],
    publicKey: key.publicKey,
  };
  write({
    "ca.crt": toPem(issuer),
    "release.pem": toPem(createCertificate({ ...details, issuer, signer })) + writePrivateKey(key),
    "lms.pub": lms.publicKey.bytes,
  });
  const sign = ["cms", "-sign", "-binary", "-outform", "der", "-signer", join(cwd, "release.pem")];
  const check = (byPkcs7, byLms) => {
    write({
      image: "v2",
      "image.p7s": run(needProgram(context, "openssl"), sign, byPkcs7),
      "image.lms": lms.sign(byLms),
    });
    return example("firmware.ts", ["image", "ca.crt", "lms.pub"]);
  };
  expect(await outputOf(check("v2", "v2"))).toContain("signed by CN=Release");
  expect(await check("v1", "v2").status).toBe(1);
  expect(await check("v2", "v1").status).toBe(1);
});
