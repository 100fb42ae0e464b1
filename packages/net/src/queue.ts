import type { TinselError } from "@tinsel/core";

/** A promise with the means to settle it. */
export interface Deferred<T> {
  readonly promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** What an operation gives when there is nothing to wait for. */
export const DONE: Promise<void> = /* @__PURE__ */ Promise.resolve();

const ignore = (): void => undefined;

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T>(): Deferred<T> {
  let resolve: Deferred<T>["resolve"] = ignore;
  let reject: Deferred<T>["reject"] = ignore;
  const promise = new Promise<T>((fulfil, refuse) => {
    resolve = fulfil;
    reject = refuse;
  });
  return { promise, resolve, reject };
}

/** Items on their way to a reader who awaits them. Whoever pushes keeps it within bounds. */
export class Queue<T> {
  #items: T[] | undefined;
  #readers: Deferred<T | undefined>[] | undefined;
  #ended = false;
  #error: TinselError | undefined;

  /** The item that `take()` would give at once. */
  get first(): T | undefined {
    return this.#items?.[0];
  }

  /** Has `end()` been called? Items may still be waiting. */
  get ended(): boolean {
    return this.#ended;
  }

  /** Hands the item to a waiting reader, or else keeps it and says so. */
  push(item: T): boolean {
    const reader = this.#readers?.shift();
    if (reader) reader.resolve(item);
    else if (this.#items) this.#items.push(item);
    else this.#items = [item];
    return !reader;
  }

  /** The next item. After the last comes `undefined`, or the error that ended the queue. */
  take(): Promise<T | undefined> {
    const item = this.#items?.shift();
    if (item !== undefined) return Promise.resolve(item);
    if (this.#ended) return this.#error ? Promise.reject(this.#error) : Promise.resolve(undefined);
    const reader = deferred<T | undefined>();
    if (this.#readers?.length) this.#readers.push(reader);
    else this.#readers = [reader];
    return reader.promise;
  }

  /** No more items will come. Only the first call counts. */
  end(error?: TinselError): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#error = error;
    for (const reader of this.#readers ?? []) {
      if (error) reader.reject(error);
      else reader.resolve(undefined);
    }
    this.#readers = undefined;
  }

  /** Drops the items that are waiting. */
  clear(): void {
    this.#items = undefined;
  }
}

/** What `take` gives, until it gives `undefined`. Leaving the loop early closes nothing. */
export async function* iterate<T>(take: () => Promise<T | undefined>): AsyncGenerator<T, void> {
  for (let item = await take(); item !== undefined; item = await take()) yield item;
}
