import type { ESTree } from "rolldown/utils";

/** A node of a JavaScript or TypeScript syntax tree. */
export type Node = ESTree.Node;

const isNode = (value: unknown): value is Node =>
  typeof value === "object" && value !== null && "type" in value;

/** A node's children. */
export function childrenOf(node: Node): Node[] {
  return Object.values(node).flat().filter(isNode);
}

/** Calls `visit` on a node and on all below it, except below those for which it returns `false`. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (visit(node) !== false) for (const child of childrenOf(node)) walk(child, visit);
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
