import { fileURLToPath } from "node:url";
import type { ConfigInput } from "@tinsel/config-gen";

/** Holds the source of the flags module for `preload.ts`. */
export const FLAGS_VARIABLE = "TINSEL_FLAGS_MODULE";

/** How to start Bun so that the packages' sources see the flags of an option file. */
export async function withConfig(
  input: ConfigInput,
): Promise<{ args: string[]; env: NodeJS.ProcessEnv }> {
  const { flagsModule, flagsOf, readConfig } = await import("@tinsel/config-gen");
  return {
    args: ["--preload", fileURLToPath(new URL("preload.ts", import.meta.url))],
    env: { ...process.env, [FLAGS_VARIABLE]: flagsModule(flagsOf(await readConfig(input))) },
  };
}
