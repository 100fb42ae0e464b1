import {
  type BuildResult,
  build,
  type Reason,
  type Target,
  targets,
  why,
} from "@tinsel/config-gen";
import { type Command, Option } from "commander";
import { kilobytes, report, UsageError } from "../output.ts";
import {
  addReadingOptions,
  noteWarnings,
  type ReadingOptions,
  reportingErrors,
} from "./config-options.ts";

interface Options extends ReadingOptions {
  readonly out?: string;
  readonly target: Target;
  readonly sourcemap?: boolean;
  readonly report?: boolean;
  readonly why?: string;
}

const MAX_REASONS = 12;

const HELP = `
Targets:
  bun, deno, node
            with sockets and files; a build for one runs on all three
  browser   no sockets, files or libcrypto
  bare      ES2020 alone: as browser, and no WebAssembly unless TINSEL_WASM=1

Examples:
  tinsel build mbedtls_config.h -o build
  tinsel build device.h -o build --target bare --unset MBEDTLS_SSL_SRV_C --report
  tinsel build device.h --why bignum`;

function table({ path, target, bytes, gzipBytes, packages, ciphersuites }: BuildResult): string {
  const row = (name: string, size: number): string =>
    `  ${name.padEnd(14)}${kilobytes(size).padStart(10)}`;
  return [
    `Wrote ${path}. Target: ${target}. Cipher suites: ${ciphersuites.length}.`,
    ...packages.map((each) => row(each.name, each.bytes)),
    `${row("total", bytes)}  (${kilobytes(gzipBytes)} gzipped)`,
  ].join("\n");
}

function describeReasons(subject: string, reasons: readonly Reason[]): string {
  if (reasons.length === 0) return `${subject} is not in this build.`;
  const lines = reasons
    .slice(0, MAX_REASONS)
    .map(
      ({ options, chain }) => `  ${options.join(", ") || "every build"}\n    ${chain.join(" -> ")}`,
    );
  const more =
    reasons.length > MAX_REASONS
      ? [`  and ${reasons.length - MAX_REASONS} more, which --json lists`]
      : [];
  return [`${subject} is brought in by:`, ...lines, ...more].join("\n");
}

async function run(file: string, options: Options): Promise<void> {
  const { out: outDir, why: subject } = options;
  if (outDir === undefined && subject === undefined)
    throw new UsageError("Give the folder to build into with -o.");
  if (file === "-" && outDir !== undefined && subject !== undefined)
    throw new UsageError("With stdin, give -o or --why, not both.");
  const input = { ...options, file };
  const result =
    outDir === undefined
      ? undefined
      : await build({ ...input, outDir, sourceMap: options.sourcemap, treemap: options.report });
  noteWarnings(result?.warnings ?? []);
  const reasons = subject === undefined ? undefined : await why(subject, input);
  const parts = [result && table(result), reasons && describeReasons(`${subject}`, reasons)];
  report(options, { ...result, why: reasons }, parts.filter(Boolean).join("\n\n"));
}

/** `tinsel build`. */
export default function define(command: Command): void {
  command
    .description("Makes one minified ES module that holds only what an option file turns on.")
    .argument("<file>", "an mbedtls_config.h, an sdkconfig or a tinsel.config.ts")
    .option("-o, --out <folder>", "write tinsel.js, tinsel.d.ts and report.json here")
    .addOption(new Option("--target <target>", "where it will run").choices(targets).default("bun"))
    .option("--sourcemap", "also write tinsel.js.map")
    .option("--report", "also write report.html, a map of the sizes")
    .option("--why <name>", "say which options bring in a package, file, name or option");
  addReadingOptions(command)
    .addHelpText("after", HELP)
    .action((file, options) => reportingErrors(options, () => run(file, options)));
}
