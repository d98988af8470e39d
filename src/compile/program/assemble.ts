import * as path from "node:path";
import type { Warning } from "../../errors.js";
import { chooseSections } from "../bootstrap/components.js";
import { factsOf } from "../bootstrap/facts.js";
import { libraryAt, ownLibrary, type Library, type Section } from "../bootstrap/library.js";
import { withDarkMode } from "../dark-preset.js";
import type { Inputs } from "../inputs.js";
import { presetMode, presetPartials, type Partials } from "../presets.js";
import type { Recipe } from "../recipe.js";
import { whole, type Chunk, type Edit, type Source } from "../scss/document.js";
import { canonical, skeleton } from "../scss/scan.js";
import { surfacePieces } from "../surfaces.js";
import { coerce, PAGE_COLORS, valueFunctions } from "./coerce.js";
import { readLayers, statementsOf, type Item, type Layers } from "./layers.js";
import { assignedBy, orderDefaults, type Stage, type Step } from "./order.js";
import { Sheets, syntaxOf } from "./sheets.js";

/** A theme's own Sass, ready to go around Bootstrap's. */
export interface Parts {
  readonly uses: Chunk[];
  /** Functions, defaults and the preset's variables. */
  readonly beforeVariables: Chunk[];
  readonly beforeMaps: Chunk[];
  readonly afterMaps: Chunk[];
  readonly afterUtilities: Chunk[];
  readonly mixins: Chunk[];
  readonly presetRules: Chunk[];
  readonly rules: Chunk[];
}

/** All that is known about a theme before Sass runs. */
export interface Program {
  readonly recipe: Recipe;
  readonly sheets: Sheets;
  readonly library: Library;
  readonly preset: Partials;
  readonly layers: Layers;
  /** The defaults in the order in which they run, with what was brought forward for them. */
  readonly steps: readonly Step[];
  /** The variables that `set` fixes. */
  readonly fixed: ReadonlySet<string>;
  readonly sections: readonly Section[];
  readonly parts: Parts;
  readonly warnings: Warning[];
}

export interface AssembleOptions {
  /** Include the pieces for dark mode. */
  readonly dark?: boolean;
  /** Write it for another compiler, which means leaving its `url()`s alone. */
  readonly printing?: boolean;
}

