import type { Command } from "commander";

/** A command's module. Its default export adds the arguments, options, subcommands and action. */
type Loader = () => Promise<{ default(command: Command): void }>;

/** Every command, in the order of `--help`. Only the one that runs is loaded. */
export const commands: readonly (readonly [name: string, summary: string, load: Loader])[] = [
  [
    "try",
    "build an option file and run it between Bun and Deno",
    () => import("./commands/sockets/try.ts"),
  ],
  [
    "serve",
    "serve a folder, echo, or forward, over TLS or DTLS",
    () => import("./commands/sockets/serve.ts"),
  ],
  ["connect", "talk to a TLS or DTLS server", () => import("./commands/sockets/connect.ts")],
  ["config", "check or write an option file", () => import("./commands/config.ts")],
  ["build", "make a build from an option file", () => import("./commands/build.ts")],
  ["cert", "show, verify and make certificates", () => import("./commands/cert.ts")],
  ["key", "make, show and convert keys", () => import("./commands/key.ts")],
  ["keystore", "manage the keys in a PSA key store", () => import("./commands/keystore.ts")],
  ["esp", "make and show ESP32 bundles and partitions", () => import("./commands/esp.ts")],
];
