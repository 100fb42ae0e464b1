// The built-in code's part in making keys: one row for each kind of key.

import { withDesParity } from "@tinsel/cipher";
import {
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_BASIC,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_GENERATE,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_IMPORT,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_PUBLIC_KEY,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_BASIC,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_DERIVE,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_GENERATE,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_IMPORT,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_PUBLIC_KEY,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_GENERATE,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_IMPORT,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY,
  PSA_WANT_KEY_TYPE_AES,
  PSA_WANT_KEY_TYPE_ARIA,
  PSA_WANT_KEY_TYPE_CAMELLIA,
  PSA_WANT_KEY_TYPE_CHACHA20,
  PSA_WANT_KEY_TYPE_DERIVE,
  PSA_WANT_KEY_TYPE_DES,
  PSA_WANT_KEY_TYPE_DH_KEY_PAIR_EXPORT,
  PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_EXPORT,
  PSA_WANT_KEY_TYPE_HMAC,
  PSA_WANT_KEY_TYPE_PASSWORD,
  PSA_WANT_KEY_TYPE_PASSWORD_HASH,
  PSA_WANT_KEY_TYPE_RAW_DATA,
  PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_EXPORT,
} from "@tinsel/config";
import { copyBytes, isBytes, type Task, wipe } from "@tinsel/core";
import type { CreatedKey } from "../drivers/types.ts";
import {
  KEY_TYPE_AES,
  KEY_TYPE_ARIA,
  KEY_TYPE_CAMELLIA,
  KEY_TYPE_CHACHA20,
  KEY_TYPE_DERIVE,
  KEY_TYPE_DES,
  KEY_TYPE_HMAC,
  KEY_TYPE_IS_DH_KEY_PAIR,
  KEY_TYPE_IS_DH_PUBLIC_KEY,
  KEY_TYPE_IS_ECC_KEY_PAIR,
  KEY_TYPE_IS_ECC_PUBLIC_KEY,
  KEY_TYPE_PASSWORD,
  KEY_TYPE_PASSWORD_HASH,
  KEY_TYPE_RAW_DATA,
  KEY_TYPE_RSA_KEY_PAIR,
  KEY_TYPE_RSA_PUBLIC_KEY,
} from "../encodings/index.ts";
import { invalid } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { random } from "../state.ts";
import { dhPublicKey, generateDh, importDh } from "./dh.ts";
import { deriveEcc, eccPublicKey, generateEcc, importEccPair, importEccPublic } from "./ecc.ts";
import { unsupportedKey } from "./groups.ts";
import { generateRsa, importRsaPair, importRsaPublic, rsaPublicMaterial } from "./rsa.ts";

/** What the build can do with one kind of key. What a row lacks is not supported. */
interface Kind {
  readonly import?: false | ((attributes: KeyAttributes, data: Uint8Array) => CreatedKey);
  readonly generate?:
    | false
    | ((attributes: KeyAttributes, custom: Uint8Array) => Task<Uint8Array> | Uint8Array);
  readonly derive?: false | ((attributes: KeyAttributes, draw: Draw) => Task<Uint8Array>);
  readonly publicKey?: (key: Key) => Uint8Array;
}

/** Gives the next bytes of a derivation. */
export type Draw = (length: number) => Task<Uint8Array>;

/** The sizes in bytes that a type of plain key may have: none if any will do. */
function plainSizes(type: number): readonly number[] | undefined {
  const wide = [16, 24, 32];
  const rows: readonly (readonly [wanted: boolean, type: number, sizes: readonly number[]])[] = [
    [PSA_WANT_KEY_TYPE_AES, KEY_TYPE_AES, wide],
    [PSA_WANT_KEY_TYPE_ARIA, KEY_TYPE_ARIA, wide],
    [PSA_WANT_KEY_TYPE_CAMELLIA, KEY_TYPE_CAMELLIA, wide],
    [PSA_WANT_KEY_TYPE_DES, KEY_TYPE_DES, [8, 16, 24]],
    [PSA_WANT_KEY_TYPE_CHACHA20, KEY_TYPE_CHACHA20, [32]],
    [PSA_WANT_KEY_TYPE_HMAC, KEY_TYPE_HMAC, []],
    [PSA_WANT_KEY_TYPE_PASSWORD, KEY_TYPE_PASSWORD, []],
    [PSA_WANT_KEY_TYPE_PASSWORD_HASH, KEY_TYPE_PASSWORD_HASH, []],
    [PSA_WANT_KEY_TYPE_DERIVE, KEY_TYPE_DERIVE, []],
    [PSA_WANT_KEY_TYPE_RAW_DATA, KEY_TYPE_RAW_DATA, []],
  ];
  return rows.find((row) => row[0] && row[1] === type)?.[2];
}

