// Compiles only those of a framework's rules that a change can reach. The rest is filled in from a baseline.
import { shippedBootstrapVersion } from "../bootstrap/shipped.js";
import type { Cache } from "../cache/cache.js";
import { layOut, type Layout } from "../program/layout.js";
import { joinOutputs, type Output } from "../program/output.js";
import type { Program } from "../program/program.js";
import type { Run } from "../program/run.js";
import type { Sass } from "../sass/engine/pool.js";
import { usedDiskCache } from "../support/bundles.js";
import { projectOf, reachOf } from "./allowlist.js";
import {
  findBaseline,
  isFirstUse,
  keepBaseline,
  type Baseline,
  type RecordedRule,
  type Refusal,
} from "./baseline.js";
import { joinTies } from "./families.js";
import { mappedMemory, plainMemory } from "./memory.js";
import { hasWarned } from "./messages.js";
import { outlineOf, type Outline } from "./outline.js";
import { Plan, type RuleSlot } from "./plan.js";
import { probeSass, readAnswers } from "./probe.js";
import { Script } from "./script.js";
import { selectorTest } from "./selectors.js";
import { CannotReuse, type WholeBuild } from "./whole.js";

const MAX_ATTEMPTS = 4;

export interface ReuseOptions {
  readonly cache: Cache;
  readonly sourceMap: boolean;
  readonly dark: boolean;
}

/** A run and its CSS, exactly as a whole compile gives it. With `whole` alone, that compile is still to be done. */
export type Reused =
  { run: Run; output: Output; whole?: WholeBuild } | { run?: undefined; whole: WholeBuild };

export async function compileChanges(sass: Sass, program: Program, options: ReuseOptions): Promise<Reused> {
  try {
    const { found } = program.entry;
    // Recording costs more than a build, and on an empty cache, as in CI, there may never be a second one.
    const skipFirst = async (): Promise<void> => {
      if (await isFirstUse(found?.name ?? "", options.cache))
        throw new CannotReuse("it is the first build on this framework");
    };
    const mayBeShipped = found?.version === shippedBootstrapVersion();
    if (!mayBeShipped) await skipFirst();
    const layout = layOut(program);
    const outline = outlineOf(program, layout);
    const baseline = await findBaseline(outline.id, program.recipe.preset, options.cache);
    if (!baseline && mayBeShipped) await skipFirst();
    if (baseline && "reason" in baseline) throw refused(baseline, outline);
    return await (baseline
      ? reuse(sass, program, layout, outline, baseline, options)
      : recordBaseline(sass, program, layout, outline, options));
  } catch (error) {
    if (error instanceof CannotReuse) return { whole: error.why };
    throw error;
  }
}

function refused({ reason, visit = -1, start = 0 }: Refusal, { visits }: Outline): CannotReuse {
  const source = visits[visit];
  return new CannotReuse(reason, source && { source, start, end: start });
}

async function recordBaseline(
  sass: Sass,
  program: Program,
  layout: Layout,
  outline: Outline,
  { cache, sourceMap }: ReuseOptions,
): Promise<Reused> {
  const [{ split }, { record }] = await Promise.all([import("./split.js"), import("./record.js")]);
  const parts = split(outline);
  if ("reason" in parts) {
    await keepBaseline(outline.id, parts, cache);
    throw refused(parts, outline);
  }
  const { run, output, baseline, obstacle } = await record(sass, program, layout, outline, parts, sourceMap);
  if (baseline) await keepBaseline(outline.id, baseline, cache);
  const why = baseline && "reason" in baseline ? refused(baseline, outline) : obstacle;
  return {
    run,
    output,
    whole: why?.why ?? { reason: "this build records the framework's CSS, for later ones to reuse" },
  };
}

