// Checks the options in force against the catalogue.
import { catalogue, conflicts } from "@tinsel/config/catalogue";
import type { Log } from "../diagnostics.ts";
import { holds, optionsIn } from "./conditions.ts";
import { type Cures, curesFor, describeCures } from "./cure.ts";
import type { Settings } from "./declare.ts";
import type { Values } from "./values.ts";

/** An option's name, with what implies it if it is not written. */
function named(settings: Settings, name: string): string {
  const by = settings.get(name)?.by;
  return by ? `${name} (which ${by} turns on)` : name;
}

function advice(cures: Cures): string {
  const verb = cures.every((cure) => cure.every((name) => name.startsWith("!")))
    ? "Remove"
    : "Define";
  return `${verb} ${cures.length > 1 ? "one" : cures[0].length > 1 ? "them" : "it"}`;
}

/** Logs every rule that the options break. */
export function checkRules(settings: Settings, values: Values, log: Log): void {
  for (const [name, { at, by = name }] of settings) {
    const { needs = [], excludes = [], deprecated } = catalogue.get(name) ?? {};
    const said = new Set<string>();
    for (const need of needs) {
      const [condition, reason] = typeof need === "string" ? [need] : need;
      if (holds(settings, condition)) continue;
      const cures = curesFor(settings, condition);
      const missing = describeCures(cures);
      if (said.has(missing)) continue;
      said.add(missing);
      log.error(
        at,
        `${named(settings, name)} needs ${missing}${reason ? `, ${reason}` : ""}. ${advice(cures)}, or remove ${by}.`,
      );
    }
    for (const other of excludes.filter((each) => settings.has(each))) {
      log.error(
        at,
        `${named(settings, name)} cannot be used with ${named(settings, other)}. Remove one of them.`,
      );
    }
    if (!deprecated || values.get(name) === 0) continue;
    if (settings.has("MBEDTLS_DEPRECATED_REMOVED"))
      log.error(
        at,
        `${name} is deprecated, which MBEDTLS_DEPRECATED_REMOVED forbids. Remove one of them.`,
      );
    else if (settings.has("MBEDTLS_DEPRECATED_WARNING")) log.warn(at, `${name} is deprecated.`);
  }
  for (const [condition, message] of conflicts) {
    const origin = optionsIn(condition)
      .map((name) => settings.get(name))
      .find(Boolean);
    if (origin && holds(settings, condition)) log.error(origin.at, message);
  }
}
