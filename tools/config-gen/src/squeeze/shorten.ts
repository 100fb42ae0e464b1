// The last pass over minified code. Internal properties get short names. Each other property,
// global, string and start of an error code that is repeated often enough gets a short variable.
import { type Node, walk } from "../build/syntax.ts";
import { BUILT_IN_NAMES } from "./built-in-names.ts";
import { type Edit, shortNames } from "./edits.ts";
import { keyOf, type Property, type Use } from "./properties.ts";

/** Names that the minifier is told to leave free, for the things that are repeated most. */
export const RESERVED_NAMES: readonly string[] = [..."$_JKQVWXYZ"];

/** Globals that every ES2020 host has, and whose names no minified variable can have. */
const GLOBALS =
  /^(Uint(8|16|32)Array|Int32Array|Float64Array|BigInt|Object|Number|String|Array|Math|Promise)$/;
const CODE_PREFIX = /^(MBEDTLS_ERR_([A-Z\d]+_)?|PSA_ERROR_|TINSEL_ERR_)(?=\w)/;

/** A place where an alias could stand, and the text that would then replace it. */
type Site = readonly [start: number, end: number, replacement: (alias: string) => string];

/** Sites by the expression that an alias would hold. */
type Sites = Map<string, Site[]>;

function add<T>(map: Map<string, T[]>, key: string, item: T): void {
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

function valueSites(program: Node, code: string, variables: Set<string>): Sites {
  const sites: Sites = new Map();
  const strings = new Map<string, Node[]>();
  // A keyword may touch a quote, but not a name.
  const gap = (at: number): string => (/[\w$]/.test(code[at]) ? " " : "");
  const site = ({ start, end }: Node): Site => [
    start,
    end,
    (alias) => gap(start - 1) + alias + gap(end),
  ];
  walk(program, (node, parent = node) => {
    if (node.type === "ExportNamedDeclaration") return false;
    if (node.type === "Identifier") {
      const named = keyOf(parent)?.start === node.start;
      if (!named || "shorthand" in parent) variables.add(node.name);
      if (!named && GLOBALS.test(node.name)) add(sites, node.name, site(node));
    } else if (
      node.type === "MemberExpression" &&
      code.startsWith("Symbol.dispose", node.start) &&
      node.end - node.start === 14
    ) {
      add(sites, "Symbol.dispose", site(node));
    } else if (
      node.type === "UnaryExpression" &&
      node.operator === "void" &&
      node.argument.type === "Literal"
    ) {
      add(sites, "void 0", site(node));
    } else if (
      node.type === "TemplateLiteral" &&
      node.expressions.length === 0 &&
      parent.type !== "TaggedTemplateExpression"
    ) {
      add(strings, code.slice(node.start, node.end), node);
    }
    return true;
  });
  for (const [text, nodes] of strings) {
    const prefix = nodes.length < 3 ? CODE_PREFIX.exec(text.slice(1))?.[0] : undefined;
    for (const node of text.includes("\n") ? [] : nodes) {
      if (!prefix) add(sites, text, site(node));
      else
        add(sites, `\`${prefix}\``, [
          node.start + 1,
          node.start + 1 + prefix.length,
          (alias) => `\${${alias}}`,
        ]);
    }
  }
  return sites;
}

const valueAfter = ({ node }: Use, name: string): string =>
  node.type === "Property" && node.shorthand ? `:${name}` : "";

/** `a.name` as `a[alias]`, and `{name: 1}` as `{[alias]: 1}`. */
function propertySite(use: Use, name: string): Site {
  const dotted = use.node.type === "MemberExpression" && !use.node.optional;
  return [
    use.key.start - (dotted ? 1 : 0),
    use.key.end,
    (alias) => `[${alias}]${valueAfter(use, name)}`,
  ];
}

/** The edits that shorten a program. */
export function shorten(
  program: Node,
  code: string,
  properties: ReadonlyMap<string, Property>,
  published: ReadonlySet<string>,
): Edit[] {
  const variables = new Set<string>();
  const sites = valueSites(program, code, variables);
  const edits: Edit[] = [];
  // Lowered private members start with `$`.
  const freshProperty = shortNames(
    (name) =>
      properties.has(name) || published.has(name) || BUILT_IN_NAMES.has(name) || name[0] === "$",
  );
  for (const [name, { uses, internal }] of [...properties].sort(
    ([, a], [, b]) => b.uses.length - a.uses.length,
  )) {
    if (name.length < 3 || name === "constructor" || name === "__proto__") continue;
    const short = internal ? freshProperty() : undefined;
    for (const use of uses) {
      if (short) edits.push([use.key.start, use.key.end, short + valueAfter(use, name)]);
      else if (!code.startsWith("Symbol.dispose", use.node.start))
        add(sites, `\`${name}\``, propertySite(use, name));
    }
  }
  const freshVariable = shortNames((name) => variables.has(name));
  const declarations: string[] = [];
  let alias = freshVariable();
  for (const [value, places] of [...sites].sort(([, a], [, b]) => b.length - a.length)) {
    const made = places.map(([start, end, replace]): Edit => [start, end, replace(alias)]);
    const saved = made.reduce((sum, [start, end, text]) => sum + end - start - text.length, 0);
    if (saved <= alias.length + value.length + 2) continue;
    declarations.push(`${alias}=${value}`);
    edits.push(...made);
    alias = freshVariable();
  }
  return declarations.length > 0 ? [[0, 0, `const ${declarations.join()};`], ...edits] : edits;
}
