import { type ESTree, parseSync } from "rolldown/utils";

/** A node of a JavaScript or TypeScript syntax tree. */
export type Node = ESTree.Node;

/** A module's syntax tree. */
export type Program = ESTree.Program;

/** Parses a module, in the language that its name implies. */
export function parse(code: string, name = "module.js"): Program {
  return parseSync(name, code, { preserveParens: false }).program;
}

const isNode = (value: unknown): value is Node =>
  typeof value === "object" && value !== null && "type" in value;

/** A node's children. */
export function childrenOf(node: Node): Node[] {
  return Object.values(node).flat().filter(isNode);
}

/** Calls `visit` on a node and on all below it, except below those for which it returns `false`. */
export function walk(
  node: Node,
  visit: (node: Node, parent?: Node) => unknown,
  parent?: Node,
): void {
  if (visit(node, parent) === false) return;
  // This is the generator's hottest loop, so it makes no list of the children.
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object") continue;
    if (isNode(value)) walk(value, visit, node);
    else if (Array.isArray(value))
      for (const item of value) if (isNode(item)) walk(item, visit, node);
  }
}

/** The names that a top-level statement declares, each with the node that declares it. */
export function declarationsIn(statement: Node): [name: string, node: Node][] {
  if (statement.type === "ExportNamedDeclaration")
    return statement.declaration ? declarationsIn(statement.declaration) : [];
  if (statement.type === "VariableDeclaration")
    return statement.declarations.flatMap(declarationsIn);
  return "id" in statement && statement.id?.type === "Identifier"
    ? [[statement.id.name, statement]]
    : [];
}

/** The name in an import or export specifier. */
export const nameOf = (name: ESTree.ModuleExportName): string =>
  name.type === "Identifier" ? name.name : name.value;

/** Every name that is bound at or below a node, as often as it is. */
export function bindingsIn(root: Node): string[] {
  const names: string[] = [];
  const bind = (pattern: Node | null): void => {
    if (pattern?.type === "Identifier") names.push(pattern.name);
    else if (pattern?.type === "AssignmentPattern") bind(pattern.left);
    else if (pattern?.type === "RestElement") bind(pattern.argument);
    else if (pattern?.type === "Property") bind(pattern.value);
    else if (pattern?.type === "ObjectPattern") pattern.properties.forEach(bind);
    else if (pattern?.type === "ArrayPattern") pattern.elements.forEach(bind);
  };
  walk(root, (node) => {
    if ("params" in node) node.params.forEach(bind);
    if ("id" in node) bind(node.id ?? null);
    if (node.type === "CatchClause") bind(node.param);
  });
  return names;
}
