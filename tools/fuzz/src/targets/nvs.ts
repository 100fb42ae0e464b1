import { isDeepStrictEqual } from "node:util";
import { crc32 } from "node:zlib";
import { concat, copyBytes, dataView } from "@tinsel/core";
import { memoryFlash, type Nvs, type NvsValue, nvsStorage, openNvs } from "@tinsel/driver-esp32";
import { importNvsCsv } from "@tinsel/driver-esp32/csv";
import { Dice } from "../dice.ts";
import { overwrite } from "../mutate/bytes.ts";
import { mutateText, saved } from "../mutate/text.ts";
import { ensure, type Target } from "../target.ts";

const [PAGE, PAGES, ENTRY] = [4096, 4, 32];
/** A page begins with its header and the states of its entries, each as long as an entry. */
const FIRST_ENTRY = 2;
const PAGE_STATES = [0xff, 0xfe, 0xfc, 0xf8, 0xf0, 0];
const TYPES = [0x01, 0x14, 0x28, 0x21, 0x41, 0x42, 0x48];

const checksum = (bytes: Uint8Array): number => crc32(bytes, 0xffffffff);

function anyValue(dice: Dice): NvsValue {
  return dice.pick<() => NvsValue>([
    () => ({ type: "u8", value: dice.below(256) }),
    () => ({ type: "i64", value: -1n }),
    () => ({ type: "string", value: "a".repeat(dice.size(200)) }),
    () => ({ type: "blob", value: dice.bytes(dice.size(4500)) }),
  ])();
}

/** An image that has seen use: values were replaced, and pages reclaimed. */
function usedImage(dice: Dice, keys?: Uint8Array): Uint8Array {
  const flash = memoryFlash(PAGES * PAGE);
  using nvs = openNvs(flash, { keys });
  nvsStorage(nvs).set(1n, dice.bytes(52));
  for (let writes = dice.size(80); writes > 0; writes--) {
    const value = anyValue(dice);
    if (value.type === "blob") nvs.set("b", "blob0", value);
    else nvs.set("a", `${value.type}${dice.below(3)}`, value);
  }
  return flash.image;
}

const entryAt = (image: Uint8Array, index: number): Uint8Array =>
  image.subarray(index * ENTRY, (index + 1) * ENTRY);

const headerSum = (entry: Uint8Array): number =>
  checksum(concat(entry.subarray(0, 4), entry.subarray(8)));

/** The entries that begin an item, by their checksums. */
function itemHeaders(image: Uint8Array): Uint8Array[] {
  const entries = Array.from({ length: image.length / ENTRY }, (_, i) => entryAt(image, i));
  return entries.filter((entry) => dataView(entry).getUint32(4, true) === headerSum(entry));
}

function mutateItem(dice: Dice, entry: Uint8Array, donor: Uint8Array): void {
  dice.pick<() => unknown>([
    () => entry.set(overwrite(dice, entry.subarray(0, 4))),
    () => entry.set(overwrite(dice, entry.subarray(8)), 8),
    () => entry.set(overwrite(dice, entry.subarray(24)), 24),
    () => entry.set([dice.pick(TYPES)], 1),
    () => entry.set(donor.subarray(8, 24), 8),
    () => entry.set(donor),
  ])();
  dataView(entry).setUint32(4, headerSum(entry), true);
}

function mutatePage(dice: Dice, page: Uint8Array, donor: Uint8Array): void {
  const states = entryAt(page, FIRST_ENTRY - 1);
  dice.pick<() => unknown>([
    () => page.set([dice.pick(PAGE_STATES)]),
    () => page.set(dice.pick([[0], [1], [255, 255, 255, 255]]), 4),
    () => page.set(overwrite(dice, entryAt(page, 0))),
    () => states.set(overwrite(dice, states)),
    () => page.set(donor),
    () => page.set(overwrite(dice, page)),
  ])();
  dataView(page).setUint32(28, checksum(page.subarray(4, 28)), true);
}

/** Changes items and pages, and makes their checksums right again. */
function mutateImage(dice: Dice, sample: Uint8Array): Uint8Array {
  const image = copyBytes(sample);
  const headers = itemHeaders(image);
  const pages = Array.from({ length: PAGES }, (_, i) => image.subarray(i * PAGE, (i + 1) * PAGE));
  dice.fewTimes(() =>
    headers.length && dice.oneIn(2)
      ? mutateItem(dice, dice.pick(headers), dice.pick(headers))
      : mutatePage(dice, dice.pick(pages), dice.pick(pages)),
  );
  return image;
}

/** Every value but those under `except`. */
function contentsOf(nvs: Nvs, except: string): Map<string, NvsValue | undefined> {
  const names = nvs.namespaces().flatMap((space) => nvs.keys(space).map((key) => [space, key]));
  const kept = names.filter(([, key]) => key !== except);
  return new Map(kept.map(([space, key]) => [`${space} ${key}`, nvs.get(space, key)]));
}

export const nvs: Target = () => {
  const maker = new Dice(8);
  const samples = Array.from({ length: 12 }, (_, i) => {
    const keys = i % 6 ? undefined : maker.bytes(64);
    return { keys, image: usedImage(maker, keys) };
  });
  return (dice, trial) => {
    const { keys, image } = dice.pick(samples);
    const flash = memoryFlash(mutateImage(dice, image));
    using opened = trial.parse(() => openNvs(flash, { keys, allowDamage: !dice.oneIn(4) }));
    if (!opened) return;
    const storage = nvsStorage(opened);
    for (const uid of storage.list()) trial.attempt(() => storage.get(uid));

    const [space, key] = [dice.pick(["a", "b", "new"]), dice.pick(["blob0", "u80", "new"])];
    const before = contentsOf(opened, key);
    const value = anyValue(dice);
    if (dice.oneIn(3)) trial.attempt(() => opened.remove(space, key));
    const written = trial.attempt(() => {
      opened.set(space, key, value);
      return true;
    });
    using again = openNvs(flash, { keys, allowDamage: true });
    ensure(isDeepStrictEqual(contentsOf(again, key), before), "a change leaves other values alone");
    ensure(!written || isDeepStrictEqual(again.get(space, key), value), "a change lasts");
  };
};

const CSV = `key,type,encoding,value
wifi,namespace,,
# A comment
ssid,data,string,"a, ""b"""
channel,data,u8,0x0b
offset,data,i64,-5
gain,data,float,1.5e3
mac,data,hex2bin,00 11 22
token,data,base64,AAEC
cert,file,binary,cert.der
`;

const CSV_WORDS = [",", ";", '"', '""', "namespace", "file", "u64", "double", "-0x1", "1e999", "9"];

export const nvsCsv: Target = () => (dice, trial) => {
  const file = saved(dice, mutateText(dice, CSV, CSV_WORDS));
  using opened = openNvs(memoryFlash(PAGES * PAGE));
  trial.parse(() => {
    importNvsCsv(opened, file, { readFile: () => dice.bytes(dice.size(200)) });
    return true;
  });
};
