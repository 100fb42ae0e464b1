// HTTPS on Bun, with the certificates of private-ca.ts.
//   bun examples/https-bun.ts certs
//   curl --cacert certs/ca.crt https://127.0.0.1:8443/
import { serve } from "@tinsel/net";

const [folder = "certs", port = "8443"] = process.argv.slice(2);

const server = await serve({
  hostname: "127.0.0.1",
  port: Number(port),
  cert: await Bun.file(`${folder}/server.crt`).bytes(),
  key: await Bun.file(`${folder}/server.key`).bytes(),
  fetch: (_, { version, ciphersuite }) =>
    new Response(`Hello over TLS ${version}, ${ciphersuite}\n`),
  onError: (error) => console.error(error.message),
});
console.log(`Listening on port ${server.port}`);
