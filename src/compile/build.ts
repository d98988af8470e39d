// The Sass half of a build: from a recipe to expanded CSS.
import type { Warning } from "../errors.js";
import type { Shelf } from "./cache/shelf.js";
import { sassError, sassWarnings } from "./diagnose.js";
import { withSass, type Sass } from "./engine/pool.js";
import type { Unfinished } from "./finish/types.js";
import { compileChanges } from "./incremental/index.js";
import type { Inputs } from "./inputs.js";
import { misplaced } from "./misplaced.js";
import type { Limits } from "./options.js";
import { assemble, type Program } from "./program/assemble.js";
import { layOut } from "./program/layout.js";
import type { Recipe } from "./recipe.js";
import { remap } from "./remap.js";
import { Run } from "./run.js";
import { unreadDefaults } from "./unread.js";

const CUT = "@bootlace cut;\n";

export interface Built extends Unfinished {
  warnings: Warning[];
  bootstrapVersion: string;
}

export interface BuildOptions extends Limits {
  readonly sourceMap: boolean;
  /** Where CSS from earlier compiles is. Without it, nothing is reused. */
  readonly shelf?: Shelf;
  /** Called once Sass is at work, when this thread is free. */
  readonly meanwhile: () => void;
}

export function build(recipe: Recipe, inputs: Inputs, options: BuildOptions): Promise<Built> {
  return withSass(options, async (sass) => {
    const program = assemble(recipe, inputs);
    const compiling = compileProgram(sass, program, options);
    setImmediate(options.meanwhile);
    const { run, css, map, warnings } = await compiling;
    const built: Built = { css, map, warnings, bootstrapVersion: program.library.version };
    if (recipe.pieces.some((piece) => piece.dark)) {
      const dark = assemble(recipe, inputs, { dark: true });
      const second = await compileProgram(sass, dark, { ...options, sourceMap: false });
      built.darkCss = second.css;
      warnings.push(...second.warnings);
    }
    if (!recipe.bare) warnings.unshift(...program.warnings, ...unreadDefaults(run), ...misplaced(program));
    return built;
  });
}

async function compileProgram(
  sass: Sass,
  program: Program,
  { sourceMap, shelf }: BuildOptions,
): Promise<{ run: Run; css: string; map?: string; warnings: Warning[] }> {
  const layout = layOut(program);
  const { bare } = program.recipe;
  let result: { run: Run; css: string; map?: string } | undefined =
    shelf && !sourceMap && !bare ? await compileChanges(sass, program, layout, shelf) : undefined;
  if (result === undefined) {
    const run = new Run(program, layout);
    const entry = [...layout.head, ...(bare ? [{ text: CUT }] : layout.body), ...layout.tail];
    const outcome = await run.compile(sass, entry, { sourceMap });
    if (outcome.error) throw sassError(run, outcome.error);
    result = { run, css: outcome.css, map: outcome.map && remap(run, outcome.map) };
  }
  let { css } = result;
  if (bare) {
    // Sass moves plain imports to the top. The lines stay, for the sake of the source map.
    const end = `${css}\n`.indexOf(CUT) + CUT.length;
    css = css.slice(0, end).replace(/^(?!@import\b).+/gm, "") + css.slice(end);
  }
  // Where Sass leaves blank lines depends on what was compiled together.
  if (!sourceMap) css = css.replace(/\n\n+/g, "\n");
  const warnings = sassWarnings(result.run);
  css = program.sheets.urls.resolve(css, program.sheets.inputs, (warning) => warnings.push(warning));
  return { ...result, css, warnings };
}
