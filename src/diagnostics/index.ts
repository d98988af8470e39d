// Every check of a theme that Sass has compiled without an error.
import type { Warning } from "../support/errors.js";
import { refuseLoadedBootstrap } from "../program/entry.js";
import type { Run } from "../program/run.js";
import { idleDarkSelector } from "./dark-selector.js";
import { invisibleCharacters } from "./invisible.js";
import { lateVariables } from "./late.js";
import { leftImports } from "./left-imports.js";
import { misplaced } from "./misplaced.js";
import { misspeltVariables } from "./misspelt.js";
import { underivedPage } from "./page-colors.js";
import { printedFunctions } from "./sass2.js";
import { strayRules } from "./stray-rules.js";
import { varsInSvg } from "./svg-var.js";
import { unreadDefaults, unreadValues } from "./unread.js";
import { variablesOfFive } from "./six.js";

export async function diagnose(run: Run, css: string): Promise<Warning[]> {
  const { program, loaded, requested, layout } = run;
  const { recipe, loader, layers, entry, files } = program;
  if (!entry.piece && recipe.passthrough !== false)
    refuseLoadedBootstrap(
      [...requested].filter((source) => !files.includes(source) || layout.inlined.has(source)),
      loader,
    );
  const sources = [...layers.sources, ...loaded];
  return [
    ...loader.inputs.warnings,
    ...invisibleCharacters(entry.passesThrough ? new Set(sources) : loader.reachable(sources)),
    ...printedFunctions(run, css),
    ...(recipe.bare
      ? []
      : [
          ...program.warnings,
          ...unreadDefaults(run),
          ...misspeltVariables(run),
          ...misplaced(program),
          ...strayRules(program),
          ...lateVariables(run),
          ...(await underivedPage(run, css)),
          ...varsInSvg(run, css),
          ...leftImports(run),
          ...idleDarkSelector(recipe, css),
        ]),
    ...variablesOfFive(run),
    ...(entry.passesThrough ? unreadValues(run) : []),
  ];
}
