// What finishing worked out for a project, kept in the cache. The project's next command then finishes only the
// blocks that changed, and loads Autoprefixer only if one of those may need a prefix.
import { toolsId } from "../../bootstrap/shipped.js";
import { digest } from "../../support/hash.js";
import { Lru } from "../../support/lru.js";
import type { FinishPlan, Keeping } from "../types.js";
import type { Features } from "./features.js";

/** Finished text, then for a source map pairs of offsets: one in that text, and one in what was read. */
export type Finished = readonly [text: string, offsets?: readonly number[]];

export interface Kept {
  readonly features: Features;
  /** By their keys in the memo. */
  readonly blocks: readonly (readonly [key: string, finished: Finished])[];
}

/** A process reads and writes each record once. After that its own memory serves. */
const visited = new Lru<{ features: Promise<Features | undefined>; isWritten: boolean }>(64);

function keyOf({ minify, sourceMap, browsersId }: FinishPlan, { project }: Keeping): string | undefined {
  if (browsersId === undefined) return undefined;
  return `blocks-${digest(JSON.stringify([toolsId(), project, minify, sourceMap, browsersId]))}`;
}

/** Hands the project's blocks to `restore`, unless this process has them, and returns the features of its browsers. */
export async function readKept(
  plan: FinishPlan,
  keeping: Keeping | undefined,
  restore: (blocks: Kept["blocks"]) => void,
): Promise<Features | undefined> {
  const key = keeping && keyOf(plan, keeping);
  if (!keeping || key === undefined) return undefined;
  if (!visited.get(key)) {
    const features = keeping.cache.get<Kept>(key).then((record) => {
      restore(record?.data.blocks ?? []);
      return record?.data.features;
    });
    visited.set(key, { features, isWritten: false });
  }
  return visited.get(key)?.features;
}

export async function writeKept(plan: FinishPlan, keeping: Keeping | undefined, kept: Kept): Promise<void> {
  const key = keeping && keyOf(plan, keeping);
  const state = key === undefined ? undefined : visited.get(key);
  if (!state || state.isWritten) return;
  state.isWritten = true;
  await keeping?.cache.set(key as string, kept);
}
