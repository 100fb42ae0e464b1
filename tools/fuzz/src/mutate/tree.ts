// Mutation of nested, length-prefixed data. Lengths are made right again on the way out, so that a
// change deep inside gets past the checks around it.
import { concatAll, EMPTY } from "@tinsel/core";
import type { Dice } from "../dice.ts";
import { MAX_SIZE, mutateBytes, overwrite } from "./bytes.ts";

/** An element of DER, or a field or vector of TLS. */
export interface Tree {
  /** What stands before contents of this length. Absent for a field of a fixed size. */
  readonly header?: (length: number) => Uint8Array;
  readonly content: Uint8Array | readonly Tree[];
}

/** A branch's children, or none for a leaf. */
export const childrenOf = ({ content }: Tree): readonly Tree[] =>
  content instanceof Uint8Array ? [] : content;

/** A tree and all that is inside it. */
export const nodesOf = (tree: Tree): Tree[] => [tree, ...childrenOf(tree).flatMap(nodesOf)];

const contentsOf = ({ content }: Tree): Uint8Array =>
  content instanceof Uint8Array ? content : concatAll(content.map(encode));

export function encode(tree: Tree): Uint8Array {
  const contents = contentsOf(tree);
  return concatAll([tree.header?.(contents.length) ?? EMPTY, contents]);
}

function replace(tree: Tree, old: Tree, replacement: Tree): Tree {
  if (tree === old) return replacement;
  if (tree.content instanceof Uint8Array) return tree;
  return { ...tree, content: tree.content.map((child) => replace(child, old, replacement)) };
}

/** Many copies of a node, as one leaf, so that later mutations do not drown in them. */
function flood(dice: Dice, node: Tree): Tree {
  const bytes = encode(node);
  return { content: concatAll(Array(1 + dice.size(MAX_SIZE / (bytes.length + 1))).fill(bytes)) };
}

function nest(dice: Dice, node: Tree): Tree {
  let nested = node;
  for (let depth = dice.size(2000); depth > 0; depth--) {
    nested = { ...node, content: encode(nested) };
  }
  return nested;
}

function shuffle(dice: Dice, node: Tree): Tree {
  const children = [...childrenOf(node)];
  const moved = children.splice(dice.below(children.length), 1);
  children.splice(dice.below(children.length + 1), 0, ...moved);
  return { ...node, content: children };
}

function mutateNode(dice: Dice, node: Tree, donors: readonly Tree[]): Tree {
  const { header, content } = node;
  if (content instanceof Uint8Array && !dice.oneIn(3)) {
    return { header, content: (header ? mutateBytes : overwrite)(dice, content) };
  }
  const tagOf = (tree: Tree): number | undefined => tree.header?.(0)[0];
  const contents = contentsOf(node);
  const reheaded = (bytes: Uint8Array = EMPTY): Tree => ({
    content: [{ content: bytes }, { content }],
  });
  return dice.pick<() => Tree>([
    () => ({ content: EMPTY }),
    () => ({ header, content: EMPTY }),
    () => ({ content: [node, { ...node }] }),
    () => ({ content: [node, dice.pick(donors)] }),
    () => dice.pick(donors),
    () => dice.pick([node, ...donors.filter((donor) => tagOf(donor) === tagOf(node))]),
    () => ({ header: dice.pick(donors).header, content }),
    () => ({ header, content: mutateBytes(dice, contents) }),
    () => shuffle(dice, node),
    () => (dice.oneIn(8) ? nest(dice, node) : flood(dice, node)),
    () => reheaded(header?.(Math.max(0, contents.length + dice.pick([-1, 1, 128, 2 ** 24])))),
    () => reheaded(header && mutateBytes(dice, header(contents.length))),
  ])();
}

/** The bytes of `tree` after a few changes. Parts of `donors` may be grafted in. */
export function mutateTree(dice: Dice, tree: Tree, donors: readonly Tree[] = []): Uint8Array {
  let mutant = tree;
  dice.fewTimes(() => {
    const nodes = nodesOf(mutant);
    const node = dice.pick(nodes);
    const graft = donors.length && dice.oneIn(2) ? nodesOf(dice.pick(donors)) : nodes;
    mutant = replace(mutant, node, mutateNode(dice, node, graft));
  });
  return encode(mutant);
}
