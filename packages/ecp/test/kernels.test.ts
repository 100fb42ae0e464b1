import { x25519 } from "@noble/curves/ed25519.js";
import { forceEngine } from "@tinsel/core";
import * as ecp from "@tinsel/ecp";
import { internalsOf } from "@tinsel/ecp/internal";
import { Func, KernelModule } from "@tinsel/wasm-gen";
import { seededRandom } from "@tinsel/workspace/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Field } from "../kernels/field/field.ts";
import { Workspace } from "../kernels/workspace.ts";
import { encode, noblePoints, scalar, weierstrassCurves } from "./reference.ts";

/** The workspace, where a kernel keeps all that may be secret. */
const WORKSPACE = 16384;

const kernelOf = async ({ name }) =>
  (await import(`../src/generated/${name.replace(/^x/, "curve")}.ts`)).kernel();

function finishTable(kernel) {
  while (!kernel.growTable());
}

beforeAll(() => forceEngine("wasm"));
afterAll(() => forceEngine(undefined));

describe.for(weierstrassCurves)("$name", (curve) => {
  const { n } = curve.parameters;
  const G = noblePoints(curve).BASE;

  test("the last window may meet the sum, or cancel it", () => {
    // Scalars just below the order are the ones whose last digit can equal all before it.
    let expected = G.negate();
    for (let less = 1n; less <= 32n; less++, expected = expected.subtract(G)) {
      expect(ecp.multiply(curve, scalar(curve, n - less), curve.generator)).toEqual(
        encode(expected),
      );
    }
  });

  test("the generator's table agrees with plain multiplication", async () => {
    finishTable(await kernelOf(curve));
    const random = seededRandom(curve.id);
    const top = 5n * BigInt(Math.floor((curve.secretBits - 1) / 5));
    // Where the rows below sum to the top row's digit, twice that digit's worth is the scalar.
    const meetings = Array.from({ length: 16 }, (_, i) => (BigInt(2 * i + 2) << top) % n);
    const secrets = [
      ...[1n, 16n, 17n, 32n, n - 1n, 1n << top, ...meetings].map((k) => scalar(curve, k)),
      ...Array.from({ length: 4 }, () => ecp.generateSecret(curve, { random })),
    ];
    for (const secret of secrets) {
      expect(ecp.multiply(curve, secret)).toEqual(ecp.multiply(curve, secret, curve.generator));
    }
  });
});

test("X25519's keys from the Edwards table are noble's", async () => {
  finishTable(await kernelOf(ecp.curve25519));
  const random = seededRandom(1);
  for (const secret of [new Uint8Array(32), new Uint8Array(32).fill(255), random(32), random(32)]) {
    expect(ecp.publicKeyOf(ecp.curve25519, secret)).toEqual(x25519.getPublicKey(secret));
  }
});

test.for(ecp.curves())("$name leaves nothing in its workspace", async (curve) => {
  const { heap } = await kernelOf(curve);
  const secret = ecp.generateSecret(curve);
  const actions = [
    () => ecp.multiply(curve, secret),
    () => ecp.multiply(curve, secret, curve.generator),
  ];
  if (curve.type === "weierstrass") actions.push(() => internalsOf(curve).scalars().invert(secret));
  for (const action of actions) {
    action();
    expect(heap.subarray(0, WORKSPACE).findIndex(Boolean)).toBe(-1);
  }
});

test("a formula that could overflow fails to generate", () => {
  const field = new Field(new Workspace(new KernelModule()), "field", ecp.secp256r1.parameters.p);
  const g = field.in(new Func([]));
  const [x, y] = field.register(2).parts;
  const sum = g.sum([1, x], [1, y]);
  expect(() => g.mul(sum, x)).not.toThrow();
  expect(() => g.square(sum)).toThrow("A column may overflow");
  expect(() => g.sum([8, x])).toThrow("may not fit 32 bits");
  expect(() => g.isZero(sum)).toThrow("Only a reduced element");
});
