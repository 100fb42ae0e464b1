// Compares the reports in ../api with the built declarations. With --write, rewrites them.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  CompilerState,
  Extractor,
  ExtractorConfig,
  ExtractorLogLevel,
} from "@microsoft/api-extractor";
import { root, type Workspace } from "@tinsel/workspace/workspaces";
import { type Entry, entriesOf, published } from "./published.ts";

const COMMITTED = join(root, "tools/release/api");
const silent = { default: { logLevel: ExtractorLogLevel.None } };

function configOf({ folder }: Workspace, { path, types }: Entry, out: string): ExtractorConfig {
  const compilerOptions = { module: "nodenext", lib: ["esnext"], types: ["node"], strict: true };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, folder, "package.json"),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: path.replaceAll("/", "."),
        reportFolder: out,
        reportTempFolder: out,
        // A type that a signature leads to is public, whether or not it is exported.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

/** The declarations of a report, without API Extractor's remarks on their comments. */
function declarationsIn(report: string): string {
  const code = report.slice(report.indexOf("```ts") + "```ts".length, report.lastIndexOf("```"));
  const remark = /^ *\/\/ (@public|\(undocumented\)|\(No @packageDocumentation).*\n/gm;
  return `${code.replace(remark, "").trim()}\n`;
}

function writeReports(folder: string, scratch: string): void {
  const configs = published().flatMap((each) =>
    entriesOf(each).map((entry) => ({ entry, config: configOf(each, entry, scratch) })),
  );
  const additionalEntryPoints = configs.map(({ entry }) => entry.types);
  const compilerState = CompilerState.create(configs[0].config, { additionalEntryPoints });
  mkdirSync(folder);
  for (const { entry, config } of configs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback(message) {
        message.handled = message.logLevel !== ExtractorLogLevel.Error;
      },
    });
    if (!succeeded) throw new Error(`The declarations of ${entry.specifier} could not be read.`);
    const report = readFileSync(join(scratch, config.reportConfigs[0].fileName), "utf8");
    writeFileSync(join(folder, `${entry.path.replaceAll("/", ".")}.txt`), declarationsIn(report));
  }
}

const scratch = mkdtempSync(join(tmpdir(), "tinsel-api-"));
try {
  const current = join(scratch, "current");
  writeReports(current, scratch);
  if (process.argv.includes("--write")) {
    rmSync(COMMITTED, { recursive: true, force: true });
    cpSync(current, COMMITTED, { recursive: true });
  } else {
    const diff = ["--no-pager", "diff", "--no-index", COMMITTED, current];
    if (spawnSync("git", diff, { stdio: "inherit" }).status !== 0) {
      console.error("The public API has changed. If that is meant, run `npm run update-api`.");
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
