// Why something is in a build: the chains of references that lead to it, and the options on them.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

import { optionsIn } from "../check/conditions.ts";
import type { Flags, Target } from "../flags.ts";
import { bundle } from "./bundle.ts";
import { entryModule, namespacesOf } from "./entry.ts";
import { bindingsIn, childrenOf, declarationsIn, type Node, nameOf, parse } from "./syntax.ts";

/** One way in which something gets into a build. */
export interface Reason {
  /** The options along the way, the one nearest to it first. None if it is in every build. */
  readonly options: readonly string[];
  /** From an export of the build to the thing. */
  readonly chain: readonly string[];
}

interface Reference {
  readonly name: string;
  /** The options that it is conditional on. */
  readonly options: readonly string[];
}

/** A bundle in which flags are still names, read as if they had a build's values. */
class Program {
  readonly declarations: Map<string, Node>;
  readonly #flags = new Map<string, [option: string, on: boolean]>();

  constructor(code: string, flags: Flags) {
    const { body } = parse(code);
    this.declarations = new Map(body.flatMap(declarationsIn));
    for (const each of body.flatMap((node) =>
      node.type === "ImportDeclaration" ? node.specifiers : [],
    )) {
      const name = each.type === "ImportSpecifier" ? nameOf(each.imported) : "";
      if (flags.has(name)) this.#flags.set(each.local.name, [name, Boolean(flags.get(name))]);
    }
  }

  /** A test's value if the flags decide it, and the options in it that are on. */
  #test(node: Node): [value: boolean | undefined, options: string[]] {
    if (node.type === "Identifier") {
      const [option, on] = this.#flags.get(node.name) ?? [];
      if (option) return [on, on ? [option] : []];
      const declared = this.declarations.get(node.name);
      if (declared?.type === "VariableDeclarator" && declared.init)
        return this.#test(declared.init);
    }
    if (node.type === "UnaryExpression" && node.operator === "!") {
      const [value, options] = this.#test(node.argument);
      return [value === undefined ? value : !value, options];
    }
    if (node.type !== "LogicalExpression" || node.operator === "??") return [undefined, []];
    const decisive = node.operator === "||";
    const sides = [this.#test(node.left), this.#test(node.right)];
    const values = sides.map(([value]) => value);
    const value = values.includes(decisive)
      ? decisive
      : values.includes(undefined)
        ? undefined
        : !decisive;
    return [value, sides.flatMap(([side, options]) => (side === false && decisive ? [] : options))];
  }

  /** The top-level names that live code under `node` refers to. */
  references(node: Node, options: readonly string[] = []): Reference[] {
    const under = (child: Node | null, test?: Node, wanted?: boolean): Reference[] => {
      const [value, more] = test ? this.#test(test) : [undefined, []];
      return child && (value ?? wanted) === wanted
        ? this.references(child, [...more, ...options])
        : [];
    };
    if (node.type === "Identifier")
      return this.declarations.has(node.name) ? [{ name: node.name, options }] : [];
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      return [
        ...under(node.test),
        ...under(node.consequent, node.test, true),
        ...under(node.alternate, node.test, false),
      ];
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      return [...under(node.left), ...under(node.right, node.left, node.operator === "&&")];
    }
    if (node.type === "MemberExpression" && !node.computed) return under(node.object);
    if ("key" in node && "value" in node && "computed" in node && !node.computed)
      return under(node.value);
    return childrenOf(node).flatMap((child) => under(child));
  }
}

const plain = (name: string): string => name.replace(/\$\d+$/, "");

/** The ways in which a package, a source file or a top-level name gets into a build. */
export async function reasonsFor(subject: string, flags: Flags, target: Target): Promise<Reason[]> {
  const namespaces = namespacesOf(flags, target);
  const { code, map } = await bundle(
    { entry: entryModule(namespaces), target },
    { sourcemap: "hidden", sourcemapExcludeSources: true, minify: false },
  );
  const program = new Program(code, flags);
  const trace = new TraceMap(map?.toString() ?? "");
  const lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const wanted = namespaces.find(({ name }) => name === subject)?.members[0].from ?? subject;
  const path = wanted.replace(/^@tinsel\/|\.ts$|\/fs$/g, "").replace("/src/", "/");

  function isSubject(name: string): boolean {
    const start = program.declarations.get(name)?.start ?? 0;
    const line = lineStarts.findLastIndex((at) => at <= start);
    const { source } = originalPositionFor(trace, {
      line: line + 1,
      column: start - lineStarts[line],
    });
    const file = source?.replace(/^@tinsel|\.ts$/g, "").replace("/src/", "/");
    return plain(name) === subject.split(".").at(-1) || `${file}/`.includes(`/${path}/`);
  }

  const queue = namespaces.flatMap(({ name: space, members }) => {
    const object = program.declarations.get(space);
    const references = object ? program.references(object).slice(1) : [];
    return members.map(({ name, gates }, i) => ({
      name: references[i]?.name ?? name,
      options: (gates[1] === "1" ? optionsIn(gates[0]) : optionsIn(gates[1])).filter((option) =>
        flags.get(option),
      ),
      chain: [`${space}.${name}`],
    }));
  });
  const seen = new Set<string>();
  const reasons = new Map<string, Reason>();
  for (const { name, options, chain } of queue) {
    const node = program.declarations.get(name);
    if (!node || seen.has(name)) continue;
    if (isSubject(name)) {
      const distinct = [...new Set(options)];
      if (!reasons.has(distinct.join())) reasons.set(distinct.join(), { options: distinct, chain });
      continue;
    }
    seen.add(name);
    const locals = new Set(bindingsIn(node));
    for (const next of program.references(node).filter((each) => !locals.has(each.name))) {
      queue.push({
        name: next.name,
        options: [...next.options, ...options],
        chain: [...chain, plain(next.name)],
      });
    }
  }
  return [...reasons.values()];
}
