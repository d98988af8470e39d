// A theme on Bootstrap 6. The entry passes through, and what was set is merged into Bootstrap's maps of tokens as
// Sass loads their files. Each value holds both modes, so there is no second compile.
import * as path from "node:path";
import type { Loader } from "../../sass/loader/loader.js";
import { assignmentsOf } from "../../sass/syntax/assignments.js";
import type { Edit, Source } from "../../sass/syntax/document.js";
import { canonical, codeTokens, isSign } from "../../sass/syntax/tokens.js";
import { BootlaceError, type Warning } from "../../support/errors.js";
import type { Entry } from "../entry.js";
import type { Piece, Recipe } from "../recipe.js";
import { SixTokens } from "./tokens.js";
import { SixValues } from "./values.js";
import { THEME_COLORS } from "../theme-colors.js";

export interface SixTheme {
  /** They follow the entry. */
  readonly rules: readonly Piece[];
  readonly amend: (source: Source) => Edit[];
  readonly warnings: readonly Warning[];
}

export function themeSix(recipe: Recipe, entry: Entry, loader: Loader): SixTheme {
  const pieces = recipe.pieces.filter((piece) => piece !== entry.piece && !piece.isForFive);
  refuseOthers(recipe, pieces, entry);
  const defaults = pieces.filter(({ layer }) => layer === "defaults");
  let files: Source[] | undefined;
  const declaring = (map: string): Source | undefined =>
    (files ??= loader.everything([entry.source])).find(
      (each) =>
        each.author === "framework" && each.text.includes(`\n$${map}:`) && each.text.includes("defaults("),
    );
  const missing = (what: string): BootlaceError =>
    new BootlaceError(
      `This loads ${entry.found?.name} without ${what}, so a colour or font cannot be set. Add \`@use "bootstrap/scss/root"\`.`,
      entry.at,
    );
  if (defaults.length > 0 && !declaring("root-tokens")) throw missing("its root tokens");

  const values = new SixValues(defaults);
  const isThemeColor = (name: string): boolean =>
    THEME_COLORS.includes(name) ||
    pieces.some((each) => each.kind === "color" && each.text.includes(`"${name}"`));
  const tokens = new SixTokens(values, isThemeColor, (name) => {
    const map = recipeIn(declaring("theme-colors")?.text ?? "", name);
    if (map === undefined) throw missing("a theme colour `primary` to derive others from");
    return map;
  });
  const set = new SixValues(pieces.filter(({ layer }) => layer === "set")).all;
  const assigned = [
    ...[...tokens.entries].map(
      ([map, entries]) => [map, `map-merge($${map}, (${entries.join(", ")}))`] as const,
    ),
    ...[...tokens.variables].filter(([name]) => !set.has(name)),
  ].map(([name, value]) => ({ name, value, owner: declaring(name) }));

  const rules = pieces.flatMap((piece) => {
    if (piece.inSix === "") return [];
    if (piece.layer !== "rules" || !piece.generated) return piece.layer === "rules" ? piece : [];
    const text =
      piece.inSix?.replace(/\$([\p{L}\p{N}_-]+)/gu, (_, name: string) => tokens.color(canonical(name))) ??
      piece.text;
    // A rule outside Bootstrap's layers would beat its components and utilities.
    return { ...piece, text: text.startsWith("@") ? text : `@layer reboot { ${text} }` };
  });
  return {
    // The project's own rules come last.
    rules: rules.toSorted((a, b) => Number(!a.generated) - Number(!b.generated)),
    warnings: [...tokens.warnings, ...leftOut(recipe.pieces)],
    amend: (source) =>
      assigned.flatMap(({ name, value, owner }) => {
        const last = owner === source ? assignmentsOf(source, [name]).at(-1) : undefined;
        return last ? { start: last.end, end: last.end, text: `; $${name}: ${value}` } : [];
      }),
  };
}

/** Other tools read the same brand, so its owner may not be free to remove this. */
function leftOut(pieces: readonly Piece[]): Warning[] {
  const first = pieces.find(({ isForFive }) => isForFive);
  const message =
    "The Sass in a brand's `defaults` is for Bootstrap 5, so it is left out. Configure Bootstrap 6 in your file, with `@use ... with (...)`.";
  return first ? [{ message, file: first.file, line: first.line }] : [];
}

/** Bootstrap's own map for `primary`, with the tints and shades of `name` in the place of its hue's. */
function recipeIn(text: string, name: string): string | undefined {
  const tokens = codeTokens(text.slice(Math.max(0, text.indexOf('"primary":'))));
  let depth = 0;
  const end = tokens.find(
    (token) => isSign(token, "()") && (depth += token.text === "(" ? 1 : -1) === 0,
  )?.end;
  const map = /^"primary":\s*(\([^]*)/.exec(text.slice(text.indexOf('"primary":')).slice(0, end))?.[1];
  const hue = /"base":\s*var\((--[a-z]+-)500\)/.exec(map ?? "")?.[1];
  return hue && map?.replaceAll(hue, `--${name}-`).replace(/\s+/g, " ");
}

function refuseOthers(
  { preset, include, exclude = [], bare, runtime = [] }: Recipe,
  pieces: readonly Piece[],
  { found, at }: Entry,
): void {
  const refuse = (what: string, fix: string, place = at): never => {
    throw new BootlaceError(`${what} cannot be used with ${found?.name}. ${fix}`, place);
  };
  if (preset !== "bootstrap")
    refuse(
      `The preset ${preset}`,
      "Presets wait for a stable release of Bootstrap 6. Leave it out, or use Bootstrap 5.3.",
    );
  if (include !== undefined || exclude.length > 0)
    refuse("Choosing components", "Load only those that you need, each with `@use`.");
  if (bare) refuse("A themed component", "Load its Sass in the file.");
  if (runtime.length > 0)
    refuse(
      "`runtime`",
      "Its colours are custom properties already. Leave that out, and set a property such as --bs-primary-bg.",
    );
  const other = pieces.find(
    ({ layer, generated, dark }) => !generated && (dark || (layer !== "set" && layer !== "rules")),
  );
  if (!other) return;
  refuse(
    `A further layer (${path.basename(other.file)})`,
    'Set a colour with `--color`, and the rest in the file, as in `@use "bootstrap/scss/bootstrap" with ($spacer: 1.25rem)`.',
    path.isAbsolute(other.file) ? { file: other.file, line: other.line } : at,
  );
}
