import { type Hash, hashById } from "@tinsel/md";
import type { Argument, Case } from "../../case.ts";

/** The hash that an `MBEDTLS_MD_*` argument names. */
export function hashArgument(c: Case, argument: Argument): Hash {
  const hash = hashById(c.int(argument));
  if (!hash) throw new Error(`There is no hash ${c.raw(argument)}.`);
  return hash;
}
