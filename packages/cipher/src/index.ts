export type { AeadLengths } from "@tinsel/core";
export { ccm, ccmStar, ccmStarNoTag } from "./aead/ccm.ts";
export { chachaPoly } from "./aead/chacha-poly.ts";
export { gcm, portableGcm } from "./aead/gcm.ts";
export type { Aead, AeadOperation } from "./aead/types.ts";
export { aes } from "./aes/aes.ts";
export { portableAes } from "./aes/portable.ts";
export type { BlockCipher, BlockKey } from "./block-cipher.ts";
export { chacha20 } from "./chacha/chacha20.ts";
export type { Direction } from "./checks.ts";
export { cipherById, cipherByName, cipherByParts, ciphers } from "./generic/table.ts";
export type * from "./generic/types.ts";
export { cmac, cmacPrf128, createCmac, createCmacPrf128 } from "./mac/cmac.ts";
export type { MacContext } from "./mac/mac.ts";
export { createPoly1305, poly1305 } from "./mac/poly1305.ts";
export { cbc } from "./modes/cbc.ts";
export { ecb } from "./modes/ecb.ts";
export type { CipherOperation, IvCipher } from "./modes/iv-cipher.ts";
export { type KeyWrap, kw, kwp } from "./modes/key-wrap.ts";
export {
  oneAndZerosPadding,
  type Padding,
  pkcs7Padding,
  zerosAndLengthPadding,
  zerosPadding,
} from "./modes/padding.ts";
export { cfb, cfb8, ctr, ofb } from "./modes/streams.ts";
export { xts } from "./modes/xts.ts";
export type { Keyed } from "./owner.ts";
export { selfTest } from "./self-test.ts";
export { aria } from "./tables/aria.ts";
export { camellia } from "./tables/camellia.ts";
export { des, des3 } from "./tables/des.ts";
export { hasDesParity, isWeakDesKey, withDesParity } from "./tables/des-keys.ts";
