import { detached } from "./strings.js";

/** A map that forgets its least recently used entries once their sizes add up to more than `limit`. */
export class Lru<T> {
  readonly #entries = new Map<string, { key: string; value: T; size: number; turn: number }>();
  readonly #limit: number;
  #size = 0;
  #turn = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(key: string): T | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    // Moving an entry takes far longer than finding it, so one among the newest quarter stays where it is.
    if (this.#turn - entry.turn < this.#entries.size >> 2) return entry.value;
    entry.turn = ++this.#turn;
    this.#entries.delete(key);
    // The caller's key may be a slice of a large text, all of which it would keep in memory.
    this.#entries.set(entry.key, entry);
    return entry.value;
  }

  set(key: string, value: T, size = 1): void {
    this.#delete(key);
    this.#entries.set(key, { key, value, size, turn: ++this.#turn });
    this.#size += size;
    if (this.#size <= this.#limit) return;
    // A map finds its first key only after passing all that were deleted, so room is made for many at a time.
    const goal = this.#limit - Math.floor(this.#limit / 16);
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= goal || oldest === key) break;
      this.#delete(oldest);
    }
  }

  entries(): [string, T][] {
    return Array.from(this.#entries, ([key, { value }]) => [key, value]);
  }

  clear(): void {
    this.#entries.clear();
    this.#size = 0;
  }

  #delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}

const REMEMBERED_CHARACTERS = 1_500_000;

/** `read`, with its answers for recent texts kept. */
export function remembering<T>(read: (text: string) => T): (text: string) => T {
  const known = new Lru<T>(REMEMBERED_CHARACTERS);
  return (text) => {
    let answer = known.get(text);
    if (answer !== undefined) return answer;
    if (text.length > REMEMBERED_CHARACTERS / 10) return read(text);
    const copy = detached(text);
    known.set(copy, (answer = read(copy)), text.length + 100);
    return answer;
  };
}
