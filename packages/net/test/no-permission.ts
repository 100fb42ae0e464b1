// Run on Deno without --allow-net. It prints the code that each kind of socket fails with.
import { connect, listen } from "@tinsel/net";

const key = new Uint8Array(16);
const report = ({ code }) => console.log(code);
for (const [i, transport] of ["tcp", "udp"].entries()) {
  const place = { hostname: "127.0.0.1", transport };
  const port = Number(Deno.args[i]);
  await listen({ ...place, psk: () => key }).catch(report);
  await connect({ ...place, port, psk: { identity: "a", key } }).catch(report);
}
