import process from "node:process";

let failed = false;
let stuck = false;

/** Makes the command exit with 1 after it has reported a bad result in its own words. */
export function markFailed(): void {
  failed = true;
}

/** Runs a command to its end, and gives 1 if it was marked as failed, or else 0. */
export async function statusOf(command: () => Promise<unknown>): Promise<number> {
  failed = false;
  await command();
  return Number(failed);
}

/** For a command that leaves work behind which a runtime cannot cancel, such as a read of stdin. */
export function exitWhenDone(): void {
  stuck = true;
}

/** Ends the process once its output is written, if the command has asked for that. */
export async function exitIfStuck(): Promise<void> {
  if (!stuck) return;
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write("", resolve));
  }
  process.exit();
}
