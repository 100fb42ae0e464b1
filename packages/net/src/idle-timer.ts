import { MAX_DELAY } from "./limits.ts";

/**
 * Calls back after a time without activity. Activity and a change of that time only take a note,
 * which the host's timer reads when it fires: on Deno, setting one is dear.
 */
export class IdleTimer<T> {
  readonly #expired: (subject: T, timeout: number) => void;
  readonly #subject: T;
  readonly #holdsProcess: boolean;
  #timeout = Infinity;
  #activeAt = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #due = Infinity;

  constructor(subject: T, expired: (subject: T, timeout: number) => void, holdsProcess = true) {
    this.#holdsProcess = holdsProcess;
    this.#subject = subject;
    this.#expired = expired;
  }

  /** Waits this long from now, and again after each `touch`. `Infinity` is never. */
  set(timeout: number): void {
    this.#timeout = timeout;
    this.touch();
  }

  /** Notes activity. */
  touch(): void {
    if (this.#timeout === Infinity) return;
    this.#activeAt = performance.now();
    if (this.#activeAt + this.#timeout < this.#due) this.#arm(this.#activeAt);
  }

  /** Lets go of the host's timer, which would keep the subject alive, and perhaps the process. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#timeout = Infinity;
    this.#due = Infinity;
  }

  #arm(now: number): void {
    clearTimeout(this.#timer);
    this.#due = this.#activeAt + this.#timeout;
    const delay = Math.min(Math.ceil(this.#due - now), MAX_DELAY);
    this.#timer = setTimeout(IdleTimer.#check<T>, delay, this);
    if (!this.#holdsProcess) this.#timer.unref?.();
  }

  static #check<T>(idle: IdleTimer<T>): void {
    const now = performance.now();
    idle.#timer = undefined;
    idle.#due = Infinity;
    if (idle.#timeout === Infinity) return;
    if (idle.#activeAt + idle.#timeout > now) idle.#arm(now);
    else idle.#expired(idle.#subject, idle.#timeout);
  }
}
