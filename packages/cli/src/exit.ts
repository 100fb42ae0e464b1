import process from "node:process";

let stuck = false;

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
