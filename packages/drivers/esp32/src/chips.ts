// What each chip has, from components/soc/<target>/include/soc/soc_caps.h of ESP-IDF.
import { badArgument, checkUint, quoted } from "./errors.ts";

/** A chip, as `CONFIG_IDF_TARGET` names it. */
export type ChipName =
  | "esp32"
  | "esp32s2"
  | "esp32s3"
  | "esp32c2"
  | "esp32c3"
  | "esp32c5"
  | "esp32c6"
  | "esp32h2"
  | "esp32p4";

/** A hash that some chip's accelerator has. */
export type ShaName = "SHA1" | "SHA224" | "SHA256" | "SHA384" | "SHA512";

/** The peripherals of a chip. Sizes are in bits; 0 or an empty list means that it lacks one. */
export interface Chip {
  readonly name: ChipName;
  /** Its `esp_chip_model_t`, which is also the value of `TINSEL_ESP32_TARGET`. */
  readonly model: number;
  readonly aes: readonly number[];
  readonly gcm: boolean;
  readonly sha: readonly ShaName[];
  /** Can the SHA accelerator go on from a state that it is given? */
  readonly shaResume: boolean;
  /** The largest modulus of the big-number accelerator. */
  readonly mpi: number;
  /** The NIST curves of the ECC accelerator. */
  readonly ecc: readonly number[];
  readonly hmac: boolean;
  /** The largest RSA key of the Digital Signature peripheral. */
  readonly ds: number;
  /** The NIST curves of the ECDSA peripheral, less P-192, which Espressif deprecates. */
  readonly ecdsa: readonly number[];
  /** Can the ECDSA peripheral give out a public key? */
  readonly ecdsaExport: boolean;
}

/** Every chip that Tinsel knows. */
export function chips(): Chip[] {
  const short: ShaName[] = ["SHA1", "SHA224", "SHA256"];
  const sha: ShaName[] = [...short, "SHA384", "SHA512"];
  const c3 = {
    aes: [128, 256],
    gcm: false,
    sha: short,
    shaResume: true,
    mpi: 3072,
    ecc: [],
    hmac: true,
    ds: 3072,
    ecdsa: [],
    ecdsaExport: false,
  };
  const s3 = { ...c3, sha, mpi: 4096, ds: 4096 };
  const s2 = { ...s3, aes: [128, 192, 256], gcm: true };
  const c6 = { ...c3, ecc: [192, 256] };
  const p384 = { sha, ecc: [192, 256, 384], ecdsa: [256, 384], ecdsaExport: true };
  const keyless = { gcm: false, hmac: false, ds: 0 };
  const serial = { sha: sha.filter((name) => name !== "SHA224"), shaResume: false };
  return [
    { name: "esp32", model: 1, ...s2, ...keyless, ...serial },
    { name: "esp32s2", model: 2, ...s2 },
    { name: "esp32s3", model: 9, ...s3 },
    { name: "esp32c2", model: 12, ...c6, ...keyless, aes: [], mpi: 0 },
    { name: "esp32c3", model: 5, ...c3 },
    { name: "esp32c5", model: 23, ...c3, ...p384 },
    { name: "esp32c6", model: 13, ...c6 },
    { name: "esp32h2", model: 16, ...c6, ecdsa: [256] },
    { name: "esp32p4", model: 18, ...s3, ...p384, gcm: true },
  ];
}

/** The chip of this name. An unknown one throws. */
export function chipByName(name: string): Chip {
  const all = chips();
  const names = all.map((chip) => chip.name);
  return (
    all.find((chip) => chip.name === name) ??
    badArgument(`There is no chip ${quoted(name)}. Choose from ${names.join(", ")}.`)
  );
}

/** Returns `keyBlock` if it is one of the six eFuse key blocks. */
export const checkKeyBlock = (keyBlock: number): number => checkUint(keyBlock, 5, "A key block");
