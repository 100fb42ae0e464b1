import { posix } from "node:path";
import type { Workspace } from "./workspaces.ts";

/** From the bottom up. A package may import only from rows before its own. */
const LAYERS: readonly (readonly string[])[] = [
  ["config", "wasm-gen"],
  ["core"],
  ["bignum", "sha3", "cipher", "asn1"],
  ["md"],
  ["ecp", "kdf", "random"],
  ["ecdsa", "ecdh", "eddsa", "ecjpake", "rsa", "dhm", "lms", "mlkem"],
  ["pk", "psa-storage"],
  ["psa-core"],
  ["x509"],
  ["ssl"],
  ["driver-ffi", "driver-esp32"],
  ["net", "ssl-redis"],
  ["config-gen"],
  ["cli"],
  ["conformance", "workspace", "fuzz"],
  ["release", "manual"],
];

const layerOf = (name: string): number =>
  LAYERS.findIndex((layer) => layer.some((short) => name === `@tinsel/${short}`));

const DRIVERS = layerOf("@tinsel/driver-ffi");

/** Below the drivers, only the files behind these subpaths may use the host. */
const HOST_SUBPATHS = /\/src\/(fs|sqlite)(\/|\.ts$)/;

/** What is wrong with `file` of the package `from` importing `specifier`, if anything. */
export function violation(
  from: Workspace,
  file: string,
  specifier: string,
  all: readonly Workspace[],
): string | undefined {
  const { name, dependencies, peerDependencies } = from.manifest;
  const layer = layerOf(name);
  const needsNoHost = layer < DRIVERS && from.folder.startsWith("packages/");
  if (layer < 0) return `${name} is in no layer`;
  if (specifier.startsWith(".")) {
    const inside = posix.join(file, "..", specifier).startsWith(`${from.folder}/`);
    // The fuzzer is a test, and like the others builds its rogue peer from the insides of ssl.
    return inside || name === "@tinsel/fuzz" ? undefined : "it leaves the package";
  }
  if (/^(node|bun):/.test(specifier)) {
    return !needsNoHost || HOST_SUBPATHS.test(file) ? undefined : "this layer has no host";
  }
  if (specifier.startsWith("#")) return undefined;

  const [, target = "", subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const ours = all.find(({ manifest }) => manifest.name === target);
  if (ours && layerOf(target) >= layer) return `${target} is not in a lower layer`;
  if (ours && !ours.manifest.exports?.[`.${subpath}`]) return `${target} does not export that`;
  if (!ours && needsNoHost) return "this layer has no outside dependencies";
  const declared = from.manifest.private || dependencies?.[target] || peerDependencies?.[target];
  return declared ? undefined : `${target} is not among the dependencies`;
}

/** Every module that a source file names, for its types alone too. */
export function specifiersIn(source: string): string[] {
  const code = source.replace(/\/\*[\s\S]*?\*\//g, "");
  const statements = /^(?:(?:import|export)\b[^;"`]*?\bfrom|import) "([^"]+)"/gm;
  const calls = /\bimport\(\s*"([^"$]+)"\s*\)/g;
  return [...code.matchAll(statements), ...code.matchAll(calls)].map(([, specifier]) => specifier);
}
