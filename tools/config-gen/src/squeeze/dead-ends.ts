// `if (!FLAG) unavailable()` guards the code after it, but a minifier cannot tell that the call
// never returns. A `throw` in front of it says so.
import type { RolldownMagicString } from "rolldown";
import { type Node, type Program, walk } from "../build/syntax.ts";
import { uniqueFunctions } from "./functions.ts";

function calleeOf(node: Node | null | undefined): string {
  if (node?.type === "BlockStatement") return calleeOf(node.body[0]);
  if (node?.type === "ReturnStatement") return calleeOf(node.argument);
  if (node?.type === "ExpressionStatement") return calleeOf(node.expression);
  return node?.type === "CallExpression" && node.callee.type === "Identifier"
    ? node.callee.name
    : "";
}

/** Marks each call that throws and has code after it. */
export function markDeadEnds(program: Program, code: RolldownMagicString): void {
  const functions = uniqueFunctions(program);
  const throws = (name: string, depth = 0): boolean => {
    const body = depth < 8 ? functions.get(name)?.body : undefined;
    if (body?.type === "BlockStatement" && body.body[0]?.type === "ThrowStatement") return true;
    return body !== undefined && throws(calleeOf(body), depth + 1);
  };
  walk(program, (node, parent) => {
    if (node.type !== "BlockStatement") return;
    // The bundler has turned an `if` that a flag settles into a block within a block.
    const followed = parent?.type === "BlockStatement" ? node.body : node.body.slice(0, -1);
    for (const statement of followed) {
      if (statement.type === "ExpressionStatement" && throws(calleeOf(statement)))
        code.appendRight(statement.start, "throw ");
    }
  });
}
