#!/usr/bin/env node
import process from "node:process";
import { exitIfStuck } from "./exit.ts";
import { run } from "./run.ts";

// A reader that has seen enough, such as `head`, is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

process.exitCode = await run(process.argv.slice(2));
await exitIfStuck();
