// `tinsel serve` on Bun and on Deno, as one fleet behind nginx.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@tinsel/core";
import { needProgram, scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { scrape, serving } from "../../cli/test/serving.ts";
import { tinselCommand } from "../../cli/test/tinsel.ts";
import {
  background,
  ca,
  eventually,
  expectEcho,
  freePort,
  hostname,
  identity,
  sleep,
  textOf,
} from "../../net/test/support.ts";
import { sameFlight, secret, startRedis, visit } from "./support.ts";

/** In seconds. The ticket key changes every quarter of this. */
const LIFETIME = 24;
const slow = { timeout: 180_000 };

/** nginx takes the two in turn. Each runtime is the first, which gets stopped, in one run. */
async function startFleet(context, transport, flags) {
  const program = needProgram(context, "nginx");
  const redis = await startRedis(context);
  const [folder, port] = [scratchFolder(context), await freePort()];
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const args = [
    ...["--echo", "--cert", file("cert", identity.cert + identity.key), "--metrics", 0],
    ...["--redis", redis.url, "--fleet-secret-file", file("secret", toHex(secret))],
    ...["--redis-timeout", 5000, "--drain", 0, ...flags],
  ];
  const runtimes = "Deno" in globalThis ? ["deno", "bun"] : ["bun", "deno"];
  const nodes = await Promise.all(
    runtimes.map((name) => serving(context, args, tinselCommand(name))),
  );
  expect(nodes[0].fleet).toBe(nodes[1].fleet);
  for (const node of nodes) await untilRedis(node, 1);

  const config = `
    load_module /usr/lib/nginx/modules/ngx_stream_module.so;
    daemon off; master_process off; pid nginx.pid; error_log stderr info;
    events {}
    stream {
      upstream nodes { ${nodes.map((node) => `server ${hostname}:${node.port};`).join(" ")} }
      server { listen ${hostname}:${port} ${transport === "udp" ? "udp" : ""}; proxy_pass nodes; }
    }`;
  const nginx = background(context, [
    program,
    "-e",
    "stderr",
    "-p",
    folder,
    "-c",
    file("conf", config),
  ]);
  await nginx.shows(/getrlimit/);

  const opened = () => nodes.map((node) => node.events("open").length);
  /** A connection through nginx, and the index of the node that logged it. */
  async function dial(options = {}) {
    const before = opened();
    const connection = await visit(context, { hostname, port, transport, ca, ...options });
    await eventually(() => expect(opened()).not.toEqual(before));
    return Object.assign(connection, { node: opened().findIndex((n, i) => n > before[i]) });
  }
  return { redis, nodes, dial };
}

const untilRedis = (node, up) =>
  eventually(async () => expect((await scrape(node)).tinsel_redis_up).toBe(up));

/** The version and key name of the ticket in a saved session (docs/formats.md). */
function ticketKey(session) {
  const saved = Buffer.from(session);
  let at = 28;
  for (let skipped = 0; skipped < 2; skipped++) at += 2 + saved.readUint16BE(at);
  return toHex(saved.subarray(at + 2, at + 11));
}

test(
  "TLS: sessions move between nodes, replays do not, and failures stay apart",
  slow,
  async (context) => {
    const flags = ["--early-data", "--session-lifetime", LIFETIME];
    const { redis, nodes, dial } = await startFleet(context, "tcp", flags);

    // By TLS 1.3 ticket, TLS 1.2 ticket and session id: each made on one node, resumed on the other.
    const kinds = [{}, { versions: ["1.2"] }, { versions: ["1.2"], tickets: false }];
    const firsts = [];
    for (const kind of kinds) firsts.push(await dial(kind));
    await sleep(250 * LIFETIME - (Date.now() % (250 * LIFETIME)) + 10);
    const seconds = [];
    for (const [i, kind] of kinds.entries()) {
      seconds.push(await dial({ ...kind, session: firsts[i].session }));
      expect(firsts[i].resumed).toBe(false);
      expect(seconds[i]).toMatchObject({ resumed: true, node: 1 - firsts[i].node });
    }
    expect(ticketKey(seconds[0].session)).not.toBe(ticketKey(firsts[0].session));

    // Early data is accepted once, wherever its ticket came from.
    const { session } = await dial();
    for (const seed of [1, 2]) {
      const flight = sameFlight(session, seed);
      const original = await dial(flight());
      expect(original).toMatchObject({ resumed: true, earlyDataAccepted: true });
      const replay = await dial(flight());
      expect(replay).toMatchObject({
        resumed: true,
        earlyDataAccepted: false,
        node: 1 - original.node,
      });
      // So that the other node is first in the next round.
      await dial();
    }

    // Without Redis, open connections and tickets go on, ids get a full handshake, early data none.
    const byId = await dial(kinds[2]);
    const byTicket = await dial();
    await redis.kill();
    for (const connection of firsts) await expectEcho(connection);
    for (const seed of [3, 4]) {
      const early = await dial(sameFlight(byTicket.session, seed)());
      expect(early).toMatchObject({ resumed: true, earlyDataAccepted: false });
    }
    for (const _ of nodes)
      expect((await dial({ ...kinds[2], session: byId.session })).resumed).toBe(false);
    for (const node of nodes) await untilRedis(node, 0);

    const orphan = [await dial(), await dial()].find(({ node }) => node === 0);
    nodes[0].signal("SIGKILL");
    await nodes[0].status;
    const survivors = [...firsts, ...seconds].filter(({ node }) => node === 1);
    expect(survivors).toHaveLength(3);
    for (const connection of survivors) await expectEcho(connection);
    expect(await dial({ session: orphan.session })).toMatchObject({ resumed: true, node: 1 });
    expect(nodes[1].events("close")).toEqual([]);
  },
);

test("DTLS: a session with a connection ID outlives its node", slow, async (context) => {
  const { redis, nodes, dial } = await startFleet(context, "udp", ["--dtls", "--cid"]);
  const moving = await dial({ connectionId: true });
  const staying = await dial({ connectionId: true });
  expect([moving.node, staying.node]).toEqual([0, 1]);
  nodes[0].signal("SIGTERM");
  expect(await nodes[0].status).toBe(0);
  expect(await redis.keys("dtls")).toHaveLength(1);

  // nginx learns that the node has gone by losing a datagram to it, so the device sends again.
  const resending = setInterval(() => moving.write("still here"), 200);
  const answer = await moving.read().finally(() => clearInterval(resending));
  expect(textOf(answer)).toBe("still here");
  await eventually(() => expect(nodes[1].events("open")).toHaveLength(2));
  expect(await redis.keys("dtls")).toEqual([]);

  await redis.kill();
  await untilRedis(nodes[1], 0);
  await expectEcho(staying);
  expect(await dial({ connectionId: true })).toMatchObject({ resumed: false, node: 1 });
  expect(nodes[1].events("close")).toEqual([]);
});
