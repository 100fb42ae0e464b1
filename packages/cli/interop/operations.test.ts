// `tinsel serve` as an operator sees it: metrics, logs, signals and workers.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@tinsel/net";
import { root, scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import {
  ca,
  eventually,
  expectEcho,
  hostname,
  identity,
  identityFor,
  psk,
  rejection,
  tcpServer,
} from "../../net/test/support.ts";
import { metricsPage, scrape, serving } from "../test/serving.ts";
import { tinsel } from "../test/tinsel.ts";

const slow = { timeout: 180_000 };
const pskArguments = ["--psk", `device:${"01".repeat(16)}`];

async function echoServer(context, args) {
  const file = join(scratchFolder(context), "identity.pem");
  writeFileSync(file, identity.cert + identity.key);
  const server = await serving(context, ["--echo", "--cert", file, "--metrics", 0, ...args]);
  async function dial(options) {
    const connection = await connect({ hostname, port: server.port, ca, ...options });
    context.onTestFinished(() => connection.destroy());
    await expectEcho(connection);
    return connection;
  }
  return Object.assign(server, { file, dial });
}

/** Connects until both workers have a connection. The kernel chooses between them by chance. */
async function reachBoth(server, options) {
  const before = server.events("open").length;
  const connections = [];
  for (let i = 0; i < 24; i++) connections.push(await server.dial(options));
  await eventually(() => expect(server.events("open")).toHaveLength(before + 24));
  const workers = server.events("open").map(({ worker }) => worker);
  expect(new Set(workers.slice(before))).toEqual(new Set([0, 1]));
  return connections;
}

const workerIds = (server) => server.events("worker").map(({ pid }) => pid);

/** A process that has ended may stay as a zombie where nothing reaps orphans. */
const isRunning = (pid) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

test("metrics and the log count what happened, and /ready turns on draining", async (context) => {
  const server = await echoServer(context, ["--drain", 60]);
  const first = await server.dial();
  await (await server.dial({ session: first.session })).close();
  await rejection(server.dial({ serverName: "other" }));
  await eventually(async () =>
    expect(await scrape(server)).toMatchObject({
      tinsel_open_connections: 1,
      'tinsel_handshakes_total{outcome="full"}': 1,
      'tinsel_handshakes_total{outcome="resumed"}': 1,
      'tinsel_handshakes_total{outcome="failed"}': 1,
      'tinsel_handshake_versions_total{version="1.3"}': 2,
      [`tinsel_handshake_suites_total{suite="${first.ciphersuite}"}`]: 2,
      'tinsel_handshake_duration_seconds_bucket{le="+Inf"}': 2,
      tinsel_received_bytes_total: 8,
      tinsel_sent_bytes_total: 8,
    }),
  );
  await eventually(() => expect(server.events("error")).toHaveLength(1));
  expect(server.events("open")).toMatchObject([{ resumed: false }, { resumed: true }]);
  expect(server.events("close")).toMatchObject([{ remoteAddress: { hostname } }]);
  expect((await metricsPage(server, "/ready")).status).toBe(200);

  server.signal("SIGTERM");
  await server.shows(/"stopping"/);
  expect((await metricsPage(server, "/ready")).status).toBe(503);
  await first.close();
  expect(await server.status).toBe(0);
});

test(
  "workers share the port and the tickets, reload, are replaced, and drain",
  slow,
  async (context) => {
    const server = await echoServer(context, ["--workers", 2, "--drain", 60, "--idle-timeout", 0]);
    const first = await server.dial();
    await eventually(() => expect(server.events("open")).toHaveLength(1));
    const resuming = { session: first.session };
    const connections = await reachBoth(server, resuming);
    expect(connections.filter(({ resumed }) => !resumed)).toEqual([]);
    const metrics = await scrape(server);
    const openOn = (worker) => metrics[`tinsel_open_connections{worker="${worker}"}`];
    expect([metrics.tinsel_workers, openOn(0) + openOn(1)]).toEqual([2, 25]);

    process.kill(workerIds(server)[0], "SIGKILL");
    const all = [first, ...connections];
    const echoes = await Promise.allSettled(all.map((connection) => expectEcho(connection)));
    expect(echoes.filter(({ status }) => status === "fulfilled")).toHaveLength(openOn(1));
    await eventually(() => expect(workerIds(server)).toHaveLength(3));
    expect((await scrape(server)).tinsel_worker_restarts_total).toBe(1);
    all.push(...(await reachBoth(server, resuming)));
    expect(all.slice(1).filter(({ resumed }) => !resumed)).toEqual([]);

    writeFileSync(server.file, Object.values(identityFor("renewed")).join(""));
    server.signal("SIGHUP");
    await eventually(() => expect(server.events("reload")).toHaveLength(2));
    const last = await server.dial({ serverName: "renewed" });

    server.signal("SIGTERM");
    await server.shows(/"stopping"/);
    await Promise.all(all.map((connection) => connection.close()));
    await expectEcho(last);
    await last.close();
    expect(await server.status).toBe(0);
    expect(workerIds(server).filter(isRunning)).toEqual([]);
  },
);

test(
  "workers run a build, on Bun over DTLS, and end when the first process is killed",
  slow,
  async (context) => {
    const dtls = !("Deno" in globalThis);
    const config = [
      "--config",
      join(root, `configs/device-${dtls ? "dtls" : "psk"}.h`),
      "--set",
      "MBEDTLS_SSL_SRV_C",
    ];
    const args = [
      dtls ? "--dtls" : "--echo",
      "--workers",
      2,
      "--drain",
      0,
      ...pskArguments,
      ...config,
    ];
    const server = await serving(context, args);
    server.dial = async () => {
      const connection = await connect({
        hostname,
        port: server.port,
        transport: dtls ? "udp" : "tcp",
        psk,
      });
      context.onTestFinished(() => connection.destroy());
      await expectEcho(connection);
    };
    await reachBoth(server);
    server.signal("SIGKILL");
    await eventually(() => expect(workerIds(server).filter(isRunning)).toEqual([]));
  },
);

test.for([
  ["--port", "--workers", 2],
  ["--metrics", "--port", 0],
])("a busy %s ends the command with one message", async ([flag, ...more], context) => {
  const port = await tcpServer(context, () => undefined);
  const { status, stderr } = tinsel(["serve", ...pskArguments, flag, port, ...more].map(String));
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Cannot [^\n]*in use[^\n]*\n$/i);
});

test.for([
  [["--workers", "2", "--dtls", "--cid"], /--cid/],
  [["--fleet-secret-file", "secret"], /both --redis/],
])("serve %s is wrong usage", ([args, words]) => {
  expect(tinsel(["serve", ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(words),
  });
});
