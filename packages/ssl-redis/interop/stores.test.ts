// Each store against a real Redis that stops, stalls, forgets and goes back in time.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex, toHex } from "@tinsel/core";
import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { ca, echoing, eventually, freePort, hostname, identity } from "../../net/test/support.ts";
import sample from "../test/samples/version-1.json" with { type: "json" };
import { member, startRedis, untilUp, visit } from "./support.ts";

const bytes = (text) => new TextEncoder().encode(text);
const session = bytes("the master secret");
/** Nodes look at Redis every half second, and tickets change keys every two. */
const brisk = { sessionLifetime: 8 };

function clock() {
  let time = Math.ceil(Date.now() / 2000) * 2000;
  return { now: () => time, pass: (milliseconds) => (time += milliseconds) };
}

const agree = (a, b) =>
  eventually(() => {
    expect(b.tickets.open(a.tickets.seal(session))).toEqual(session);
    expect(a.tickets.seal(session).subarray(0, 9)).toEqual(b.tickets.seal(session).subarray(0, 9));
  });

test("the sample of version 1 is read", async (context) => {
  const redis = await startRedis(context);
  for (const { name, value } of sample.entries) {
    await redis.command("SET", name, Buffer.from(value, "hex"));
  }
  const node = await member(context, redis, {
    secret: fromHex(sample.secret),
    now: () => sample.time,
  });
  const [cached] = sample.entries;
  expect(toHex(await node.sessionCache.get(cached.id))).toBe(cached.plain);
  expect(toHex(node.tickets.open(fromHex(sample.ticket)))).toBe(cached.plain);
});

test("Redis holds no id and no secret, nothing for ever, and nothing for another fleet", async (context) => {
  const redis = await startRedis(context);
  const [a, b] = [await member(context, redis), await member(context, redis)];
  const stranger = await member(context, redis, { secret: randomBytes(32) });
  await a.sessionCache.set("c0ffee00", session.slice());
  await a.handover.save("c0ffee00", session.slice());
  await a.replayGuard.claim("c0ffee00", 60_000);
  await a.handover.claim("c0ffee00");
  for (const name of await redis.keys()) {
    expect(`${name} ${await redis.command("GET", name)}`).not.toMatch(/c0ffee00|master/);
    expect(await redis.command("PTTL", name)).toBeGreaterThan(0);
  }
  expect(await stranger.sessionCache.get("c0ffee00")).toBeUndefined();
  expect(stranger.tickets.open(a.tickets.seal(session))).toBeUndefined();
  expect([a.id === b.id, a.id === stranger.id]).toEqual([true, false]);
  expect(await b.sessionCache.get("c0ffee00")).toEqual(session);
  await b.sessionCache.delete("c0ffee00");
  expect(await a.sessionCache.get("c0ffee00")).toBeUndefined();
});

test("sessions take no more than maxSessions places, and never stand in for each other", async (context) => {
  const redis = await startRedis(context);
  const { sessionCache } = await member(context, redis, { maxSessions: 4 });
  const ids = Array.from({ length: 100 }, (_, i) => `id ${i}`);
  await Promise.all(ids.map((id) => sessionCache.set(id, bytes(id))));
  const found = await Promise.all(ids.map((id) => sessionCache.get(id)));
  expect(await redis.keys("session")).toHaveLength(4);
  expect(found.filter(Boolean)).toEqual(ids.filter((_, i) => found[i]).map(bytes));
  expect(found.filter(Boolean)).toHaveLength(4);
});

test("a ticket opens on every node for its whole lifetime, and then its key is gone", async (context) => {
  const redis = await startRedis(context);
  const { now, pass } = clock();
  const start = () => member(context, redis, { ...brisk, now });
  const [a, b] = await Promise.all([start(), start()]);
  pass(1999);
  const ticket = a.tickets.seal(session);
  for (let rotation = 0; rotation < 4; rotation++) {
    pass(2000);
    const later = b.tickets.seal(session);
    expect(later.subarray(0, 9)).not.toEqual(ticket.subarray(0, 9));
    // The first of these keys was agreed on ahead, so it needs no word from Redis.
    if (rotation === 0) expect(a.tickets.open(later)).toEqual(session);
    await agree(a, b);
    expect(b.tickets.open(ticket)).toEqual(session);
  }
  expect((await start()).tickets.open(ticket)).toEqual(session);
  pass(1);
  expect(a.tickets.open(ticket)).toBeUndefined();
});

test("nodes that start without Redis serve alone, and agree once it is there", async (context) => {
  const redis = await startRedis(context);
  await redis.kill();
  const options = { ...brisk, now: clock().now };
  const nodes = [await member(context, redis, options), await member(context, redis, options)];
  const tickets = nodes.map((node) => node.tickets.seal(session));
  expect(nodes[1].tickets.open(tickets[0])).toBeUndefined();
  expect(await nodes[0].replayGuard.claim("hello", 1000)).toBe(false);
  await redis.restart();
  await agree(...nodes);
  expect(nodes.map((node, i) => node.tickets.open(tickets[i]))).toEqual([session, session]);
  expect(nodes[0].errors).toEqual([expect.stringMatching(/cannot be reached.*ECONNREFUSED/)]);

  // What a Redis has lost, the nodes put back for the next to join.
  const ticket = nodes[0].tickets.seal(session);
  await redis.command("FLUSHALL");
  await eventually(async () => expect(await redis.keys("ticket-key")).toHaveLength(2));
  expect((await member(context, redis, options)).tickets.open(ticket)).toEqual(session);
});

