import { seededRandom } from "../../../workspace/src/testing.ts";

/** The extremes, at which carries and special cases show, and two ordinary values. */
export const secretSources = () => [
  (length) => new Uint8Array(length),
  (length) => new Uint8Array(length).fill(0xff),
  seededRandom(1),
  seededRandom(2),
];
