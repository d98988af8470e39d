import * as path from "node:path";
import { chooseComponents } from "../bootstrap/components.js";
import type { Facts } from "../bootstrap/facts.js";
import { withDarkMode } from "../bootstrap/dark-preset.js";
import { presetPartials, type Partials } from "../bootstrap/presets.js";
import { findProfile, ownProfile, type Profile } from "../bootstrap/profile.js";
import type { Inputs } from "../sass/loader/inputs.js";
import { cssImportsOf } from "../sass/loader/css-imports.js";
import { Loader } from "../sass/loader/loader.js";
import { isOwnFile } from "../sass/loader/own.js";
import type { Source } from "../sass/syntax/document.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { isDefault, statementsOf, type Statement } from "../sass/syntax/statements.js";
import { displayPath, type Warning } from "../support/errors.js";
import { filesOfEntry, generatedEntry, refuseSecondBootstrap, type Entry } from "./entry.js";
import { readLayers, sourceOf, type Layers } from "./layers.js";
import { checkedProfile, fitToProfile } from "./needs.js";
import { assignedBy, orderDefaults, type Placed } from "./order.js";
import { withOwnMarked } from "./own-rules.js";
import { writeParts } from "./parts.js";
import { candidates, entryOf } from "./passthrough.js";
import { quartoPieces } from "./quarto.js";
import type { Recipe } from "./recipe.js";
import { holdingSetValues } from "./set.js";
import { surfacePieces } from "./surfaces.js";
import { surroundings } from "./surroundings.js";
import { keepingColors, themeColorPieces } from "./theme-colors.js";
import type { Program } from "./program.js";
import { isSix } from "../bootstrap/six/marks.js";
import { themeSix } from "./six/index.js";

export interface AssembleOptions {
  /** Include the pieces for dark mode. */
  readonly dark?: boolean;
  /** Write it for another compiler. */
  readonly printing?: boolean;
  /** What `findEntry` gave. Default: what the text of the files shows. */
  readonly entry?: Entry | false;
}

export function assemble(
  recipe: Recipe,
  inputs: Inputs,
  {
    dark,
    printing = false,
    entry: found = entryOf(recipe, candidates(recipe, inputs)),
  }: AssembleOptions = {},
): Program {
  const passesThrough = found ? found.passesThrough : false;
  const loader = new Loader(recipe, inputs, printing, passesThrough && !printing);
  const entry = found || generatedEntry(recipe, loader);
  // Sass moves a CSS import to the top, so that is where a bundler puts the file.
  if (recipe.inlineCss && entry.piece && !printing) loader.hoisted = cssImportsOf(entry.source, loader);
  const { files, profile } = frameworkOf(entry, loader);
  const layered = passesThrough ? undefined : checkedProfile(profile, recipe, entry);
  const facts = layered?.facts ?? ownFacts();
  const pieces = recipe.pieces.filter((piece) => piece !== entry.piece && (dark || !piece.dark));
  const around = surroundings(facts, presetPartials(recipe.preset));
  const six = isSix(entry.found?.version) ? themeSix(recipe, entry, loader) : undefined;
  const layers = readLayers(
    layered ? pieces : (six?.rules ?? []),
    loader,
    around,
    entry.piece && entry.source,
  );
  layers.sources.forEach((source, index) => {
    // A file without markers has been looked at already, unless it follows the user's entry.
    const isCleared = pieces[index]?.layer === "unsorted" && !entry.piece;
    if (!isCleared && source.author !== "generated") refuseSecondBootstrap(source, loader);
  });
  const plain = layers.sources.filter((_, index) => pieces[index]?.layer === "unsorted");
  const last = layers.sources.at(-1);
  layers.sources.unshift(entry.source);
  const warnings = [...unusedBootstrap(recipe, entry, loader), ...(six?.warnings ?? [])];
  const components = chooseComponents(profile?.components ?? [], recipe, (warning) => warnings.push(warning));

  if (layered) {
    fitToProfile(layers, layered, entry);
    const derived = [
      ...(layered.hasShades ? surfacePieces(layers, recipe, components) : []),
      ...themeColorPieces(layers, layered, entry),
      ...(entry.piece ? [] : quartoPieces(layers, plain, loader)),
    ];
    if (derived.length > 0) addBelow(layers, readLayers(derived, loader, around));
  }
  // A component may still need the variables and mixins that are declared among the theme's rules.
  if (recipe.bare)
    layers.rules = layers.rules.filter(
      ({ source, kind }) => source === last || !["rule", "import", "comment"].includes(kind),
    );
  if (recipe.readable && !recipe.bare && !printing && !entry.piece)
    layers.rules = withOwnMarked(layers.rules);

  const assigned = (): string[] => [...layers.set, ...layers.defaults].flat().flatMap(assignedBy);
  const preset = withDarkMode(recipe.preset, assigned, facts);
  const placed = layered ? placeDefaults(layers, preset, layered) : [];
  const set = layered
    ? layers.set.flat()
    : pieces
        .filter(({ layer }) => layer === "set")
        .map(sourceOf)
        .flatMap(statementsOf);
  const amends = [
    holdingSetValues(set, entry, facts, loader),
    keepingColors(layers, layered ? filesOfEntry(entry, loader) : new Set()),
    ...(six ? [six.amend] : []),
  ];
  loader.amend = (source) => amends.flatMap((amend) => amend(source));
  const known = {
    recipe,
    loader,
    entry,
    profile,
    facts,
    files,
    set,
    preset,
    layers,
    placed,
    components,
    warnings,
  };
  return { ...known, parts: writeParts(known) };
}

