import type { Command } from "commander";

/** A command's module. Its default export adds the arguments, options, subcommands and action. */
type Loader = () => Promise<{ default(command: Command): void }>;

/** Every command, in the order of `--help`. Only the one that runs is loaded. */
export const commands: readonly (readonly [name: string, summary: string, load: Loader])[] = [
  ["key", "make, show and convert keys", () => import("./commands/key.ts")],
];
