import { Lru } from "../support/lru.js";
import type { CacheStore } from "../support/option-table.js";
import { diskStore } from "./disk.js";
import { decodeRecord, encodeRecord, type CacheRecord } from "./record.js";

const MEMORY_BYTES = 6 * 1024 * 1024;
const STORE_TIMEOUT = 5000;

/** A store with memory in front of it. Whatever goes wrong in the store is a miss. */
export class Cache {
  readonly #store: CacheStore;
  readonly #memory = new Lru<CacheRecord<unknown>>(MEMORY_BYTES);

  constructor(store: CacheStore) {
    this.#store = store;
  }

  /** The record, if it passes `isFresh`. Another process may have stored a fresher one than memory has. */
  async get<T>(key: string, isFresh: (data: T) => boolean = () => true): Promise<CacheRecord<T> | undefined> {
    const kept = this.#memory.get(key) as CacheRecord<T> | undefined;
    if (kept && isFresh(kept.data)) return kept;
    const record = await this.#read<T>(key);
    return record && isFresh(record.data) ? record : undefined;
  }

  /** Whether other processes can read the record. The store may have dropped what memory still has. */
  async isStored(key: string): Promise<boolean> {
    // A record that this process has never seen whole may be damaged, which only reading it shows.
    if (!this.#store.has || !this.#memory.get(key)) return (await this.#read(key)) !== undefined;
    return (await quietly(async () => this.#store.has?.(key), STORE_TIMEOUT)) === true;
  }

  async #read<T>(key: string): Promise<CacheRecord<T> | undefined> {
    const bytes = await quietly(() => this.#store.get(key), STORE_TIMEOUT);
    const record = decodeRecord<T>(key, bytes);
    if (record) this.#memory.set(key, record, bytes?.length);
    return record;
  }

  async set(key: string, data: unknown, parts: readonly (string | Uint8Array)[] = []): Promise<void> {
    const { bytes, ...record } = encodeRecord(key, data, parts);
    this.#memory.set(key, record, bytes.length);
    await quietly(() => this.#store.set(key, bytes), STORE_TIMEOUT);
  }

  /** Waits for other processes that compile `key`. Undefined where the store cannot tell. */
  async lock(key: string, timeout: number): Promise<(() => Promise<void>) | undefined> {
    if (!this.#store.lock) return undefined;
    const asked = (async () => this.#store.lock?.(key))();
    const release = async (): Promise<void> =>
      void (await quietly(async () => (await asked)?.(), STORE_TIMEOUT));
    await quietly(() => asked, timeout);
    return release;
  }
}

async function quietly<T>(action: () => Promise<T>, timeout: number): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([
      action(),
      new Promise<undefined>((resolve) => (timer = setTimeout(resolve, timeout, undefined))),
    ]);
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

const caches = new WeakMap<CacheStore, Cache>();

/** The cache that the `cache` option asks for. */
export function openCache(option: boolean | CacheStore = true): Cache | undefined {
  if (option === false) return undefined;
  const store = option === true ? diskStore() : option;
  let cache = caches.get(store);
  if (cache === undefined) caches.set(store, (cache = new Cache(store)));
  return cache;
}

const readers = new WeakMap<CacheStore, CacheStore>();

/** The `cache` option for themes that are only tried. They read what is stored, and push nothing out of it. */
export function forTrials(option: boolean | CacheStore = true): CacheStore | false {
  if (option === false) return false;
  const store = option === true ? diskStore() : option;
  if (!readers.has(store)) readers.set(store, { get: (key) => store.get(key), set: async () => undefined });
  return readers.get(store) as CacheStore;
}
