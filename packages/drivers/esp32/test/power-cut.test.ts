import { openNvs } from "@tinsel/driver-esp32";
import { createFlashModel } from "@tinsel/driver-esp32/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { counting, dump, shown } from "./support.ts";

const blob = (length, from) => ({ type: "blob", value: counting(length, from) });
const text = (length) => ({ type: "string", value: "s".repeat(length) });

/** A step is a key and its new value, or no value to remove it. */
const apply = (nvs, [key, value]) => (value ? nvs.set("n", key, value) : nvs.remove("n", key));

function after(contents, [key, value]) {
  const { [`n/${key}`]: _, ...others } = contents;
  return value ? { ...others, [`n/${key}`]: shown(value) } : others;
}

/** Takes a step, and says whether the power lasted. */
function survives(action) {
  try {
    action();
    return true;
  } catch (error) {
    if (error.code !== "TINSEL_ERR_POWER_CUT") throw error;
    return false;
  }
}

const SCRIPT = [
  ["a", { type: "u32", value: 1 }],
  ["s", text(100)],
  ["b", blob(300, 1)],
  ["f", text(3000)],
  ["a", { type: "u32", value: 2 }],
  ["b", blob(1500, 2)],
  ["f"],
  ["s", blob(40, 3)],
  ["b", blob(4100, 4)],
  ["b", text(70)],
  ["f", text(3500)],
  ["s"],
];

test.for([
  ["before each write", 0],
  ["in the middle of each write", 0.3],
  ["when each write has done its end alone", -0.8],
  ["in each write to an encrypted partition", 0.5, counting(64)],
])("loses nothing committed when the power fails %s", ([, fraction, keys]) => {
  let image = createFlashModel(0x3000).image;
  let contents = {};
  let [cuts, erasures] = [0, 0];
  for (const step of SCRIPT) {
    const next = after(contents, step);
    for (let cut = 0; ; cut++) {
      const flash = createFlashModel(image);
      flash.cutPowerAfter(cut, fraction);
      if (survives(() => apply(openNvs(flash, { keys }), step))) {
        erasures += flash.image.some((byte, i) => byte & ~image[i]);
        image = flash.image;
        break;
      }
      cuts++;
      flash.restorePower();
      const nvs = openNvs(flash, { keys });
      const found = dump(nvs);
      expect([contents, next]).toContainEqual(found);
      // What the first boot saw must be what stays, once a change has repaired the flash.
      nvs.addNamespace("n");
      expect(dump(openNvs(flash, { keys }))).toEqual(found);
    }
    contents = next;
  }
  expect(dump(openNvs(createFlashModel(image), { keys }))).toEqual(contents);
  expect(cuts).toBeGreaterThan(100);
  expect(erasures).toBeGreaterThan(1);
});

test("loses nothing when the power fails again and again, also during recovery", () => {
  const value = fc.oneof(
    fc.constant(undefined),
    fc.nat(255).map((value) => ({ type: "u8", value })),
    fc.nat(1500).map(text),
    fc.tuple(fc.nat(4500), fc.nat(255)).map(([length, from]) => blob(length, from)),
  );
  const fraction = fc.constantFrom(0, 0.005, 0.1, 0.5, 0.99, 1, -0.1, -0.5, -0.99);
  const step = fc.tuple(
    fc.constantFrom("a", "b", "c", "d"),
    value,
    fc.nat(40),
    fraction,
    fc.boolean(),
  );
  const steps = fc.array(step, { minLength: 30, maxLength: 50 });
  const property = fc.property(steps, (list) => {
    const flash = createFlashModel(0x4000);
    let nvs = openNvs(flash);
    let contents = {};
    for (const [key, value, cut, fraction, reboot] of list) {
      const next = after(contents, [key, value]);
      let allowed = [next];
      flash.cutPowerAfter(cut, fraction);
      try {
        if (!survives(() => apply(nvs, [key, value]))) allowed = [contents, next];
      } catch (error) {
        expect(error.code).toBe("TINSEL_ERR_NVS_FULL");
        allowed = [contents];
      }
      flash.restorePower();
      if (reboot) nvs = openNvs(flash);
      contents = dump(nvs);
      expect(allowed).toContainEqual(contents);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.TINSEL_NVS_RUNS ?? 15) });
});
