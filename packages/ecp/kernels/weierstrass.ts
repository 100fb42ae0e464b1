// Jacobian coordinates: (X : Y : Z) is (X / Z^2, Y / Z^3), and infinity where Z is 0.
import { type Callable, i32, KernelModule } from "@tinsel/wasm-gen";
import type { CurveParameters } from "../src/parameters.ts";
import { SLOT_X, SLOT_Y } from "../src/wasm/slots.ts";
import { type Element, Field, type Formula, type Register } from "./field/field.ts";
import { exportScalars } from "./scalars.ts";
import { exportMultiplication, type Group } from "./windows.ts";
import { Workspace } from "./workspace.ts";

/** The tangent's numerator, `3*X^2 + a*Z^4`, as a factor and an element. */
function tangent(field: Field, g: Formula, a: bigint, x: Element, z: Element): [number, Element] {
  if (a === 0n) return [3, g.square(x)];
  const zz = g.square(z);
  if (a === -3n) return [3, g.mul(g.sum([1, x], [-1, zz]), g.sum([1, x], [1, zz]))];
  return [
    1,
    g.reduce([
      [3, g.square(x)],
      [1, g.mul(field.constant(a), g.square(zz))],
    ]),
  ];
}

function doubling(field: Field, a: bigint, { parts: [x, y, z] }: Register): Callable {
  return field.routine("double", [], (f) => {
    const g = field.in(f);
    const yy = g.square(y);
    const [k, slope] = tangent(field, g, a, x, z);
    g.mul(g.sum([2, y]), z, z);
    const xyy = g.mul(x, yy);
    const slopeSquared = g.square(slope);
    const yyyy = g.square(yy);
    const run = g.reduce([
      [12, xyy],
      [-k * k, slopeSquared],
    ]);
    g.reduce(
      [
        [k * k, slopeSquared],
        [-8, xyy],
      ],
      x,
    );
    g.reduce(
      [
        [k, g.mul(slope, run)],
        [-8, yyyy],
      ],
      y,
    );
  });
}

/** The chord rule. It gives X = Z = 0 for two equal points, and for no others but two infinities. */
function addition(field: Field, sum: Register, addend: Register, normal: boolean): Callable {
  const { workspace } = field;
  const result = field.register(3);
  const [[x1, y1, z1], [x2, y2, z2], [x3, y3, z3]] = [sum.parts, addend.parts, result.parts];
  return field.routine(normal ? "addNormal" : "add", [], (f) => {
    const g = field.in(f);
    const rescale = (x: Element, y: Element, z: Element): Element[] => {
      const zz = g.square(z);
      return [g.mul(x, zz), g.mul(g.mul(y, z), zz)];
    };
    const [u1, s1] = normal ? [x1, y1] : rescale(x1, y1, z2);
    const [u2, s2] = rescale(x2, y2, z1);
    const [run, rise] = [g.sum([1, u2], [-1, u1]), g.sum([1, s2], [-1, s1])];
    const [runSquared, riseSquared] = [g.square(run), g.square(rise)];
    g.mul(normal ? z1 : g.mul(z1, z2), run, z3);
    const [runCubed, v] = [g.mul(run, runSquared), g.mul(u1, runSquared)];
    g.reduce(
      [
        [1, riseSquared],
        [-1, runCubed],
        [-2, v],
      ],
      x3,
    );
    const offset = g.mul(s1, runCubed);
    g.reduce(
      [
        [1, g.mul(rise, g.sum([1, v], [-1, x3]))],
        [-1, offset],
      ],
      y3,
    );
    f.emit(
      workspace.copyIf(sum.size, g.isZero(z1), result.at, addend.at),
      workspace.copyIf(sum.size, i32.xor(g.isZero(z2), -1), sum.at, result.at),
    );
  });
}

function jacobianGroup(field: Field, { a, gx, gy, n }: CurveParameters): Group {
  const { workspace } = field;
  const [sum, addend, before, twice] = [3, 3, 3, 3].map((count) => field.register(count));
  const [x, y, z] = sum.parts;
  const copy = (to: Register, from: Register): string => workspace.copy(sum.size, to.at, from.at);
  const double = doubling(field, a, sum);
  const add = addition(field, sum, addend, false);
  return {
    scalarBits: n.toString(2).length,
    sum,
    addend,
    generator: field.constants(gx, gy, 1n),
    zero: field.constants(0n, 0n, 0n),
    zeroAddend: field.constants(0n, 0n, 0n),
    double,
    add,
    addNormal: addition(field, sum, addend, true),
    addAny: field.routine("addAny", [], (f) => {
      const g = field.in(f);
      f.emit(copy(before, sum), double(), copy(twice, sum), copy(sum, before), add());
      f.emit(workspace.copyIf(sum.size, i32.and(g.isZero(x), g.isZero(z)), sum.at, twice.at));
    }),
    toAddend: (address) => workspace.copy(sum.size, address, sum.at),
    negateAddendIf: field.routine("negateAddendIf", ["mask"], (f, _, mask) => {
      field.in(f).negateIf(mask, addend.parts[1]);
    }),
    normalise: field.routine("normalise", [], (f) => {
      const g = field.in(f);
      const inverse = g.invert(z);
      const squared = g.square(inverse);
      g.mul(x, squared, x);
      g.mul(g.mul(y, inverse), squared, y);
      g.mul(z, inverse, z);
    }),
  };
}

/** The kernel of a curve of prime order. `load` and `store` move its sum from and to the slots. */
export function weierstrassKernel(parameters: CurveParameters): KernelModule {
  const workspace = new Workspace(new KernelModule());
  exportScalars(workspace, parameters.n);
  const field = new Field(workspace, "field", parameters.p);
  const group = jacobianGroup(field, parameters);
  const [x, y, z] = group.sum.parts;
  exportMultiplication(workspace, group);
  workspace.module.func("load", { exported: true }, (f) => {
    const g = field.in(f);
    g.decode(SLOT_X, x);
    g.decode(SLOT_Y, y);
    g.reduce([[1, field.constant(1n)]], z);
  });
  workspace.module.func("store", { result: "i32", exported: true }, (f) => {
    const g = field.in(f);
    f.emit(group.normalise());
    g.encode(SLOT_X, x);
    g.encode(SLOT_Y, y);
    f.emit(i32.eqz(g.isZero(z)));
  });
  workspace.exportWipe("wipe");
  return workspace.module;
}
