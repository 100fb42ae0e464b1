import { createPrivateKey, createPublicKey } from "node:crypto";
import {
  derAlgorithm,
  derBitString,
  derElement,
  derInteger,
  derNull,
  derOctetString,
  derOid,
  derSequence,
  writePem,
} from "@tinsel/asn1";
import { concat, fromHex, TinselError } from "@tinsel/core";
import * as pk from "@tinsel/pk";
import { seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { opensslFor, text } from "./openssl.ts";

const random = seededRandom(7);
const ec = pk.generateKey({ random });
const rsa = pk.generateKey({ type: "rsa", bits: 1024, random });
const ed = pk.generateKey({ type: "ed25519", random });
const pem = pk.writePrivateKey(ec);
const der = (key, options) => pk.writePrivateKey(key, { format: "der", ...options });
const expectKey = (file, key, options) =>
  expect(der(pk.parsePrivateKey(file, options))).toEqual(der(key));
const refusal = (file, options) => thrownBy(() => pk.parsePrivateKey(file, options));

test("the traditional forms are OpenSSL's", (context) => {
  const openssl = opensslFor(context);
  for (const key of [ec, rsa]) {
    const theirs = text(openssl("pkey -traditional -in @", pk.writePrivateKey(key)));
    expect(pk.writePrivateKey(key, { traditional: true })).toBe(theirs);
    expectKey(theirs, key);
    expectKey(der(key, { traditional: true }), key);
  }
  const pkcs1 = text(openssl("rsa -RSAPublicKey_out -in @", pk.writePrivateKey(rsa)));
  expect(pk.writePublicKey(rsa.publicKey, { traditional: true })).toBe(pkcs1);
  expect(pk.samePublicKey(pk.parsePublicKey(pkcs1), rsa.publicKey)).toBe(true);
});

test("explicit parameters and compressed points read, and an altered curve does not", (context) => {
  const openssl = opensslFor(context);
  for (const flags of [
    "-param_enc explicit",
    "-conv_form compressed",
    "-param_enc explicit -conv_form compressed",
  ]) {
    expectKey(openssl(`ec -in @ ${flags}`, pem), ec);
    expect(pk.parsePublicKey(openssl(`ec -in @ -pubout ${flags}`, pem)).point).toEqual(
      ec.publicKey.point,
    );
  }
  const explicit = Buffer.from(openssl("ec -in @ -pubout -outform DER -param_enc explicit", pem));
  // A generator of the sender's choosing would make any public key theirs.
  explicit.set(ec.publicKey.point, explicit.indexOf(ec.publicKey.curve.generator));
  expect(thrownBy(() => pk.parsePublicKey(explicit)).code).toBe(
    "MBEDTLS_ERR_PK_UNKNOWN_NAMED_CURVE",
  );
});

test.for([
  "pkcs8 -topk8 -v2 aes-256-cbc",
  "pkcs8 -topk8 -v2 des3 -v2prf hmacWithSHA1 -outform DER",
  "pkcs8 -topk8 -v1 PBE-SHA1-3DES",
  "ec -aes128",
  "ec -aes256",
  "ec -des3",
])("a key from `openssl %s` opens with its password alone", (command, context) => {
  const file = opensslFor(context)(`${command} -in @ -passout pass:pässword`, pem);
  expectKey(file, ec, { password: "pässword" });
  expect(refusal(file).message).toBe("The key is encrypted, and needs a password.");
  expect(refusal(file, { password: "" }).message).toBe(
    "The key is encrypted, and needs a password.",
  );
  expect(refusal(file, { password: "password" }).code).toBe("MBEDTLS_ERR_PK_PASSWORD_MISMATCH");
});

test("OpenSSL opens an encrypted key, and no wrong password gives another error", (context) => {
  const file = pk.writePrivateKey(ec, { password: "secret", iterations: 2, random });
  expect(text(opensslFor(context)("pkey -in @ -passin pass:secret", file))).toBe(pem);
  // Among this many, some give good padding.
  const codes = Array.from({ length: 700 }, (_, i) => refusal(file, { password: `${i}` }).code);
  expect([...new Set(codes)]).toEqual(["MBEDTLS_ERR_PK_PASSWORD_MISMATCH"]);
});

test.each([{ format: "jwk" }, { traditional: true }, { password: "" }, { format: "p12" }])(
  "a key is not left in the clear when asked for with a password and %o",
  (options) => {
    expect(thrownBy(() => pk.writePrivateKey(ec, { password: "secret", ...options })).code).toBe(
      "MBEDTLS_ERR_PK_BAD_INPUT_DATA",
    );
  },
);

test("JWKs are those of node:crypto", () => {
  for (const key of [ec, rsa, ed, pk.generateKey({ curve: "P-384" })]) {
    const theirs = createPrivateKey(pk.writePrivateKey(key)).export({ format: "jwk" });
    const theirPublic = createPublicKey(pk.writePublicKey(key.publicKey)).export({ format: "jwk" });
    expect(JSON.parse(pk.writePrivateKey(key, { format: "jwk" }))).toEqual({ ...theirs });
    expect(JSON.parse(pk.writePublicKey(key.publicKey, { format: "jwk" }))).toEqual({
      ...theirPublic,
    });
    expectKey(JSON.stringify({ keys: [{ kid: "a", ...theirs }] }), key);
    expect(pk.samePublicKey(pk.parsePublicKey(JSON.stringify(theirPublic)), key.publicKey)).toBe(
      true,
    );
  }
});

test("JWKs read without RSA's primes, and for X25519", () => {
  const { kty, n, e, d } = JSON.parse(pk.writePrivateKey(rsa, { format: "jwk" }));
  expect(pk.parsePrivateKey(JSON.stringify({ kty, n, e, d })).publicKey.n).toEqual(rsa.publicKey.n);
  // RFC 7748, 6.1.
  const [secret, point] = [
    "77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a",
    "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a",
  ].map((hex) => Buffer.from(hex, "hex").toString("base64url"));
  const key = pk.parsePrivateKey(
    JSON.stringify({ kty: "OKP", crv: "X25519", d: secret, x: point }),
  );
  expect(pk.writePublicKey(key.publicKey, { format: "jwk" })).toBe(
    `{"kty":"OKP","crv":"X25519","x":"${point}"}`,
  );
});

test("PKCS#8 reads with attributes and a public key, which must be the right one", () => {
  const second = (point) =>
    derSequence(
      derInteger(1),
      derAlgorithm("1.3.101.112"),
      derOctetString(derOctetString(ed.exportSecret())),
      derElement(0xa0, [derSequence(derOid("2.5.29.15"))]),
      derElement(0x81, [[0], point]),
    );
  expectKey(second(ed.publicKey.point), ed);
  expect(refusal(second(new Uint8Array(32))).message).toMatch(/does not belong/);
  const other = pk.generateKey({ random }).publicKey.point;
  expect(refusal(concat(der(ec).subarray(0, -65), other)).message).toMatch(/does not belong/);
});

const jwk = pk.writePrivateKey(ec, { format: "jwk" });
const utf16 = (string) => Buffer.from(string, "utf16le");

test.each([
  ["a BOM", Buffer.from(`\ufeff${pem}`)],
  ["UTF-16", utf16(`\ufeff${pem}`)],
  ["big-endian UTF-16 without a mark", utf16(pem).swap16()],
  ["CRLF", pem.replace(/\n/g, "\r\n")],
  ["text around it", `Bag Attributes\n  localKeyID: 01\n${pem}\nRegards`],
  [
    "EC PARAMETERS first",
    writePem("EC PARAMETERS", derOid("1.2.840.10045.3.1.7")) +
      pk.writePrivateKey(ec, { traditional: true }),
  ],
  [
    "a certificate and a public key first",
    writePem("CERTIFICATE", derNull()) + pk.writePublicKey(rsa.publicKey) + pem,
  ],
  ["a literal \\n", pem.replace(/\n/g, "\\n")],
  ["JSON around it", JSON.stringify({ private_key: pem })],
  ["the wrong label", writePem("RSA PRIVATE KEY", der(ec))],
  ["no armour", Buffer.from(der(ec)).toString("base64")],
  ["an unaligned view", concat([0], der(ec)).subarray(1)],
  ["text around a JWK", `// The device's key\n${jwk}\nRegards`],
  ["a JWK in UTF-16", utf16(`\ufeff${jwk}\r\n`)],
])("a file with %s reads like a clean one", (_, file) => expectKey(file, ec));

test("parsing leaves the caller's bytes alone, and keeps none of them", () => {
  const file = Buffer.from(der(ec));
  const key = pk.parsePrivateKey(file);
  expect(new Uint8Array(file)).toEqual(der(ec));
  file.fill(0);
  expect(der(key)).toEqual(der(ec));
});

test("a certificate, or the wrong half, is called just that", (context) => {
  const openssl = opensslFor(context);
  for (const form of ["PEM", "DER"]) {
    const certificate = openssl(`req -x509 -subj /CN=a -key @ -outform ${form}`, pem);
    expect(refusal(certificate).message).toBe("This is a certificate, not a private key.");
    expect(thrownBy(() => pk.parsePublicKey(certificate)).message).toBe(
      "This is a certificate, not a public key.",
    );
  }
  for (const format of ["pem", "der", "jwk"]) {
    expect(refusal(pk.writePublicKey(ec.publicKey, { format })).message).toBe(
      "This is a public key, not a private key.",
    );
    expect(thrownBy(() => pk.parsePublicKey(pk.writePrivateKey(ec, { format }))).message).toBe(
      "This is a private key, not a public key.",
    );
  }
  expect(refusal("./server.key").message).toMatch(/not its name/);
  expect(refusal(writePem("OPENSSH PRIVATE KEY", derNull())).message).toMatch(/OpenSSH/);
});

test("oversized keys, nesting and iteration counts are refused at their limits", () => {
  const ones = (length) => derInteger(new Uint8Array(length).fill(255));
  const spki = (n, e) =>
    derSequence(derAlgorithm("1.2.840.113549.1.1.1", derNull()), derBitString(derSequence(n, e)));
  expect(pk.parsePublicKey(spki(ones(1024), ones(8))).bits).toBe(8192);
  expect(thrownBy(() => pk.parsePublicKey(spki(ones(1025), ones(3)))).message).toMatch(
    /8200 bits.*8192/,
  );
  expect(thrownBy(() => pk.parsePublicKey(spki(ones(1024), ones(9)))).message).toMatch(
    /limit of 64 bits/,
  );
  expect(
    refusal(derSequence(derInteger(0), ones(128), ones(3), ...Array(6).fill(ones(9000)))).message,
  ).toMatch(/limit of 8192/);
  expect(refusal(derSequence(ones(70_000))).message).toMatch(/limit of 64 KiB/);
  expect(refusal(pem + " ".repeat(1 << 20)).message).toMatch(/limit of 1 MiB/);
  const nested = Array.from({ length: 3000 }).reduce((inner) => derSequence(inner), derNull());
  expect(refusal(nested).code).toBe("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT");
  expect(refusal(`{"kty":${"[".repeat(200_000)}`).message).toMatch(/not valid JSON/);
  const encrypted = Buffer.from(der(ec, { password: "a", iterations: 3, random }));
  expect(refusal(encrypted, { password: "a", maxIterations: 2 }).message).toMatch(
    /iteration count/,
  );
  const pkcs12 = derAlgorithm(
    "1.2.840.113549.1.12.1.3",
    derSequence(derOctetString(fromHex("0102030405060708")), derInteger(2 ** 31 - 1)),
  );
  expect(
    refusal(derSequence(pkcs12, derOctetString(new Uint8Array(64))), { password: "a" }).message,
  ).toMatch(/iteration count/);
});

test("trailing bytes are refused", () => {
  for (const key of [ec, rsa, ed]) {
    for (const traditional of [false, true]) {
      expect(refusal(concat(der(key, { traditional }), [0])).message).toMatch(/after/);
      const file = concat(pk.writePublicKey(key.publicKey, { format: "der", traditional }), [0]);
      expect(thrownBy(() => pk.parsePublicKey(file)).message).toMatch(/after/);
    }
  }
});

test("a damaged file gives the same key or a TinselError", () => {
  const files = [ec, rsa].flatMap((key) =>
    [
      der(key),
      der(key, { traditional: true }),
      Buffer.from(pk.writePrivateKey(key, { format: "jwk" })),
    ].map((file) => [key, file]),
  );
  const property = fc.property(
    fc.constantFrom(...files),
    fc.nat(),
    fc.nat(255),
    ([key, file], at, byte) => {
      const damaged = new Uint8Array(file);
      damaged[at % (at & 1 ? 40 : file.length)] = byte;
      try {
        return pk.samePublicKey(pk.parsePrivateKey(damaged).publicKey, key.publicKey);
      } catch (error) {
        return error instanceof TinselError;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("an error about a damaged JWK does not quote it", () => {
  expect(refusal(jwk.slice(0, -2)).message).toBe("The JWK is not valid JSON.");
});
