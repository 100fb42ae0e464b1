import { randomBytes } from "node:crypto";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@tinsel/net";
import { expect, test } from "vitest";
import {
  needProgram,
  root,
  scratchFolder,
  thrownBy,
} from "../../../tools/workspace/src/testing.ts";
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
import { folderHandler } from "../src/commands/sockets/folder.ts";
import { readPsks } from "../src/commands/sockets/options.ts";
import { serving } from "./serving.ts";
import { tinsel, tinselCommand } from "./tinsel.ts";

const pskArgument = `device:${"01".repeat(16)}`;

function folderWith(context, files) {
  const folder = scratchFolder(context);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(folder, name, ".."), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

// It starts both runtimes itself, so once is enough.
test.skipIf("Deno" in globalThis)(
  "try builds configs/server.h and runs it between Bun and Deno",
  () => {
    const { status, stdout, stderr } = tinsel(["try"]);
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/^Built configs\/server.h: [\d.]+ KB/);
    expect(stdout).toContain("X25519MLKEM768");
    for (const pair of ["Deno client, Bun server", "Bun client, Deno server"]) {
      expect(stdout).toMatch(new RegExp(`${pair}.*\\n +TLS 1.3, TLS_\\w+, .*\\w+ engine`));
    }
    expect(stdout).toMatch(/main.js serve --config configs\/server.h$/m);
  },
);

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

test("a folder gives its files and ranges, but no secret, dot file or file outside", async (context) => {
  const names = ["outside", "www/index.html", "www/sub/a b.bin", "www/.env", "www/key.pem"];
  const folder = folderWith(context, Object.fromEntries(names.map((name) => [name, name])));
  symlinkSync(join(folder, "outside"), join(folder, "www/out"));
  symlinkSync(join(folder, "www/key.pem"), join(folder, "www/alias"));
  const handler = folderHandler(join(folder, "www"), [join(folder, "www/key.pem")]);
  const get = (path, headers) => handler(new Request(`https://a${path}`, { headers }));
  const index = await get("/");
  expect([await index.text(), index.headers.get("content-type")]).toEqual([
    "www/index.html",
    "text/html; charset=utf-8",
  ]);
  expect((await get("/", { "if-none-match": index.headers.get("etag") })).status).toBe(304);
  expect(await (await get("/sub/a%20b.bin", { range: "bytes=4-6" })).text()).toBe("sub");
  expect(await (await get("/sub/a%20b.bin", { range: "bytes=-3" })).text()).toBe("bin");
  expect((await get("/", { range: "bytes=99-" })).status).toBe(416);
  expect((await get("//sub")).headers.get("location")).toBe("./sub/");
  for (const path of [
    "/.env",
    "/key.pem",
    "/alias",
    "/out",
    "/..%2foutside",
    "/sub/",
    "/%00",
    "/%zz",
  ]) {
    expect([path, (await get(path)).status]).toEqual([path, 404]);
  }
});

test("a file of keys may be UTF-16 with CRLF, and a bad line is named without its key", (context) => {
  const folder = folderWith(context, {
    good: Buffer.from("\ufeff# devices\r\nurn:dev:1:0A0b \r\n\r\nsensör:ff\r\n", "utf16le"),
    bad: "a:00\nb:5ecre7\n",
  });
  expect([...readPsks({ pskFile: join(folder, "good") })]).toEqual([
    ["urn:dev:1", Uint8Array.of(10, 11)],
    ["sensör", Uint8Array.of(255)],
  ]);
  const { message } = thrownBy(() => readPsks({ pskFile: join(folder, "bad") }));
  expect(message).toMatch(/bad:2: /);
  expect(message).not.toMatch(/5ecre7/);
});

test.for([
  ["connect", "localhost"],
  ["serve", ".", "--echo"],
])("%j is wrong usage", (args) => {
  expect(tinsel(args)).toMatchObject({ status: 2, stdout: "" });
});
