import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { needProgram, run, scratchFolder } from "@tinsel/workspace/testing";

/** Runs `openssl` with a line of words, in which each `@` stands for a file with the next contents. */
export function opensslFor(context) {
  const program = needProgram(context, "openssl");
  const folder = scratchFolder(context);
  return (line, ...contents) => {
    const args = line.split(" ").map((word, i) => {
      if (word !== "@") return word;
      writeFileSync(join(folder, String(i)), contents.shift());
      return join(folder, String(i));
    });
    return new Uint8Array(run(program, args));
  };
}

export const text = (bytes) => Buffer.from(bytes).toString();
