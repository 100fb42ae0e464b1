// ES2020 has no #private members. The usual stand-in, a WeakMap for each, costs a tenth of a small
// build and slows every access. Properties that are not enumerable keep what matters: no secret
// shows in a log or in JSON.
import type { RolldownMagicString } from "rolldown";
import { type Node, walk } from "../build/syntax.ts";

/** The module `tinsel:hide`, whose function gives an object its first `count` hidden properties. */
export const hideModule = `export function $hide(object, count, prefix = "$") {
  while (count--) Object.defineProperty(object, prefix + count.toString(36), { writable: true });
}`;

function lowerClass(
  body: Node & { type: "ClassBody" },
  prefix: string,
  code: RolldownMagicString,
): boolean {
  const members = body.body.flatMap((member) =>
    member.type === "PropertyDefinition" || member.type === "MethodDefinition" ? member : [],
  );
  const privates = (type: string): string[] =>
    members.flatMap(({ type: each, key }) =>
      each === type && key.type === "PrivateIdentifier" ? key.name : [],
    );
  // The first field is there only to hide the others before they are set.
  const fields = ["", ...privates("PropertyDefinition")];
  const names = [...new Set([...fields, ...privates("MethodDefinition")])];
  let plain = !members.some((member) => member.static);
  walk(body, (node) => {
    const brandCheck = node.type === "BinaryExpression" && node.left.type === "PrivateIdentifier";
    if (brandCheck || (node.type === "ClassBody" && node !== body)) plain = false;
  });
  if (!plain || names.length === 1) return false;
  walk(body, (node) => {
    if (
      node.type === "PropertyDefinition" &&
      !node.value &&
      node.key.type === "PrivateIdentifier"
    ) {
      code.remove(node.start, node.end);
      return false;
    }
    if (node.type === "PrivateIdentifier" && names.includes(node.name)) {
      code.overwrite(node.start, node.end, prefix + names.indexOf(node.name).toString(36));
    }
    return true;
  });
  code.appendLeft(
    body.start + 1,
    `${prefix}0 = $hide(this, ${fields.length}${prefix === "$" ? "" : `, "${prefix}"`});`,
  );
  return true;
}

/** Rewrites the classes of a module. The bundler lowers any that is too unusual for this. */
export function lowerPrivateMembers(program: Node, code: RolldownMagicString): void {
  let hides = false;
  walk(program, (node) => {
    if (node.type !== "ClassDeclaration") return;
    // A subclass must keep clear of the names that its base class uses.
    hides = lowerClass(node.body, node.superClass ? `$${node.id?.name}` : "$", code) || hides;
  });
  if (hides) code.append('\nimport { $hide } from "tinsel:hide";\n');
}
