// Phases 2 and 3 of C translation (C11 5.1.1.2): continuations, comments and tokens.

/** A preprocessing token. */
export interface Token {
  readonly text: string;
  /** Whether space or a comment came before it. */
  readonly spaced: boolean;
  /** The macros that it came out of, which it may not expand again. */
  readonly hidden?: ReadonlySet<string>;
}

/** A line of tokens, after continuations are joined and comments dropped. */
export interface Line {
  readonly number: number;
  readonly tokens: Token[];
  /** A comment starts here and never ends. */
  readonly openComment?: true;
}

// A quote that is never closed takes the rest of its line, as it does for a compiler.
const TOKEN =
  /[^\S\n]+|\/\/[^\n]*|[A-Za-z_$][\w$]*|\.?\d(?:[eEpP][+-]|[\w.]){0,200}|"(?:\\.|[^"\\\n]){0,4096}"?|'(?:\\.|[^'\\\n]){0,4096}'?|##|<<|>>|[<>=!]=|&&|\|\||\.\.\.|./sy;

/** Whether the text is a C identifier. */
export function isName(text: string | undefined): text is string {
  return text !== undefined && /^[A-Za-z_$][\w$]*$/.test(text);
}

/** Joins continued lines, and adds empty ones after them so that later lines keep their numbers. */
function joinContinuations(text: string): string {
  let owed = 0;
  return text.replace(/\\[ \t]{0,200}\n|\n/g, (end) => {
    owed++;
    if (end !== "\n") return "";
    const ends = "\n".repeat(owed);
    owed = 0;
    return ends;
  });
}

/** The lines of a text that hold any token. */
export function* linesOf(source: string): Generator<Line> {
  const text = joinContinuations(source);
  let tokens: Token[] = [];
  let start = 1;
  let number = 1;
  let spaced = false;
  for (let at = 0; at < text.length; ) {
    if (text.startsWith("/*", at)) {
      const end = text.indexOf("*/", at + 2);
      if (end < 0) return yield { number, tokens: [], openComment: true };
      for (; at < end + 2; at++) if (text[at] === "\n") number++;
      spaced = true;
      continue;
    }
    TOKEN.lastIndex = at;
    const piece = TOKEN.exec(text)?.[0] ?? text[at];
    at += piece.length;
    const blank = piece.startsWith("//") || /^\s/.test(piece);
    if (piece === "\n") {
      if (tokens.length > 0) yield { number: start, tokens };
      tokens = [];
      number++;
    } else if (!blank) {
      if (tokens.length === 0) start = number;
      tokens.push({ text: piece, spaced });
    }
    spaced = blank;
  }
  if (tokens.length > 0) yield { number: start, tokens };
}

/** The tokens of a text, whatever its lines. */
export function tokenize(text: string): Token[] {
  return [...linesOf(text)].flatMap((line) => line.tokens);
}

/** Tokens as text again. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ text, spaced }, i) => (spaced && i > 0 ? ` ${text}` : text)).join("");
}
