import { generateKeyPairSync } from "node:crypto";
import { derAlgorithm, derInteger, derOctetString, derSequence, readDer } from "@tinsel/asn1";
import { toHex, toUtf8 } from "@tinsel/core";
import { pbeDecrypt, pbeEncrypt, pbes2Algorithm } from "@tinsel/kdf";
import { sha1, sha512 } from "@tinsel/md";
import { needProgram, run, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";

const PASSWORD = "pässword 世";
const key = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "der" });

const pkcs8 = (context, flags, input) =>
  run(
    needProgram(context, "openssl"),
    ["pkcs8", "-inform", "DER", "-outform", "DER", ...flags],
    input,
  );

test.for([
  "-v2 aes-128-cbc -v2prf hmacWithSHA1",
  "-v2 aes-192-cbc -v2prf hmacWithSHA384",
  "-v2 aes-256-cbc",
  "-v2 des3 -v2prf hmacWithSHA512",
  "-v1 PBE-SHA1-3DES",
  "-v1 PBE-SHA1-2DES",
])("opens and reproduces what openssl pkcs8 %s writes", (flags, context) => {
  const file = pkcs8(
    context,
    ["-topk8", "-iter", "9", "-passout", `pass:${PASSWORD}`, ...flags.split(" ")],
    key,
  );
  const [algorithm, data] = readDer(file, (der) =>
    der.sequence(() => [der.algorithm(), der.octetString()]),
  );
  expect(toHex(pbeDecrypt(algorithm, PASSWORD, data))).toBe(toHex(key));
  expect(toHex(pbeEncrypt(algorithm, toUtf8(PASSWORD), key))).toBe(toHex(data));
});

test.for([{}, { hash: sha1, keyLength: 16 }, { hash: sha512, keyLength: 24 }])(
  "OpenSSL opens what is written with options %#",
  (options, context) => {
    const algorithm = pbes2Algorithm({ ...options, iterations: 9 });
    const file = derSequence(algorithm.der, derOctetString(pbeEncrypt(algorithm, PASSWORD, key)));
    expect(toHex(pkcs8(context, ["-topk8", "-nocrypt", "-passin", `pass:${PASSWORD}`], file))).toBe(
      toHex(key),
    );
  },
);

test("a wrong password and a cut file each say so", () => {
  const algorithm = pbes2Algorithm({ iterations: 2, random: seededRandom(1) });
  const data = pbeEncrypt(algorithm, "right", new Uint8Array(40));
  const error = thrownBy(() => pbeDecrypt(algorithm, "wrong", data));
  expect([error.code, error.message]).toEqual([
    "MBEDTLS_ERR_PKCS5_PASSWORD_MISMATCH",
    "The password is wrong, or the data is damaged.",
  ]);
  expect(thrownBy(() => pbeDecrypt(algorithm, "right", data.subarray(1))).message).toMatch(
    /cut short/,
  );
});

test.each([0, 10_000_001, 0x7fffffff])(
  "%i iterations are refused before any work",
  (iterations) => {
    const parameters = derSequence(derOctetString(new Uint8Array(8)), derInteger(iterations));
    const algorithm = readDer(derAlgorithm("1.2.840.113549.1.12.1.3", parameters), (der) =>
      der.algorithm(),
    );
    expect(thrownBy(() => pbeDecrypt(algorithm, "p", new Uint8Array(8))).message).toMatch(
      /from 1 to 10000000/,
    );
  },
);

test("the caller may lower the limit on iterations", () => {
  const call = () =>
    pbeEncrypt(pbes2Algorithm({ iterations: 11 }), "p", key, { maxIterations: 10 });
  expect(thrownBy(call).code).toBe("MBEDTLS_ERR_PKCS5_BAD_INPUT_DATA");
});

test("an unknown scheme is named", () => {
  const error = thrownBy(() => pbeDecrypt({ oid: "1.2.840.113549.1.5.3" }, "p", key));
  expect(error.code).toBe("MBEDTLS_ERR_PKCS5_FEATURE_UNAVAILABLE");
  expect(error.message).toContain("1.2.840.113549.1.5.3");
});
