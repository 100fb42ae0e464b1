// Points by libcrypto's EC_POINT functions. They are below the provider layer, so that a call costs no
// look-up of an algorithm and no import of a key.
import type { CurveDescription, CurveEngine } from "@tinsel/core";
import { check, checkPointer, cString, decline, holding, size, toAddress } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import type { Pointer } from "../symbols.ts";

const BN_FLG_CONSTTIME = 4;
const POINT_CONVERSION_UNCOMPRESSED = 4;

const symbols = /* @__PURE__ */ lazySymbols({
  OBJ_txt2nid: [["buffer"], "int"],
  EC_GROUP_new_by_curve_name: [["int"], "pointer"],
  EC_GROUP_get0_generator: [["pointer"], "pointer"],
  EC_POINT_new: [["pointer"], "pointer"],
  EC_POINT_copy: [["pointer", "pointer"], "int"],
  EC_POINT_oct2point: [["pointer", "pointer", "buffer", "size", "pointer"], "int"],
  EC_POINT_point2oct: [["pointer", "pointer", "int", "buffer", "size", "pointer"], "size"],
  EC_POINT_add: [["pointer", "pointer", "pointer", "pointer", "pointer"], "int"],
  EC_POINT_mul: [["pointer", "pointer", "pointer", "pointer", "pointer", "pointer"], "int"],
  BN_CTX_new: [[], "pointer"],
  BN_new: [[], "pointer"],
  BN_set_flags: [["pointer", "int"], "void"],
  BN_bin2bn: [["buffer", "int", "pointer"], "pointer"],
  BN_clear: [["pointer"], "void"],
});

/** Apart from the rest, since a library may be built without these deprecated functions. */
const methods = /* @__PURE__ */ lazySymbols({
  EC_GROUP_method_of: [["pointer"], "pointer"],
  EC_GFp_mont_method: [[], "pointer"],
  EC_GFp_nist_method: [[], "pointer"],
});

/** A curve in libcrypto. */
export interface LibraryCurve extends CurveEngine {
  /** Has libcrypto only its general code for this curve? That is slower than our kernel. */
  readonly general?: boolean;
}

function isGeneral(group: Pointer): boolean {
  const c = methods();
  if (!c) return false;
  const [method, ...general] = [
    c.EC_GROUP_method_of(group),
    c.EC_GFp_mont_method(),
    c.EC_GFp_nist_method(),
  ].map((pointer) => pointer && toAddress(pointer));
  return general.includes(method);
}

/** A curve's arithmetic, unless libcrypto lacks it. Its few objects are never freed: make just one. */
export function weierstrassEngine(curve: CurveDescription): LibraryCurve | undefined {
  const c = symbols();
  const group = c?.EC_GROUP_new_by_curve_name(c.OBJ_txt2nid(cString(curve.oid)));
  if (!c || !group) return decline();
  const context = checkPointer(c.BN_CTX_new(), "BN_CTX_new");
  const generator = checkPointer(c.EC_GROUP_get0_generator(group), "EC_GROUP_get0_generator");
  const [first, second] = [0, 1].map(() => checkPointer(c.BN_new(), "BN_new"));
  const [input, sum, other] = [0, 1, 2].map(() =>
    checkPointer(c.EC_POINT_new(group), "EC_POINT_new"),
  );
  for (const number of [first, second]) c.BN_set_flags(number, BN_FLG_CONSTTIME);
  const pointSize = 1 + 2 * curve.size;
  const buffer = new Uint8Array(pointSize);

  const toNumber = (bytes: Uint8Array, number: Pointer): Pointer => {
    buffer.set(holding(bytes, curve.secretSize));
    return checkPointer(c.BN_bin2bn(buffer, curve.secretSize, number), "BN_bin2bn");
  };
  const toPoint = (bytes: Uint8Array): Pointer => {
    buffer.set(holding(bytes, pointSize));
    check(
      c.EC_POINT_oct2point(group, input, buffer, size(pointSize), context),
      "EC_POINT_oct2point",
    );
    return input;
  };
  /** With just one of its two terms, EC_POINT_mul takes constant time. */
  const multiply = (
    out: Pointer,
    base?: Uint8Array,
    scalar?: Uint8Array,
    point?: Uint8Array,
  ): void => {
    const m = base ? toNumber(base, first) : null;
    const n = scalar ? toNumber(scalar, second) : null;
    check(c.EC_POINT_mul(group, out, m, point ? toPoint(point) : null, n, context), "EC_POINT_mul");
  };
  const result = (): Uint8Array | undefined => {
    const format = POINT_CONVERSION_UNCOMPRESSED;
    const length = Number(
      c.EC_POINT_point2oct(group, sum, format, buffer, size(pointSize), context),
    );
    check(length, "EC_POINT_point2oct");
    return length === pointSize ? buffer.slice() : undefined;
  };
  const wipeAll = (): void => {
    buffer.fill(0);
    c.BN_clear(first);
    c.BN_clear(second);
    check(c.EC_POINT_copy(sum, generator) & c.EC_POINT_copy(other, generator), "EC_POINT_copy");
  };

  return {
    engine: "ffi",
    general: isGeneral(group),
    multiply(scalar, point) {
      try {
        if (point) multiply(sum, undefined, scalar, point);
        else multiply(sum, scalar);
        return result();
      } finally {
        wipeAll();
      }
    },
    multiplyAdd(m, p, n, q) {
      try {
        multiply(sum, p ? undefined : m, n, q);
        if (p) {
          multiply(other, undefined, m, p);
          check(c.EC_POINT_add(group, sum, sum, other, context), "EC_POINT_add");
        }
        return result();
      } finally {
        wipeAll();
      }
    },
  };
}