async function reuse(
  sass: Sass,
  program: Program,
  layout: Layout,
  outline: Outline,
  baseline: Baseline,
  { cache, sourceMap, dark }: ReuseOptions,
): Promise<Reused> {
  const project = projectOf(outline, baseline.parts, baseline.uses);
  const reach = reachOf(
    project,
    baseline,
    baseline.parts.filter((part) => part.kind === "rule"),
  );
  if (sourceMap && !reach.isPredictable)
    throw new CannotReuse(
      "a source map cannot follow random values",
      project.find(({ words }) => words.has("random") || words.has("unique-id")),
    );
  const memory = sourceMap
    ? mappedMemory(outline, baseline.stamp, project.early)
    : await plainMemory(program.recipe, baseline.stamp, dark, cache);
  const script = new Script(program, layout, outline, baseline);
  const situation = { baseline, groups: script.groups, project, reach, sourceMap, recall: memory.recall };
  const tests = baseline.families.map(({ targets }) => selectorTest(targets));
  const hasAnyTarget = selectorTest(joinTies(baseline.families).targets);
  /** The other families that extend a selector of this CSS. */
  const extending = (css: string, own?: number): number[] =>
    hasAnyTarget(css) ? tests.flatMap((test, family) => (family !== own && test(css) ? family : [])) : [];
  // A family that an earlier build turned out to need is likely needed again.
  const markOf = (family: number): string => `${baseline.stamp} needs ${family} ${program.recipe.root}`;
  const needed = new Set([...tests.keys()].filter((family) => memory.recall(markOf(family))));

  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const plan = new Plan(situation, needed);
    const probes = script.groups.map((group) => plan.probeFor(group));
    const open = (rule: RecordedRule): RuleSlot[] =>
      plan.slots.get(rule)?.filter(({ output }) => !output) ?? [];
    const ran = await script
      .run(
        sass,
        sourceMap,
        ({ label }) => [{ text: probeSass(probes[label]!) }],
        (group, messages) => {
          plan.decide(group, readAnswers(messages, probes[group.label]!));
          return script.sassOf(group, (rule) => {
            const rounds = open(rule).map(({ round }) => round);
            return rounds.every((round) => round !== undefined) ? rounds : "whole";
          });
        },
      )
      // An `@extend` fails without its target.
      .catch((error: unknown) =>
        plan.missed.size > 0 && error instanceof CannotReuse ? undefined : Promise.reject(error),
      );
    for (const family of plan.missed) needed.add(family);
    if (!ran || plan.missed.size > 0) continue;

    const warned = hasWarned(ran.run, outline);
    const reached = new Set(
      ran.sequence.flatMap((each) => (typeof each === "object" ? extending(each.css) : [])),
    );
    const reusable: [string, Output][] = [];
    const outputs = ran.sequence.flatMap((each) => {
      const group = typeof each === "number" ? script.groups[each]! : undefined;
      if (!group) return each as Output;
      return group.parts.flatMap((rule) => {
        if (rule.kind !== "rule") return [];
        const made = ran.outputsOf(group, rule);
        if (made.length !== open(rule).length)
          throw new CannotReuse("a loop of the framework's has other rounds than it seemed to");
        let next = 0;
        return (plan.slots.get(rule) ?? []).map(({ key, output: known }) => {
          const output = known ?? made[next++]!;
          const others = known ? [] : extending(output.css, rule.family);
          for (const family of others) reached.add(family);
          const isRewritten =
            !known &&
            (others.length > 0 ||
              warned(rule) ||
              plan.unsure.has(rule.family ?? -1) ||
              reach.isExtended?.(output.css));
          if (key !== undefined && !isRewritten) reusable.push([key, output]);
          return output;
        });
      });
    });
    // A selector that the framework extends has turned up where no text showed it, as in `#{h}#{1}`.
    const late = [...reached].filter((family) => !plan.running.has(family));
    for (const family of late) needed.add(family);
    if (late.length > 0) continue;
    const marks = Array.from(needed, (family): [string, Output] => [markOf(family), { css: "" }]);
    await memory.keep([...reusable, ...marks]);
    usedDiskCache("reused");
    return { run: ran.run, output: joinOutputs(outputs) };
  }
  throw new CannotReuse("the rules that the framework extends could not be told");
}
