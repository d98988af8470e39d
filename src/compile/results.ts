// A build is two records: `theme-KEY` says what it depended on, and `css-HASH` is what it gave. Equal
// results share the second, and any process can serve it knowing only the hash.
import type { Warning } from "../support/errors.js";
import { digest } from "../support/hash.js";
import { absolutePath, portablePath, unchanged, type Observation } from "../sass/loader/inputs.js";
import type { Limits } from "../support/limits.js";
import type { Recipe } from "../program/recipe.js";
import type { RuntimeColors } from "../runtime/types.js";
import { toolsId } from "../bootstrap/shipped.js";
import type { Asset, BuildInfo, CacheStore, CompiledTheme } from "./types.js";
import { Flights } from "../cache/flights.js";
import { openCache, type Cache } from "../cache/cache.js";

/** A stylesheet, finished or straight from Sass, with all that it depended on. */
export interface Result {
  readonly css: string;
  readonly hash: string;
  readonly darkCss?: string;
  readonly runtime?: RuntimeColors;
  readonly map?: string;
  readonly warnings: readonly Warning[];
  readonly adjustments?: CompiledTheme["adjustments"];
  readonly unmended?: CompiledTheme["unmended"];
  readonly assets: readonly Asset[];
  readonly observations: readonly Observation[];
  readonly bootstrapVersion: string;
  readonly build: BuildInfo;
  /** One file of the framework, from the root. Finishing needs it for Bootstrap 6. */
  readonly frameworkFile?: string;
  readonly origin: CompiledTheme["origin"];
}

type Summary = Omit<Result, "css" | "assets" | "origin"> & { readonly sources: readonly string[] };

export function hashOf(css: Parameters<typeof digest>[0]): string {
  return digest(css).slice(0, 16);
}

/** Covers the tools, the recipe and `variant`. Paths count from the root, so the project can move. */
export function keyOf(recipe: Recipe, variant: string): string {
  const { root, loadPaths, alias = {}, bootstrap, sass, pieces, ...rest } = recipe;
  const portable = (file: string): string => portablePath(root, file);
  const parts = pieces.map((piece) => ({ ...piece, file: portable(piece.file) }));
  return digest(
    JSON.stringify([
      toolsId(),
      variant,
      rest,
      loadPaths.map(portable),
      Object.entries(alias).map(([prefix, dir]) => [prefix, portable(dir)]),
      bootstrap && portable(bootstrap),
      sass && portable(sass),
      parts,
    ]),
  );
}

const flights = new WeakMap<Cache, Flights<Result>>();

/** The stored result for `key` if its files are unchanged, and otherwise that of `produce`, which is stored. */
export async function cached(
  cache: Cache,
  key: string,
  root: string,
  { timeout, signal }: Limits,
  produce: (limits: Limits) => Promise<Result>,
): Promise<Result> {
  const found = await read(cache, key, root);
  if (found) return found;
  const inFlight = flights.get(cache) ?? new Flights<Result>();
  flights.set(cache, inFlight);
  const id = `${key} ${timeout} ${root}`;
  for (;;) {
    const isShared = inFlight.has(id);
    const result = await inFlight.join(id, signal, async (shared) => {
      const release = await cache.lock(key, timeout);
      try {
        const theirs = release && (await read(cache, key, root));
        if (theirs) return theirs;
        const made = await produce({ timeout, signal: shared });
        await write(cache, key, root, made);
        return made;
      } finally {
        await release?.();
      }
    });
    // A compile that began before this request may have read a file that has changed since.
    if (!isShared || unchanged(root, result.observations)) return result;
  }
}

const movedTo = (move: (file: string) => string) => (warning: Warning) =>
  warning.file === undefined ? warning : { ...warning, file: move(warning.file) };

async function read(cache: Cache, key: string, root: string): Promise<Result | undefined> {
  const summary = await cache.get<Summary>(`theme-${key}`, ({ observations }) =>
    unchanged(root, observations),
  );
  const content = summary && (await readContent(cache, summary.data.hash));
  if (!summary || !content) return undefined;
  const { sources, warnings, ...rest } = summary.data;
  return {
    ...rest,
    css: content.css,
    warnings: warnings.map(movedTo((file) => absolutePath(root, file))),
    assets: content.assets.map((asset, index) => ({
      ...asset,
      source: absolutePath(root, sources[index] ?? ""),
    })),
    origin: "cache",
  };
}

async function write(cache: Cache, key: string, root: string, result: Result): Promise<void> {
  const { hash, darkCss, runtime, map, observations, bootstrapVersion, assets, warnings, adjustments } =
    result;
  await writeContent(cache, result);
  await cache.set(`theme-${key}`, {
    hash,
    darkCss,
    runtime,
    adjustments,
    unmended: result.unmended,
    map,
    observations,
    bootstrapVersion,
    frameworkFile: result.frameworkFile,
    // A hit compiles nothing.
    build: { ...result.build, whole: undefined },
    warnings: warnings.map(movedTo((file) => portablePath(root, file))),
    sources: assets.map(({ source }) => portablePath(root, source)),
  } satisfies Summary);
}

type Content = Pick<CompiledTheme, "css" | "hash" | "assets">;

export const contentKey = (hash: string): string => `css-${hash}`;

export function writeContent(cache: Cache, { css, hash, assets }: Content): Promise<void> {
  const names = assets.map(({ name }) => name);
  return cache.set(contentKey(hash), names, [css, ...assets.map(({ content }) => content)]);
}

/** A theme that is asked for on each request is decoded once, for as long as memory has its record. */
const texts = new WeakMap<object, string>();

async function readContent(cache: Cache, hash: string): Promise<Content | undefined> {
  const record = await cache.get<string[]>(contentKey(hash));
  if (!record) return undefined;
  const [css, ...contents] = record.parts;
  const assets = record.data.map((name, index) => ({
    name,
    source: name,
    content: contents[index] as Buffer,
  }));
  const text = texts.get(record) ?? String(css);
  texts.set(record, text);
  return { css: text, hash, assets };
}

/** The stylesheet with this hash, if any process that shares the cache has compiled it. */
export async function findCompiled(
  hash: string,
  option?: boolean | CacheStore,
): Promise<Content | undefined> {
  const cache = /^[\da-f]{16}$/.test(hash) ? openCache(option) : undefined;
  return cache && readContent(cache, hash);
}
