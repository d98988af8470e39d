// Compiles only the statements of Bootstrap's rules that a theme's changes can reach.
import * as path from "node:path";
import type { Sass } from "../../sass/engine/pool.js";
import { isOwnFile } from "../../sass/loader/own.js";
import { copy, Document, type Chunk, type Source } from "../../sass/syntax/document.js";
import { findLoads } from "../../sass/syntax/loads.js";
import { statementsOf } from "../../sass/syntax/statements.js";
import { digest } from "../../support/hash.js";
import { Lru } from "../../support/lru.js";
import type { Cache } from "../cache/cache.js";
import type { Program } from "../program/assemble.js";
import type { Layout } from "../program/layout.js";
import { joinOutputs, outputsOf, type Output } from "../program/output.js";
import { LATE, Run } from "../program/run.js";
import { copyOfOurs, reachOf, type Reach } from "./allowlist.js";
import { baselineOf } from "./baseline.js";
import { mappedMemory, plainMemory } from "./memory.js";
import { plan, type Planned, type Situation } from "./plan.js";
import { probeSass, readAnswers, slotsSass, standIn, type Answers } from "./protocol.js";
import { selectorTest } from "./selectors.js";
import { shake } from "./shake.js";

/** The values that recent functions, defaults and mixins led to. An edit to the rules leaves them as they are. */
const answered = new Lru<Answers>(8);

interface Attempt extends Situation {
  readonly program: Program;
  readonly layout: Layout;
  readonly probe: string;
  /** Stands for the values, where the text of the head decides them. */
  readonly headKey?: string;
}

/** The theme's CSS, exactly as a whole compile gives it. Undefined where only a whole compile can tell. */
export async function compileChanges(
  sass: Sass,
  program: Program,
  layout: Layout,
  { cache, sourceMap, dark }: { cache: Cache; sourceMap: boolean; dark: boolean },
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
  const { program, layout, probe, headKey, baseline, reach, sourceMap } = situation;
  let slots = undefined as Planned[] | undefined;
  let running: Planned[] = [];
  const choose = (answers: Answers | undefined): Chunk[] => {
    slots = answers && plan(situation, answers);
    running = slots?.filter(({ output }) => !output) ?? [];
    return slotsSass(running, reach.framework, program.preset);
  };
  const known = headKey === undefined ? undefined : answered.get(headKey);
  const chosen = known && choose(known);
  const isEntry = program.layers.entry !== undefined;
  const run = new Run(program, isEntry ? withStandIn(layout, reach, standIn(probe)) : layout);
  const head = chosen
    ? shake(layout.head, reach.framework, [...chosen, ...layout.tail], reach.added)
    : layout.head;
  const entry = [...head, ...(isEntry ? layout.body : [standIn(chosen ? "" : probe)]), ...layout.tail];
  const outcome = await run.compile(sass, entry, {
    sourceMap,
    late(messages) {
      if (chosen) return chosen;
      const answers = readAnswers(messages, reach.questions);
      const isQuiet = messages.every(({ text }) => text.startsWith("bootlace-"));
      if (answers && headKey !== undefined && isQuiet) answered.set(headKey, answers);
      return choose(answers);
    },
  });
  if (outcome.error || !slots) return undefined;
  // A message from one of Bootstrap's statements must be repeated by later builds.
  if (run.messages.some(({ trace }) => trace.some(({ url }) => url === LATE))) return undefined;
  const isExpected = (source: Source): boolean =>
    reach.sources.has(source) || isOwnFile(source.file) || reach.framework.sources.has(source.file);
  const all = outputsOf(run, outcome);
  if (all.length !== running.length + 2 || ![...run.loaded].every(isExpected)) return undefined;

  const hasTarget = selectorTest(baseline.targets);
  const ranExtends = running.some(({ statement }) => statement.inExtends);
  if (!ranExtends && all.some(({ css }) => hasTarget(css)))
    return situation.withExtends ? undefined : "extended";
  // The checks of the theme then see what they would after a whole compile.
  const loaded = new Set(Array.from(run.loaded, ({ file }) => file));
  for (const source of isEntry ? reach.framework.sources.values() : [])
    if (!loaded.has(source.file)) run.loaded.add(source);
  running.forEach((slot, index) => (slot.output = all[index + 1]));
  const outputs = slots.map(({ output }) => output as Output);
  const reusable = slots.flatMap(({ statement, key }, index): [string, Output][] => {
    const output = outputs[index] as Output;
    const isRewritten =
      reach.isExtended?.(output.css) || (ranExtends && !statement.inExtends && hasTarget(output.css));
    return key === undefined || isRewritten ? [] : [[key, output]];
  });
  return { run, output: joinOutputs([all[0] as Output, ...outputs, all.at(-1) as Output]), reusable };
}

/** For an entry that loads `bootstrap.scss`: that file keeps its setup, and `rules` takes the place of the rest. */
function withStandIn(layout: Layout, { framework }: Reach, rules: Chunk): Layout {
  const isUntouched = (source: Source): boolean => new Document(layout.serve(source)).text === source.text;
  return {
    ...layout,
    serve(source) {
      if (source.file !== path.join(framework.dir, "bootstrap.scss")) return layout.serve(source);
      const chunks: Chunk[] = [];
      for (const statement of statementsOf(source)) {
        const name = findLoads(statement.code)[0]?.url;
        const partial = name === undefined ? undefined : framework.source(name);
        if (framework.components.some((each) => each.source === partial)) break;
        // Each file that Sass need not ask for saves two messages.
        chunks.push(
          ...(partial && framework.filesOf(partial).every(isUntouched)
            ? framework.inline(partial)
            : copy(statement)),
          { text: "\n" },
        );
      }
      return [...chunks, rules];
    },
  };
}
