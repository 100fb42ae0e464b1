// `let f=a=>b` is shorter than `function f(a){return b}`, and a run of them shares one `let`.
import { declarationsIn, type Node, type Program, walk } from "../build/syntax.ts";
import type { Edit } from "./edits.ts";

const isFunction = (node: Node): boolean => /Function(Declaration|Expression)$/.test(node.type);

function needsFunction(root: Node): boolean {
  let needed = "generator" in root && root.generator;
  walk(root, (node) => {
    needed ||=
      node.type === "ThisExpression" || (node.type === "Identifier" && node.name === "arguments");
    return !needed;
  });
  return needed;
}

/** The functions that may run, while the module loads, before their declaration is reached. */
function calledEarly({ body }: Program): Set<Node> {
  const declarations = new Map(body.flatMap(declarationsIn));
  const reached = new Set<Node>();
  const early = new Set<Node>();
  for (const statement of declarations.values()) {
    let runs = false;
    walk(statement, (node) => {
      runs ||= node.type === "CallExpression" || node.type === "NewExpression";
      const target = node.type === "Identifier" ? declarations.get(node.name) : undefined;
      if (target && target.start > statement.start) early.add(target);
      return !isFunction(node);
    });
    const pending = runs ? [statement] : [];
    for (const each of pending) {
      walk(each, (node) => {
        const target = node.type === "Identifier" ? declarations.get(node.name) : undefined;
        if (!target || reached.has(target)) return;
        reached.add(target);
        pending.push(target);
        if (target.start > statement.start) early.add(target);
      });
    }
  }
  return early;
}

/** The edits that turn functions into arrows, and top-level variables into `let`. */
export function toArrows(program: Program, code: string): Edit[] {
  const early = calledEarly(program);
  const edits: Edit[] = [];
  const methods = new Set<Node>();
  walk(program, (node) => {
    if (
      node.type === "MethodDefinition" ||
      (node.type === "Property" && (node.method || node.kind !== "init"))
    )
      methods.add(node.value);
    if (node.type === "NewExpression") methods.add(node.callee);
    if (
      node.type !== "FunctionExpression" ||
      node.id ||
      !node.body ||
      methods.has(node) ||
      needsFunction(node)
    )
      return;
    edits.push(
      [node.start, code.indexOf("(", node.start), node.async ? "(async" : "("],
      [node.body.start, node.body.start, "=>"],
      [node.end - 1, node.end, "})"],
    );
  });
  for (const node of program.body) {
    if (node.type === "VariableDeclaration" && !node.declarations.some((each) => early.has(each))) {
      edits.push([node.start, node.start + node.kind.length, "let"]);
    }
    if (
      node.type !== "FunctionDeclaration" ||
      !node.id ||
      !node.body ||
      early.has(node) ||
      needsFunction(node)
    )
      continue;
    edits.push(
      [node.start, node.id.end, `let ${node.id.name}=${node.async ? "async" : ""}`],
      [node.body.start, node.body.start, "=>"],
      [node.end - 1, node.end, "};"],
    );
  }
  return edits;
}

/** Below this, `let t=this;` costs more than it saves. */
const MANY_THIS = 4;

/** The edits that give `this` a variable, which the minifier can shorten, where it is used often. */
export function nameThis(program: Program): Edit[] {
  const edits: Edit[] = [];
  walk(program, (method) => {
    if (method.type !== "FunctionExpression" || !method.body) return;
    const uses: Edit[] = [];
    let callsSuper = false;
    walk(method.body, (node) => {
      callsSuper ||= node.type === "Super";
      if (node.type === "ThisExpression") uses.push([node.start, node.end, "$this"]);
      return !/^(Function(Declaration|Expression)|ClassBody)$/.test(node.type);
    });
    if (uses.length < MANY_THIS || callsSuper) return;
    edits.push([method.body.start, method.body.start + 1, "{let $this=this;"], ...uses);
  });
  return edits;
}
