import { readDer } from "@tinsel/asn1";
import { bytesToBigint } from "@tinsel/bignum";
import * as ecp from "@tinsel/ecp";
import { needProgram, run, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { weierstrassCurves } from "./reference.ts";

test.for(weierstrassCurves)("$name has OpenSSL's parameters and OID", (curve, context) => {
  const openssl = needProgram(context, "openssl");
  const ecparam = (...flags) =>
    run(openssl, ["ecparam", "-name", curve.name, "-outform", "DER", ...flags]);
  expect(readDer(ecparam(), (der) => der.oid())).toBe(curve.oid);
  const theirs = readDer(ecparam("-param_enc", "explicit", "-no_seed"), (der) =>
    der.sequence(() => [
      der.integer(),
      der.sequence(() => [der.oid(), bytesToBigint(der.unsigned())][1]),
      der.sequence(() => [der.octetString(), der.octetString()].map(bytesToBigint)),
      new Uint8Array(der.octetString()),
      bytesToBigint(der.unsigned()),
      der.integer(),
    ]),
  );
  const { p, a, b, n } = curve.parameters;
  expect([1, p, [a, b], curve.generator, n, 1]).toEqual(theirs);
});

test("curves are found by name, alias, id, TLS id and OID", () => {
  expect(ecp.curves()).toHaveLength(13);
  for (const name of ["secp256r1", "P-256", "p-256", "prime256v1"]) {
    expect(ecp.curveByName(name)).toBe(ecp.secp256r1);
  }
  expect(ecp.curveByName("X25519")).toBe(ecp.curve25519);
  expect(ecp.curveById(13)).toBe(ecp.curve448);
  expect(ecp.curveByTlsId(26)).toBe(ecp.brainpoolP256r1);
  expect(ecp.curveByOid("1.3.132.0.10")).toBe(ecp.secp256k1);
  expect([ecp.curveByName("P-257"), ecp.curveById(0), ecp.curveByTlsId(256)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a curve cannot be changed, and a name or a copy is no curve", () => {
  ecp.secp256r1.generator.fill(0);
  expect(ecp.secp256r1.generator[0]).toBe(4);
  expect(() => Object.assign(ecp.secp256r1.parameters, { b: 1n })).toThrow(TypeError);
  for (const wrong of ["secp256r1", undefined, { ...ecp.secp256r1 }]) {
    expect(thrownBy(() => ecp.generateSecret(wrong)).message).toMatch(/Expected a curve/);
  }
});