function plainKind(sizes: readonly number[]): Kind {
  const bytesIn = (bits: number): number => {
    if (bits % 8) invalid(`A key of ${bits} bits is not a whole number of bytes.`);
    if (sizes.length === 0 || sizes.includes(bits / 8)) return bits / 8;
    return invalid(`A key of this type has ${sizes.join(" or ")} bytes, not ${bits / 8}.`);
  };
  const finish = ({ type }: KeyAttributes, bytes: Uint8Array): Uint8Array => {
    if (!(PSA_WANT_KEY_TYPE_DES && type === KEY_TYPE_DES)) return bytes;
    const key = withDesParity(bytes);
    wipe(bytes);
    return key;
  };
  return {
    import: (_, data) => ({ bits: 8 * bytesIn(8 * data.length), material: copyBytes(data) }),
    generate: (attributes) => finish(attributes, random(bytesIn(attributes.bits))),
    *derive(attributes, draw) {
      return finish(attributes, yield* draw(bytesIn(attributes.bits)));
    },
  };
}

function kindOf(type: number): Kind {
  const sizes = plainSizes(type);
  if (sizes) return plainKind(sizes);
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_BASIC && KEY_TYPE_IS_ECC_KEY_PAIR(type)) {
    return {
      import: MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_IMPORT && importEccPair,
      generate: MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_GENERATE && generateEcc,
      derive: MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_DERIVE && deriveEcc,
      publicKey: eccPublicKey,
    };
  }
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_PUBLIC_KEY && KEY_TYPE_IS_ECC_PUBLIC_KEY(type)) {
    return { import: importEccPublic };
  }
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC && type === KEY_TYPE_RSA_KEY_PAIR) {
    return {
      import: MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_IMPORT && importRsaPair,
      generate: MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_GENERATE && generateRsa,
      publicKey: rsaPublicMaterial,
    };
  }
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY && type === KEY_TYPE_RSA_PUBLIC_KEY) {
    return { import: importRsaPublic };
  }
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_BASIC && KEY_TYPE_IS_DH_KEY_PAIR(type)) {
    return {
      import: MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_IMPORT && importDh,
      generate: MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_GENERATE && generateDh,
      publicKey: dhPublicKey,
    };
  }
  const dhPublic = MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_PUBLIC_KEY && KEY_TYPE_IS_DH_PUBLIC_KEY(type);
  return { import: dhPublic && importDh };
}

/** Checks data in the export format of its type, and gives it in its one proper form. */
export const importMaterial = (attributes: KeyAttributes, data: Uint8Array): CreatedKey =>
  (kindOf(attributes.type).import || unsupportedKey)(attributes, data);

/** The material of a new random key. */
export function* generateMaterial(attributes: KeyAttributes, custom: Uint8Array): Task<CreatedKey> {
  const made = (kindOf(attributes.type).generate || unsupportedKey)(attributes, custom);
  return { material: isBytes(made) ? made : yield* made };
}

/** A key in its export format, from the output of a derivation. */
export const deriveMaterial = (attributes: KeyAttributes, draw: Draw): Task<Uint8Array> =>
  (kindOf(attributes.type).derive || unsupportedKey)(attributes, draw);

/** The public key of a key pair, which the caller must not change. */
export const publicMaterial = (key: Key): Uint8Array =>
  kindOf(key.attributes.type).publicKey?.(key) ?? unsupportedKey(key.attributes);

/** Does the build let key pairs of this type be exported? */
export const isExportable = (type: number): boolean =>
  (PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_EXPORT || !KEY_TYPE_IS_ECC_KEY_PAIR(type)) &&
  (PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_EXPORT || type !== KEY_TYPE_RSA_KEY_PAIR) &&
  (PSA_WANT_KEY_TYPE_DH_KEY_PAIR_EXPORT || !KEY_TYPE_IS_DH_KEY_PAIR(type));
