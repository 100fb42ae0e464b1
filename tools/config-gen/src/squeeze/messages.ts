// As in C, a bare build has the text of its errors only with MBEDTLS_ERROR_C. Without it, an
// error's message is its code. The arguments that only ever become a message are found by following
// parameters back from the constructor of TinselError.
import type { RolldownMagicString } from "rolldown";
import { declarationsIn, type Node, type Program, walk } from "../build/syntax.ts";

import { uniqueFunctions } from "./functions.ts";

/** Faults in how the library is set up keep their text, since it says what to do. */
const KEPT =
  /^TINSEL_ERR_NO_ENGINE$|_NO_SOURCES_DEFINED$|_SSL_BAD_CONFIG$|_SSL_FEATURE_UNAVAILABLE$/;

type Call = Node & { type: "CallExpression" | "NewExpression" };

/** The positions of the message-only parameters, by the name of the function. */
type Sinks = Map<string, Set<number>>;

const isCall = (node: Node): node is Call =>
  node.type === "CallExpression" || node.type === "NewExpression";

/** The arguments of a call that only become a message. */
function messageArguments(call: Call, sinks: Sinks): Node[] {
  const positions = call.callee.type === "Identifier" ? sinks.get(call.callee.name) : undefined;
  const [first] = call.arguments;
  if (!positions || (first?.type === "Literal" && KEPT.test(`${first.value}`))) return [];
  const spread = call.arguments.findIndex(({ type }) => type === "SpreadElement");
  return call.arguments.filter(
    (argument, i) => positions.has(i) && (spread < 0 || i < spread) && !changesState(argument),
  );
}

function changesState(argument: Node): boolean {
  let changes = false;
  walk(argument, ({ type }) => {
    changes ||= /^(Assignment|Update|Yield|Await)Expression$/.test(type);
  });
  return changes;
}

/** Visits the code under `root` that is not part of a message. */
function walkOutsideMessages(
  root: Node,
  sinks: Sinks,
  visit: (node: Node, messages: Node[]) => void,
): void {
  const skipped = new Set<Node>();
  walk(root, (node) => {
    if (skipped.has(node)) return false;
    const messages = isCall(node) ? messageArguments(node, sinks) : [];
    for (const message of messages) skipped.add(message);
    visit(node, messages);
    return true;
  });
}

function findSinks(program: Node): Sinks {
  const sinks: Sinks = new Map([["TinselError", new Set([1])]]);
  const functions = [...uniqueFunctions(program)].map(([name, { params, body }]) => {
    const callees = new Set<string>();
    walk(
      body,
      (node) =>
        void (isCall(node) && node.callee.type === "Identifier" && callees.add(node.callee.name)),
    );
    return { name, params, body, callees };
  });
  const changed = ["TinselError"];
  for (const callee of changed) {
    for (const { name, params, body } of functions.filter(({ callees }) => callees.has(callee))) {
      const uses = new Map<string, number>();
      for (const part of [...params, body]) {
        walkOutsideMessages(part, sinks, (node) => {
          if (node.type === "Identifier") uses.set(node.name, (uses.get(node.name) ?? 0) + 1);
        });
      }
      const unused = params.flatMap((param, i) => {
        const bound = param.type === "AssignmentPattern" ? param.left : param;
        return bound.type === "Identifier" && uses.get(bound.name) === 1 ? i : [];
      });
      if (unused.length <= (sinks.get(name)?.size ?? 0)) continue;
      sinks.set(name, new Set(unused));
      changed.push(name);
    }
  }
  return sinks;
}

/** Makes the constructor of TinselError use the code where it gets no message. */
function defaultToCode(program: Program, code: RolldownMagicString): void {
  const declaration = new Map(program.body.flatMap(declarationsIn)).get("TinselError");
  if (!declaration) return;
  walk(declaration, (node) => {
    if (isCall(node) && node.callee.type === "Super")
      code.appendLeft(node.arguments[0].end, " || code");
  });
}

/** Takes the text of errors out of a bundle that is not yet minified. */
export function dropMessages(program: Program, code: RolldownMagicString): void {
  defaultToCode(program, code);
  const sinks = findSinks(program);
  // `fail` must pass on the text that is kept.
  const statements = program.body.filter(
    (statement) => declarationsIn(statement)[0]?.[0] !== "fail",
  );
  walkOutsideMessages({ ...program, body: statements }, sinks, (node, messages) => {
    if (!isCall(node)) return;
    for (const [i, argument] of node.arguments.entries()) {
      if (!messages.includes(argument)) continue;
      const last = node.arguments.slice(i).every((each) => messages.includes(each));
      if (last) code.remove(node.arguments[i - 1]?.end ?? argument.start, argument.end);
      else code.overwrite(argument.start, argument.end, "0");
    }
  });
}
