import { fail, readText } from "@tinsel/core";
import Papa from "papaparse";

/** A row of a CSV file. */
export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  /** Its cell in each column that was asked for, untrimmed. */
  readonly cells: readonly string[];
  /** It has something in a column that has no heading. */
  readonly overflows: boolean;
  /** The header has spaces after its separators, so those in this row may be layout too. */
  readonly spaced: boolean;
}

/** Throws for a fault in a CSV file. */
export const badCsv = (message: string, cause?: unknown): never =>
  fail("TINSEL_ERR_CSV", message, cause);

/** The first line that has all these headings, where it is, and what separates its cells. */
function findHeader(
  lines: readonly string[],
  headings: readonly string[],
): { index: number; delimiter: string; names: string[]; columns: number[] } {
  for (const [index, line] of lines.slice(0, 100).entries()) {
    for (const delimiter of [",", ";", "\t", "|"]) {
      const [cells = []] = Papa.parse<string[]>(line, { delimiter }).data;
      const names = cells.map((cell) => cell.trim().toLowerCase());
      const columns = headings.map((heading) => names.indexOf(heading.toLowerCase()));
      if (!columns.includes(-1)) return { index, delimiter, names, columns };
    }
  }
  return badCsv(`The CSV file needs a header with the columns ${headings.join(", ")}.`);
}

/** The rows below the header, less empty ones and those that start with `#`. */
export function readRows(file: string | Uint8Array, headings: readonly string[]): Row[] {
  const lines = readText(file).split("\n");
  const { index, delimiter, names, columns } = findHeader(lines, headings);
  const text = lines.slice(index + 1).join("\n");
  const spaced = lines[index].includes(`${delimiter} `);
  const rows: Row[] = [];
  let [line, at] = [index + 2, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      if (errors.length) badCsv(`Line ${line}: a quotation mark is out of place.`);
      if (data.some((cell) => cell.trim()) && !data[0].startsWith("#")) {
        const overflows = data.some((cell, i) => cell.trim() && !names[i]);
        rows.push({ line, cells: columns.map((column) => data[column] ?? ""), overflows, spaced });
      }
      line += text.slice(at, meta.cursor).split("\n").length - 1;
      at = meta.cursor;
    },
  });
  return rows;
}
