import { fail } from "@tinsel/core";
import { type MemoryFlash, memoryFlash, SECTOR_SIZE } from "../nvs/flash.ts";
import { refuse } from "./errors.ts";

/** Flash for tests, whose power can be cut. */
export interface FlashModel extends MemoryFlash {
  /** The writes and erasures begun so far. */
  readonly changes: number;
  /**
   * Lets `changes` more writes or erasures finish. The next does only this fraction of its bytes
   * (counted from its end if negative), and from then on every call throws `TINSEL_ERR_POWER_CUT`.
   */
  cutPowerAfter(changes: number, fraction?: number): void;
  restorePower(): void;
}

/** A model of NOR flash: a copy of an image, or so many erased bytes. */
export function createFlashModel(contents: Uint8Array | number): FlashModel {
  const flash = memoryFlash(contents);
  let [changes, cutAt, done] = [0, Infinity, 0];

  function checkPower(): void {
    if (changes > cutAt) fail("TINSEL_ERR_POWER_CUT", "The flash model's power is cut.");
  }

  function change(offset: number, length: number, unit: number, action: () => void): void {
    checkPower();
    if (offset % unit || length % unit) refuse(`this change to flash needs multiples of ${unit}`);
    const before = flash.read(offset, length);
    action();
    if (changes++ < cutAt) return;
    const kept = Math.trunc(length * done);
    const undone = done < 0 ? before.subarray(0, length + kept) : before.subarray(kept);
    flash.image.set(undone, offset + (done < 0 ? 0 : kept));
    checkPower();
  }

  return {
    size: flash.size,
    image: flash.image,
    get changes() {
      return changes;
    },
    read(offset, length) {
      checkPower();
      return flash.read(offset, length);
    },
    write: (offset, data) => change(offset, data.length, 4, () => flash.write(offset, data)),
    erase: (offset) => change(offset, SECTOR_SIZE, SECTOR_SIZE, () => flash.erase(offset)),
    cutPowerAfter(more, fraction = 0) {
      cutAt = changes + more;
      done = fraction;
    },
    restorePower() {
      cutAt = Infinity;
    },
  };
}
