import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";

export const HOST = "127.0.0.1";

/** Waits for a condition, and fails with `explain()` if it has not held after twenty seconds. */
export async function until(condition, explain) {
  for (const deadline = Date.now() + 20_000; !condition(); ) {
    if (Date.now() > deadline) throw new Error(explain());
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

/** Starts a program that is killed when the test ends. */
export function start(context, program, args) {
  // Line buffering, since these programs otherwise keep their output until they exit.
  const child = spawn("stdbuf", ["-oL", program, ...args.map(String)]);
  const running = {
    output: "",
    write: (text) => child.stdin.write(text),
    async printed(pattern) {
      const explain = () => `${program} did not print ${pattern}:\n${running.output.slice(-3000)}`;
      await until(() => pattern.test(running.output) || running.exited, explain);
      if (!pattern.test(running.output)) throw new Error(explain());
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (bytes) => Object.assign(running, { output: running.output + bytes }));
  }
  child.stdin.on("error", () => undefined);
  child.on("close", () => Object.assign(running, { exited: true }));
  context.onTestFinished(() => void child.kill("SIGKILL"));
  return running;
}

export async function freePort(dtls) {
  const socket = dtls ? createSocket("udp4").bind(0, HOST) : createServer().listen(0, HOST);
  await once(socket, "listening");
  const { port } = socket.address();
  await new Promise((resolve) => socket.close(resolve));
  return port;
}
