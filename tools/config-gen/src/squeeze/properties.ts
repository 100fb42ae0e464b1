// Finds the properties that no code outside the build can know of, and so may be renamed or dropped.
import { type Node, walk } from "../build/syntax.ts";
import { BUILT_IN_NAMES } from "./built-in-names.ts";

/** What is known of the names in a build. */
export interface Vocabulary {
  /** The members of the interfaces and classes in its sources. The keys of a table are not. */
  readonly members: Set<string>;
  /** The property names in its public types. */
  readonly published: ReadonlySet<string>;
}

/** A place where a property is named: a member access, a key, or a member of a class. */
export interface Use {
  readonly node: Node;
  readonly parent: Node;
  readonly key: Node;
  readonly reads: boolean;
  readonly defines: boolean;
}

/** A property of a program. */
export interface Property {
  readonly uses: Use[];
  /** It is one of our own, and is not public, built in, or spelt out in a string. */
  readonly internal: boolean;
}

/** The members of the interfaces and classes in a source file, as the formatter lays them out. */
function membersIn(source: string): string[] {
  const bodies = source.match(/^(?:export )?(?:interface|class) [^\n]*\n.*?^\}/gms) ?? [];
  return bodies.flatMap(
    (body) =>
      body.match(/(?<=^ {2}(?:declare )?(?:readonly |get |\*)?)[a-z]\w+(?=\??[(<:]| =)/gm) ?? [],
  );
}

/** The members that these sources declare, less any that a file which uses JSON or messages mentions. */
export function ownMembers(sources: readonly string[]): Set<string> {
  const external = new Set(
    sources
      .filter((source) => /\bJSON\.|\bpostMessage\b/.test(source))
      .flatMap((source) => source.match(/\w+/g) ?? []),
  );
  return new Set(sources.flatMap(membersIn).filter((name) => !external.has(name)));
}

/** The name of the property that a node accesses or defines, unless it is computed. */
export function keyOf(node: Node): Node | undefined {
  if (node.type === "MemberExpression") return node.computed ? undefined : node.property;
  return "key" in node && "computed" in node && !node.computed ? node.key : undefined;
}

function keyName(node: Node): string {
  const key = keyOf(node);
  return key?.type === "Identifier" ? key.name : "";
}

/** The object whose keys a node reaches by a computed name, or lists. */
function reflectedOn(node: Node): Node | undefined {
  if (node.type === "MemberExpression" && node.computed) return node.object;
  if (node.type === "ForInStatement") return node.right;
  if (node.type === "BinaryExpression" && node.operator === "in") return node.right;
  const lists =
    node.type === "CallExpression" &&
    /^(keys|entries|values|stringify)$/.test(keyName(node.callee));
  return lists ? node.arguments[0] : undefined;
}

/** The keys of the object literals that code reflects on. Variables must still have their names. */
export function reflectedKeys(program: Node): string[] {
  const tables = new Map<string, Node[]>();
  const targets: Node[] = [];
  walk(program, (node) => {
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init) {
      const value = node.init.type === "ArrowFunctionExpression" ? node.init.body : node.init;
      if (value.type === "ObjectExpression")
        tables.set(node.id.name, [...(tables.get(node.id.name) ?? []), value]);
    }
    const target = reflectedOn(node);
    if (target) targets.push(target.type === "CallExpression" ? target.callee : target);
  });
  return targets
    .flatMap((target) => (target.type === "Identifier" ? (tables.get(target.name) ?? []) : target))
    .flatMap((table) => (table.type === "ObjectExpression" ? table.properties.map(keyName) : []));
}

const isGlobal = (node: Node | null): boolean =>
  node?.type === "Identifier" && node.name === "globalThis";

function useOf(node: Node, parent: Node, key: Node, targets: ReadonlySet<Node>): Use {
  if (node.type !== "MemberExpression") {
    const reads = parent.type === "ObjectPattern";
    return { node, parent, key, reads, defines: !reads };
  }
  const assigned = parent.type === "AssignmentExpression" && parent.left === node;
  const plainly = assigned && parent.operator === "=";
  return { node, parent, key, reads: !plainly, defines: assigned || targets.has(node) };
}

/** Every property that a program names. */
export function propertiesOf(
  program: Node,
  { members, published }: Vocabulary,
): Map<string, Property> {
  const uses = new Map<string, Use[]>();
  const spelt = new Set<string>();
  /** What is written to by destructuring, by a loop or by `++`. */
  const targets = new Set<Node>();
  walk(program, (node, parent = node) => {
    const text =
      node.type === "TemplateElement"
        ? node.value.raw
        : node.type === "Literal"
          ? node.value
          : undefined;
    const sentence = typeof text === "string" && /[A-Z`].* |\.$/.test(text);
    if (typeof text === "string" && !sentence)
      for (const word of text.split(/\W+/)) spelt.add(word);
    if (/Pattern$|^(UpdateExpression|RestElement|For(In|Of)Statement)$/.test(parent.type))
      targets.add(node);
    if (node.type === "Property" && parent.type === "ObjectPattern") targets.add(node.value);
    if (
      node.type === "VariableDeclarator" &&
      node.id.type === "ObjectPattern" &&
      isGlobal(node.init)
    ) {
      for (const property of node.id.properties) spelt.add(keyName(property));
    }
    const key = keyOf(node);
    if (key?.type !== "Identifier") return;
    if (node.type === "MemberExpression" && isGlobal(node.object)) spelt.add(key.name);
    const use = useOf(node, parent, key, targets);
    if (!uses.get(key.name)?.push(use)) uses.set(key.name, [use]);
  });
  const isInternal = (name: string): boolean =>
    members.has(name) && !published.has(name) && !spelt.has(name) && !BUILT_IN_NAMES.has(name);
  return new Map(
    [...uses].map(([name, places]) => [name, { uses: places, internal: isInternal(name) }]),
  );
}
