// The pages of a partition as one log of items, in which the latest of each name counts. Every change
// goes through states that ESP-IDF's own recovery knows, so either can pick up after the other.
import type { IvCipher } from "@tinsel/cipher";
import { fail, wipe } from "@tinsel/core";
import { type Flash, SECTOR_SIZE } from "./flash.ts";
import { contentsOf, encodeItem, type Item, type ItemName, idOf, readItem } from "./item.ts";
import { ACTIVE, ENTRIES, ERASED, FREEING, FULL, Page, UNUSED, WRITTEN } from "./page.ts";

/** Damage that no loss of power explains. */
export interface NvsProblem {
  /** Counted from 0 at the start of the partition. */
  readonly page: number;
  readonly message: string;
}

export const full = (): never =>
  fail("TINSEL_ERR_NVS_FULL", "The NVS partition is full. Remove entries, or make it larger.");

/** Reading it writes nothing. {@link repair} must come before any change. */
export class Log {
  /** The items that count, oldest first. */
  readonly items: Map<string, Item> = new Map();
  readonly problems: NvsProblem[] = [];
  readonly #pages: Page[];
  /** Items that are still in flash, but superseded or incomplete. */
  #stale: Item[] = [];

  constructor(flash: Flash, cipher?: IvCipher) {
    const length = flash.size / SECTOR_SIZE;
    this.#pages = Array.from({ length }, (_, number) => new Page(flash, number, cipher));
    for (const page of this.#used()) this.#scan(page);
    if (this.problems.length && !this.items.size && !this.#stale.length) {
      const why = cipher ? "The key is wrong, or it is not encrypted" : "It seems to be encrypted";
      fail("TINSEL_ERR_NVS_WRONG_KEY", `No entry of the NVS partition can be read. ${why}.`);
    }
    for (const page of this.#pages) if (page.damaged) this.#report(page, "has a damaged header");
  }

  #report({ number }: Page, says: string): void {
    this.problems.push({ page: number, message: `Page ${number} ${says}.` });
  }

  #used(): Page[] {
    const used = this.#pages.filter(({ state }) => state !== UNUSED);
    return used.sort((a, b) => a.sequence - b.sequence);
  }

  #free(): Page[] {
    return this.#pages.filter(({ state }) => state === UNUSED);
  }

  #active(): Page | undefined {
    const last = this.#used().pop();
    return last?.state === ACTIVE ? last : undefined;
  }

  #itemsOn(page: Page): Item[] {
    return [...this.items.values()].filter((item) => item.page === page);
  }

  /** Makes an item the latest of its name, and gives the one that was. */
  #enter(item: Item): Item | undefined {
    const earlier = this.items.get(idOf(item));
    this.items.delete(idOf(item));
    this.items.set(idOf(item), item);
    return earlier;
  }

  #scan(page: Page): void {
    let lastBad = -2;
    for (let index = 0; index < ENTRIES; index++) {
      if (page.stateOf(index) !== WRITTEN) continue;
      const item = readItem(page, index);
      if (!item) {
        if (lastBad !== index - 1) this.#report(page, `is damaged at entry ${index}`);
        lastBad = index;
        continue;
      }
      let whole = true;
      for (let i = 1; i < item.span; i++) whole &&= page.stateOf(index + i) === WRITTEN;
      index += item.span - 1;
      page.next = Math.max(page.next, index + 1);
      const stale = whole ? this.#enter(item) : item;
      if (stale) this.#stale.push(stale);
    }
  }

  /** Stops counting an item. The next {@link repair} removes it. */
  disown(item: Item): void {
    this.items.delete(idOf(item));
    this.#stale.push(item);
  }

  /** Finishes what a loss of power interrupted, and clears away damage. */
  repair(): void {
    for (const page of this.#free()) page.erase();
    for (const page of this.#used()) if (page.state === FREEING) this.#resumeReclaim(page);
    for (const { page, index, span } of this.#stale.splice(0)) page.remove(index, span);
    for (const page of this.#used()) {
      const live = new Uint8Array(ENTRIES);
      for (const { index, span } of this.#itemsOn(page)) live.fill(1, index, index + span);
      for (let i = 0; i < page.next; i++)
        if (!live[i] && page.stateOf(i) !== ERASED) page.remove(i, 1);
    }
  }

  #resumeReclaim(source: Page): void {
    const target = this.#active();
    const originals = new Map(
      this.#stale.filter(({ page }) => page === source).map((item) => [idOf(item), item]),
    );
    // A torn copy has used up room, so copying that did not finish starts again on a clean page.
    if (target && this.#itemsOn(source).length) {
      const copies = this.#itemsOn(target);
      if (copies.every((copy) => originals.has(idOf(copy)))) {
        for (const copy of copies) this.#enter(originals.get(idOf(copy)) as Item);
        this.#erase(target);
      } else target.setState(FULL);
    }
    if (this.#itemsOn(source).length) this.#copyOut(source);
    this.#erase(source);
  }

  #erase(page: Page): void {
    this.#stale = this.#stale.filter((item) => item.page !== page);
    page.erase();
  }

  /** Takes the next free page after the last that was used, so that wear goes round. */
  #activate(): Page {
    const last = this.#used().pop();
    const free = this.#free();
    const page = free.find(({ number }) => number > (last?.number ?? -1)) ?? free[0] ?? full();
    page.activate(last ? last.sequence + 1 : 0);
    return page;
  }

  #copyOut(source: Page): void {
    const page = this.#activate();
    for (const item of this.#itemsOn(source)) {
      this.#enter({ ...item, page, index: page.append(source.read(item.index, item.span)) });
    }
  }

  /** The page with the most to reclaim, if that is enough. */
  #victim(least: number): Page | undefined {
    const room = new Map(this.#used().map((page) => [page, ENTRIES]));
    for (const { page, span } of this.items.values()) room.set(page, (room.get(page) ?? 0) - span);
    const [best] = [...room].sort((a, b) => b[1] - a[1]);
    return best && best[1] >= least ? best[0] : undefined;
  }

  /**
   * Makes room for `least` entries, and gives how many there is room for. One page always stays
   * free to reclaim into. While there are others, a new page is begun unless this one has `wanted`.
   */
  reserve(least: number, wanted: number = least): number {
    const active = this.#active();
    const spare = this.#free().length - 1;
    const room = ENTRIES - (active?.next ?? ENTRIES);
    if (room >= (spare > 0 ? wanted : least)) return room;
    const victim = spare > 0 ? undefined : (spare === 0 && this.#victim(least)) || full();
    active?.setState(FULL);
    if (victim) {
      victim.setState(FREEING);
      this.#copyOut(victim);
      this.#erase(victim);
    } else this.#activate();
    return ENTRIES - (this.#active() as Page).next;
  }

  /** Writes an item into reserved room, and only then removes the one that it replaces. */
  put(name: ItemName, type: number, contents: Uint8Array): void {
    const page = this.#active() as Page;
    const index = page.append(encodeItem(name, type, contents));
    const item = readItem(page, index);
    const kept = item && contentsOf(item);
    wipe(kept);
    if (!item || !kept) {
      page.remove(index, page.next - index);
      fail("TINSEL_ERR_NVS_DAMAGED", `Page ${page.number} did not keep what was written to it.`);
    }
    const earlier = this.#enter(item);
    earlier?.page.remove(earlier.index, earlier.span);
  }

  remove(item: Item): void {
    this.items.delete(idOf(item));
    item.page.remove(item.index, item.span);
  }
}
