// A statement whose CSS could be recalled from an earlier run can as well come from a run beside this one.
// So where a change reaches most of Bootstrap, a compiler that is free takes a share of the statements.
import { withSpareSass } from "../../sass/engine/pool.js";
import type { Limits } from "../../support/limits.js";
import type { Baseline } from "./baseline.js";
import type { Planned } from "./plan.js";
import { runSlots, type Setup } from "./run-slots.js";
import { selectorTest } from "./selectors.js";

/** The other compiler must first run the variables, so it gets less than half, and never a small share. */
const FRACTION = 0.45;
const MIN_BYTES = 50_000;

export interface Share {
  readonly slots: ReadonlySet<Planned>;
  /** Whether each of them has its output. Never rejects. */
  readonly done: Promise<boolean>;
}

/** Starts some of the `running` slots on another compiler, if there is one and that is worth it. */
export function share(
  running: readonly Planned[],
  setup: Setup & { readonly baseline: Baseline; readonly limits: Limits },
): Share | undefined {
  const { baseline, reach, layout, limits } = setup;
  if (!reach.isPredictable || reach.isExtended) return undefined;
  const slots = lastOf(running, baseline);
  if (slots.size === 0) return undefined;
  const hasTarget = selectorTest(baseline.targets);
  const done = withSpareSass(limits, async (sass) => {
    const ran = await runSlots(sass, { ...setup, layout: { ...layout, tail: [] }, probe: "" }, () =>
      running.filter((slot) => slots.has(slot) || slot.statement.always),
    );
    for (const slot of slots) slot.output = ran?.outputs.get(slot);
    // Bootstrap's `@extend`s are in the other run.
    return [...slots].every(({ output }) => output && !hasTarget(output.css));
  });
  return done && { slots, done: done.catch(() => false) };
}

/** The size of the preset's own CSS stands for the time that a slot takes. */
function lastOf(running: readonly Planned[], { statements, css }: Baseline): Set<Planned> {
  const cssOf = new Map(statements.map((statement, index) => [statement, css[index]]));
  const sizeOf = ({ statement, round = 0 }: Planned): number => cssOf.get(statement)?.[round]?.length ?? 0;
  const most = FRACTION * running.reduce((sum, slot) => sum + sizeOf(slot), 0);
  const slots = new Set<Planned>();
  let bytes = 0;
  for (const slot of running.toReversed()) {
    if (slot.key === undefined || slot.statement.inExtends || bytes + sizeOf(slot) > most) continue;
    slots.add(slot);
    bytes += sizeOf(slot);
  }
  return bytes < MIN_BYTES ? new Set() : slots;
}