export function assemble(
  recipe: Recipe,
  inputs: Inputs,
  { dark, printing = false }: AssembleOptions = {},
): Program {
  const sheets = new Sheets(recipe, inputs, printing);
  const layers = readLayers(
    recipe.pieces.filter((piece) => dark || !piece.dark),
    sheets,
  );
  const given = recipe.bootstrap === undefined ? undefined : path.join(recipe.bootstrap, "scss");
  const dir = layers.stylesheet?.bootstrap ?? given;
  const library = dir === undefined ? ownLibrary() : libraryAt(dir, inputs);
  const warnings: Warning[] = [];
  const sections = chooseSections(library.sections, recipe, (warning) => warnings.push(warning));
  const last = layers.sources.at(-1);
  addSurfaces(layers, recipe, sheets);
  // A component may still need the variables and mixins that are declared among the theme's rules.
  if (recipe.bare)
    layers.rules = layers.rules.filter(
      ({ source, kind }) => source === last || !["rule", "import", "comment"].includes(kind),
    );

  const facts = factsOf(library);
  const partials = presetPartials(recipe.preset);
  const preset =
    presetMode(recipe.preset) === "dark"
      ? withDarkMode(partials, [...layers.set, ...layers.defaults].flat().flatMap(assignedBy), facts)
      : partials;
  const declarations = (sources: (Source | undefined)[]): Item[] =>
    sources.flatMap((each) => (each ? statementsOf(each) : []));
  const steps = orderDefaults({
    before: [...layers.uses, ...layers.functions],
    calls: [...layers.set.toReversed(), ...layers.defaults.toReversed()],
    forced: layers.set.length,
    library: () =>
      declarations([
        ...preset.defaults,
        ...["variables", "variables-dark", "maps", "vendor/rfs"].map((name) => library.source(name)),
        preset.rules,
      ]).filter(
        ({ kind, assignments }) => kind !== "rule" && assignments.every(({ guard }) => guard !== undefined),
      ),
    functions: () => declarations([library.source("functions"), preset.functions]),
    stageOf: (name) => (name === "utilities" ? 2 : facts.maps.has(name) ? 1 : 0),
  });

  const fixed = new Set(layers.set.flat().flatMap(assignedBy));
  const ordered = new Set([...layers.set, ...layers.defaults].flat().map(({ source }) => source));
  const later = [...layers.variables, ...layers.maps, ...layers.mixins, ...layers.rules];
  if (fixed.size > 0)
    sheets.amend = (source) => yieldToFixed(source, fixed, ordered.has(source) ? later : undefined, preset);

  const write = (item: Item, edits: readonly Edit[] = []): Chunk[] => {
    if (syntaxOf(item.source) === "css")
      return [{ text: `@import "${sheets.urlOf(item.source)}";\n`, from: item }];
    return [...sheets.render(item, edits), { text: item.open ? ";\n" : "\n" }];
  };
  const writeAll = (items: readonly Item[]): Chunk[] => items.flatMap((item) => write(item));
  const partial = (source?: Source): Chunk[] =>
    source ? [...sheets.render(whole(source)), { text: "\n" }] : [];
  let checksValues = false;
  const writeStep = ({ item, edits }: Step): Chunk[] => {
    const coercion = coerce(item, facts);
    checksValues ||= coercion.after.length > 0;
    return [...coercion.before, ...write(item, [...edits, ...coercion.edits]), ...coercion.after];
  };
  const stage = (number: Stage): Chunk[] => steps.filter((step) => step.stage === number).flatMap(writeStep);

  const isOwn = (item: Item): boolean => item.source.author !== "library";
  const own = new Set(steps.flatMap(({ item }) => (isOwn(item) ? assignedBy(item) : [])));
  const earlyMaps = steps
    .flatMap(({ item }) => assignedBy(item))
    .filter((name) => facts.maps.has(name) && !own.has(name));
  // To `!default`, null is no value, so Bootstrap has replaced it by now.
  const nulls = steps.filter(
    ({ item }) => layers.set.flat().includes(item) && /:\s*null\s*;?$/.test(item.code),
  );
  const parts = {
    beforeVariables: [
      ...partial(preset.functions),
      ...writeAll(layers.functions),
      ...stage(0),
      ...preset.defaults.flatMap(partial),
    ],
    beforeMaps: [
      ...nulls.flatMap(writeStep),
      ...writeAll(layers.variables),
      // A map that was brought forward is made again, so that it has the added colours.
      ...earlyMaps.map((name) => ({ text: `$${name}: null;\n` })),
    ],
    afterMaps: [...writeAll(layers.maps), ...stage(1)],
    afterUtilities: stage(2),
    mixins: [...partial(preset.mixins), ...writeAll(layers.mixins)],
    presetRules: partial(preset.rules),
    rules: writeAll(layers.rules),
  };
  const [builtIns = [], functions = []] = checksValues ? valueFunctions(sheets) : [];
  const uses = [...builtIns, ...writeAll(layers.uses)];
  parts.beforeVariables = [...functions, ...parts.beforeVariables];
  return {
    recipe,
    sheets,
    library,
    preset,
    layers,
    steps,
    fixed,
    sections,
    parts: { uses, ...parts },
    warnings,
  };
}

/** Derives the page's surfaces, below every default of the user's, if one of its two colours is set. */
function addSurfaces(layers: Layers, recipe: Recipe, sheets: Sheets): void {
  const assigned = [...layers.set, ...layers.defaults].flat().flatMap(({ assignments }) => assignments);
  const [foreground = false, background = false] = PAGE_COLORS.map((color) =>
    assigned.some(({ name }) => name === color),
  );
  if (!foreground && !background) return;
  const added = readLayers(
    surfacePieces({ foreground, background, presetMode: presetMode(recipe.preset) }),
    sheets,
  );
  const hasFunctions = layers.functions.some(({ source }) => source === added.functions[0]?.source);
  if (!hasFunctions) layers.functions.unshift(...added.functions);
  layers.defaults.unshift(...added.defaults);
  layers.rules.unshift(...added.rules);
  layers.sources.push(...added.sources);
}

/**
 * Gives `!default` to each assignment that would undo a `set`. In a source that has defaults, which
 * were dealt with as they were ordered, that is only those in `later`.
 */
function yieldToFixed(
  source: Source,
  fixed: ReadonlySet<string>,
  later: Item[] | undefined,
  preset: Partials,
): Edit[] {
  if ((source.author === "library" && source !== preset.rules) || source.author === "generated") return [];
  if (syntaxOf(source) !== "scss" || ![...fixed].some((name) => canonical(source.text).includes(`$${name}`)))
    return [];
  const statements = later?.filter((item) => item.source === source) ?? statementsOf(source);
  const ends = statements
    .flatMap(({ assignments }) => assignments)
    .flatMap(({ name, guard, valueEnd }) => (fixed.has(name) && guard === undefined ? [valueEnd] : []));
  for (const { 0: text, 1: name = "", index } of skeleton(source.text).matchAll(
    /\$([\w-]+)\s*:[^;]{0,2000}?(?=\s?!global\s*[;}])/g,
  )) {
    if (fixed.has(canonical(name)) && !text.includes("!default")) ends.push(index + text.length);
  }
  return Array.from(new Set(ends), (end) => ({ start: end, end, text: " !default" }));
}
