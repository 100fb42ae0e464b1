import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@tinsel/net";
import { needProgram, root } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import {
  background,
  ca,
  expectEcho,
  findPsk,
  hostname,
  identity,
  identityFor,
  listening,
  psk,
  readAll,
  tcpServer,
  textOf,
  udpSocket,
} from "../../net/test/support.ts";
import { serving } from "./serving.ts";
import { folderWith, tinsel, tinselCommand } from "./tinsel.ts";

const pskArgument = `device:${"01".repeat(16)}`;

test("serve makes credentials that connect can use, and a wrong name exits with 1", async (context) => {
  const server = await serving(context, ["--echo", "--engine", "wasm"]);
  const args = ["connect", `${hostname}:${server.port}`, ...server.clientArguments];
  const input = randomBytes(300_000);
  const good = tinsel(args, { input });
  expect([good.status, good.bytes.equals(input)]).toEqual([0, true]);
  expect(good.stderr).toMatch(/TLS 1.3.*CN=localhost/);
  expect(tinsel([...args, "--name", "other"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/other/),
  });
  await server.shows(/"event":"open".*"engine":"wasm"[\s\S]*"event":"error"/);
  server.signal("SIGTERM");
  expect(await server.status).toBe(0);
});

test.for(["tcp", "udp"])("on Node the built command echoes over %s", async (transport, context) => {
  const node = [needProgram(context, "node"), join(root, "packages/cli/dist/main.js")];
  const flags = ["--psk", pskArgument, ...(transport === "udp" ? ["--dtls"] : [])];
  const { port } = await serving(context, ["--echo", ...flags], node);
  const client = background(context, [
    ...node,
    "connect",
    `${hostname}:${port}`,
    "--json",
    ...flags,
  ]);
  client.child.stdin.end("ping");
  expect(await client.status).toBe(0);
  expect(JSON.parse(client.output)).toMatchObject({ transport, received: "ping" });
});

test.runIf("Deno" in globalThis)("on Deno it serves without --allow-ffi", async (context) => {
  const [deno, ...args] = tinselCommand();
  const allowed = args.flatMap((arg) => (arg === "--allow-all" ? ["-NRE"] : arg));
  const server = await serving(context, ["--echo", "--psk", pskArgument], [deno, ...allowed]);
  await using connection = await connect({ hostname, port: server.port, psk });
  await expectEcho(connection);
  expect(server.engine).toBe("wasm");
});

test("connect ends when the server does, though stdin stays open, and prints it all", async (context) => {
  const { listener } = await listening(context, { psk: findPsk });
  const args = ["connect", `${hostname}:${listener.port}`, "--psk", pskArgument];
  const client = background(context, [...tinselCommand(), ...args]);
  const connection = await listener.accept();
  await connection.write("#".repeat(2_000_000));
  await connection.close();
  expect(await client.status).toBe(0);
  expect(client.output.replace(/[^#]/g, "").length).toBe(2_000_000);
});

test("--forward passes a half-close on, and SIGHUP replaces the certificate", async (context) => {
  const target = await tcpServer(context, (socket) => {
    let length = 0;
    socket.on("data", (chunk) => {
      length += chunk.length;
    });
    socket.on("end", () => socket.end(`${length} bytes`));
  });
  const both = join(folderWith(context, { both: identity.cert + identity.key }), "both");
  const server = await serving(context, ["--forward", `${hostname}:${target}`, "--cert", both]);
  const { cert, key } = identityFor("renewed");
  writeFileSync(both, cert + key);
  server.signal("SIGHUP");
  await server.shows(/reload/);
  const connection = await connect({ hostname, port: server.port, ca });
  await connection.write(new Uint8Array(1_000_000));
  await connection.closeWrite();
  expect(textOf(await readAll(connection))).toBe("1000000 bytes");
  expect(String(connection.peerCertificates[0].subject)).toBe("CN=renewed");
});

test("--dtls --forward gives each device a port of its own at the UDP service", async (context) => {
  const ports = new Set();
  const service = await udpSocket(context, (bytes, { port }) => {
    ports.add(port);
    service.send(bytes, port, hostname);
  });
  const target = `${hostname}:${service.address().port}`;
  const { port } = await serving(context, ["--dtls", "--forward", target, "--psk", pskArgument]);
  await using first = await connect({ hostname, port, transport: "udp", psk });
  await using second = await connect({ hostname, port, transport: "udp", psk });
  for (const [n, connection] of [first, second, first].entries())
    await expectEcho(connection, `${n}`);
  expect(ports.size).toBe(2);
  const stranger = await udpSocket(context);
  await new Promise((resolve) => stranger.send("injected", [...ports][0], hostname, resolve));
  await expectEcho(first, "only the service is heard");
});

test.for([
  ["connect", "localhost"],
  ["serve", ".", "--echo"],
  ["serve", "--key", "server.key"],
])("%j is wrong usage", (args) => {
  expect(tinsel(args)).toMatchObject({ status: 2, stdout: "" });
});

test("the key beside a certificate is used, and is not served with the folder", async (context) => {
  const folder = folderWith(context, { "a.crt": identity.cert, "a.key": identity.key, b: "b" });
  const { port } = await serving(context, [folder, "--cert", join(folder, "a.crt")]);
  const status = async (name) => {
    await using connection = await connect({ hostname, port, ca });
    await connection.write(`GET /${name} HTTP/1.0\r\nHost: a\r\n\r\n`);
    return textOf(await connection.read()).split(" ")[1];
  };
  expect([await status("b"), await status("a.key")]).toEqual(["200", "404"]);
});
