// CoAP over DTLS, where each device's PSK comes from one master secret and its identity.
//   export MASTER_SECRET=$(openssl rand -hex 32)
//   bun examples/coap-gateway.ts --key-of sensor-1     # prints the PSK to put on that device
//   bun examples/coap-gateway.ts
//   coap-client-openssl -u sensor-1 -k THAT_PSK coaps://127.0.0.1/whoami
import { parseArgs } from "node:util";
import { fromHex, toHex, toUtf8 } from "@tinsel/core";
import { hkdf } from "@tinsel/kdf";
import { sha256 } from "@tinsel/md";
import { type DtlsRemoteInfo, listen, toDgramSocket } from "@tinsel/net";
import { createServer } from "coap";

const { values } = parseArgs({
  options: { "key-of": { type: "string" }, port: { type: "string" } },
});
const master = fromHex(process.env.MASTER_SECRET ?? "");
if (master.length < 32) throw new Error("Set MASTER_SECRET to 32 random bytes in hex.");

/** As text, since that is how coap-client takes a key. */
const keyOf = (identity: string): string =>
  toHex(hkdf(sha256, master, { info: toUtf8(`psk ${identity}`), length: 16 }));

if (values["key-of"]) console.log(keyOf(values["key-of"]));
else {
  const listener = await listen({
    transport: "udp",
    hostname: "127.0.0.1",
    port: Number(values.port ?? 5684),
    connectionId: true,
    psk: (identity) => toUtf8(keyOf(identity)),
    onError: (error) => console.error(error.message),
  });
  createServer((request, response) => {
    response.end(`You are ${(request.rsinfo as DtlsRemoteInfo).connection.pskIdentity}`);
  }).listen(toDgramSocket(listener));
  console.log(`Listening on port ${listener.port}`);
}
