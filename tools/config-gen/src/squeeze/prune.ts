// Tree shaking for internal properties. A flag that leaves a row out of a table also leaves some
// properties that nothing sets, and others that nothing reads.
import { type Node, walk } from "../build/syntax.ts";
import type { Edit } from "./edits.ts";
import type { Property, Use } from "./properties.ts";

/** Whether evaluating a node does nothing but give its value. */
function isInert(root: Node): boolean {
  let inert = true;
  walk(root, ({ type }) => {
    inert &&= !/^(Call|New|Assignment|Update|Yield|Await|TaggedTemplate)Expression$/.test(type);
    return inert && !type.endsWith("FunctionExpression");
  });
  return inert;
}

/** Removes an item of a list in braces, with the comma after it. */
const without = ({ start, end }: Node, code: string): Edit => [
  start,
  code[end] === "," ? end + 1 : end,
  "",
];

function dropDefinition({ node, parent }: Use, code: string): Edit[] {
  if (node.type === "MethodDefinition" || (node.type === "Property" && isInert(node.value)))
    return [without(node, code)];
  return parent.type === "AssignmentExpression" && isInert(node)
    ? [[node.start, parent.right.start, " "]]
    : [];
}

function dropRead(
  { node, parent }: Use,
  code: string,
  declarators: ReadonlyMap<Node, Node>,
): Edit[] {
  if (node.type === "MemberExpression") {
    // In `a?.b.c()`, it is the `?.` that keeps the rest from running.
    const guardsMore =
      code.slice(node.start, node.end).includes("?.") &&
      parent.type !== "ChainExpression" &&
      !code.startsWith("?.", node.end);
    return isInert(node) && !guardsMore ? [[node.start, node.end, " (void 0)"]] : [];
  }
  const declarator = declarators.get(parent);
  if (!declarator || node.type !== "Property" || node.value.type !== "Identifier") return [];
  return [[declarator.start, declarator.start, ` ${node.value.name}=void 0,`], without(node, code)];
}

/** The edits that drop internal properties which are never read, and fold those never defined. */
export function pruneProperties(
  program: Node,
  code: string,
  properties: ReadonlyMap<string, Property>,
): Edit[] {
  const declarators = new Map<Node, Node>();
  walk(
    program,
    (node) =>
      void (node.type === "VariableDeclarator" && node.init && declarators.set(node.id, node)),
  );
  return [...properties.values()].flatMap(({ uses, internal }) => {
    if (!internal) return [];
    if (!uses.some((use) => use.reads)) return uses.flatMap((use) => dropDefinition(use, code));
    return uses.some((use) => use.defines)
      ? []
      : uses.flatMap((use) => dropRead(use, code, declarators));
  });
}
