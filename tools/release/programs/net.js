// @ts-check
import { connect, createFetch, listen, serve } from "@tinsel/net";
import { ca, cert, key } from "./credentials.js";

const hostname = "127.0.0.1";
const server = await serve({ hostname, cert, key, fetch: () => new Response("over HTTPS") });
const response = await createFetch({ ca })(`https://${hostname}:${server.port}/`);
console.log(await response.text());
await server.close();

const psk = { identity: "sensor", key: crypto.getRandomValues(new Uint8Array(16)) };
const listener = await listen({ hostname, transport: "udp", psk: () => psk.key });
const client = await connect({ hostname, transport: "udp", port: listener.port, psk });
await client.write("over DTLS");
for await (const peer of listener) {
  console.log(new TextDecoder().decode(await peer.read()));
  break;
}
client.destroy();
await listener.close();
