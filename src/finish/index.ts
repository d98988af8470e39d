// Finishing: from Sass's output to the stylesheet that ships.
import type { Deadline } from "./deadline.js";
import { Draft, type ExtraPasses, type Pass } from "./draft.js";
import type { FinishContext, FinishPlan, Keeping, Stylesheet, Unfinished } from "./types.js";

type Listed = readonly [
  applies: (plan: FinishPlan, draft: Draft, context: FinishContext) => boolean,
  load: (draft: Draft) => Promise<{ pass: Pass }>,
];

const handedIn = (name: keyof ExtraPasses): Listed => [
  (_plan, draft) => draft.extra !== undefined,
  async (draft) => ({ pass: (draft.extra as ExtraPasses)[name] }),
];

/** The passes, in the order in which they run. One that does not apply is not loaded. */
const PASSES: readonly Listed[] = [
  // These need plain values, so they run on each colour mode before the two are merged.
  handedIn("beforeModes"),
  [(plan) => plan.postcss.length > 0, () => import("./plugins.js")],
  [
    (plan, _draft, { six }) => plan.propertyPrefix && /\.scss$/.test(six ?? ""),
    () => import("./property-prefix.js"),
  ],
  [(plan) => plan.rtl, () => import("./rtl.js")],

  [(_, draft) => draft.dark !== undefined, () => import("./modes/dark.js")],
  [
    (_plan, _draft, context) => context.readable !== undefined && !context.six,
    () => import("./readable/index.js"),
  ],
  [
    (_plan, _draft, context) => context.readable !== undefined && !!context.six,
    () => import("./readable/six.js"),
  ],
  handedIn("afterModes"),
  [(plan) => plan.fonts !== "remote", () => import("./fonts.js")],
  [(plan) => plan.content !== undefined, () => import("./prune/index.js")],
  [(plan) => plan.colorMode === "system", () => import("./modes/system.js")],
  // These tie down every rule, so they follow all that add one.
  [(plan) => plan.scope !== undefined, () => import("./scope/index.js")],
  [(plan) => plan.layer !== undefined, () => import("./layer.js")],

  // This drops the comments, which RTLCSS and plugins read.
  [() => true, () => import("./write/index.js")],
];

export async function finish(
  input: Unfinished,
  plan: FinishPlan,
  deadline: Deadline,
  context: FinishContext,
  extra?: ExtraPasses,
): Promise<Stylesheet> {
  const draft = new Draft(
    { ...input, map: plan.sourceMap ? input.map : undefined },
    context,
    deadline,
    extra,
  );
  for (const [applies, load] of PASSES) {
    if (!applies(plan, draft, context)) continue;
    const { pass } = await load(draft);
    deadline.check();
    await pass(draft, plan, context);
  }
  return draft.text();
}

/** Loads what finishing is going to need. It is for the time in which Sass is at work. */
export async function prepareFinish(plan: FinishPlan, hasDark: boolean, keeping?: Keeping): Promise<void> {
  await (await import("./write/index.js")).prepare(plan, keeping);
  if (hasDark) await import("./modes/dark.js");
}
