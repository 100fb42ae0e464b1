import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  DerReader,
  derAlgorithm,
  derBitString,
  derInteger,
  derSequence,
  readPem,
} from "@tinsel/asn1";
import { bigintToBytes, bytesToBigint, resize } from "@tinsel/bignum";
import * as dhm from "@tinsel/dhm";
import {
  needProgram,
  onEveryEngine,
  run,
  scratchFolder,
  thrownBy,
} from "@tinsel/workspace/testing";
import { expect, test } from "vitest";

const BAD_INPUT = "MBEDTLS_ERR_DHM_BAD_INPUT_DATA";

test("every standard group is OpenSSL's, and is written as OpenSSL writes it", (context) => {
  const openssl = needProgram(context, "openssl");
  for (const name of ["ffdhe", "modp_"].flatMap((family) =>
    [2048, 3072, 4096, 6144, 8192].map((bits) => family + bits),
  )) {
    const pem = run(openssl, [
      "genpkey",
      "-genparam",
      "-algorithm",
      "DH",
      "-pkeyopt",
      `group:${name}`,
    ]);
    const group = Object.values(dhm).find((value) => value.name === name.replace("_", ""));
    expect(dhm.parseParameters(pem)).toEqual({ p: group.p, g: group.g });
    expect(dhm.writeParameters(group)).toBe(pem.toString());
  }
});

onEveryEngine((engine) => {
  test("a secret is shared with OpenSSL", (context) => {
    const openssl = needProgram(context, "openssl");
    const folder = scratchFolder(context);
    const [theirs, ours] = ["theirs.pem", "ours.der"].map((name) => join(folder, name));
    run(openssl, ["genpkey", "-algorithm", "DH", "-pkeyopt", "group:ffdhe2048", "-out", theirs]);
    const [algorithm, theirKey] = new DerReader(
      run(openssl, ["pkey", "-in", theirs, "-pubout", "-outform", "DER"]),
    ).sequence((der) => [der.element().der, new DerReader(der.bitStringBytes()).unsigned()]);
    const pair = dhm.generateKeyPair(dhm.ffdhe2048);
    writeFileSync(ours, derSequence(algorithm, derBitString(derInteger(pair.publicKey))));
    const shared = run(openssl, [
      "pkeyutl",
      "-derive",
      "-inkey",
      theirs,
      "-peerkey",
      ours,
      "-peerform",
      "DER",
    ]);
    expect(pair.engine).toBe(engine);
    expect(pair.agree(theirKey)).toEqual(resize(shared, 256));
  });

  test("keys and secrets are padded to the length of the prime", () => {
    const pair = dhm.keyPairFrom(dhm.modp2048, Uint8Array.of(10));
    expect(pair.publicKey).toEqual(bigintToBytes(1024n, 256));
    expect(pair.agree(bigintToBytes(3n, 300))).toEqual(bigintToBytes(59049n, 256));
  });

  test("a peer's key at or beyond the ends of the range is refused", () => {
    const p = bytesToBigint(dhm.ffdhe2048.p);
    const pair = dhm.generateKeyPair(dhm.ffdhe2048);
    for (const key of [0n, 1n, p - 1n, p, p + 2n, (1n << 2048n) + 5n]) {
      expect(thrownBy(() => pair.agree(bigintToBytes(key))).code).toBe(BAD_INPUT);
    }
    pair[Symbol.dispose]();
    expect(thrownBy(() => pair.agree(Uint8Array.of(5))).code).toBe("TINSEL_ERR_DISPOSED");
  });

  test("the self-test passes", () => expect(dhm.selfTest).not.toThrow());
});

test("a shared secret of 1 is refused", () => {
  // 2 has order 11 modulo 23.
  const pair = dhm.keyPairFrom({ p: Uint8Array.of(23), g: Uint8Array.of(5) }, Uint8Array.of(11));
  expect(thrownBy(() => pair.agree(Uint8Array.of(2))).message).toMatch(/small subgroup/);
});

test.each([
  [24n, 5n],
  [3n, 2n],
  [23n, 1n],
  [23n, 22n],
  [23n, 23n],
  [(1n << 8192n) + 1n, 2n],
])("a bad group is refused (%#)", (p, g) => {
  expect(
    thrownBy(() => dhm.generateKeyPair({ p: bigintToBytes(p), g: bigintToBytes(g) })).code,
  ).toBe(BAD_INPUT);
});

test("a parameter file reads however it was saved, and a damaged one says so", () => {
  const pem = dhm.writeParameters(dhm.ffdhe2048);
  const der = readPem(pem)[0].decode();
  for (const file of [
    der,
    Buffer.from(`\ufeffA group\n${pem}`.replace(/\n/g, "\r\n"), "utf16le"),
  ]) {
    expect(dhm.parseParameters(file).p).toEqual(dhm.ffdhe2048.p);
  }
  for (const file of [
    der.subarray(0, -1),
    derAlgorithm("1.2.3"),
    pem.replace(/DH P/g, "EC P"),
    "",
  ]) {
    expect(thrownBy(() => dhm.parseParameters(file)).code).toBe("MBEDTLS_ERR_DHM_INVALID_FORMAT");
  }
});
