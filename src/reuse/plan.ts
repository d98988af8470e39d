// Decides, once a group's values are known, which of its rules must run and which have their CSS already.
import type { Output } from "../program/output.js";
import { closure } from "../sass/syntax/scan.js";
import { usageOf } from "../sass/syntax/usage.js";
import { digest } from "../support/hash.js";
import type { ProjectUsage, Reach } from "./allowlist.js";
import { ANYTHING } from "./analyse.js";
import type { Baseline, RecordedRule } from "./baseline.js";
import { lookalikesText, type ProbeAnswers, type Probe } from "./probe.js";
import type { Group } from "./script.js";

type RecordedGroup = Group<Baseline["parts"][number]>;

/** A rule, or one round of its loop. */
export interface RuleSlot {
  /** Undefined for the whole rule. */
  readonly round?: number;
  /** Covers all that decides its CSS. Undefined where that is the baseline's own, or cannot be reused. */
  readonly key?: string;
  /** Undefined if it must run. */
  output?: Output;
}

export interface Situation {
  readonly baseline: Baseline;
  readonly groups: readonly RecordedGroup[];
  readonly project: ProjectUsage;
  readonly reach: Reach;
  /** The baseline has no source map, so its CSS is of no use to a compile that needs one. */
  readonly sourceMap: boolean;
  recall(key: string): Output | undefined;
}

const rulesOf = ({ parts }: RecordedGroup): RecordedRule[] => parts.filter((part) => part.kind === "rule");
const short = (text: string): string => (text.length > 100 ? digest(text) : JSON.stringify(text));

/** The decisions of one run. */
export class Plan {
  readonly slots = new Map<RecordedRule, RuleSlot[]>();
  /** The families that run. Each runs all or none, and that is decided before the first rule. */
  readonly running = new Set<number>();
  /** Those of the others that turned out to need a run after all. */
  readonly missed = new Set<number>();
  /** Those in which a rule had other values than was assumed, and may have changed the CSS of the others. */
  readonly unsure = new Set<number>();
  readonly #situation: Situation;
  /** The variables whose values may differ from the baseline's. Only they are asked for. */
  readonly #reached: Set<string>;
  /** The global variables that a loop of the framework's assigns. */
  readonly #scratch: Set<string>;
  /** The variables that a function of the project's can reach. */
  readonly #computed: string[];
  readonly #known: Set<string>;
  readonly #lookalikes = new Map<string, string>();
  /** For each family, what stands for its values: `""` for the baseline's, or else the context of its last rule. */
  readonly #states: (string | undefined)[];
  readonly #numbers = new Map<RecordedRule, number>();

  constructor(situation: Situation, needed: ReadonlySet<number>) {
    const { baseline, groups, project, reach } = (this.#situation = situation);
    const { feeds, names, declared, roots, parts } = baseline;
    const fedBy = (start: Iterable<string>): Set<string> =>
      closure(start, (name) => (Object.hasOwn(feeds, name) ? feeds[name] : undefined));
    const rules = parts.filter((part) => part.kind === "rule");
    rules.forEach((rule, index) => this.#numbers.set(rule, index));
    const inLoops = new Set(rules.flatMap(({ assigns }) => assigns));
    this.#scratch = new Set([...declared, ...project.assigned, ...roots].filter((name) => inLoops.has(name)));
    const computed = fedBy(Array.from(project.overrides, (name) => `${name}()`));
    this.#reached = fedBy([...roots, ...project.assigned, ...computed, ...this.#scratch, ANYTHING]);
    this.#computed = [...computed].filter((name) => !name.endsWith("()"));
    this.#known = new Set([...names, ...Object.keys(feeds)]);

    const groupOf = new Map(groups.flatMap((group) => rulesOf(group).map((rule) => [rule, group] as const)));
    const isStock = (rule: RecordedRule): boolean => {
      const [now, then] = [groupOf.get(rule), baseline.states[rule.state ?? -1]];
      if (!now || !then) return !now && !then;
      if (reach.isPredictable && now.context === then.context) return true;
      return !this.#asksList(rule) && !rule.reads.some((index) => this.#reached.has(names[index]!));
    };
    const tied = rules.filter(({ family }) => family !== undefined);
    this.#states = baseline.families.map((ties, family) => {
      const all = tied.filter((rule) => rule.family === family);
      const present = all.filter((rule) => groupOf.has(rule));
      const context = reach.isPredictable ? groupOf.get(present.at(-1)!)?.context : undefined;
      const isOwn = reach.sharesPlaceholder(ties) || present.some((rule) => this.#mustRun(rule));
      const state = isOwn ? undefined : all.every(isStock) ? "" : context;
      const isKnown = (rule: RecordedRule): boolean =>
        this.#familySlots(rule, state).every(({ output }) => output && !reach.isExtended?.(output.css));
      if (needed.has(family) || reach.namesTarget(ties) || !present.every(isKnown)) this.running.add(family);
      return state;
    });
  }

  #familySlots(rule: RecordedRule, state: string | undefined): RuleSlot[] {
    return state === undefined ? [{}] : this.#slotsOf(rule, state, state === "" ? rule.items : undefined);
  }

