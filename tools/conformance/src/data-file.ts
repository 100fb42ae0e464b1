/** One case of a `.data` file, as written. */
export interface CaseText {
  readonly title: string;
  /** The line of its title, from 1. */
  readonly line: number;
  readonly dependsOn: readonly string[];
  /** The test function's name. Empty if the case ends before it. */
  readonly name: string;
  /** The arguments with their escapes undone. Strings keep their quotes. */
  readonly fields: readonly string[];
}

const DEPENDS_ON = "depends_on:";

/** Splits at colons, except those that a backslash escapes. Empty fields do not count. */
function splitFields(line: string): string[] {
  return (line.match(/(?:\\.|[^\\:])+/g) ?? []).map((field) =>
    field.trim().replace(/\\(.)/g, (_, escaped: string) => (escaped === "n" ? "\n" : escaped)),
  );
}

/** Reads the cases: each is a title, perhaps a `depends_on:` line, and `function:arg:arg`. */
export function parseDataFile(text: string): CaseText[] {
  const lines = text
    .split("\n")
    .map((line, index) => ({ text: line.trim(), number: index + 1 }))
    .filter((line) => !line.text.startsWith("#"));
  const cases: CaseText[] = [];
  for (let i = 0; i < lines.length; i++) {
    const title = lines[i];
    if (!title.text) continue;
    const conditional = lines[i + 1]?.text.startsWith(DEPENDS_ON);
    const dependsOn = conditional ? splitFields(lines[++i].text).slice(1) : [];
    const [name = "", ...fields] = splitFields(lines[++i]?.text ?? "");
    cases.push({ title: title.text, line: title.number, dependsOn, name, fields });
  }
  return cases;
}
