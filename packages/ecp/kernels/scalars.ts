import { SLOT_SCALAR, SLOT_X, SLOT_Y } from "../src/wasm/slots.ts";
import { Field } from "./field/field.ts";
import type { Workspace } from "./workspace.ts";

/** Exports arithmetic modulo the order. Results go to the slot X. Call it first, so that its wipe is short. */
export function exportScalars(workspace: Workspace, order: bigint): void {
  const field = new Field(workspace, "order", order);
  workspace.module.func("scalarMultiplyAdd", { exported: true }, (f) => {
    const formula = field.in(f);
    const [a, b, c] = [SLOT_X, SLOT_Y, SLOT_SCALAR].map((slot) => formula.decode(slot));
    formula.encode(SLOT_X, formula.sum([1, formula.mul(a, b)], [1, c]));
  });
  workspace.module.func("scalarInvert", { exported: true }, (f) => {
    const formula = field.in(f);
    formula.encode(SLOT_X, formula.invert(formula.decode(SLOT_X)));
  });
  workspace.exportWipe("wipeScalars");
}
