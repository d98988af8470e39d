// Runs a theme in order to ask Sass about its variables, and not for its CSS.
import { compilerFor } from "../compile/build.js";
import { keyOf } from "../compile/results.js";
import type { CompileOptions } from "../compile/types.js";
import { sassError } from "../diagnostics/sass-messages.js";
import { answersIn, asking, type Question } from "../program/ask.js";
import { assemble } from "../program/assemble.js";
import { layOut, type Layout } from "../program/layout.js";
import { findEntry } from "../program/probe.js";
import type { Program } from "../program/program.js";
import type { Recipe } from "../program/recipe.js";
import { Run } from "../program/run.js";
import { withSass } from "../sass/engine/pool.js";
import { Inputs, unchanged, type Observation } from "../sass/loader/inputs.js";
import { DEFAULT_TIMEOUT } from "../support/limits.js";
import { Lru } from "../support/lru.js";

/** What questions call `sass:meta`. A theme may have functions with the names of its global ones. */
export const META = "bootlace-probe.";

export interface Inquiry<T> {
  /** Further `@use` rules that the questions need. */
  readonly uses?: string;
  /** Whether the theme's own rules run first. */
  readonly afterRules: boolean;
  readonly questions: readonly Question[];
  /** Gets the fields of each question's answer, or undefined where its variable does not exist. */
  conclude(answers: readonly (readonly string[] | undefined)[]): T;
}

/** Returns a function that makes this inquiry into a theme. It remembers its last results. */
export function inquiring<T>(
  inquire: (program: Program, layout: Layout) => Inquiry<T>,
): (recipe: Recipe, options: CompileOptions) => Promise<T> {
  const recent = new Lru<{ result: T; observations: Observation[] }>(16);
  return async (recipe, { cache, timeout = DEFAULT_TIMEOUT, signal }) => {
    const key = keyOf(recipe, recipe.root);
    const known = recent.get(key);
    if (known && cache !== false && unchanged(recipe.root, known.observations)) return known.result;
    const inputs = new Inputs(recipe.root, recipe.drafts);
    const result = await withSass({ timeout, signal, ...compilerFor(recipe, inputs) }, async (sass) => {
      const program = assemble(recipe, inputs, { entry: await findEntry(sass, recipe, inputs) });
      // Bootstrap's rules declare nothing, so only the preset's run. The user's entry runs as it is.
      const layout = layOut(program, program.entry.piece ? undefined : program.parts.presetRules);
      const { uses = "", afterRules, questions, conclude } = inquire(program, layout);
      const run = new Run(program, layout);
      const { error } = await run.compile(sass, [
        { text: `@use "sass:meta" as ${META.slice(0, -1)};\n${uses}` },
        ...layout.head,
        ...(afterRules ? layout.tail : []),
        { text: asking(questions, 0, META) },
      ]);
      // Once Sass has answered, all that can fail is an `@extend` of the rules that were left out.
      const answers = answersIn(run.messages, questions, 0);
      if (error && !answers) throw sassError(run, error);
      return conclude(answers?.map(([fields]) => fields) ?? []);
    });
    recent.set(key, { result, observations: inputs.observations() });
    return result;
  };
}
