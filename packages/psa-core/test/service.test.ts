import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { EMPTY, toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { root } from "@tinsel/workspace/testing";
import { afterEach, expect, test } from "vitest";
import { HMAC, MAC_KEY, MESSAGE, nodeHmac, rejection } from "./support.ts";

afterEach(psa.cryptoFree);

function connected(context) {
  psa.cryptoInit();
  const { port1, port2 } = new MessageChannel();
  const [service, client] = [psa.serveClient(port1), psa.connectService(port2)];
  context.onTestFinished(() => {
    for (const end of [service, client]) end[Symbol.dispose]();
    port1.close();
  });
  return { client, servicePort: port1, clientPort: port2 };
}

test("a Worker holds a key that signs a certificate for the main thread", () => {
  const runtime = "Deno" in globalThis ? ["deno", "run", "-A", "--no-lock"] : ["bun"];
  const script = fileURLToPath(new URL("fixtures/key-user.ts", import.meta.url));
  const args = [...runtime.slice(1), "--conditions=tinsel-source", script];
  const { stdout, stderr } = spawnSync(join(root, "node_modules/.bin", runtime[0]), args, {
    encoding: "utf8",
    timeout: 50_000,
  });
  expect(stderr + stdout).toBe("verified PSA_ERROR_NOT_PERMITTED PSA_ERROR_BAD_STATE\n");
});

test("forwards calls, operations and statuses", async (context) => {
  const { client } = connected(context);
  const key = await client.importKey(MAC_KEY, MESSAGE);
  const mac = await client.macSignSetup(key, HMAC);
  await mac.update(MESSAGE);
  expect(await mac.signFinish()).toEqual(nodeHmac(MESSAGE, MESSAGE));
  expect(await rejection(mac.signFinish())).toBe("BAD_STATE");
  expect(await rejection(mac.abort())).toBe("SUCCESS");
  expect(await rejection(client.exportKey(key))).toBe("NOT_PERMITTED");
  expect(await rejection(client.importKey(MAC_KEY, () => 0))).toBe("COMMUNICATION_FAILURE");
});

test("runs J-PAKE, whose last call names another operation", async (context) => {
  const { client } = connected(context);
  const password = await client.importKey(
    { type: psa.KEY_TYPE_PASSWORD, usage: psa.KEY_USAGE_DERIVE, algorithm: psa.ALG_JPAKE },
    MESSAGE,
  );
  const primitive = psa.PAKE_PRIMITIVE(psa.PAKE_PRIMITIVE_TYPE_ECC, psa.ECC_FAMILY_SECP_R1, 256);
  const sides = [];
  for (const [user, peer] of [
    ["client", "server"],
    ["server", "client"],
  ]) {
    const side = await client.pakeSetup({
      algorithm: psa.ALG_JPAKE,
      primitive,
      hash: psa.ALG_SHA_256,
    });
    await side.setPasswordKey(password);
    await side.setUser(toUtf8(user));
    await side.setPeer(toUtf8(peer));
    sides.push(side);
  }
  for (const values of [6, 3]) {
    for (const [from, to] of [sides, sides.toReversed()]) {
      for (let i = 0; i < values; i++) await to.input(1 + (i % 3), await from.output(1 + (i % 3)));
    }
  }
  const secrets = [];
  for (const side of sides) {
    const derivation = await client.keyDerivationSetup(psa.ALG_TLS12_ECJPAKE_TO_PMS);
    await side.getImplicitKey(derivation);
    secrets.push(await derivation.outputBytes(32));
  }
  expect(secrets[0]).toEqual(secrets[1]);
});

test("sends only the bytes of a view", async (context) => {
  const { client, servicePort } = connected(context);
  const sent = new Promise((resolve) =>
    servicePort.addEventListener("message", ({ data }) => resolve(data.args[1])),
  );
  await client.hashCompute(psa.ALG_SHA_256, new Uint8Array(100).subarray(0, 3));
  expect((await sent).buffer.byteLength).toBe(3);
});

test("offers nothing but its calls, and limits a client's operations", async (context) => {
  const { client, clientPort } = connected(context);
  const key = await client.importKey(MAC_KEY, MESSAGE);
  for (const call of ["cryptoFree", "constructor", "listKeys"]) {
    const reply = new Promise((resolve) =>
      clientPort.addEventListener("message", ({ data }) => resolve(data), { once: true }),
    );
    clientPort.postMessage({ protocol: "tinsel-psa/1", id: -1, call, args: [] });
    expect((await reply).error.code).toBe("PSA_ERROR_NOT_SUPPORTED");
  }
  const open = await Promise.all(
    Array.from({ length: 256 }, () => client.hashSetup(psa.ALG_SHA_256)),
  );
  expect(await rejection(client.macSignSetup(key, HMAC))).toBe("INSUFFICIENT_MEMORY");
  await open[0].finish();
  expect(await rejection(client.macSignSetup(key, HMAC))).toBe("SUCCESS");
});

test("a client that is disposed fails its calls", async (context) => {
  const { client } = connected(context);
  const waiting = rejection(client.generateRandom(1));
  client[Symbol.dispose]();
  expect([await waiting, await rejection(client.hashCompute(psa.ALG_SHA_256, EMPTY))]).toEqual(
    Array(2).fill("COMMUNICATION_FAILURE"),
  );
});
