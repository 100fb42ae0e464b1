// The Merkle tree of LMS_SHA256_M32_H10 (RFC 8554, section 5). Node r has the children 2r and 2r + 1.
import { sha256 } from "@tinsel/md";
import { prefix } from "./ots.ts";

/** The type code of LMS_SHA256_M32_H10. */
export const LMS_TYPE = 6;
export const HEIGHT = 10;
export const LEAVES = 1024;

const D_LEAF = 0x8282;
const D_INTR = 0x8383;

/** The node of a leaf whose one-time public key has this hash. */
export const leafNode = (keyId: Uint8Array, leaf: number, hash: Uint8Array): Uint8Array =>
  sha256([prefix(keyId, LEAVES + leaf, D_LEAF), hash]);

/** The node above two others. */
export const innerNode = (
  keyId: Uint8Array,
  node: number,
  left: Uint8Array,
  right: Uint8Array,
): Uint8Array => sha256([prefix(keyId, node, D_INTR), left, right]);
