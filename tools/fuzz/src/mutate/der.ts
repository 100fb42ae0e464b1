import {
  type DerElement,
  DerReader,
  derLength,
  TAG_BIT_STRING,
  TAG_OCTET_STRING,
} from "@tinsel/asn1";
import { concat, TinselError } from "@tinsel/core";
import type { Tree } from "./tree.ts";

const CONSTRUCTED = 0x20;

/** The elements that make up `bytes`, or `undefined` if those are not DER. */
function elementsOf(bytes: Uint8Array): DerElement[] | undefined {
  const reader = new DerReader(bytes, { strict: true });
  const elements: DerElement[] = [];
  try {
    while (reader.more) elements.push(reader.element());
  } catch (error) {
    if (error instanceof TinselError) return undefined;
    throw error;
  }
  return elements;
}

function treeOf({ tag, contents }: DerElement): Tree {
  const header = (length: number): Uint8Array => concat([tag], derLength(length));
  // Extensions, keys and signatures are DER inside a string.
  const skipped = tag === TAG_BIT_STRING ? 1 : 0;
  const mayNest = tag & CONSTRUCTED || skipped || tag === TAG_OCTET_STRING;
  const inner = mayNest ? elementsOf(contents.subarray(skipped))?.map(treeOf) : undefined;
  if (!inner?.length) return { header, content: contents };
  return { header, content: skipped ? [{ content: contents.subarray(0, 1) }, ...inner] : inner };
}

/** The structure of one DER element. Anything else is a leaf. */
export function derTree(bytes: Uint8Array): Tree {
  const elements = elementsOf(bytes);
  return elements?.length === 1 ? treeOf(elements[0]) : { content: bytes };
}
