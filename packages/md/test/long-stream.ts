// Hashes a stream of over 4 GiB, compares with the openssl command, and watches the memory.
// It takes minutes, so `npm test` leaves it out. Arguments: [HASH,... [ENGINE,...]].
import { spawn } from "node:child_process";
import process from "node:process";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { availableEngines, forceEngine, toHex } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { hashByName, hashStream } from "@tinsel/md";

const LENGTH = 2 ** 32 + 1_000_003;
const MAX_GROWTH = 64e6;
// Its length is prime, so that chunks straddle blocks in every way.
const chunk = new Uint8Array(999_983).map((_, i) => Math.imul(i, i) >> 7);
let peak = 0;

function* chunks() {
  for (let left = LENGTH; left > 0; left -= chunk.length) {
    peak = Math.max(peak, process.memoryUsage().rss);
    yield chunk.subarray(0, Math.min(left, chunk.length));
  }
}

async function openssl(name) {
  const child = spawn("openssl", ["dgst", `-${name}`, "-binary"]);
  Readable.from(chunks()).pipe(child.stdin);
  return toHex(await buffer(child.stdout));
}

installFfi();
const [names = "SHA256,SHA512,SHA3-256,MD5", engines = availableEngines().join()] =
  process.argv.slice(2);
for (const name of names.split(",")) {
  const expected = await openssl(name);
  for (const engine of engines.split(",")) {
    forceEngine(engine);
    const hash = hashByName(name);
    const before = process.memoryUsage().rss;
    peak = before;
    const agrees = toHex(await hashStream(hash, chunks())) === expected;
    const growth = peak - before;
    console.log(
      `${name} on ${hash.create().engine}: ${agrees ? "agrees" : "DIFFERS"}, memory grew by ${(growth / 1e6).toFixed(1)} MB`,
    );
    if (!agrees || growth > MAX_GROWTH) process.exitCode = 1;
  }
}
