// Keys and certificates that are the same in every run.
import { derOid, derSequence } from "@tinsel/asn1";
import { type Clock, toUtf8 } from "@tinsel/core";
import { generateKey, type LocalPrivateKey } from "@tinsel/pk";
import { type Certificate, type CertificateOptions, createCertificate } from "@tinsel/x509";
import { Dice } from "../dice.ts";

/** The time at which every case takes place. */
export const now: Clock = () => Date.UTC(2030, 0, 1);

/** The name that every end entity has. */
export const HOST = "device.example.com";

export interface Identity {
  readonly cert: Certificate;
  readonly key: LocalPrivateKey;
}

export interface Pki {
  readonly root: Identity;
  /** Under the root, with a path length and name constraints. */
  readonly issuer: Identity;
  /** These are under the issuer. */
  readonly leaves: Readonly<Record<"p256" | "p384" | "rsa" | "ed25519" | "x25519", Identity>>;
  /** Self-signed with RSA-PSS, RSA of version 1, and Ed25519. */
  readonly others: readonly Identity[];
}

/** The smallest RSA key that serves every scheme but PSS with SHA-512. It keeps cases quick. */
export const profile = { minRsaBits: 1024 } as const;

const LEAF: Omit<CertificateOptions, "signer"> = {
  subject: `C=NL, O=Exämple + OU=Devices, CN=${HOST}, emailAddress=a@example.com`,
  altNames: [
    ...[HOST, "*.example.com", "10.0.0.1", "fd00::1", "a@example.com", "https://example.com/a"],
    { type: "directory", value: "C=NL, CN=Other" },
    { type: "registeredId", value: "1.2.3.4" },
    { type: "hardwareModule", oid: "1.2.3.5", value: toUtf8("serial") },
  ],
  keyUsage: ["digitalSignature", "keyEncipherment", "keyAgreement"],
  extendedKeyUsage: ["serverAuth", "clientAuth"],
  policies: [{ oid: "1.2.3.6", qualifiers: derSequence(derSequence(derOid("1.2.3.7"))) }],
};

const ISSUER: Omit<CertificateOptions, "signer"> = {
  subject: "C=NL, CN=Issuer",
  ca: true,
  pathLength: 0,
  nameConstraints: {
    permitted: [
      ...["example.com", "10.0.0.0/8", "fd00::/8", "a@example.com"],
      { type: "directory", value: "C=NL" },
    ],
    excluded: ["secret.lab.example.com", { type: "uri", value: ".example.org" }],
  },
};

function makePki(): Pki {
  const random = new Dice(1).bytes;
  const ec = (curve: string): LocalPrivateKey => generateKey({ curve, random });
  const rsa = generateKey({ type: "rsa", bits: profile.minRsaBits, random });
  const ed25519 = generateKey({ type: "ed25519", random });
  const issue = (key: LocalPrivateKey, options: typeof LEAF, by?: Identity): Identity => {
    const signing = { signer: by?.key ?? key, issuer: by?.cert, random, now };
    return { key, cert: createCertificate({ ...options, ...signing, publicKey: key.publicKey }) };
  };
  const root = issue(ec("secp256r1"), { subject: "CN=Root", ca: true });
  const issuer = issue(ec("secp256r1"), ISSUER, root);
  const leaf = (key: LocalPrivateKey): Identity => issue(key, LEAF, issuer);
  return {
    root,
    issuer,
    leaves: {
      p256: leaf(ec("secp256r1")),
      p384: leaf(ec("secp384r1")),
      rsa: leaf(rsa),
      ed25519: leaf(ed25519),
      x25519: leaf(ec("x25519")),
    },
    others: [
      issue(rsa, { subject: "CN=PSS", ca: true, pss: true }),
      issue(rsa, { subject: `CN=${HOST}`, version: 1 }),
      issue(ed25519, { subject: "CN=Edwards", ca: true }),
    ],
  };
}

let made: Pki | undefined;

export function pki(): Pki {
  made ??= makePki();
  return made;
}

/** Every identity of {@link pki}. */
export function identities(): Identity[] {
  const { root, issuer, leaves, others } = pki();
  return [root, issuer, ...Object.values(leaves), ...others];
}
