// Mbed TLS's own test server under the same load, when MBEDTLS_PROGRAMS is set.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Entrant } from "../suite.ts";
import { createCredentials } from "./credentials.ts";
import type { LoadMethods } from "./load.ts";
import { startRemote } from "./remote.ts";

const HANDSHAKES = 500;
const START_UP = 500;

async function unusedPort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The program has one thread, whose nanoseconds on a CPU lead this file. */
function cpuSecondsOf(pid: number | undefined): number {
  return Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1e9;
}

/** Full TLS 1.3 handshakes for each second of `ssl_server2`'s CPU. */
export const mbedtlsHandshakes: Entrant = {
  name: "mbedtls",
  async start() {
    const programs = process.env.MBEDTLS_PROGRAMS;
    if (!programs) return "MBEDTLS_PROGRAMS is not set";
    if (!existsSync("/proc/self/schedstat")) return "needs Linux";
    const cwd = mkdtempSync(join(tmpdir(), "tinsel-bench-"));
    for (const [name, pem] of Object.entries(createCredentials()))
      writeFileSync(join(cwd, name), pem);
    const port = await unusedPort();
    const args = [
      ...["server_addr=127.0.0.1", `server_port=${port}`, "crt_file=cert", "key_file=key"],
      ...["auth_mode=none", "force_ciphersuite=TLS1-3-AES-128-GCM-SHA256", "force_version=tls13"],
    ];
    const server = spawn(join(programs, "ssl/ssl_server2"), args, { cwd, stdio: "ignore" });
    const exited = once(server, "close");
    const load = startRemote<LoadMethods>("bun", "load.ts");
    await sleep(START_UP);
    return {
      async sample() {
        const before = cpuSecondsOf(server.pid);
        await load.call("handshakes", port, HANDSHAKES);
        return HANDSHAKES / (cpuSecondsOf(server.pid) - before);
      },
      async stop() {
        await load.stop();
        server.kill("SIGKILL");
        await exited;
        rmSync(cwd, { recursive: true });
      },
    };
  },
};
