// Calls into a script that runs as a process of its own, so that its CPU and memory are its alone.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { scriptCommand } from "../runtimes.ts";

type Methods = Record<string, (...args: never[]) => unknown>;

/** A running script. */
export interface Remote<M extends Methods> {
  call<Name extends keyof M>(
    name: Name,
    ...args: Parameters<M[Name]>
  ): Promise<Awaited<ReturnType<M[Name]>>>;
  stop(): Promise<void>;
}

/** Starts a script of this folder that ends in {@link answerCalls}. */
export function startRemote<M extends Methods>(runtime: "bun" | "deno", file: string): Remote<M> {
  const [program, ...args] = scriptCommand(runtime, new URL(file, import.meta.url));
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async call(name, ...parameters) {
      child.stdin.write(`${JSON.stringify([name, ...parameters])}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${file} ended during ${String(name)}.`);
      return JSON.parse(value);
    },
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}

/** Answers calls until stdin ends, and then ends the process. */
export async function answerCalls(methods: Methods): Promise<never> {
  for await (const line of createInterface(process.stdin)) {
    const [name, ...args] = JSON.parse(line);
    console.log(JSON.stringify((await methods[name](...(args as never[]))) ?? null));
  }
  return process.exit();
}
