import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { readFleetSecret } from "../src/commands/sockets/fleet.ts";
import { droppedEntries, dropping } from "../src/commands/sockets/log.ts";
import { Durations, formatMetrics } from "../src/commands/sockets/metrics.ts";

test("a family's samples stand together under one header, with their labels escaped", () => {
  const page = formatMetrics([
    { family: "tinsel_open_connections", labels: { worker: "0" }, value: 3 },
    { family: "tinsel_handshake_failures_total", labels: { code: 'a"\\\n' }, value: 1 },
    { family: "tinsel_open_connections", labels: { worker: "1" }, value: 4 },
  ]);
  expect(page.replace(/^# HELP .*\n/gm, "").split("\n")).toEqual([
    "# TYPE tinsel_open_connections gauge",
    'tinsel_open_connections{worker="0"} 3',
    'tinsel_open_connections{worker="1"} 4',
    "# TYPE tinsel_handshake_failures_total counter",
    'tinsel_handshake_failures_total{code="a\\"\\\\\\n"} 1',
    "",
  ]);
});

test("a histogram's buckets hold all that is no greater than their bound", () => {
  const durations = new Durations();
  for (const seconds of [0.25, 0.5, 100]) durations.add(seconds);
  const values = durations
    .samples()
    .map(({ labels, suffix, value }) => [labels?.le ?? suffix, value]);
  const expected = { 0.1: 0, 0.25: 1, 1: 2, 30: 2, "+Inf": 3, _sum: 100.75, _count: 3 };
  expect(Object.fromEntries(values)).toMatchObject(expected);
});

test("entries are dropped and counted while a megabyte of log is unread", () => {
  const [stream, written, before] = [{ writableLength: 0 }, [], droppedEntries()];
  const log = dropping(stream, ({ event }) => written.push(event));
  for (const unread of [0, 2 ** 20, 5]) {
    stream.writableLength = unread;
    log({ event: unread });
  }
  expect([written, droppedEntries() - before]).toEqual([[0, 5], 1]);
});

test("a fleet secret is read as people save it, and a bad one is not repeated", (context) => {
  const path = join(scratchFolder(context), "secret");
  const read = (content) => {
    writeFileSync(path, content);
    return readFleetSecret(path);
  };
  const hex = "aB".repeat(32);
  for (const content of [
    hex,
    `# ours\r\n\r\n ${hex} \r\n`,
    Buffer.from(`\ufeff${hex}\r\n`, "utf16le"),
  ]) {
    expect(read(content)).toEqual(new Uint8Array(32).fill(0xab));
  }
  for (const content of ["", hex.slice(2), `${hex}a`, `${hex}\n${hex}`, `${hex}zz`]) {
    expect(thrownBy(() => read(content)).message).toMatch(/^\S+ must hold one line of 64[^B]*$/);
  }
});
