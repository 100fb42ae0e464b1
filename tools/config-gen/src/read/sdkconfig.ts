// ESP-IDF's `sdkconfig`, which states every entry of the menu, and `sdkconfig.defaults`, which
// states only those that differ from the menu's defaults.
import { evaluate } from "../c/expression.ts";
import type { Macros } from "../c/macros.ts";
import type { Source } from "../c/preprocessor.ts";
import { parseCondition } from "../check/conditions.ts";
import { BUILT_IN, type Log, type Place } from "../diagnostics.ts";
import { chips, derived, menu, numbers } from "./esp-idf.ts";

interface Setting {
  readonly value: string;
  readonly at: Place;
}

/** The release assumed for a file that does not name one. */
const LATEST = "5.5";

/** Whether a file is in Kconfig's format rather than C. */
export function isSdkconfig(name: string, text: string): boolean {
  if (/^[ \t]*#[ \t]*(define|include|undef)\s/m.test(text)) return false;
  return /sdkconfig(?!\.h$)/.test(name) || /^CONFIG_\w+=/m.test(text);
}

function parseSettings({ file, text }: Source, log: Log): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  for (const [i, untrimmed] of text.split("\n").entries()) {
    const line = untrimmed.trim();
    const at = { file, line: i + 1 };
    const match =
      /^CONFIG_(?:MBEDTLS_)?(\w+)\s*=\s*(\S*)|^#\s*CONFIG_(?:MBEDTLS_)?(\w+) is not set/.exec(line);
    const ours = /^#?\s*CONFIG_(MBEDTLS|SOC|IDF)_/.test(line);
    if (match && ours) {
      const name = match[1] ?? match[3];
      const value = (match[2] ?? "n").replace(/^y$/, "1").replace(/^n?$/, "0");
      if (name in menu && !/^[01]$/.test(value))
        log.error(at, `CONFIG_MBEDTLS_${name} must be y or n.`);
      settings.set(name, { value, at });
    } else if (!match && line && !line.startsWith("#")) {
      log.warn(at, "This line is not CONFIG_NAME=value, and is ignored.");
    }
  }
  return settings;
}

/** Chooses Tinsel's drivers for the chip, less the accelerators that the file does not use. */
function chooseDrivers(
  settings: ReadonlyMap<string, Setting>,
  whole: boolean,
  macros: Macros,
): void {
  for (const [chip, model] of Object.entries(chips)) {
    const named = settings.get("IDF_TARGET");
    const flagged = settings.get(`IDF_TARGET_${chip.toUpperCase()}`);
    const at = named?.value === `"${chip}"` ? named.at : flagged?.value === "1" && flagged.at;
    if (!at) continue;
    macros.define("TINSEL_ESP32_TARGET", `${model}`, at);
    for (const unit of ["AES", "SHA", "MPI", "ECC"]) {
      const setting = settings.get(`HARDWARE_${unit}`);
      if (setting ? setting.value === "0" : whole)
        macros.define(`TINSEL_ESP32_NO_${unit}`, "", setting?.at ?? at);
    }
  }
}

/** Amends the stock options in `macros` as ESP-IDF 5 does for this file. */
export function readSdkconfig(source: Source, macros: Macros, log: Log): void {
  const settings = parseSettings(source, log);
  const stated = /\(ESP-IDF\) +v?(\d+\.\d+)/.exec(source.text)?.[1];
  // A whole sdkconfig that lacks an entry comes from a release without it.
  const whole = settings.has("TLS_ENABLED") && settings.has("AES_C");
  const release = Number(stated ?? LATEST);
  const elsewhere = { file: source.file };
  if (settings.size === 0)
    log.warn(elsewhere, "It sets nothing for Mbed TLS, so ESP-IDF's defaults apply.");
  if (Math.floor(release) !== 5) {
    log.warn(
      elsewhere,
      `This is from ESP-IDF ${stated}, which does not use Mbed TLS 3. It is read as ESP-IDF 5 would read it.`,
    );
  }

  const holds = (condition: string): boolean =>
    evaluate(parseCondition(condition), (name) => BigInt(isOn(name))) !== 0n;
  function isOn(name: string): boolean {
    const { default: usual = "0", depends = "1", selectedBy = "0" } = menu[name] ?? {};
    const setting = settings.get(name);
    return (
      holds(selectedBy) || (holds(depends) && (setting ? setting.value === "1" : holds(usual)))
    );
  }
  function put(option: string, on: boolean, value: string, at: Place): void {
    if (on) macros.define(`MBEDTLS_${option}`, value, at);
    else macros.delete(`MBEDTLS_${option}`);
  }

  for (const [name, { options = [], since }] of Object.entries(menu)) {
    if (since && !settings.has(name) && (whole || release < Number(since))) continue;
    for (const option of options) put(option, isOn(name), "", settings.get(name)?.at ?? elsewhere);
  }
  chooseDrivers(settings, whole, macros);
  for (const [options, when, value = ""] of derived) {
    for (const option of options.split(" ")) put(option, holds(when), value, BUILT_IN);
  }
  for (const [option, name, when, usual] of numbers) {
    const setting = settings.get(name);
    put(option, holds(when), setting?.value ?? `${usual}`, setting?.at ?? elsewhere);
  }
}
