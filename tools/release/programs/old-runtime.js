// What each kind of socket comes to, one line each.
import { connect, createAgent, createFetch, listen, serve } from "@tinsel/net";
import { ca, cert, key } from "./credentials.js";

const hostname = "127.0.0.1";

for (const transport of ["tcp", "udp"]) {
  const listener = await listen({ hostname, transport, cert, key });
  const client = await connect({ hostname, transport, port: listener.port, ca });
  await client.write(transport);
  for await (const peer of listener) {
    console.log(`${new TextDecoder().decode(await peer.read())} on ${peer.engine}`);
    break;
  }
  client.destroy();
  await listener.close();
}

for (const [name, attempt] of Object.entries({ serve, createFetch, createAgent })) {
  try {
    const made = await attempt({ hostname, cert, key, fetch: () => new Response() });
    await made.close?.();
    console.log(`${name} starts`);
  } catch (error) {
    console.log(`${name}: ${error.code}`);
  }
}
