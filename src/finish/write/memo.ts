import { shipped } from "../../bootstrap/shipped.js";
import { Lru } from "../../support/lru.js";
import { detached } from "../../support/strings.js";
import type { Finished, Kept } from "./kept.js";

const MAX_BYTES = 4 * 1024 * 1024;
const ENTRY_BYTES = 100;

/** Its name beside the precompiled Bootstrap. */
export const BLOCKS_FILE = "blocks.json";

// An edit to a theme leaves most top-level blocks as they were.
const recent = new Lru<Finished>(MAX_BYTES);
let ofBootstrap: Map<string, Finished> | undefined;

/** Bootstrap's own blocks under the default settings, which the package's build saved. */
export function shippedBlocks(): ReadonlyMap<string, Finished> {
  return (ofBootstrap ??= new Map(
    JSON.parse(shipped("bootstrap", BLOCKS_FILE)?.bytes.toString() ?? "[]") as [string, Finished][],
  ));
}

/** The default settings are `""`. */
export const keyOfBlock = (settings: string, text: string): string => `${settings}\n${text}`;

export const recallBlock = (key: string): Finished | undefined => recent.get(key);

export function rememberBlock(key: string, finished: Finished, isOwnCopy = false): void {
  const size = key.length + finished[0].length + 8 * (finished[1]?.length ?? 0) + ENTRY_BYTES;
  if (size <= MAX_BYTES / 2) recent.set(isOwnCopy ? key : detached(key), finished, size);
}

export function restoreBlocks(blocks: Kept["blocks"]): void {
  for (const [key, finished] of blocks) rememberBlock(key, finished, true);
}

/** The content for {@link BLOCKS_FILE}. */
export function saveBlocks(): string {
  return JSON.stringify(
    recent.entries().flatMap(([key, result]) => (key.startsWith("\n") ? [[key.slice(1), result]] : [])),
  );
}
