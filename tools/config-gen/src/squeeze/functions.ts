import { bindingsIn, declarationsIn, type Node, walk } from "../build/syntax.ts";

/** A function that is neither async nor a generator. */
export interface PlainFunction {
  readonly params: Node[];
  readonly body: Node;
}

/** The functions whose name nothing else in the program binds, so that a call is surely to them. */
export function uniqueFunctions(program: Node): Map<string, PlainFunction> {
  const functions = new Map<string, PlainFunction>();
  const bindings = new Map<string, number>();
  for (const name of bindingsIn(program)) bindings.set(name, (bindings.get(name) ?? 0) + 1);
  walk(program, (node) => {
    const value = node.type === "VariableDeclarator" ? node.init : node;
    if (value?.type !== "FunctionDeclaration" && value?.type !== "ArrowFunctionExpression") return;
    for (const [name] of declarationsIn(node))
      if (value.body && !value.async && !value.generator)
        functions.set(name, { params: value.params, body: value.body });
  });
  return new Map([...functions].filter(([name]) => bindings.get(name) === 1));
}
