// The least build for a PSK device, as a TLS client inside QuickJS. The host lends it only
// randomness and a way to send, and plays the server.
//   bun examples/quickjs.ts
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "@tinsel/config-gen";
import { defaultRandom, fromUtf8 } from "@tinsel/core";
import { createServer } from "@tinsel/ssl";
import { getQuickJS } from "quickjs-emscripten";

const outDir = mkdtempSync(join(tmpdir(), "tinsel-"));
const file = fileURLToPath(new URL("../configs/device-psk.h", import.meta.url));
const { path, bytes } = await build({ file, outDir, target: "bare" });
const tinsel = readFileSync(path, "utf8");
rmSync(outDir, { recursive: true });

const key = defaultRandom(16);
const firmware = `
  import { core, ssl } from "tinsel";
  core.setPlatform({ random: (length) => new Uint8Array(random(length)) });
  const client = ssl.createClient({ psk: { identity: "sensor", key: Uint8Array.of(${key}) } });
  const connection = client.connect({ transmit: (bytes) => transmit(bytes.slice().buffer) });
  connection.send(Uint8Array.from("21.5", (character) => character.charCodeAt(0)));
  globalThis.receive = (buffer) => connection.receive(new Uint8Array(buffer));`;

const replies: Uint8Array[] = [];
const server = createServer({ psk: () => key }).accept({
  transmit: (reply) => replies.push(reply),
  data: (data) =>
    console.log(`${bytes} bytes of Tinsel sent ${fromUtf8(data)} over ${server.info?.ciphersuite}`),
});

using runtime = (await getQuickJS()).newRuntime({ memoryLimitBytes: 2 ** 20 });
runtime.setModuleLoader(() => tinsel);
using device = runtime.newContext();
const lend = (data: Uint8Array) => device.newArrayBuffer(data.slice().buffer);
using random = device.newFunction("random", (length) =>
  lend(defaultRandom(device.getNumber(length))),
);
using transmit = device.newFunction("transmit", (buffer) => {
  using sent = device.getArrayBuffer(buffer);
  server.receive(sent.value);
});
device.setProp(device.global, "random", random);
device.setProp(device.global, "transmit", transmit);
device.unwrapResult(device.evalCode(firmware, "firmware.js", { type: "module" })).dispose();

for (let reply = replies.shift(); reply; reply = replies.shift()) {
  using buffer = lend(reply);
  using receive = device.getProp(device.global, "receive");
  device.unwrapResult(device.callFunction(receive, device.undefined, buffer)).dispose();
}
