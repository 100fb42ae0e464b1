import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { toHex } from "@tinsel/core";
import { connectDuplex } from "@tinsel/net";
import { MqttClient } from "mqtt";
import { expect, test } from "vitest";
import { needProgram, scratchFolder } from "../../../tools/workspace/src/testing.ts";
import { background, ca, freePort, hostname, identity, identityFor, psk } from "./support.ts";

const files = { ca, ...identity, psk: `${psk.identity}:${toHex(psk.key)}\n` };

test.for([
  ["TLS-PSK", { psk }, ["psk_hint broker", "psk_file psk"]],
  [
    "mutual TLS",
    { ca, ...identityFor("device") },
    ["cafile ca", "certfile cert", "keyfile key", "require_certificate true"],
  ],
])("mqtt publishes through mosquitto over %s", async ([, options, settings], context) => {
  const program = needProgram(context, "mosquitto");
  const [cwd, port] = [scratchFolder(context), await freePort()];
  const common = [
    `user ${userInfo().username}`,
    `listener ${port} ${hostname}`,
    "use_identity_as_username true",
  ];
  const config = `${[...common, ...settings].join("\n")}\n`;
  for (const [name, text] of Object.entries({ ...files, config }))
    writeFileSync(join(cwd, name), text);
  const broker = background(context, [program, "-c", "config"], { cwd });
  await broker.shows(/running/);

  const client = new MqttClient(() => connectDuplex({ hostname, port, ...options }), {
    reconnectPeriod: 0,
  });
  await once(client, "connect");
  await client.subscribeAsync("heat");
  const [[, payload]] = await Promise.all([
    once(client, "message"),
    client.publishAsync("heat", "21.5", { qos: 1 }),
  ]);
  expect(String(payload)).toBe("21.5");
  await client.endAsync();
  await broker.shows(/u'device'/);
});