test("of many nodes that ask at once, one gets the mark, the state or the claim", async (context) => {
  const redis = await startRedis(context);
  const nodes = await Promise.all([1, 2, 3, 4].map(() => member(context, redis)));
  const winners = async (ask) => (await Promise.all(nodes.map(ask))).filter(Boolean);
  const ids = Array.from({ length: 1200 }, (_, i) => `id ${i}`);
  await Promise.all(ids.map((id) => nodes[0].handover.save(id, bytes(id))));
  expect(await redis.keys("dtls")).toHaveLength(ids.length);
  for (const id of ids.filter((_, i) => i % 100 === 99)) {
    expect(await winners((node) => node.handover.load(id))).toEqual([bytes(id)]);
    expect(await winners((node) => node.handover.claim(id))).toEqual([true]);
    expect(await winners((node) => node.replayGuard.claim(id, 60_000))).toEqual([true]);
  }
});

test("a Redis that is restored from a snapshot gives nothing out twice", async (context) => {
  const redis = await startRedis(context);
  const node = await member(context, redis);
  const { scope } = node.replayGuard;
  await node.handover.save("id", session.slice());
  await redis.command("SAVE");
  expect(await node.handover.load("id")).toEqual(session);
  await redis.kill();
  await untilUp(node, false);
  await redis.restart();
  await untilUp(node);
  expect(await redis.keys("dtls")).toHaveLength(1);
  expect(await node.handover.load("id")).toBeUndefined();
  await eventually(() => expect(node.replayGuard.scope).not.toBe(scope));
});

test.for([
  ["is flushed", (redis) => redis.command("FLUSHALL")],
  [
    "evicts",
    async (redis) => {
      await redis.command("CONFIG", "SET", "maxmemory-policy", "volatile-ttl", "maxmemory", "3mb");
      for (let i = 0; i < 8; i++) await redis.command("SET", `${i}`, "x".repeat(4e5), "EX", "999");
      await redis.command("CONFIG", "SET", "maxmemory", "0");
    },
  ],
  [
    "takes over from another",
    async (redis) => {
      await redis.command("REPLICAOF", hostname, String(await freePort()));
      await redis.command("REPLICAOF", "NO", "ONE");
    },
  ],
])("a Redis that %s accepts no early data of earlier tickets", async ([, upset], context) => {
  const redis = await startRedis(context);
  const { replayGuard } = await member(context, redis, brisk);
  const { scope } = replayGuard;
  expect(await replayGuard.claim("hello", 60_000)).toBe(true);
  await upset(redis);
  // As a handshake does it.
  expect(replayGuard.scope === scope && (await replayGuard.claim("other", 60_000))).toBe(false);
  await eventually(async () => expect(await replayGuard.claim("new", 60_000)).toBe(true));
  expect(replayGuard.scope).not.toBe(scope);
});

test("a Redis that hangs delays one handshake, and is used again when it wakes", async (context) => {
  const redis = await startRedis(context);
  const node = await member(context, redis, { timeout: 500 });
  const { to } = await echoing(context, { ...node.options, versions: ["1.2"] });
  const byId = { ...to, tickets: false };
  const { session } = await visit(context, byId);
  await eventually(async () => expect(await redis.keys("session")).toHaveLength(1));
  redis.process.signal("SIGSTOP");
  expect((await visit(context, { ...byId, session })).resumed).toBe(false);
  expect(node.errors).toEqual(["Redis took over 500 ms to answer."]);
  await expect(node.sessionCache.get("id")).rejects.toThrow("not available");
  redis.process.signal("SIGCONT");
  await untilUp(node);
  expect((await visit(context, { ...byId, session })).resumed).toBe(true);
});

test("passwords and TLS work, and a wrong password is named but not shown", async (context) => {
  const [folder, port] = [scratchFolder(context), await freePort()];
  const files = Object.entries({ "ca-cert": ca, ...identity }).flatMap(([name, text]) => {
    writeFileSync(join(folder, name), text);
    return [`--tls-${name}-file`, join(folder, name)];
  });
  await startRedis(context, ["--requirepass", "sesame", "--tls-port", port, ...files]);
  const as = (password, tls) =>
    member(context, { url: `rediss://:${password}@${hostname}:${port}` }, { tls });
  const good = await as("sesame", { ca, ...identity });
  await eventually(async () => expect(await good.replayGuard.claim("hello", 1000)).toBe(true));
  const wrong = await as("hunter2", { ca, ...identity });
  const wary = await as("sesame", identity);
  await eventually(() => expect(wrong.errors.join()).toMatch(/WRONGPASS/));
  await eventually(() => expect(wary.errors.join()).toMatch(/certificate|issuer/i));
  expect([wrong.stats().up, wary.stats().up]).toEqual([false, false]);
  expect(wrong.errors.join()).not.toMatch(/hunter2/);
});
