// A build that runs every rule, and records a baseline on the way. Its CSS is that of a whole compile.
import type { Layout } from "../program/layout.js";
import { joinOutputs, type Output } from "../program/output.js";
import type { Program } from "../program/program.js";
import type { Run } from "../program/run.js";
import type { Sass } from "../sass/engine/pool.js";
import { projectOf, reachOf, type Reach } from "./allowlist.js";
import { analyse } from "./analyse.js";
import type { Baseline, BaselinePart, RecordedRule, Refusal, State } from "./baseline.js";
import { familiesOf } from "./families.js";
import { hasWarned } from "./messages.js";
import type { Outline } from "./outline.js";
import { lookalikesText, probeSass, readAnswers, type Probe } from "./probe.js";
import { Script } from "./script.js";
import type { Split } from "./split.js";
import { CannotReuse } from "./whole.js";
import { toolsId } from "../bootstrap/shipped.js";
import { digest } from "../support/hash.js";

/** Sass waits no longer than this for a file while the framework is analysed. */
const PAUSE_MS = 2;

export interface Recorded {
  readonly run: Run;
  readonly output: Output;
  /** Undefined where this project's Sass keeps it from being recorded. */
  readonly baseline?: Baseline | Refusal;
  /** Why, in that case. */
  readonly obstacle?: CannotReuse;
  /** The CSS before the first rule. */
  readonly top: string;
}

export async function record(
  sass: Sass,
  program: Program,
  layout: Layout,
  outline: Outline,
  split: Split,
  sourceMap: boolean,
): Promise<Recorded> {
  const project = projectOf(outline, split.parts, split.uses);
  const script = new Script(program, layout, outline, split);
  const assignedIn = (parts: readonly BaselinePart[]): string[] =>
    parts
      .flatMap((part) => split.statements.get(part) ?? [])
      .flatMap(({ assignments }) => assignments.map(({ name }) => name));
  // Each probe asks for what may have been assigned since the one before it.
  const probes = script.groups.map(({ label, parts, own: items, declarations }): Probe => {
    const own = project.assignedBy(items);
    const variables = new Set([
      ...own,
      ...assignedIn(declarations),
      ...assignedIn(script.groups[label - 1]?.parts ?? []),
    ]);
    const lists = new Set(parts.flatMap((part) => (part.kind === "rule" && part.loop?.list) || []));
    return { label, variables: [...variables], suspects: own, lists: [...lists] };
  });
  const running = script.run(sass, sourceMap, (group) => [
    { text: probeSass(probes[group.label] as Probe) },
    ...script.sassOf(group, () => "each"),
  ]);
  let paused = 0;
  const pause = async (): Promise<void> => {
    if (performance.now() - paused < PAUSE_MS) return;
    await new Promise(setImmediate);
    paused = performance.now();
  };
  const [ran, analysis] = await Promise.all([running, pause().then(() => analyse(split, pause))]);
  const outputs = ran.sequence.flatMap((each) => {
    const group = typeof each === "number" ? script.groups[each] : undefined;
    return group ? group.parts.flatMap((part) => ran.outputsOf(group, part)) : (each as Output);
  });
  const result = { run: ran.run, output: joinOutputs(outputs), top: outputs[0]?.css ?? "" };
  if ("reason" in analysis) return { ...result, baseline: analysis };

  const { rules, ties, ...facts } = analysis;
  let reach: Reach;
  try {
    reach = reachOf(project, facts, [...rules.values()]);
  } catch (obstacle) {
    if (obstacle instanceof CannotReuse) return { ...result, obstacle };
    throw obstacle;
  }
  const written = new Map(
    script.groups.flatMap((group) =>
      group.parts.map((part): [BaselinePart, string[]] => [
        part,
        ran.outputsOf(group, part).map(({ css }) => css),
      ]),
    ),
  );
  const { families, indexes } = familiesOf(
    Array.from(ties, ([part, own]) => ({ ...own, css: written.get(part)?.join("\n") ?? "" })),
  );
  const familyOf = new Map(Array.from(ties.keys(), (part, index) => [part, indexes[index]]));
  const warned = hasWarned(ran.run, outline);
  const known = new Set([...facts.names, ...Object.keys(facts.feeds)]);
  const [values, lookalikes] = [new Map<string, string | undefined>(), new Map<string, string>()];
  const recorded = new Map<BaselinePart, RecordedRule>();
  const tainted = new Set<number | undefined>();
  const states = script.groups.map((group): State => {
    const answers = readAnswers(ran.run.messages, probes[group.label] as Probe);
    for (const [name, value] of answers.values) values.set(name, value);
    for (const [name, value] of answers.lookalikes) lookalikes.set(name, value);
    const read: Record<number, string> = {};
    const changed = new Set<string>();
    for (const rule of group.parts.filter((part) => part.kind === "rule")) {
      const needs = rules.get(rule)!;
      const family = familyOf.get(rule);
      for (const index of needs.reads)
        if (values.get(facts.names[index]!) !== undefined) read[index] = values.get(facts.names[index]!)!;
      for (const name of needs.assigns) if (values.get(name) !== undefined) changed.add(name);
      const isOwn =
        warned(rule) ||
        (family !== undefined && reach.sharesPlaceholder(families[family]!)) ||
        needs.calls.some((name) => project.overrides.has(name)) ||
        needs.assigns.some((name) => changed.has(name)) ||
        needs.reads.some((index) => changed.has(facts.names[index]!));
      if (isOwn && family !== undefined) tainted.add(family);
      const css = written.get(rule)!.map((text) => (isOwn || reach.isExtended?.(text) ? null : text));
      recorded.set(rule, {
        ...rule,
        ...needs,
        family,
        state: group.label,
        items: rule.loop && answers.items.get(rule.loop.list),
        css,
      });
    }
    return {
      values: read,
      lookalikes: lookalikesText(lookalikes, (name) => known.has(name)),
      context: group.context,
    };
  });
  const parts = split.parts.map((part) => {
    if (part.kind === "declarations") return part;
    const rule = recorded.get(part) ?? { ...part, ...rules.get(part)!, family: familyOf.get(part), css: [] };
    // What the project did to one rule of a family may show in the selectors of the others.
    return tainted.has(rule.family) ? { ...rule, css: rule.css.map(() => null) } : rule;
  });
  const roots = [...project.assigned, ...Array.from(project.overrides, (name) => `${name}()`)];
  return {
    ...result,
    baseline: {
      ...facts,
      id: outline.id,
      stamp: digest(
        JSON.stringify([toolsId(), outline.id, states, roots, parts.map((part) => "state" in part)]),
      ).slice(0, 16),
      parts,
      uses: split.uses,
      states,
      families,
      roots,
    },
  };
}
