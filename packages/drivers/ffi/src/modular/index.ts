import type { ModularDriver } from "@tinsel/core";

/** This family's entry points. It has none yet, so the built-in engines do its work. */
export function modularDriver(): ModularDriver {
  return {};
}
