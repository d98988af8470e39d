import type { Owner } from "./owner.js";
import type { Cancel } from "./types.js";

/** Callbacks for one kind of event. Each goes with its owner, and cannot stop the others by throwing. */
export class Hooks {
  readonly #entries = new Set<() => void>();

  add(owner: Owner, callback: () => unknown, once: boolean): Cancel {
    const entry = (): void => {
      if (once) cancel();
      owner.guard(callback);
    };
    this.#entries.add(entry);
    const cancel = owner.own(() => this.#entries.delete(entry));
    return cancel;
  }

  /** Runs those that are there now; one added meanwhile waits for the next time. */
  run(): void {
    for (const entry of [...this.#entries]) if (this.#entries.has(entry)) entry();
  }
}

/** Things by name, each of which goes with the owner that put it there. */
export class Registry<T> {
  readonly #entries = new Map<string, { owner: Owner; item: T; remove: Cancel }>();

  get(name: string): { owner: Owner; item: T } | undefined {
    return this.#entries.get(name);
  }

  set(owner: Owner, name: string, item: T, onRemove?: () => void): void {
    this.delete(name);
    if (owner.destroyed) return;
    const remove = owner.own(() => {
      this.#entries.delete(name);
      onRemove?.();
    });
    this.#entries.set(name, { owner, item, remove });
  }

  delete(name: string): void {
    this.#entries.get(name)?.remove();
  }
}
