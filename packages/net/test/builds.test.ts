// Mbed TLS's own option files, built unchanged, against other people's programs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "@tinsel/config-gen";
import { toHex } from "@tinsel/core";
import coap from "coap";
import { afterAll, describe, expect, test } from "vitest";
import { needMbedtls, needProgram, needShared, run } from "../../../tools/workspace/src/testing.ts";
import {
  background,
  ca,
  eventually,
  expectEcho,
  findPsk,
  freePort,
  hostname,
  identity,
  psk,
  textOf,
} from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "tinsel-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const hex = toHex(psk.key);
const [caFile, certFile, keyFile] = Object.entries({ ca, ...identity }).map((entry) =>
  file(...entry),
);
const pskFile = file("psk", `${psk.identity}:${hex}\n`);
const builds = new Map();

async function built(context, header, ...set) {
  const outDir = join(folder, [header, ...set].join("+"));
  const options = { file: needShared(context, `mbedtls-3.6/configs/${header}`), outDir, set };
  if (!builds.has(outDir)) builds.set(outDir, await build(options));
  const report = builds.get(outDir);
  return { report, net: (await import(pathToFileURL(report.path).href)).net };
}

const byCertificate = {
  server: identity,
  client: { ca },
  s_client: ["-CAfile", caFile, "-verify_return_error"],
  s_server: ["-cert", certFile, "-key", keyFile],
  gnutlsClient: ["--x509cafile", caFile],
  gnutlsServer: ["--x509certfile", certFile, "--x509keyfile", keyFile, "--disable-client-cert"],
};

// A short list keeps the ClientHello within the 256 bytes that the DTLS header takes.
const gnutlsPsk = [
  "--priority",
  "NONE:+VERS-TLS1.2:+VERS-DTLS1.2:+PSK:+AES-128-CCM-8:+AEAD:+SIGN-RSA-SHA256:+COMP-NULL",
];
const opensslPsk = [
  "-psk",
  hex,
  "-psk_identity",
  psk.identity,
  "-cipher",
  "PSK-AES128-CCM8:@SECLEVEL=0",
];
const byPsk = {
  server: { psk: findPsk },
  client: { psk },
  s_client: opensslPsk,
  s_server: [...opensslPsk, "-nocert"],
  gnutlsClient: [...gnutlsPsk, "--pskusername", psk.identity, "--pskkey", hex],
  gnutlsServer: [...gnutlsPsk, "--pskpasswd", pskFile],
};

async function shouting(context, net, options) {
  const listener = await net.listen({ hostname, onError: console.error, ...options });
  context.onTestFinished(() => listener.close());
  const answered = listener.accept().then(async (connection) => {
    await connection.write(textOf(await connection.read()).toUpperCase());
    return connection;
  });
  return { port: listener.port, answered };
}

/** Tries until the other program has started to listen. */
async function dial(context, net, options) {
  const retransmission = { initial: 100, attempts: 10 };
  const connection = await eventually(() => net.connect({ hostname, retransmission, ...options }));
  context.onTestFinished(() => connection.destroy());
  return connection;
}

describe.for([
  ["stock.h", "tcp", byCertificate, "1.3"],
  ["suite-b.h", "tcp", byCertificate, "1.2"],
  ["ccm-psk-tls1_2.h", "tcp", byPsk, "1.2"],
  ["stock.h", "udp", byCertificate, "1.2"],
  ["ccm-psk-dtls1_2.h", "udp", byPsk, "1.2"],
])("%s over %s", ([header, transport, kind, version]) => {
  const [opensslUdp, gnutlsUdp] = transport === "udp" ? [["-dtls1_2"], ["--udp"]] : [[], []];
  const clients = {
    openssl: (port) => [
      "s_client",
      "-connect",
      `${hostname}:${port}`,
      ...opensslUdp,
      ...kind.s_client,
    ],
    "gnutls-cli": (port) => [hostname, "-p", port, ...gnutlsUdp, ...kind.gnutlsClient],
  };

  test.for(Object.keys(clients))("serves %s", async (name, context) => {
    const program = needProgram(context, name);
    const { net } = await built(context, header);
    const { port, answered } = await shouting(context, net, { transport, ...kind.server });
    const client = background(context, [program, ...clients[name](port)]);
    client.child.stdin.write("from the client\n");
    await client.shows(/FROM THE CLIENT/);
    expect((await answered).version).toBe(version);
  });

  test("connects to openssl", async (context) => {
    const program = needProgram(context, "openssl");
    const { net } = await built(context, header);
    const server = background(context, [
      program,
      "s_server",
      "-accept",
      `${hostname}:0`,
      ...opensslUdp,
      ...kind.s_server,
    ]);
    const port = Number((await server.shows(/ACCEPT .*:(\d+)/))[1]);
    const connection = await dial(context, net, { port, transport, ...kind.client });
    expect(connection).toMatchObject({ version, authorized: true });
    await connection.write("from tinsel\n");
    await server.shows(/from tinsel/);
    server.child.stdin.write("from openssl\n");
    expect(textOf(await connection.read())).toBe("from openssl\n");
  });

  test("connects to gnutls-serv", async (context) => {
    const program = needProgram(context, "gnutls-serv");
    const { net } = await built(context, header);
    const port = await freePort();
    background(context, [program, "--echo", "-p", port, ...gnutlsUdp, ...kind.gnutlsServer]);
    const connection = await dial(context, net, { port, transport, ...kind.client });
    expect(connection).toMatchObject({ version, authorized: true });
    await expectEcho(connection, "from tinsel\n");
  });
});

