// Compiles only the statements of Bootstrap's rules that a theme's changes can reach.
import type { Sass } from "../../sass/engine/pool.js";
import type { Message } from "../../sass/engine/types.js";
import { digest } from "../../support/hash.js";
import type { Limits } from "../../support/limits.js";
import { Lru } from "../../support/lru.js";
import type { Cache } from "../cache/cache.js";
import type { Program } from "../program/assemble.js";
import type { Layout } from "../program/layout.js";
import { joinOutputs, type Output } from "../program/output.js";
import type { Run } from "../program/run.js";
import { copyOfOurs, reachOf } from "./allowlist.js";
import { baselineOf } from "./baseline.js";
import { mappedMemory, plainMemory } from "./memory.js";
import { plan, type Planned, type Situation } from "./plan.js";
import { probeSass, readAnswers, slotsSass, type Answers } from "./protocol.js";
import { runSlots, type Ran, type Setup } from "./run-slots.js";
import { selectorTest } from "./selectors.js";
import { shake } from "./shake.js";
import { share, type Share } from "./share.js";

/** The values that recent functions, defaults and mixins led to. An edit to the rules leaves them as they are. */
const answered = new Lru<Answers>(8);

interface Attempt extends Situation, Setup {
  readonly limits: Limits;
  /** Stands for the values, where the text of the head decides them. */
  readonly headKey?: string;
}

/** The theme's CSS, exactly as a whole compile gives it. Undefined where only a whole compile can tell. */
export async function compileChanges(
  sass: Sass,
  program: Program,
  layout: Layout,
  { cache, sourceMap, dark, timeout, signal }: Limits & { cache: Cache; sourceMap: boolean; dark: boolean },
): Promise<{ run: Run; output: Output } | undefined> {
  const { recipe, layers, loader } = program;
  const framework = copyOfOurs(program);
  const baseline = framework && baselineOf(recipe.preset);
  const reach = baseline && reachOf(program, framework, baseline);
  if (!baseline || !reach) return undefined;
  const probe = probeSass(reach.questions);
  const loads = [
    layers.uses,
    layers.functions,
    layers.variables,
    layers.maps,
    layers.mixins,
    ...layers.set,
    ...layers.defaults,
  ]
    .flat()
    .some((statement) => loader.linksIn(statement).length > 0);
  const headKey =
    reach.isPredictable && !loads && !layers.entry
      ? digest([...layout.head.map(({ text }) => text), probe])
      : undefined;
  if (sourceMap && headKey === undefined) return undefined;
  const memory = sourceMap
    ? mappedMemory(headKey as string, layout.head)
    : await plainMemory(recipe, dark, cache);
  const components = new Set(program.components.map(({ name }) => name));
  const situation = {
    program,
    layout,
    probe,
    headKey,
    baseline,
    reach,
    components,
    sourceMap,
    limits: { timeout, signal },
    preset: recipe.preset,
    recall: memory.recall,
  };

  let result = await attempt(sass, { ...situation, withExtends: reach.joinsExtends });
  if (result === "extended") result = await attempt(sass, { ...situation, withExtends: true });
  if (typeof result !== "object") return undefined;
  await memory.keep(result.reusable);
  return result;
}

async function attempt(
  sass: Sass,
  situation: Attempt,
): Promise<{ run: Run; output: Output; reusable: [string, Output][] } | "extended" | undefined> {
  const { program, layout, headKey, baseline, reach } = situation;
  let slots = undefined as Planned[] | undefined;
  let shared = undefined as Share | undefined;
  const choose = (answers: Answers | undefined): Planned[] => {
    slots = answers && plan(situation, answers);
    const running = slots?.filter(({ output }) => !output) ?? [];
    shared = share(running, situation);
    return running.filter((slot) => !shared?.slots.has(slot));
  };
  const ask = (messages: readonly Message[]): Planned[] => {
    const answers = readAnswers(messages, reach.questions);
    const isQuiet = messages.every(({ text }) => text.startsWith("bootlace-"));
    if (answers && headKey !== undefined && isQuiet) answered.set(headKey, answers);
    return choose(answers);
  };
  const runKnown = (chosen: Planned[]): Promise<Ran | undefined> => {
    const rest = [...slotsSass(chosen, reach.framework, program.preset), ...layout.tail];
    const head = shake(layout.head, reach.framework, rest, reach.added);
    return runSlots(sass, { ...situation, layout: { ...layout, head }, probe: "" }, () => chosen);
  };
  const known = headKey === undefined ? undefined : answered.get(headKey);
  const ran = await (known ? runKnown(choose(known)) : runSlots(sass, situation, ask)).finally(
    () => shared?.done,
  );
  if (!ran || !slots || (await shared?.done) === false) return undefined;

  const { run, before, outputs, after } = ran;
  const hasTarget = selectorTest(baseline.targets);
  const ranExtends = [...outputs.keys()].some(({ statement }) => statement.inExtends);
  if (!ranExtends && [before, ...outputs.values(), after].some(({ css }) => hasTarget(css)))
    return situation.withExtends ? undefined : "extended";
  const all = slots.map((slot) => (outputs.get(slot) ?? slot.output) as Output);
  const reusable = slots.flatMap(({ statement, key }, index): [string, Output][] => {
    const output = all[index] as Output;
    const isRewritten =
      reach.isExtended?.(output.css) || (ranExtends && !statement.inExtends && hasTarget(output.css));
    return key === undefined || isRewritten ? [] : [[key, output]];
  });
  return { run, output: joinOutputs([before, ...all, after]), reusable };
}
