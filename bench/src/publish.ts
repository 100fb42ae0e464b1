// bun bench/src/publish.ts ROWS.json...: rewrites the table and the chart of docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { chart } from "./chart.ts";
import type { Outcome, Row } from "./measure.ts";
import { rounded } from "./report.ts";

const RUNTIMES = ["bun", "deno"];
/** Sizes have a table of their own, and the timing suite is no measure of speed. */
const UNLISTED = ["builds", "timing"];
const docs = (name: string): URL => new URL(`../../docs/${name}`, import.meta.url);

/** One target of one comparison, on each runtime. */
interface Line {
  readonly work: string;
  readonly ours: string;
  readonly peer?: string;
  readonly results: ({ row: Row; outcome: Outcome } | undefined)[];
}

function linesOf(rows: readonly Row[]): Line[] {
  const lines = new Map<string, Line>();
  for (const row of rows.filter(({ suite }) => !UNLISTED.includes(suite))) {
    for (const outcome of row.targets.filter(({ met }) => met !== undefined)) {
      const peer = outcome.peer?.replace(/^(Bun|Deno)\..*/, "built-in");
      const key = [row.name, outcome.ours, peer].join("|");
      const line = lines.get(key) ?? { work: row.name, ours: outcome.ours, peer, results: [] };
      line.results[RUNTIMES.indexOf(row.runtime)] = { row, outcome };
      lines.set(key, line);
    }
  }
  return [...lines.values()].filter(({ results }) =>
    results.some((result) => boundOf(result?.outcome)),
  );
}

function boundOf({ atLeast, atMost }: Partial<Outcome> = {}): string {
  if (atLeast !== undefined) return `≥ ${atLeast}`;
  return atMost === undefined ? "" : `≤ ${atMost}`;
}

function cell(result: Line["results"][number]): string {
  if (!result) return "";
  const { row, outcome } = result;
  const own = row.figures.find(({ name }) => name === outcome.ours);
  const figure =
    own && "median" in own && outcome.peer ? ` (${rounded(own.median)} ${row.unit})` : "";
  const value = `${rounded(outcome.value as number)}${outcome.peer ? "x" : ` ${row.unit}`}`;
  return `${outcome.met ? value : `**${value}**`}${figure}`;
}

const lines = linesOf(
  process.argv.slice(2).flatMap((file) => JSON.parse(readFileSync(file, "utf8"))),
);
const table = [
  "| work | ours | peer | aim | Bun | Deno |",
  "| --- | --- | --- | --- | --- | --- |",
  ...lines.map(({ work, ours, peer = "", results }) => {
    const aims = new Set(results.flatMap((result) => (result ? boundOf(result.outcome) : [])));
    const cells = RUNTIMES.map((_, i) => cell(results[i]));
    return `| ${[work, ours, peer, [...aims].join("; "), ...cells].join(" | ")} |`;
  }),
];
const page = readFileSync(docs("performance.md"), "utf8");
writeFileSync(
  docs("performance.md"),
  page.replace(/^\| work \|.*\n(\|.*\n)*/m, () => `${table.join("\n")}\n`),
);

const speeds = lines.filter(
  ({ peer, results }) => peer && results.some((result) => result?.outcome.atLeast),
);
const bars = speeds.map(({ work, ours, peer, results }) => ({
  label: `${work.replace(/, by server CPU|,? on WASM, in memory|, beside.*/g, "")}: ${ours} / ${peer}`,
  ratios: RUNTIMES.map((_, i) => results[i]?.outcome.value),
}));
writeFileSync(docs("performance.svg"), chart(bars));
