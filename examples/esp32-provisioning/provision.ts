// The factory's side: one device's flash image, and the two keys to burn into its eFuses.
import { defaultRandom, toUtf8 } from "@tinsel/core";
import * as esp32 from "@tinsel/driver-esp32";
import { hmac, sha256 } from "@tinsel/md";
import { generateKey, type LocalPrivateKey } from "@tinsel/pk";
import { type Certificate, createCertificate, toPem } from "@tinsel/x509";

/** The partition table: each one's offset in the image, and its size. */
export const partitions = {
  nvs: [0x9000, 0x6000],
  esp_secure_cert: [0xf000, 0x2000],
  roots: [0x11000, 0x1000],
} as const;

export interface Identity {
  readonly certificate: Certificate;
  readonly key: LocalPrivateKey;
}

export interface Device {
  readonly image: Uint8Array;
  /** For BLOCK_KEY0, with the purpose HMAC_DOWN_DIGITAL_SIGNATURE. */
  readonly signingKey: Uint8Array;
  /** For BLOCK_KEY1, with the purpose HMAC_UP. */
  readonly storageKey: Uint8Array;
}

function credentials(ca: Identity, serial: string, chip: esp32.ChipName, hmacKey: Uint8Array) {
  // The RSA key leaves this function only as the Digital Signature peripheral takes it.
  using key = generateKey({ type: "rsa", bits: 2048 });
  const certificate = createCertificate({
    subject: { CN: serial },
    publicKey: key.publicKey,
    issuer: ca.certificate,
    signer: ca.key,
    extendedKeyUsage: ["clientAuth"],
  });
  return esp32.writeSecureCert({
    deviceCertificate: toUtf8(toPem(certificate)),
    key: { kind: "ds", keyBlock: 0, data: esp32.encryptDsData(key, { chip, hmacKey }) },
  });
}

function settings(serverName: string, hmacKey: Uint8Array): Uint8Array {
  const flash = esp32.memoryFlash(partitions.nvs[1]);
  const keys = esp32.deriveNvsKeys((message) => hmac(sha256, hmacKey, message));
  using nvs = esp32.openNvs(flash, { keys });
  nvs.set("app", "server", { type: "string", value: serverName });
  return flash.image;
}

export function provision(
  ca: Identity,
  chip: esp32.ChipName,
  serial: string,
  serverName: string,
): Device {
  const [signingKey, storageKey] = [defaultRandom(32), defaultRandom(32)];
  const { image } = esp32.memoryFlash(0x12000);
  image.set(settings(serverName, storageKey), partitions.nvs[0]);
  image.set(credentials(ca, serial, chip, signingKey), partitions.esp_secure_cert[0]);
  image.set(esp32.writeBundle(ca.certificate), partitions.roots[0]);
  return { image, signingKey, storageKey };
}
