import type { CurveDriver } from "@tinsel/core";

/** This family's entry points. It has none yet, so the built-in engines do its work. */
export function curveDriver(): CurveDriver {
  return {};
}
