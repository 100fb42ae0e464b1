// tinsel.d.ts: the declarations that a build's exports lead to, and no others, in one file.

import { fail } from "@tinsel/core";
import type { Flags } from "../flags.ts";
import { type Declared, DeclaredModule, type Statement } from "./declared-module.ts";
import { isOpen, type Namespace } from "./entry.ts";
import { HOST_GLOBALS, HostTypes } from "./host-types.ts";
import { sourceOf } from "./library.ts";
import { type Node, walk } from "./syntax.ts";

type Edit = readonly [start: number, end: number, text: string];

/** The identifier in `node` that refers to a declaration, if there is one. */
function referenceIn(node: Node): Node | undefined {
  const leftmost = (name: Node | null): Node | undefined => {
    if (name?.type === "TSQualifiedName") return leftmost(name.left);
    return name?.type === "MemberExpression" ? leftmost(name.object) : (name ?? undefined);
  };
  if (node.type === "TSTypeReference") return leftmost(node.typeName);
  if (node.type === "TSTypeQuery") return leftmost(node.exprName);
  if (node.type === "TSInterfaceHeritage" || node.type === "TSClassImplements")
    return leftmost(node.expression);
  if (node.type === "ClassDeclaration") return leftmost(node.superClass);
  return "key" in node && "computed" in node && node.computed ? leftmost(node.key) : undefined;
}

const isType = ({ statements }: Declared): boolean =>
  statements.every(
    ({ node }) => node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration",
  );

/** Copies declarations out of their modules into one scope. */
class Flattener {
  readonly names: Map<Declared, string> = new Map();
  /** The property names and strings in all that has been copied, also in members left out. */
  readonly words: Set<string> = new Set();
  readonly host: HostTypes = new HostTypes();
  readonly #copied = new Set<Declared>();
  readonly #taken: Set<string>;
  readonly #flags: Flags;

  constructor(reserved: readonly string[], flags: Flags) {
    this.#taken = new Set(reserved);
    this.#flags = flags;
  }

