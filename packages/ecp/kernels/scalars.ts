import { SLOT_SCALAR, SLOT_X, SLOT_Y } from "../src/wasm/slots.ts";
import { Field } from "./field/field.ts";
import type { Workspace } from "./workspace.ts";

/** Exports arithmetic modulo the order. Results go to the slot X. Call it first, so that its wipe is short. */
export function exportScalars(workspace: Workspace, order: bigint): void {
  const field = new Field(workspace, "order", order);
  workspace.module.func("scalarMultiplyAdd", { exported: true }, (f) => {
    const formula = field.in(f);
    // With one factor in Montgomery form and one not, the product comes out plain.
    const a = formula.decode(SLOT_X);
    const product = formula.mul(a, formula.reduce([[1, formula.unpack(SLOT_Y)]]));
    formula.pack(
      SLOT_X,
      formula.reduce([
        [1, product],
        [1, formula.unpack(SLOT_SCALAR)],
      ]),
    );
  });
  workspace.module.func("scalarInvert", { exported: true }, (f) => {
    const formula = field.in(f);
    formula.encode(SLOT_X, formula.invert(formula.decode(SLOT_X)));
  });
  workspace.exportWipe("wipeScalars");
}