  #mustRun({ always, calls }: RecordedRule): boolean {
    const { overrides } = this.#situation.project;
    return always || (overrides.size > 0 && calls.some((name) => overrides.has(name)));
  }

  #asksList({ loop, items }: RecordedRule): boolean {
    return (
      loop !== undefined && (!items || [...usageOf(loop.list).reads].some((name) => this.#reached.has(name)))
    );
  }

  probeFor(group: RecordedGroup): Probe {
    const { names } = this.#situation.baseline;
    const rules = rulesOf(group);
    const variables = new Set<string>();
    for (const { reads, assigns } of rules) {
      for (const index of reads) if (this.#reached.has(names[index]!)) variables.add(names[index]!);
      for (const name of assigns) if (this.#scratch.has(name)) variables.add(name);
    }
    const suspects = [
      ...this.#situation.project.assignedBy(group.own),
      ...(group.declarations.length > 0 ? this.#computed : []),
    ];
    const lists = new Set(rules.flatMap((rule) => (this.#asksList(rule) ? rule.loop!.list : [])));
    return {
      label: group.label,
      variables: [...variables],
      suspects: [...new Set(suspects)].filter((name) => this.#known.has(name)),
      lists: [...lists],
    };
  }

  decide(group: RecordedGroup, answers: ProbeAnswers): void {
    const { baseline, reach } = this.#situation;
    const { names, states } = baseline;
    for (const [name, text] of answers.lookalikes) this.#lookalikes.set(name, text);
    const lookalikes = lookalikesText(this.#lookalikes, () => true);
    const prints = new Map(
      Array.from(answers.values, ([name, value]) => [name, value === undefined ? "none" : short(value)]),
    );
    // In `@each ... { $value: 1 }`, a global `$value` changes, so the rules after it cannot go by the probe.
    const changed = new Set<string>();
    for (const rule of rulesOf(group)) {
      for (const name of rule.assigns) if (answers.values.get(name) !== undefined) changed.add(name);
      const touches =
        changed.size > 0 &&
        [
          ...rule.assigns,
          ...rule.reads.map((index) => names[index]!),
          ...usageOf(rule.loop?.list ?? "").reads,
        ].some((name) => changed.has(name));
      const then = states[rule.state ?? -1];
      let state = then?.lookalikes === lookalikes ? "" : `${short(lookalikes)};`;
      for (const index of rule.reads) {
        const name = names[index]!;
        if (prints.has(name) && (!then || answers.values.get(name) !== then.values[index]))
          state += `${name} ${prints.get(name)};`;
      }
      const { family } = rule;
      const items = rule.loop && (answers.items.get(rule.loop.list) ?? rule.items);
      const assumed = this.#states[family ?? -1];
      const isOwn = touches || this.#mustRun(rule) || (assumed === "" && state !== "");
      if (isOwn && family !== undefined && assumed !== undefined) this.unsure.add(family);
      const slots: RuleSlot[] = isOwn
        ? [{}]
        : family === undefined
          ? this.#slotsOf(rule, state, items)
          : this.#familySlots(rule, assumed);
      for (const slot of slots) {
        if (this.running.has(family ?? -1) || (slot.output && reach.isExtended?.(slot.output.css)))
          slot.output = undefined;
        if (family !== undefined && !slot.output && !this.running.has(family)) this.missed.add(family);
      }
      this.slots.set(rule, slots);
    }
  }

  #slotsOf(rule: RecordedRule, state: string, items: readonly string[] | undefined): RuleSlot[] {
    const { sourceMap, recall, baseline } = this.#situation;
    const slot = (round: number | undefined, item: string, css: string | null | undefined): RuleSlot => {
      if (state === "" && typeof css === "string" && !sourceMap) return { round, output: { css } };
      const key = `${baseline.stamp} ${this.#numbers.get(rule)} ${short(item)} ${short(state)}`;
      return { round, key, output: recall(key) };
    };
    return items
      ? items.map((item, round) => slot(round, item, rule.css[rule.items?.indexOf(item) ?? -1]))
      : [slot(undefined, "", rule.css[0])];
  }
}
