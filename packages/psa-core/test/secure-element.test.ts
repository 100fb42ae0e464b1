import { fail, fromHex } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { memoryStorage } from "@tinsel/psa-storage";
import { afterEach, expect, test } from "vitest";
import { HMAC, lifetimeAt, MAC_KEY, MESSAGE, nodeHmac, rejection, statusOf } from "./support.ts";

afterEach(psa.cryptoFree);

const IN_ELEMENT = { ...MAC_KEY, lifetime: lifetimeAt(1, 1) };
const SECRET = new Uint8Array(16).fill(9);
const DRIVER_DATA = 0xfffffe01n;

/** A chip with four slots, whose driver notes the used ones in its data. `step` precedes each change. */
function element(chip, step = () => undefined) {
  return {
    name: "chip",
    location: 1,
    secureElement: {
      persistentDataSize: 4,
      allocate(_, used) {
        const slot = used.indexOf(0);
        if (slot < 0) fail("PSA_ERROR_INSUFFICIENT_STORAGE", "The chip is full.");
        used[slot] = 1;
        return slot;
      },
      validate({ slotNumber }, used) {
        if (used[slotNumber]) fail("PSA_ERROR_ALREADY_EXISTS", "That slot is taken.");
        used[slotNumber] = 1;
      },
      async destroy(slot, used) {
        step();
        chip.delete(slot);
        used[slot] = 0;
      },
    },
    async importKey({ slotNumber }, data) {
      step();
      chip.set(slotNumber, data.slice());
      return { bits: 8 * data.length };
    },
    macCompute: ({ attributes }, _, input) => nodeHmac(chip.get(attributes.slotNumber), input),
  };
}

async function start(chip, storage, step) {
  psa.cryptoFree();
  await psa.cryptoInitAsync({ storage, drivers: [element(chip, step)] });
}

test("keys get their own slots, also when created at once, and keep them over a restart", async () => {
  const [chip, storage] = [new Map(), memoryStorage()];
  await start(chip, storage);
  const made = [1, 2, 3, 4, 5].map((id) =>
    rejection(psa.importKeyAsync({ ...IN_ELEMENT, id }, Uint8Array.of(id))),
  );
  expect(await Promise.all(made)).toEqual([...Array(4).fill("SUCCESS"), "INSUFFICIENT_STORAGE"]);
  await start(chip, storage);
  for (const id of [1, 2, 3, 4])
    expect(psa.macCompute(id, HMAC, MESSAGE)).toEqual(nodeHmac(Uint8Array.of(id), MESSAGE));
  expect(psa.getKeyAttributes(3).slotNumber).toBe(2);
});

test("a slot can be chosen, and one that holds a key can be registered", async () => {
  const chip = new Map([[3, SECRET]]);
  await start(chip, memoryStorage());
  const factory = psa.registerSeKey({
    ...IN_ELEMENT,
    lifetime: lifetimeAt(1, 0xff),
    id: 1,
    bits: 128,
    slotNumber: 3,
  });
  expect(
    await rejection(psa.importKeyAsync({ ...IN_ELEMENT, id: 2, slotNumber: 3 }, MESSAGE)),
  ).toBe("ALREADY_EXISTS");
  await psa.importKeyAsync({ ...IN_ELEMENT, id: 2, slotNumber: 1 }, MESSAGE);
  expect(psa.macCompute(factory, HMAC, MESSAGE)).toEqual(nodeHmac(SECRET, MESSAGE));
  expect(statusOf(() => psa.destroyKey(factory))).toBe("NOT_PERMITTED");
  expect([...chip.keys()]).toEqual([3, 1]);
});

test("destroying a key twice at once spares the key that has taken its slot", async () => {
  const chip = new Map();
  await start(chip, memoryStorage());
  const first = await psa.importKeyAsync({ ...IN_ELEMENT, id: 1 }, MESSAGE);
  await Promise.all([
    psa.importKeyAsync({ ...IN_ELEMENT, id: 2 }, MESSAGE),
    psa.destroyKeyAsync(first),
    psa.importKeyAsync({ ...IN_ELEMENT, id: 3 }, SECRET),
    psa.destroyKeyAsync(first),
  ]);
  expect(psa.listKeys()).toEqual([2, 3]);
  expect(psa.macCompute(3, HMAC, MESSAGE)).toEqual(nodeHmac(SECRET, MESSAGE));
});

test.for([
  ["creating", [1], () => psa.importKeyAsync({ ...IN_ELEMENT, id: 2 }, MESSAGE)],
  ["destroying", [1, 2], () => psa.destroyKeyAsync(2)],
])("a crash at any step of %s a key leaves it whole or gone", async ([, before, change]) => {
  for (let steps = 0; ; steps++) {
    const [chip, storage] = [new Map(), memoryStorage()];
    await start(chip, storage);
    for (const id of before) await psa.importKeyAsync({ ...IN_ELEMENT, id }, SECRET);
    let left = steps;
    const step = () => left-- > 0 || fail("PSA_ERROR_STORAGE_FAILURE", "The power is gone.");
    const mortal = (call) => [call, (...args) => step() && storage[call](...args)];
    await start(
      chip,
      { ...storage, ...Object.fromEntries(["set", "create", "remove"].map(mortal)) },
      step,
    );
    const status = await rejection(change());

    await start(chip, storage);
    const ids = psa.listKeys();
    const slots = ids.map((id) => psa.getKeyAttributes(id).slotNumber);
    expect(ids[0]).toBe(1);
    expect([...chip.keys()]).toEqual(slots);
    expect([...storage.get(DRIVER_DATA)]).toEqual(
      [0, 1, 2, 3].map((slot) => Number(slots.includes(slot))),
    );
    expect(storage.list()).toEqual([...ids.map(BigInt), DRIVER_DATA]);
    if (status !== "SUCCESS") continue;
    expect([steps, ids.length]).toEqual([5, 3 - before.length]);
    return;
  }
});

test("a transaction record in Mbed TLS's layout is recovered", async () => {
  const [chip, storage] = [new Map([[2, SECRET]]), memoryStorage()];
  // Creating the key 7, of the lifetime 0x101, in slot 2.
  storage.set(0xffffff74n, fromHex("010000000101000002000000000000000700000000000000"));
  await start(chip, storage);
  expect([chip.size, storage.list()]).toEqual([0, [DRIVER_DATA]]);
});
