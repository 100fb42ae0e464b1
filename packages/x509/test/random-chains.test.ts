import { generateKey } from "@tinsel/pk";
import { seededRandom } from "@tinsel/workspace/testing";
import { createCrl, parseCertificate, verifyChain } from "@tinsel/x509";
import { expect, test } from "vitest";
import { DAY, expired, issue, issueCa, workbench } from "./pki.ts";

const CHAINS = Number(process.env.TINSEL_RANDOM_CHAINS ?? 40);

const ANY_FAULTS = [
  expired,
  () => ({ notBefore: Date.now() + DAY }),
  () => ({ extendedKeyUsage: ["clientAuth"] }),
];
const CA_TWISTS = [
  ...ANY_FAULTS,
  () => ({ ca: false }),
  () => ({ keyUsage: ["cRLSign"] }),
  () => ({ keyUsage: ["keyCertSign"] }),
  ...[0, 1, 2].map((pathLength) => () => ({ pathLength })),
  ...["a.test", "b.test", ".a.test", "10.0.0.0/8", "11.0.0.0/8"].flatMap((name) => [
    () => ({ nameConstraints: { permitted: [name] } }),
    () => ({ nameConstraints: { excluded: [name] } }),
  ]),
];
const LEAF_TWISTS = [
  ...ANY_FAULTS,
  ...["y.a.test", "*.a.test", "*.test"].map((name) => () => ({ altNames: [name] })),
];

function randomCase(seed, keys) {
  const random = seededRandom(seed);
  const below = (limit) => random(4)[3] % limit;
  const twist = (twists) => (below(4) ? {} : twists[below(twists.length)]());
  // Naming the issuer in place of passing it lets an unfit CA sign.
  const under = (parent) => parent && { issuer: parent.certificate.subject };
  const cas = [];
  for (let depth = 0, length = 1 + below(4); depth < length; depth++) {
    cas.push(
      issueCa(`CA ${depth}`, cas.at(-1), {
        key: keys[depth],
        ...under(cas.at(-1)),
        ...twist(CA_TWISTS),
      }),
    );
  }
  const altNames = ["x.a.test", "10.0.0.1"];
  const leaf = issue("leaf", cas.at(-1), {
    key: keys[4],
    altNames,
    ...under(cas.at(-1)),
    ...twist(LEAF_TWISTS),
  });
  const chain = [...cas.slice(1), leaf].map((it) => it.certificate);
  const crl = cas.map(({ certificate, key }, i) =>
    createCrl({
      issuer: { ...certificate, ca: true, keyUsage: undefined },
      signer: key,
      revoked: below(16) ? [] : [chain[i]],
    }),
  );
  if (!below(10)) {
    const at = below(chain.length);
    chain[at] = parseCertificate(
      chain[at].der.map((byte, i, all) => (i === all.length - 9 ? byte ^ 1 : byte)),
    );
  }
  const offered = chain.slice(0, -1).filter(() => below(16));
  offered.splice(below(3), 0, issueCa("Surplus", undefined, { key: keys[4] }).certificate);
  return {
    root: cas[0].certificate,
    offered: below(2) ? offered.reverse() : offered,
    leaf: chain.at(-1),
    crl,
  };
}

test("agrees with openssl verify on random chains, sound and broken", {
  timeout: 600_000,
}, (context) => {
  const { save, openssl } = workbench(context);
  const keys = ["ec", "ed25519", "ec", "ed25519", "ec"].map((type, i) =>
    generateKey({ type, random: seededRandom(i) }),
  );
  let sound = 0;
  for (let seed = 1; seed <= CHAINS; seed++) {
    const files = randomCase(seed, keys);
    for (const [name, contents] of Object.entries(files)) save(name, contents);
    let theirs = "OK";
    try {
      openssl(
        "verify -trusted @root -untrusted @offered -CRLfile @crl -crl_check_all -purpose sslserver -verify_hostname x.a.test @leaf",
      );
    } catch (error) {
      if (!error.stderr) throw error;
      theirs = `${error.stderr}`;
    }
    const { ok, problems } = verifyChain([files.leaf, files.offered], {
      ca: files.root,
      crl: files.crl,
      name: "x.a.test",
      purpose: "server",
    });
    expect(ok, `Seed ${seed}: ${theirs} ${problems.map((it) => it.message)}`).toBe(theirs === "OK");
    if (ok) sound++;
  }
  expect(sound / CHAINS).toBeGreaterThan(0.2);
  expect(sound / CHAINS).toBeLessThan(0.8);
});
