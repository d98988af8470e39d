import * as core from "@preact/signals-core";
import { currentOwner, type Owner } from "./owner.js";
import type { Cancel, ReadonlySignal, Signal } from "./types.js";

/** A view of `read` that is an error to use once `owner` is destroyed. */
export function ownedValue<T>(owner: Owner, read: () => T): ReadonlySignal<T> {
  const get = (): T => {
    owner.assertAlive();
    return read();
  };
  return {
    get value() {
      return get();
    },
    peek: () => core.untracked(get),
  };
}

/** A value that can be set. It belongs to the session or scope that makes it. */
export function signal<T>(initial: T): Signal<T> {
  const inner = core.signal(initial);
  const view = ownedValue(currentOwner(), () => inner.value);
  return {
    get value() {
      return view.value;
    },
    set value(next) {
      inner.value = next;
    },
    peek: view.peek,
  };
}

/** A value derived from others, worked out when it is read and one of them has changed. */
export function computed<T>(derive: () => T): ReadonlySignal<T> {
  const owner = currentOwner();
  const inner = core.computed(() => owner.enter(derive));
  return ownedValue(owner, () => inner.value);
}

/**
 * Runs `fn` now, and again whenever a value that it read changes. A function that it returns runs
 * before the next time, and when the effect stops.
 */
export function effect(fn: () => unknown): Cancel {
  return ownedEffect(currentOwner(), fn);
}

export function ownedEffect(owner: Owner, fn: () => unknown): Cancel {
  if (owner.inert || owner.destroyed) return () => {};
  return owner.own(
    core.effect(() => {
      let result: unknown;
      // Unguarded, an error would come out of whichever session's code set a shared value.
      owner.guard(() => (result = fn()));
      return typeof result === "function" ? () => owner.guard(result as () => unknown) : undefined;
    }),
  );
}