  /** The name that a declaration goes by. Asking for it is what brings it in. */
  nameOf(declared: Declared): string {
    let name = this.names.get(declared);
    if (name) return name;
    name = declared.name;
    for (let i = 2; this.#taken.has(name) || (name in globalThis && name[0] < "a"); i++)
      name = `${declared.name}$${i}`;
    this.#taken.add(name);
    this.names.set(declared, name);
    return name;
  }

  /** The declarations asked for since the last call, and every one that those refer to. */
  text(): string {
    let text = "";
    for (const [declared, name] of this.names) {
      if (this.#copied.has(declared)) continue;
      this.#copied.add(declared);
      for (const statement of declared.statements)
        text += this.#copy(declared.module, statement, name);
    }
    return text;
  }

  #copy(module: DeclaredModule, { node, comment }: Statement, name: string): string {
    const edits: Edit[] =
      "id" in node && node.id
        ? [
            [
              node.id.start,
              node.id.start + (node.id.type === "Identifier" ? node.id.name.length : 0),
              name,
            ],
          ]
        : [];
    walk(node, (each) => {
      if ("key" in each && each.key.type === "Identifier") this.words.add(each.key.name);
      if (each.type === "Literal") this.words.add(`${each.value}`);
    });
    const absent = new Set<Node>();
    walk(node, (each) => {
      if (absent.has(each)) return false;
      for (const [member, start] of this.#absentMembers(module, each)) {
        absent.add(member);
        edits.push([start, member.end, ""]);
      }
      const whole =
        each.type === "TSTypeQuery" &&
        each.exprName.type === "Identifier" &&
        module.namespace(each.exprName.name);
      if (whole) edits.push([each.start, each.end, this.#typeOfModule(whole)]);
      const reference = referenceIn(each);
      const target =
        reference?.type === "Identifier"
          ? (module.local(reference.name) ?? HOST_GLOBALS.get(reference.name))
          : undefined;
      if (!reference || !target) return true;
      const text = "specifier" in target ? this.host.nameOf(target) : this.nameOf(target);
      edits.push([reference.start, reference.end, text]);
      return true;
    });
    let text = "";
    let at = node.start;
    for (const [start, end, replacement] of edits.sort((a, b) => a[0] - b[0])) {
      text += module.text.slice(at, start) + replacement;
      at = end;
    }
    text += module.text.slice(at, node.end);
    return `${comment}${node.type === "VariableDeclarator" ? `declare const ${text};` : text}\n`;
  }

  #typeOfModule(module: DeclaredModule): string {
    const members = module.exportNames().flatMap((name) => {
      const found = module.exported(name);
      return found && "module" in found && !isType(found)
        ? `${name}: typeof ${this.nameOf(found)}`
        : [];
    });
    return `{ ${members.join("; ")} }`;
  }

  /** The members of an interface or a class whose TSDoc has an `@option` that is off. */
  #absentMembers(module: DeclaredModule, node: Node): [Node, number][] {
    if (node.type !== "TSInterfaceBody" && node.type !== "ClassBody") return [];
    const members: Node[] = node.body;
    return members.flatMap((member, i): [Node, number][] => {
      const start = members[i - 1]?.end ?? node.start + 1;
      const gate = /@option ([^*\n]+)/.exec(module.text.slice(start, member.start))?.[1];
      return gate && !isOpen(gate, this.#flags) ? [[member, start]] : [];
    });
  }
}

/** The declarations of a build, and every property name that its packages' types make public. */
export function declarations(
  namespaces: readonly Namespace[],
  flags: Flags,
): { text: string; words: Set<string> } {
  const modules = new Map<string, DeclaredModule>();
  const entries = new Map<string, DeclaredModule>();
  const open = (from: string): DeclaredModule => {
    const module = entries.get(from) ?? DeclaredModule.of(sourceOf(from) ?? from, modules);
    entries.set(from, module);
    return module;
  };
  const flat = new Flattener([...namespaces.map(({ name }) => name), "version"], flags);
  const specifier = (from: string, name: string): string => {
    const found = open(from).exported(name);
    if (!found || "specifier" in found)
      return fail("TINSEL_ERR_BUILD", `${from} has a gate for ${name}, but does not export it.`);
    const local = flat.nameOf(found);
    return local === name ? name : `${local} as ${name}`;
  };
  const error = specifier("@tinsel/core", "TinselError");
  const values = namespaces.map(({ members }) =>
    members.map(({ from, name }) => specifier(from, name)),
  );
  const exportedTypes = ({ members }: Namespace): [from: string, name: string, type: Declared][] =>
    [...new Set(members.map(({ from }) => from))].flatMap((from) =>
      open(from)
        .exportNames()
        .flatMap((name): [string, string, Declared][] => {
          const found = open(from).exported(name);
          return found && "module" in found && isType(found) ? [[from, name, found]] : [];
        }),
    );
  const types = namespaces.map(exportedTypes);
  // No signature leads to what is thrown.
  for (const [, name, type] of types.flat()) if (name.endsWith("Error")) flat.nameOf(type);
  const body = flat.text();
  const spaces = namespaces.map(({ name: space }, i) => {
    const used = types[i]
      .filter(([, , type]) => flat.names.has(type))
      .map(([from, name]) => specifier(from, name));
    return `export declare namespace ${space} {\n  export {\n    ${[...new Set([...values[i], ...used])].join(",\n    ")},\n  };\n}\n`;
  });
  const text =
    `/// <reference lib="esnext.disposable" />\n${flat.host.text()}${body}${spaces.join("")}export { ${error} };\n`.replace(
      /\t/g,
      "  ",
    );
  // The other types are public all the same.
  for (const [, , type] of types.flat()) flat.nameOf(type);
  flat.text();
  const names = namespaces.flatMap(({ members }) => members.map(({ name }) => name));
  return { text, words: new Set([...names, ...flat.words]) };
}
