// What the entries of an esp_secure_cert partition mean.
import { concat, dataView, EMPTY, toBytes, wipe } from "@tinsel/core";
import { littleEndian } from "../bytes.ts";
import { checkKeyBlock } from "../chips.ts";
import { badArgument } from "../errors.ts";
import { dsBits } from "./ds.ts";
import {
  damaged,
  readTlvEntries,
  TLV,
  type TlvEntry,
  type TlvOptions,
  writeTlvEntries,
} from "./tlv.ts";

/** A device's private key. A `keyBlock` counts from 0, for `BLOCK_KEY0`, to 5. */
export type SecureCertKey =
  /** A key file, in PEM or DER. */
  | { readonly kind: "plain"; readonly data: Uint8Array }
  /** What `encryptDsData` made, and the block of its HMAC key. */
  | { readonly kind: "ds"; readonly data: Uint8Array; readonly keyBlock: number }
  /** A P-256 key in an eFuse block. */
  | { readonly kind: "ecdsa"; readonly keyBlock: number };

/** A device's credentials. Files are in PEM or DER. */
export interface SecureCert {
  readonly deviceCertificate?: Uint8Array;
  readonly caCertificate?: Uint8Array;
  readonly key?: SecureCertKey;
}

const ECDSA_PERIPHERAL = 0x08;
/** The number of `BLOCK_KEY0` among all eFuse blocks. */
const FIRST_KEY_BLOCK = 4;

/** A SEQUENCE with a long length, or a short one that fits. Text that starts with "0" has neither. */
const isDer = (file: Uint8Array): boolean =>
  file[0] === 0x30 && (file[1] > 0x80 || file[1] === file.length - 2);

/** Mbed TLS takes PEM with its terminator. */
const terminated = (file: Uint8Array): Uint8Array => concat(file, isDer(file) ? [] : [0]);

const unterminated = (data: Uint8Array): Uint8Array =>
  isDer(data) || data[data.length - 1] ? data : data.subarray(0, -1);

function keyEntries(key: SecureCertKey): TlvEntry[] {
  if (key.kind === "plain") return [{ type: TLV.privateKey, data: terminated(toBytes(key.data)) }];
  const block = checkKeyBlock(key.keyBlock);
  if (key.kind === "ds") {
    // An `esp_ds_data_ctx_t`, whose pointer the firmware fills in.
    const context = concat([0, 0, 0, 0, block, 0], littleEndian(dsBits(key.data), 2));
    return [
      { type: TLV.dsData, data: concat(key.data) },
      { type: TLV.dsContext, data: context },
    ];
  }
  if (key.kind !== "ecdsa") badArgument('The kind of a key is "plain", "ds" or "ecdsa".');
  return [
    { type: TLV.privateKey, flags: ECDSA_PERIPHERAL, data: EMPTY },
    { type: TLV.securityConfig, data: concat([FIRST_KEY_BLOCK + block], new Uint8Array(39)) },
  ];
}

/** An `esp_secure_cert` partition of these credentials. It stores files as they are, unchecked. */
export function writeSecureCert(credentials: SecureCert, options?: TlvOptions): Uint8Array {
  const { deviceCertificate, caCertificate, key } = credentials;
  const file = (type: number, data?: Uint8Array): TlvEntry[] =>
    data ? [{ type, data: terminated(toBytes(data)) }] : [];
  const entries = [
    ...file(TLV.deviceCertificate, deviceCertificate),
    ...file(TLV.caCertificate, caCertificate),
    ...(key ? keyEntries(key) : []),
  ];
  try {
    return writeTlvEntries(entries, options);
  } finally {
    wipe(...entries.map(({ data }) => data));
  }
}

function keyIn(find: (type: number) => Required<TlvEntry> | undefined): SecureCertKey | undefined {
  const [stored, ds, config] = [TLV.privateKey, TLV.dsData, TLV.securityConfig].map(find);
  const inRange = (block: number): number =>
    block >= 0 && block <= 5 ? block : damaged("names no eFuse key block for its key");
  if (ds) {
    const context = find(TLV.dsContext)?.data ?? EMPTY;
    if (context.length < 8 || dataView(context).getUint16(6, true) !== dsBits(ds.data)) {
      damaged("has no context that fits its Digital Signature data");
    }
    return { kind: "ds", data: ds.data, keyBlock: inRange(context[4]) };
  }
  if (stored ? (stored.flags & 0x38) === ECDSA_PERIPHERAL : config) {
    return { kind: "ecdsa", keyBlock: inRange((config?.data[0] ?? 0) - FIRST_KEY_BLOCK) };
  }
  if (stored && [1, 2].includes(stored.flags >> 6)) {
    damaged("has a key that is encrypted or derived by HMAC, which Tinsel does not support");
  }
  return stored && { kind: "plain", data: unterminated(stored.data) };
}

/** The credentials in a partition: those of one subtype, or else the highest of each type. */
export function readSecureCert(partition: Uint8Array, subtype?: number): SecureCert {
  const entries = readTlvEntries(partition)
    .filter((entry) => entry.subtype === (subtype ?? entry.subtype))
    .sort((a, b) => b.subtype - a.subtype);
  const find = (type: number): Required<TlvEntry> | undefined =>
    entries.find((entry) => entry.type === type);
  const [deviceCertificate, caCertificate] = [TLV.deviceCertificate, TLV.caCertificate]
    .map(find)
    .map((entry) => entry && unterminated(entry.data));
  return { deviceCertificate, caCertificate, key: keyIn(find) };
}
