import { checkBytes, copyBytes } from "@tinsel/core";
import { type Chip, checkKeyBlock } from "../chips.ts";
import { refuse } from "./errors.ts";

/** What a key block may be used for, as `espefuse.py` names it. */
export type KeyPurpose =
  | "HMAC_UP"
  | "HMAC_DOWN_ALL"
  | "HMAC_DOWN_JTAG"
  | "HMAC_DOWN_DIGITAL_SIGNATURE"
  | "ECDSA_KEY"
  | "ECDSA_KEY_P384_L"
  | "ECDSA_KEY_P384_H";

/** Six blocks that are written once, and that only the peripherals read. */
export interface Efuses {
  burn(keyBlock: number, purpose: KeyPurpose, key: Uint8Array): void;
  read(keyBlock: number, ...purposes: readonly KeyPurpose[]): Uint8Array;
}

const purposesOf = ({ hmac, ecdsa }: Chip): string[] => [
  ...(hmac ? ["HMAC_UP", "HMAC_DOWN_ALL", "HMAC_DOWN_JTAG", "HMAC_DOWN_DIGITAL_SIGNATURE"] : []),
  ...(ecdsa.includes(256) ? ["ECDSA_KEY"] : []),
  ...(ecdsa.includes(384) ? ["ECDSA_KEY_P384_L", "ECDSA_KEY_P384_H"] : []),
];

export function createEfuses(chip: Chip): Efuses {
  const blocks = new Map<number, [KeyPurpose, Uint8Array]>();
  return {
    burn(keyBlock, purpose, key) {
      if (!purposesOf(chip).includes(purpose)) refuse(`the ${chip.name} has no such key purpose`);
      if (blocks.has(checkKeyBlock(keyBlock))) refuse(`key block ${keyBlock} is already burnt`);
      // SOC_EFUSE_BLOCK9_KEY_PURPOSE_QUIRK
      if (chip.name === "esp32h2" && keyBlock === 5 && purpose === "ECDSA_KEY") {
        refuse("key block 5 of the esp32h2 cannot hold an ECDSA key");
      }
      const size = purpose === "ECDSA_KEY_P384_H" ? 16 : 32;
      if (checkBytes(key, "The key").length !== size) refuse(`${purpose} takes ${size} bytes`);
      blocks.set(keyBlock, [purpose, copyBytes(key)]);
    },
    read(keyBlock, ...purposes) {
      const [purpose, key] = blocks.get(keyBlock) ?? refuse(`key block ${keyBlock} is empty`);
      return purposes.includes(purpose)
        ? key
        : refuse(`key block ${keyBlock} has the purpose ${purpose}, not ${purposes[0]}`);
    },
  };
}
