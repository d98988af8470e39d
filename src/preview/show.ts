import type { CompiledTheme, CompileOptions } from "../compile/types.js";
import { applyChanges, type Changed } from "./changes.js";
import type { Changes, Rejected } from "./messages.js";
import { sift } from "./sift.js";
import type { SavedTheme } from "./watch.js";
import { forTrials } from "../cache/cache.js";

/** What is on a tab's screen. */
export interface Shown extends Changed {
  readonly saved: SavedTheme;
  /** The theme's own name. A theme that is named after its preset follows the picker. */
  readonly name: string;
  readonly options: CompileOptions;
  readonly compiled: CompiledTheme;
  readonly changes: Changes;
  readonly rejected: readonly Rejected[];
}

/** The saved theme with as many of the changes as work. `before` are those that last did. */
export async function show(
  saved: SavedTheme,
  wanted: Changes,
  {
    before = {},
    rtl = saved.options.rtl,
    signal,
  }: { before?: Changes; rtl?: boolean; signal?: AbortSignal } = {},
): Promise<Shown> {
  const { outcome, accepted, rejected } = await sift(wanted, before, async (changes) => {
    const changed = await applyChanges(saved, changes);
    const { cache = true } = saved.options;
    const options = { ...saved.options, rtl, cache: changed.values.size > 0 ? forTrials(cache) : cache };
    return { ...changed, options, compiled: await changed.theme.compile({ ...options, signal }) };
  });
  const name = saved.theme.name === saved.theme.preset ? outcome.theme.preset : saved.theme.name;
  return { ...outcome, saved, name, changes: accepted, rejected };
}