/** Most builds that pass through have no message to word, so these are read only when one is asked for. */
function ownFacts(): Facts {
  return new Proxy({} as Facts, {
    get(_, name: keyof Facts) {
      const { facts } = ownProfile();
      return typeof facts[name] === "function" ? facts[name].bind(facts) : facts[name];
    },
  });
}

function frameworkOf(entry: Entry, loader: Loader): Pick<Program, "files" | "profile"> {
  const { source, found, passesThrough } = entry;
  if (passesThrough) return { files: [], profile: undefined };
  // Only a run of Sass has shown the file that a computed load leads to.
  const files = loader.everything([
    source,
    ...(found && found.file !== source.file ? [loader.open(found.file)] : []),
  ]);
  const isOurs = !entry.piece && isOwnFile(found?.file ?? "");
  return { files, profile: isOurs ? ownProfile() : findProfile(files.slice(1), loader) };
}

/** A trial of another Bootstrap must not pass because the entry never loaded it. */
function unusedBootstrap({ bootstrap }: Recipe, { source, found, at }: Entry, loader: Loader): Warning[] {
  const isInside = (file: string): boolean => file.startsWith(`${bootstrap}${path.sep}`);
  if (bootstrap === undefined || !found || isInside(found.file)) return [];
  if (loader.everything([source]).some(({ file }) => isInside(file))) return [];
  const message = `This loads ${found.name} by its own path, so the Bootstrap in ${displayPath(bootstrap)} is not used. Import "bootstrap/scss/bootstrap".`;
  return [{ message, ...at }];
}

function placeDefaults(layers: Layers, preset: Partials, { facts, files, variables }: Profile): Placed[] {
  const declarations = (sources: readonly (Source | undefined)[]): Statement[] =>
    sources.flatMap((each) => (each && statementsIfKnown(each)) ?? []);
  const defaultsIn = (sources: readonly (Source | undefined)[], name: string): Statement[] =>
    declarations(sources).filter((each) => isDefault(each) && assignedBy(each).includes(name));
  return orderDefaults({
    before: [...layers.uses, ...layers.functions],
    calls: [...layers.set.toReversed(), ...layers.defaults.toReversed()],
    forced: layers.set.length,
    framework: (name) => [
      ...defaultsIn(preset.defaults, name),
      ...facts.defaultsOf(name),
      ...defaultsIn([preset.rules], name),
    ],
    functions: () => {
      const early = files.filter(
        (file, index) => index < files.indexOf(variables) && file.text.includes("@function"),
      );
      return declarations([...early, preset.functions]);
    },
    stageOf: (name) => (name === "utilities" ? 2 : facts.maps.has(name) ? 1 : 0),
  });
}

/** Puts what Bootlace derives from a theme where all that the user wrote beats it. */
function addBelow(layers: Layers, added: Layers): void {
  const hasFunctions = layers.functions.some(({ source }) => source === added.functions[0]?.source);
  if (!hasFunctions) layers.functions.unshift(...added.functions);
  layers.defaults.unshift(...added.defaults);
  layers.variables.unshift(...added.variables);
  layers.maps.unshift(...added.maps);
  layers.rules.unshift(...added.rules);
  layers.sources.push(...added.sources);
}
