import { mkdirSync, readdirSync, utimesSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { Cache, forTrials } from "../../src/cache/cache.js";
import { cacheInfo, clearCache, diskStore } from "../../src/cache/disk.js";
import { Flights } from "../../src/cache/flights.js";
import { project } from "../support/project.js";
import { failure, memoryStore } from "../support/themes.js";

afterEach(() => vi.useRealTimers().unstubAllEnvs());

const never = () => new Promise(() => {});

test("a record under another's name is a miss", async () => {
  const store = memoryStore();
  await new Cache(store).set("a", { order: 1 }, ["é", Uint8Array.of(10, 255)]);
  store.entries.set("b", store.entries.get("a"));
  const { data, parts } = await new Cache(store).get("a");
  expect([data, parts.map((part) => part.toString("hex"))]).toEqual([{ order: 1 }, ["c3a9", "0aff"]]);
  expect(await new Cache(store).get("b")).toBeUndefined();
});

test("a record is not stored once the store has dropped it, or while it is damaged", async () => {
  const store = { ...memoryStore(), has: async (key) => store.entries.has(key) };
  const cache = new Cache(store);
  await cache.set("a", 1);
  expect(await cache.isStored("a")).toBe(true);
  store.entries.set("a", Buffer.from("damaged"));
  expect(await new Cache(store).isStored("a")).toBe(false);
  store.entries.clear();
  expect([await cache.isStored("a"), (await cache.get("a")).data]).toEqual([false, 1]);
});

test("a store that never answers is a miss", async () => {
  vi.useFakeTimers();
  const found = new Cache({ get: never, set: never }).get("a");
  await vi.runAllTimersAsync();
  expect(await found).toBeUndefined();
});

test("a lock that is granted after the wait has ended is still released", async () => {
  const release = vi.fn();
  let grant;
  const cache = new Cache({ ...memoryStore(), lock: () => new Promise((resolve) => (grant = resolve)) });
  const unlock = await cache.lock("a", 1);
  grant(release);
  await unlock();
  expect(release).toHaveBeenCalledOnce();
});

test("trials read what is stored, and store nothing", async () => {
  const store = memoryStore();
  await store.set("a", "kept");
  await forTrials(store).set("b", "tried");
  expect([await forTrials(store).get("a"), [...store.entries.keys()]]).toEqual(["kept", ["a"]]);
  expect(forTrials(false)).toBe(false);
});

test("shared work stops when its last caller gives up, and the next caller starts anew", async () => {
  const flights = new Flights();
  const work = vi.fn(never);
  const callers = [new AbortController(), new AbortController()];
  const errors = callers.map(({ signal }) => failure(flights.join("a", signal, work)));
  const [[shared]] = work.mock.calls;
  callers[0].abort();
  expect(shared.aborted).toBe(false);
  callers[1].abort();
  expect(shared.aborted).toBe(true);
  errors.push(failure(flights.join("a", callers[0].signal, work)));
  expect((await Promise.all(errors)).map(({ code }) => code)).toEqual(["aborted", "aborted", "aborted"]);
  expect(work).toHaveBeenCalledOnce();
  expect(await flights.join("a", undefined, async () => "anew")).toBe("anew");
});

test("a full disk cache drops the record that was read longest ago", async () => {
  const dir = project();
  vi.stubEnv("BOOTLACE_CACHE_DIR", dir.root).stubEnv("BOOTLACE_CACHE_MB", "1");
  const store = diskStore();
  const bytes = Buffer.alloc(400_000);
  for (const [index, key] of ["a", "b"].entries()) {
    await store.set(key, bytes);
    utimesSync(dir.path(`${key}.bootlace`), index + 1, index + 1);
  }
  await store.get("a");
  await store.set("c", bytes);
  expect(readdirSync(dir.root).sort()).toEqual(["a.bootlace", "c.bootlace"]);
  expect(cacheInfo()).toEqual({ dir: dir.root, entries: 2, bytes: 800_000 });
});

test("clearing takes the leftover of an old write, but not one in progress, nor a folder", () => {
  const dir = project({ ".1-old.tmp": "", ".2-new.tmp": "", "a.bootlace": "" });
  mkdirSync(dir.path("b.bootlace"));
  utimesSync(dir.path(".1-old.tmp"), 1, 1);
  vi.stubEnv("BOOTLACE_CACHE_DIR", dir.root);
  clearCache();
  expect(readdirSync(dir.root).sort()).toEqual([".2-new.tmp", "b.bootlace"]);
});
