import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@tinsel/workspace/workspaces";

export interface Page {
  /** Relative to the repository. */
  readonly path: string;
  readonly text: string;
}

export interface Block {
  readonly language: string;
  readonly code: string;
  readonly line: number;
}

/** Every Markdown file of the repository. */
export function pages(): Page[] {
  const listed = execFileSync("git", ["ls-files", "-co", "--exclude-standard", "*.md"], {
    cwd: root,
  });
  return `${listed}`
    .split("\n")
    .filter(Boolean)
    .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));
}

/** A page's TypeScript and JavaScript. */
export function codeOf({ text }: Page): Block[] {
  return Array.from(
    text.matchAll(/^```(ts|js|typescript|javascript)\n([\s\S]*?)^```/gm),
    (match) => ({
      language: match[1],
      code: match[2],
      line: text.slice(0, match.index).split("\n").length + 1,
    }),
  );
}
