// Packs every package once, and serves the tarballs to all the checks.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "@tinsel/workspace/workspaces";
import { published, rootManifest } from "../../src/published.ts";
import { run } from "./programs.ts";
import { startRegistry } from "./registry.ts";

async function pack(folder) {
  const all = [...published(), { folder: ".", manifest: rootManifest() }];
  const names = published().flatMap(({ manifest }) => ["--workspace", manifest.name]);
  const flags = ["--json", "--ignore-scripts", "--include-workspace-root", "--pack-destination"];
  const packed = Object.values(
    JSON.parse(await run(root, "npm", "pack", ...names, ...flags, folder)),
  );
  return all.map((each) => {
    const { filename, integrity, files } = packed.find(({ name }) => name === each.manifest.name);
    const paths = files.map(({ path }) => path);
    return { ...each, file: join(folder, filename), integrity, paths };
  });
}

/** A CA and a certificate for this machine, made by OpenSSL. */
async function makeCredentials(folder) {
  const make = (name, ...flags) =>
    run(
      folder,
      ..."openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 2".split(" "),
      ...["-subj", `/CN=${name}`, "-keyout", `${name}.key`, "-out", `${name}.pem`, ...flags],
    );
  await make("ca");
  await make(
    ...["server", "-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"],
    ...["-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"],
  );
  const read = (file) => readFileSync(join(folder, file), "utf8");
  return { ca: read("ca.pem"), cert: read("server.pem"), key: read("server.key") };
}

export default async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "tinsel-release-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const tarballs = await pack(folder);
  const registry = await startRegistry(tarballs);
  provide("release", {
    folder,
    tarballs,
    registry: registry.url,
    credentials: await makeCredentials(folder),
  });
  return registry.close;
}
