import { background } from "@tinsel/workspace/testing";

export const HOST = "127.0.0.1";

/** Waits for a condition, and fails with `explain()` if it has not held after twenty seconds. */
export async function until(condition, explain) {
  for (const deadline = Date.now() + 20_000; !condition(); ) {
    if (Date.now() > deadline) throw new Error(explain());
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

/** Starts a program, and fails at once if it ends without printing what is waited for. */
export function start(context, program, args) {
  // Line buffering, since these programs otherwise keep their output until they exit.
  const running = background(context, ["stdbuf", "-oL", program, ...args]);
  running.status.then(() => Object.assign(running, { exited: true }));
  return Object.assign(running, {
    write: (text) => running.child.stdin.write(text),
    async printed(pattern) {
      const explain = () => `${program} did not print ${pattern}:\n${running.output.slice(-3000)}`;
      await until(() => pattern.test(running.output) || running.exited, explain);
      if (!pattern.test(running.output)) throw new Error(explain());
    },
  });
}
