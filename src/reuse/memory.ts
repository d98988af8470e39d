// The CSS of statements that differ from their baseline's, by key.
import type { Chunk, Span, Source } from "../sass/syntax/document.js";
import { digest } from "../support/hash.js";
import { Lru } from "../support/lru.js";
import { detached } from "../support/strings.js";
import type { Cache } from "../cache/cache.js";
import type { Output } from "../program/output.js";
import type { Recipe } from "../program/recipe.js";
import type { Outline } from "./outline.js";

const MEMORY_BYTES = 1024 * 1024;
const ENTRY_BYTES = 150;

export interface Memory {
  recall(key: string): Output | undefined;
  keep(outputs: readonly (readonly [key: string, output: Output])[]): Promise<void>;
}

const remembered = new Lru<string>(MEMORY_BYTES);

/** Those of the project's last build are in the cache too, which carries the gain over to the next process. */
export async function plainMemory(
  { root }: Recipe,
  stamp: string,
  isDark: boolean,
  cache: Cache,
): Promise<Memory> {
  const lastKey = `statements-${digest([stamp, root, isDark].join())}`;
  const last = new Map((await cache.get<[string, string][]>(lastKey))?.data);
  return {
    recall(key) {
      const css = remembered.get(key) ?? last.get(key);
      return css === undefined ? undefined : { css };
    },
    async keep(outputs) {
      for (const [key, { css }] of outputs)
        if (remembered.get(key) === undefined)
          remembered.set(detached(key), detached(css), key.length + css.length + ENTRY_BYTES);
      if (outputs.some(([key]) => !last.has(key)))
        await cache.set(
          lastKey,
          outputs.map(([key, { css }]) => [key, css]),
        );
    },
  };
}

const mapped = new Lru<{ head: readonly Chunk[]; outputs: Map<string, Output> }>(2);

/**
 * A source map leads a value to its variable's declaration, so it is kept only while the Sass before the framework's
 * rules has the same text. That text may have moved in its file.
 */
export function mappedMemory({ visits: files }: Outline, stamp: string, head: readonly Chunk[]): Memory {
  const key = digest([
    stamp,
    ...files.map(({ file }) => file),
    ...head.map(({ text, from }) => `${from?.source.file}\0${text}\0`),
  ]);
  const last = mapped.get(key);
  // Each build reads a project's framework anew.
  const visits = new Map(files.map((source) => [source.file, source]));
  const ofUser = (last?.head ?? []).flatMap(({ from }, index) => (from ? [{ from, index }] : []));
  const moved = (span: Span | undefined): Span | undefined => {
    const file = span && visits.get(span.source.file);
    if (!span || (file && file.text === span.source.text)) return span && { ...span, source: file as Source };
    const found = ofUser.findLast(
      ({ from }) => from.source === span.source && from.start <= span.start && span.start <= from.end,
    );
    const now = found && head[found.index]?.from;
    const start = (now?.start ?? 0) + span.start - (found?.from.start ?? 0);
    return now && { source: now.source, start, end: start + 1 };
  };
  return {
    recall(slot) {
      const output = last?.outputs.get(slot);
      return (
        output && {
          css: output.css,
          origins: output.origins?.map((line) => line.map(([column, span]) => [column, moved(span)])),
        }
      );
    },
    keep: async (outputs) => mapped.set(key, { head, outputs: new Map(outputs) }),
  };
}
