import { equalBytes } from "@tinsel/core";
import * as esp from "@tinsel/driver-esp32";
import { filterRoots } from "@tinsel/driver-esp32/csv";
import { toPem, verifyChain } from "@tinsel/x509";
import { identities, now, pki } from "../corpus/pki.ts";
import { Dice } from "../dice.ts";
import { mutateBytes, overwrite } from "../mutate/bytes.ts";
import { derTree } from "../mutate/der.ts";
import { PEM_WORDS } from "../mutate/file.ts";
import { mutateText, saved } from "../mutate/text.ts";
import { mutateTree } from "../mutate/tree.ts";
import { ensure, type Target } from "../target.ts";

export const bundles: Target = () => {
  const { root, issuer, leaves, others } = pki();
  const keys = identities().map(({ cert }) => derTree(cert.publicKeyInfo));
  return (dice, trial) => {
    const inside = dice.oneIn(2);
    const publicKeyInfo = inside ? mutateTree(dice, keys[0], keys) : root.cert.publicKeyInfo;
    const roots = [{ ...root.cert, publicKeyInfo }, ...others.map(({ cert }) => cert)];
    const layout = dice.pick(["5.3", "5.5"] as const);
    const bundle = trial.attempt(() => esp.writeBundle(roots, { layout }));
    const file = bundle && (inside ? bundle : mutateBytes(dice, bundle));
    const ca = trial.parse(() => file && esp.bundleTrustStore(file));
    if (!ca) return;
    const { ok, path } = verifyChain([leaves.p256.cert, issuer.cert], { ca, now });
    const anchor = path.at(-1)?.publicKey.point ?? new Uint8Array();
    const keyX = (point = anchor): Uint8Array => point.subarray(1, 33);
    ensure(
      !ok || equalBytes(keyX(), keyX(root.key.publicKey.point)),
      "only the root's key anchors",
    );
  };
};

export const rootFilters: Target = () => {
  const roots = pki().others.map(({ cert }, i) => `Title ${i}\n=======\n${toPem(cert)}\n`);
  const list = 'Owner,Common Name or Certificate Name\nA,Title 0\n"B, Inc.",Title 2\n';
  const words = [...PEM_WORDS, "===", "\n===\n", ",", '"'];
  return (dice, trial) => {
    const texts = [roots.join(""), list];
    const changed = dice.below(2);
    texts[changed] = mutateText(dice, texts[changed], words);
    const [file, csv] = texts.map((text) => saved(dice, text));
    trial.parse(() => filterRoots([file], csv));
  };
};

export const secureCerts: Target = () => {
  const { root, leaves } = pki();
  const random = new Dice(9).bytes;
  const ds = esp.encryptDsData(leaves.rsa.key, { chip: "esp32c3", hmacKey: random(32), random });
  const keys: readonly esp.SecureCertKey[] = [
    { kind: "plain", data: leaves.rsa.key.exportSecret() },
    { kind: "ds", data: ds, keyBlock: 1 },
    { kind: "ecdsa", keyBlock: 2 },
  ];
  const files = { deviceCertificate: leaves.rsa.cert.der, caCertificate: root.cert.der };
  const samples = keys.map((key) => esp.readTlvEntries(esp.writeSecureCert({ ...files, key })));
  return (dice, trial) => {
    const entries = [...dice.pick(samples)];
    dice.fewTimes(() => {
      const at = dice.below(entries.length);
      const entry = entries[at];
      const [type, subtype, flags] = overwrite(dice, Uint8Array.of(entry.type, 0, entry.flags));
      entries[at] = dice.pick([
        { ...entry, data: mutateBytes(dice, entry.data) },
        { ...entry, type, subtype, flags },
        dice.pick(dice.pick(samples)),
      ]);
    });
    const partition = trial.attempt(() =>
      esp.writeTlvEntries(entries, { integrity: dice.oneIn(2) }),
    );
    const file = partition && (dice.oneIn(3) ? mutateBytes(dice, partition) : partition);
    trial.parse(() => file && esp.readSecureCert(file));
    // The partition of NVS keys is too simple for a target of its own.
    trial.attempt(() => esp.readNvsKeys(mutateBytes(dice, esp.writeNvsKeys(dice.bytes(64)))));
  };
};
