import { defaultRandom, hostRandom } from "@tinsel/core";

/**
 * The host's generator, else the one given to `setPlatform`. The host's comes first because the
 * platform's may well be the very generator that is asking to be reseeded.
 */
export function systemEntropy(length: number): Uint8Array {
  return (hostRandom() ?? defaultRandom)(length);
}
