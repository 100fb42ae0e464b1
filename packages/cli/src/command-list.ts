import type { Command } from "commander";

/** A command's module. Its default export adds the arguments, options, subcommands and action. */
type Loader = () => Promise<{ default(command: Command): void }>;

/** Every command, in the order of `--help`. Only the one that runs is loaded. */
export const commands: readonly (readonly [name: string, summary: string, load: Loader])[] = [
  ["config", "check or write an option file", () => import("./commands/config.ts")],
  ["build", "make a build from an option file", () => import("./commands/build.ts")],
  ["key", "make, show and convert keys", () => import("./commands/key.ts")],
];