test("curl fetches a page from stock.h", async (context) => {
  const curl = needProgram(context, "curl");
  const { net } = await built(context, "stock.h");
  const fetch = (request, { version }) =>
    new Response(`${new URL(request.url).pathname} ${version}`);
  await using server = await net.serve({ hostname, ...identity, fetch });
  const url = `https://${hostname}:${server.port}`;
  const client = background(context, [
    curl,
    "-sS",
    "--noproxy",
    "*",
    "--cacert",
    caFile,
    `${url}/a`,
    `${url}/b`,
  ]);
  expect([await client.status, client.output]).toEqual([0, "/a 1.3/b 1.3"]);
});

test.for([
  ["coap-client-openssl", "a PSK", ["-u", psk.identity, "-k", "0123456789abcdef"], "device"],
  ["coap-client-gnutls", "a PSK", ["-u", psk.identity, "-k", "0123456789abcdef"], "device"],
  [
    "coap-client-openssl",
    "a certificate",
    ["-c", certFile, "-j", keyFile, "-C", caFile],
    "CN=localhost",
  ],
  [
    "coap-client-gnutls",
    "a certificate",
    ["-c", certFile, "-j", keyFile, "-C", caFile],
    "CN=localhost",
  ],
])("%s gets a resource from stock.h by %s", async ([name, , credentials, peer], context) => {
  const program = needProgram(context, name);
  const { net } = await built(context, "stock.h");
  const server =
    peer === "device"
      ? { psk: () => Buffer.from("0123456789abcdef") }
      : { ...identity, ca, clientAuth: "required" };
  await using listener = await net.listen({
    hostname,
    transport: "udp",
    onError: console.error,
    ...server,
  });
  const resources = coap.createServer(({ rsinfo: { connection } }, response) =>
    response.end(`hello ${connection.pskIdentity ?? connection.peerCertificates[0].subject}`),
  );
  const socket = net.toDgramSocket(listener);
  resources.listen(socket);
  context.onTestFinished(() => resources.close() && socket.close());
  await background(context, [
    program,
    ...credentials,
    `coaps://${hostname}:${listener.port}/`,
  ]).shows(`hello ${peer}`);
});

test("ccm-psk-tls1_2.h holds no bignum, curve, X.509, TLS 1.3 or WebAssembly code", async (context) => {
  const [small, stock] = [
    await built(context, "ccm-psk-tls1_2.h"),
    await built(context, "stock.h"),
  ];
  const holds = ({ report }) => [
    ...["bignum", "ecp", "x509"].filter((name) =>
      report.packages.some((each) => each.name === name),
    ),
    ...["traffic upd", "WebAssembly", "BEGIN"].filter((text) =>
      readFileSync(report.path, "utf8").includes(text),
    ),
  ];
  expect(holds(stock)).toHaveLength(6);
  expect(holds(small)).toEqual([]);
});

describe("thread.h", () => {
  const options = { transport: "udp", ecjpake: "J01NME" };
  const flags = [
    "dtls=1",
    "ecjpake_pw=J01NME",
    "force_ciphersuite=TLS-ECJPAKE-WITH-AES-128-CCM-8",
    `server_addr=${hostname}`,
  ];

  test("talks to itself by EC J-PAKE", async (context) => {
    const { net } = await built(context, "thread.h");
    const connection = await dial(context, net, {
      ...options,
      port: (await shouting(context, net, options)).port,
    });
    await connection.write("joiner");
    expect([connection.ciphersuiteId, textOf(await connection.read())]).toEqual([0xc0ff, "JOINER"]);
  });

  test("serves Mbed TLS", async (context) => {
    const program = needMbedtls(context, "ssl/ssl_client2");
    const { port } = await shouting(context, (await built(context, "thread.h")).net, options);
    await background(context, [
      program,
      ...flags,
      `server_port=${port}`,
      "request_page=/joiner",
    ]).shows("/JOINER");
  });

  test("connects to Mbed TLS", async (context) => {
    const program = needMbedtls(context, "ssl/ssl_server2");
    const { net } = await built(context, "thread.h");
    const port = await freePort();
    background(context, [program, ...flags, `server_port=${port}`]);
    const connection = await dial(context, net, { ...options, port });
    await connection.write("GET /\n");
    expect(textOf(await connection.read())).toMatch(/ECJPAKE/);
  });
});

test("ccm-psk-dtls1_2.h uses connection IDs with Mbed TLS, in both roles", async (context) => {
  const [client, server] = ["ssl/ssl_client2", "ssl/ssl_server2"].map((name) =>
    needMbedtls(context, name),
  );
  // The peer may have been built for the draft's form, and then so is ours.
  const draft = "MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT";
  const form = Number(run(server, [`query_config=${draft}`])) ? [`${draft}=1`] : [];
  const { net } = await built(context, "ccm-psk-dtls1_2.h", ...form);
  const flags = [
    "dtls=1",
    "cid=1",
    "cid_val=c1d0",
    `psk=${hex}`,
    "psk_identity=device",
    `server_addr=${hostname}`,
    "force_ciphersuite=TLS-PSK-WITH-AES-128-CCM-8",
  ];
  const options = { transport: "udp", connectionId: 4 };
  const ours = await shouting(context, net, { ...options, psk: findPsk });
  await background(context, [
    client,
    ...flags,
    `server_port=${ours.port}`,
    "request_page=/cid",
  ]).shows(/Connection ID has been negotiated[\s\S]*\/CID/);
  const port = await freePort();
  background(context, [server, ...flags, `server_port=${port}`]);
  const connection = await dial(context, net, { ...options, port, psk });
  await connection.write("GET /\n");
  expect([connection.connectionId.length, textOf(await connection.read())]).toEqual([
    4,
    expect.stringMatching(/200 OK/),
  ]);
});
