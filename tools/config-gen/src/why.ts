import { catalogue } from "@tinsel/config/catalogue";
import { checkTarget } from "./build/build.ts";
import type { Reason } from "./build/why.ts";
import { readConfig } from "./config.ts";
import { flagsOf, type Target } from "./flags.ts";
import type { ConfigInput } from "./read/read.ts";

/**
 * Which options bring something into a build: a package (`bignum`), a source file (`md/sha512`), a
 * top-level name (`gcm`) or another option. An empty list means that it is not in the build.
 */
export async function why(
  subject: string,
  input: ConfigInput & { readonly target?: Target },
): Promise<Reason[]> {
  const target = checkTarget(input.target);
  const config = await readConfig(input);
  if (catalogue.has(subject)) {
    const origin = config.origins.get(subject);
    if (!origin) return [];
    const { at, by = subject } = origin;
    return [
      {
        options: [by],
        chain: [[at.file, at.line].filter(Boolean).join(":"), ...new Set([by, subject])],
      },
    ];
  }
  const { reasonsFor } = await import("./build/why.ts");
  return reasonsFor(subject, flagsOf(config, target), target);
}
