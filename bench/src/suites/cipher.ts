import { createCipheriv, getCiphers, randomBytes } from "node:crypto";
import { type Aead, aes, cbc, ccm, chachaPoly, gcm } from "@tinsel/cipher";
import { type Comparison, engines, mbedtlsBenchmark, opensslBulk, peer } from "../index.ts";

type Entrant = Comparison["entrants"][number];

const RECORD = 16384;
const bytes = (length: number): Uint8Array => new Uint8Array(randomBytes(length));
const key128 = bytes(16);
const key256 = bytes(32);
const nonce = bytes(12);
/** As long as a TLS 1.2 record's. */
const aad = bytes(13);

/** Seals in place, as TLS does with its records. */
function sealing(make: () => Aead, length: number): Entrant[] {
  return engines(() => {
    const aead = make();
    const record = bytes(length + aead.tagLength);
    const text = record.subarray(0, length);
    return () => aead.seal(nonce, text, aad, record);
  });
}

function nodeCrypto(name: string, key: Uint8Array, length: number): Entrant {
  return peer("node:crypto", () => {
    if (!getCiphers().includes(name)) return `has no ${name}`;
    const text = bytes(length);
    return () => {
      const cipher = createCipheriv(name as "aes-128-gcm", key, nonce, { authTagLength: 16 });
      cipher.setAAD(aad, { plaintextLength: length });
      return [cipher.update(text), cipher.final(), cipher.getAuthTag()];
    };
  });
}

function nobleGcm(length: number): Entrant {
  return peer("noble", async () => {
    const noble = await import("@noble/ciphers/aes.js");
    const text = bytes(length);
    return () => noble.gcm(key128, nonce, aad).encrypt(text);
  });
}

function chachaPeers(length: number): Entrant[] {
  const text = bytes(length);
  return [
    peer("noble", async () => {
      const noble = await import("@noble/ciphers/chacha.js");
      const out = new Uint8Array(length + 16);
      return () => noble.chacha20poly1305(key256, nonce, aad).encrypt(text, out);
    }),
    peer("libsodium.js", async () => {
      const { default: sodium } = await import("libsodium-wrappers");
      await sodium.ready;
      return () => sodium.crypto_aead_chacha20poly1305_ietf_encrypt(text, aad, null, nonce, key256);
    }),
    nodeCrypto("chacha20-poly1305", key256, length),
  ];
}

/** Mbed TLS's program gives KiB per second. */
function mbedtls(algorithm: string, row: string): Entrant {
  return mbedtlsBenchmark(algorithm, new RegExp(`${row}\\s*:\\s*(\\d+) KiB`), 1024 / RECORD);
}

function bulk(): Comparison[] {
  const besideOpenssl = { ours: "ffi", peer: "openssl", atLeast: 0.85 };
  return [
    {
      name: "AES-128-GCM, 16 KB",
      bytes: RECORD,
      entrants: [
        ...sealing(() => gcm(aes, key128), RECORD),
        nobleGcm(RECORD),
        nodeCrypto("aes-128-gcm", key128, RECORD),
        opensslBulk("aes-128-gcm", RECORD),
        mbedtls("aes_gcm", "AES-GCM-128"),
      ],
      targets: [besideOpenssl, { ours: "wasm", peer: "noble", atLeast: 1 }],
    },
    {
      name: "ChaCha20-Poly1305, 16 KB",
      bytes: RECORD,
      entrants: [
        ...sealing(() => chachaPoly(key256), RECORD),
        ...chachaPeers(RECORD),
        opensslBulk("chacha20-poly1305", RECORD),
        mbedtls("chachapoly", "ChaCha20-Poly1305"),
      ],
      targets: [besideOpenssl, { ours: "wasm", peer: "libsodium.js", atLeast: 1.3 }],
    },
    {
      // This is what `openssl speed` times: no nonce, no additional data and no tag.
      name: "ChaCha20-Poly1305, 16 KB parts of a long message",
      bytes: RECORD,
      entrants: [
        ...engines(() => {
          const [operation, text] = [chachaPoly(key256).start("encrypt", nonce), bytes(RECORD)];
          return () => operation.update(text, text);
        }, ["ffi"]),
        opensslBulk("chacha20-poly1305", RECORD),
      ],
      targets: [besideOpenssl],
    },
    {
      name: "AES-128-CCM, 16 KB",
      bytes: RECORD,
      entrants: [
        ...sealing(() => ccm(aes, key128), RECORD),
        nodeCrypto("aes-128-ccm", key128, RECORD),
        mbedtls("aes_ccm", "AES-CCM-128"),
      ],
    },
    {
      name: "AES-128-CBC encryption, 16 KB",
      bytes: RECORD,
      entrants: [
        ...engines(() => {
          const [mode, iv, text] = [cbc(aes, key128), bytes(16), bytes(RECORD)];
          return () => mode.encrypt(iv, text, text);
        }),
        peer("noble", async () => {
          const noble = await import("@noble/ciphers/aes.js");
          const [iv, text, out] = [bytes(16), bytes(RECORD), bytes(RECORD)];
          return () => noble.cbc(key128, iv, { disablePadding: true }).encrypt(text, out);
        }),
        mbedtls("aes_cbc", "AES-CBC-128"),
      ],
    },
  ];
}

function short(): Comparison[] {
  const targets = [{ ours: "best", peer: "node:crypto", atLeast: 1.5 }];
  const text = bytes(64);
  const out = bytes(128);
  return [
    {
      name: "AES-128-GCM, 64 bytes",
      entrants: [
        ...sealing(() => gcm(aes, key128), 64),
        nobleGcm(64),
        nodeCrypto("aes-128-gcm", key128, 64),
      ],
      targets,
    },
    {
      name: "ChaCha20-Poly1305, 64 bytes",
      entrants: [...sealing(() => chachaPoly(key256), 64), ...chachaPeers(64)],
      targets,
    },
    {
      name: "AES-128-GCM, a new key for 64 bytes",
      entrants: [
        ...engines(() => () => {
          using aead = gcm(aes, key128);
          return aead.seal(nonce, text, aad, out);
        }),
        nodeCrypto("aes-128-gcm", key128, 64),
      ],
      targets: [{ ours: "best", peer: "node:crypto" }],
    },
  ];
}

export default function suite(): Comparison[] {
  return [...bulk(), ...short()];
}
