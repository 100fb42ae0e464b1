import {
  explain,
  initHeader,
  presets,
  readConfig,
  type Summary,
  summarize,
} from "@tinsel/config-gen";
import { type Command, Option } from "commander";
import { repeated } from "../arguments.ts";
import { isToFile, writeOutput } from "../files.ts";
import { count, note, report, UsageError } from "../output.ts";
import {
  addReadingOptions,
  noteWarnings,
  type ReadingOptions,
  reportingErrors,
} from "./config-options.ts";

interface InitOptions {
  readonly preset?: string;
  readonly ciphersuites?: readonly string[];
  /** @deprecated The earlier name of `--ciphersuites`. */
  readonly suites?: readonly string[];
  readonly dtls?: boolean;
  readonly out?: string;
  readonly force?: boolean;
}

const EXAMPLES = `
Examples:
  tinsel config mbedtls_config.h -I include --set MBEDTLS_SSL_ALPN
  tinsel config sdkconfig --json
  tinsel config --explain MBEDTLS_GCM_C
  tinsel config init --ciphersuites TLS_PSK_WITH_AES_128_CCM_8 --dtls -o device.h`;

function describe(
  file: string,
  { options, implied, dropped, ciphersuites, ciphersuiteNames }: Summary,
): string {
  const modules = Object.entries(implied).filter(([name]) => !/^PSA_WANT_|_PSA_ACCEL_/.test(name));
  return [
    `${file} is valid: ${count(Object.keys(options).length, "option")}, ${count(ciphersuites.length, "cipher suite")}.`,
    ...ciphersuites.map((id, i) => `  ${id}  ${ciphersuiteNames[i]}`),
    ...modules.map(([name, by]) => `${by} turns on ${name}.`),
    ...(dropped.length > 0
      ? [`Ignored, since what they refine is off: ${dropped.join(", ")}.`]
      : []),
  ].join("\n");
}

async function check(
  file: string | undefined,
  options: ReadingOptions & { explain?: string },
): Promise<void> {
  if (file === undefined && options.explain === undefined) {
    throw new UsageError(
      "Give an option file, --explain OPTION, or init. Add --help to see the usage.",
    );
  }
  const summary =
    file === undefined ? undefined : summarize(await readConfig({ ...options, file }));
  noteWarnings(summary?.warnings ?? []);
  if (options.explain === undefined)
    return summary && report(options, summary, describe(`${file}`, summary));
  const { name, about, facts: general } = explain(options.explain);
  const value = summary?.options[name] ?? "off";
  const by = summary?.implied[name];
  const state = `${value === true ? "on" : value}${by ? `, turned on by ${by}` : ""}`;
  const facts = summary ? { ...general, "In this file": state } : general;
  const lines = Object.entries(facts).map(([heading, text]) => `  ${heading}: ${text}`);
  report(options, { name, about, facts }, [name, `  ${about}`, ...lines].join("\n"));
}

function init(options: InitOptions): void {
  const { preset, dtls, out, force } = options;
  const suites = [...(options.ciphersuites ?? []), ...(options.suites ?? [])];
  if (preset === undefined && suites.length === 0) {
    throw new UsageError(`Give --preset (${Object.keys(presets).join(", ")}) or --ciphersuites.`);
  }
  const base = preset === undefined ? undefined : presets[preset];
  const named = suites.flatMap((list) => list.split(/[\s,:]+/)).filter(Boolean);
  const header = initHeader({
    ...base,
    suites: [...(base?.suites ?? []), ...named],
    dtls: dtls ?? base?.dtls,
  });
  writeOutput(out, header, { force });
  if (isToFile(out)) note(`Wrote ${out}. Next: tinsel build ${out} -o build`);
}

/** `tinsel config`. */
export default function define(command: Command): void {
  addReadingOptions(command)
    .description(
      "Checks an option file as Mbed TLS 3.6 would, and lists the cipher suites that it gives.",
    )
    .argument("[file]", "an mbedtls_config.h, an sdkconfig or a tinsel.config.ts")
    .option("--explain <option>", "say what an option means, needs and excludes")
    .addHelpText("after", EXAMPLES)
    .action((file, options) => reportingErrors(options, () => check(file, options)));
  const list = Object.entries(presets).map(([name, { about }]) => `  ${name.padEnd(10)}${about}`);
  command
    .command("init")
    .summary("write a minimal, commented header")
    .description(
      "Writes a commented header with what a preset or a list of suites needs, and no more.",
    )
    .addOption(new Option("--preset <name>", "start from a preset").choices(Object.keys(presets)))
    .option("--ciphersuites <list>", "IANA names or hex ids, with commas, best first", repeated)
    .addOption(new Option("--suites <list>").argParser(repeated).hideHelp())
    .option("--dtls", "speak DTLS as well")
    .option("-o, --out <file>", "write here rather than to stdout")
    .option("--force", "replace the file if it exists")
    .addHelpText("after", `\nPresets:\n${list.join("\n")}`)
    .action(init);
}
