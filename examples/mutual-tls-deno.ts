// Mutual TLS on Deno, with the certificates of private-ca.ts and only the permissions it needs.
//   deno run --allow-net=127.0.0.1 --allow-read=certs examples/mutual-tls-deno.ts certs
//   openssl s_client -quiet -connect 127.0.0.1:8883 -cert certs/device.crt -key certs/device.key
import { listen } from "@tinsel/net";

const [folder = "certs", port = "8883"] = Deno.args;
const file = (name: string): Uint8Array => Deno.readFileSync(`${folder}/${name}`);
const report = (error: Error): void => console.error(error.message);

const listener = await listen({
  hostname: "127.0.0.1",
  port: Number(port),
  cert: file("server.crt"),
  key: file("server.key"),
  ca: file("ca.crt"),
  clientAuth: "required",
  onError: report,
});
console.log(`Listening on port ${listener.port}`);

for await (const device of listener) {
  const greeting = `Hello, ${device.peerCertificates[0].subject}, from ${device.engine}\n`;
  device
    .write(greeting)
    .then(() => device.close())
    .catch(report);
}
