// From what a tab has changed to a theme.
import type { Piece } from "../program/recipe.js";
import { isPlainObject } from "../support/values.js";
import { BootlaceError } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import type { ThemeOptions } from "../support/option-table.js";
import type { Theme } from "../theme/theme.js";
import { variableName } from "../theme/values.js";
import type { Edit } from "../upgrade/types.js";
import { appending, draftsOf, fontPiece, mapEdits, staleFontEdits } from "./drafts.js";
import { googleFamilies } from "./fonts.js";
import type { Changes } from "./messages.js";
import { isPlainValue } from "./values.js";
import {
  DARK,
  darkExpressions,
  derivesPage,
  isEditable,
  isOwn,
  ledBy,
  twinOf,
  withoutMode,
  type Values,
  type Variables,
} from "./variables.js";
import type { SavedTheme } from "./watch.js";

const MAX_CHANGES = 500;

export interface Changed {
  readonly theme: Theme;
  /** The theme with every change but `values`. */
  readonly base: Theme;
  readonly values: Values;
  /** What `base` has changed in its drafts of the project's files. */
  readonly edits: readonly Edit[];
  /** The rules that `base` has gained for fonts. */
  readonly fonts: readonly Piece[];
}

/** Checks the shape of what a browser sent. */
export function parseChanges(input: unknown): Changes {
  const entries = Object.entries(isPlainObject(input) ? input : {});
  if (entries.length > MAX_CHANGES) {
    throw new BootlaceError(`A tab holds at most ${MAX_CHANGES} edits. Export them, and preview that file.`, {
      code: "limit",
    });
  }
  return Object.fromEntries(
    entries.map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );
}

export async function applyChanges(saved: SavedTheme, changes: Changes): Promise<Changed> {
  const { "--preset": preset, "--readable": level, ...variables } = changes;
  const readable = level === "off" ? undefined : (level as ThemeOptions["readable"]);
  const chosen = saved.theme.withOptions(level === undefined ? {} : { readable });
  if (preset !== undefined) chosen.preset = preset;
  if (Object.keys(variables).length === 0)
    return { theme: chosen, base: chosen, values: new Map(), edits: [], fonts: [] };

  const known = await saved.variables();
  const values = valuesOf(variables, known, chosen);
  const { own } = known;
  // A file that was saved or exported has its fonts already.
  const texts = [...chosen.pieces(), ...[...own.files.values()].map(({ source }) => source)];
  const isNew = (font: Piece): boolean =>
    !texts.some(({ text }) => text.includes(font.text.trim().slice(0, -1)));
  const added = googleFamilies([...values.values()])
    .map(fontPiece)
    .filter(isNew);
  const entry = own.isPlain && own.isEntry ? own.main : undefined;
  const edits = [
    ...mapEdits(values, known),
    ...staleFontEdits(values, known),
    ...(entry
      ? appending(
          entry,
          added.map(({ text }) => text.trim()),
        )
      : []),
  ];
  const fonts = entry ? [] : added;
  const base = chosen.withDrafts(draftsOf(own, edits)).addPieces(fonts);
  // `set` alone would make a theme of an entry, and Bootlace derives more for a theme than plain Sass does.
  const isPlain =
    entry &&
    own.passesThrough &&
    base.preset === "bootstrap" &&
    ![...values.keys()].some((key) => key.endsWith(DARK));
  const theme = base
    .withOptions(isPlain ? { passthrough: true } : {})
    .addPieces(forcing(values, base.pieces()));
  return { theme, base, values, edits, fonts };
}

/** The changes, and what has to follow for each to show. */
function valuesOf(changes: Changes, known: Variables, { mode }: Theme): Values {
  const values = new Map(
    Object.entries(changes).map(([key, value]) => [
      inBootstrapsTerms(checked(key, value, known), known),
      value,
    ]),
  );
  for (const key of [...values.keys()]) {
    const name = withoutMode(key);
    const suffix = key.slice(name.length);
    const [led, twin] = [ledBy(name, known), twinOf(name, known)];
    // `$background` only gives `$body-bg` a default, which a theme that sets `$body-bg` itself would beat.
    const beating = [led, led && mode === "dark" ? twin : undefined].filter((each) =>
      isOwn(known.light.get(each ?? "")),
    );
    for (const follower of suffix ? [...beating, twin] : beating) {
      if (follower && !values.has(follower) && !values.has(follower + suffix))
        values.set(follower + suffix, `$${name}`);
    }
  }
  return values;
}

/**
 * Plain Sass knows neither `$background` nor dark values, and an older Bootstrap lacks what is derived from them.
 * There a change goes to the variable that Bootstrap has for it, if it has one.
 */
function inBootstrapsTerms(key: string, known: Variables): string {
  const { own, light } = known;
  const name = withoutMode(key);
  if (derivesPage(known) || (!own.isPlain && light.has("primary-bg-subtle"))) return key;
  if (name === key) return ledBy(name, known) ?? name;
  const twin = twinOf(name, known);
  return twin !== undefined && light.has(twin) ? twin : (ledBy(name, known) ?? name) + DARK;
}

/** The name of a change as Sass spells it, if the change is one that the editor makes. */
function checked(key: string, value: string, known: Variables): string {
  const given = withoutMode(key);
  const name = /^[a-z][\w-]{0,99}$/i.test(given) ? variableName(given) : undefined;
  if (name === undefined || !isEditable(name, known.light.get(name))) {
    throw new BootlaceError(
      `$${excerpt(name ?? given)} cannot be edited here. Set maps, images and paths in your layer file.`,
    );
  }
  if (!isPlainValue(value)) {
    throw new BootlaceError(
      `$${name} cannot be \`${excerpt(value)}\` here. The editor takes colours, lengths, keywords, font names and other variables. Write Sass and paths in your layer file.`,
    );
  }
  return name + key.slice(given.length);
}

/** A piece of this layer for each mode that has some of the values. */
export function valuePieces(values: Values, layer: "set" | "defaults"): Piece[] {
  return [false, true].flatMap((dark) => {
    const lines = [...values]
      .filter(([key]) => key.endsWith(DARK) === dark)
      .map(([key, value]) => `$${withoutMode(key)}: ${value}${layer === "set" ? "" : " !default"};`);
    return lines.length > 0 ? [{ layer, text: lines.join("\n"), file: "set()", ...(dark && { dark }) }] : [];
  });
}

/** Pieces that set these values over all that `pieces` say. */
export function forcing(values: Values, pieces: readonly Piece[]): Piece[] {
  // `set` reaches both modes, so a dark value that was not changed has to be said again.
  const kept = [...darkExpressions(pieces)]
    .filter(([name]) => values.has(name) && !name.endsWith("-dark"))
    .map(([name, value]) => [name + DARK, value] as const);
  return valuePieces(new Map([...kept, ...values]), "set");
}
