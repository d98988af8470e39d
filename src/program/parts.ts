import { whole, type Chunk, type Edit, type Source } from "../sass/syntax/document.js";
import { AFTER_FONT_SIZES, asWritten, coerce, judgement, valueFunctions } from "./coerce.js";
import type { Layers } from "./layers.js";
import { type Statement, expressionOf } from "../sass/syntax/statements.js";
import { assignedBy, type Stage, type Placed } from "./order.js";
import { syntaxOf } from "../sass/syntax/sources.js";
import { isWord } from "../sass/syntax/expressions.js";
import { reads } from "../sass/syntax/scan.js";
import type { Entry } from "./entry.js";
import type { Parts, Program } from "./program.js";
import { savedName } from "./set.js";
import { SURFACES } from "./surfaces.js";
import { THEME_COLORS } from "./theme-colors.js";

export function writeParts(program: Omit<Program, "parts">): Parts {
  const { layers, placed, preset, facts, loader, entry, profile } = program;
  const needed = new Set<"values" | "strangers">();
  const write = (
    statement: Statement,
    edits: readonly Edit[] = [],
    corrections: readonly Chunk[] = [],
  ): Chunk[] => {
    if (syntaxOf(statement.source) === "css")
      return [{ text: `@import "${loader.urlOf(statement.source)}";\n`, from: statement }];
    const judged = judgement(statement);
    if (corrections.length > 0) needed.add("values");
    if (judged.length > 0) needed.add("strangers");
    return [
      ...loader.render(statement, edits),
      { text: statement.open ? ";\n" : "\n" },
      ...corrections,
      ...judged,
    ];
  };
  const writeAll = (statements: readonly Statement[]): Chunk[] =>
    statements.flatMap((statement) => write(statement));
  const partial = (source?: Source): Chunk[] =>
    source ? [...loader.render(whole(source)), { text: "\n" }] : [];
  const isOwn = (statement: Statement): boolean => statement.source.author !== "framework";
  const own = new Set(placed.flatMap(({ statement }) => (isOwn(statement) ? assignedBy(statement) : [])));
  const setsRoot = own.has("font-size-root");
  const textSize = placed.find(
    ({ statement, stage }) =>
      stage === 0 && isOwn(statement) && assignedBy(statement).includes("font-size-base"),
  );
  const forced = new Set(layers.set.flat());
  const restored = new Set<string>();
  const writePlaced = ({ statement, edits }: Placed): Chunk[] => {
    const coercion = coerce(statement, facts, setsRoot, layers.moved.has(statement));
    for (const name of coercion.restored) restored.add(name);
    const saves = forced.has(statement)
      ? assignedBy(statement).map((name) => ({ text: `$${savedName(name)}: $${name};\n` }))
      : [];
    return [...coercion.before, ...write(statement, edits, coercion.after), ...saves];
  };
  const stage = (number: Stage): Chunk[] =>
    placed.filter((each) => each.stage === number).flatMap(writePlaced);

  const earlyMaps = placed
    .flatMap(({ statement }) => assignedBy(statement))
    .filter((name) => facts.maps.has(name) && !own.has(name));
  // To `!default`, null is no value, so Bootstrap has replaced it by now.
  const nulls = placed.filter(
    ({ statement }) => forced.has(statement) && isWord(expressionOf(statement), "null"),
  );
  const declared = [
    ...placed.map(({ statement }) => statement),
    ...layers.functions,
    ...layers.mixins,
  ].filter((statement) => isOwn(statement) && statement.kind === "variable");
  // Bootstrap's loops would overwrite a variable of the user's that has the name of one of theirs.
  const atRisk = entry.piece
    ? []
    : [...new Set(declared.flatMap(assignedBy))].filter((name) => facts.isScratch(name));
  const overMap = colorsOverMap(layers, entry);
  const parts = {
    beforeVariables: [
      ...(entry.piece ? resets(placed) : []),
      ...partial(preset.functions),
      ...writeAll(layers.functions),
      ...stage(0),
      // Bootstrap 4 reads the map while it declares its variables.
      ...(profile?.maps ? [] : overMap),
      ...preset.defaults.flatMap(partial),
    ],
    beforeMaps: [
      ...nulls.flatMap(writePlaced),
      ...(setsRoot && textSize ? [{ text: AFTER_FONT_SIZES, from: textSize.statement }] : []),
      ...overMap,
      ...writeAll(layers.variables),
      // A map that was brought forward is made again, so that it has the added colours.
      ...earlyMaps.map((name) => ({ text: `$${name}: null;\n` })),
    ],
    afterMaps: [...writeAll(layers.maps), ...stage(1)],
    afterUtilities: stage(2),
    mixins: [
      ...partial(preset.mixins),
      ...writeAll(layers.mixins),
      ...atRisk.map((name) => ({ text: `$bootlace-kept-${name}: $${name};\n` })),
    ],
    presetRules: partial(preset.rules),
    rules: [
      ...atRisk.map((name) => ({ text: `$${name}: $bootlace-kept-${name};\n` })),
      ...Array.from(restored, (name) => ({ text: `$${name}: ${asWritten(name)};\n` })),
      ...writeAll(layers.rules),
    ],
  };
  const [builtIns, functions] = valueFunctions(needed, loader);
  return {
    ...parts,
    uses: [...builtIns, ...writeAll(layers.uses)],
    beforeVariables: [...functions, ...parts.beforeVariables],
  };
}

/** Clears what the user's entry has set, so that the theme's defaults win. The first line uses up a `with`. */
function resets(placed: readonly Placed[]): Chunk[] {
  return placed
    .filter(
      ({ statement: { kind, source }, stage }) =>
        stage === 0 && kind === "variable" && source.author !== "framework" && source.file !== SURFACES,
    )
    .flatMap(({ statement }) => assignedBy(statement).filter((name) => !reads(statement.code).has(name)))
    .map((name) => ({ text: `$${name}: null !default; $${name}: null;\n` }));
}

/** Puts a theme colour into the `$theme-colors` of a file or call that it beats, which need not read it. */
function colorsOverMap(layers: Layers, entry: Entry): Chunk[] {
  const calls = [...layers.defaults, ...layers.set].map((statements) => statements.flatMap(assignedBy));
  const last = calls.findLastIndex((names) => names.includes("theme-colors"));
  if (last === -1 && !entry.piece) return [];
  return [...new Set(calls.slice(last + 1).flat())]
    .filter((name) => THEME_COLORS.includes(name))
    .map((name) => ({
      text: `@if variable-exists(theme-colors) and $theme-colors and map-has-key($theme-colors, "${name}") { $theme-colors: map-merge($theme-colors, ("${name}": $${name})); }\n`,
    }));
}
