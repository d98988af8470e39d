// What no variable can do on screen is done to a draft of the project's files: a colour in a map, and a font's import.
import { THEME_COLORS } from "../program/theme-colors.js";
import { copy, Document, whole, type Source, type Span } from "../sass/syntax/document.js";
import { blankComments } from "../sass/syntax/scan.js";
import { statementsIfKnown, syntaxOf } from "../sass/syntax/sources.js";
import { groupsOf } from "../support/groups.js";
import { fontPieces, googleFont } from "../theme/fonts.js";
import type { Piece } from "../program/recipe.js";
import { textOf } from "../upgrade/saved.js";
import type { Edit } from "../upgrade/types.js";
import { GOOGLE_FAMILIES, WEIGHTS } from "./fonts.js";
import type { OwnSass } from "./own-sass.js";
import type { Values, Variables } from "./variables.js";

export const replacing = ({ source, start, end }: Span, text: string): Edit => ({
  file: source.file,
  start,
  end,
  text,
});

export const inserting = (source: Source, at: number, text: string): Edit =>
  replacing({ source, start: at, end: at }, text);

/** The text of each file with its edits. */
export function draftsOf(own: OwnSass, edits: readonly Edit[]): Record<string, string> {
  return Object.fromEntries(
    groupsOf(edits, ({ file }) => [file]).map((group) => {
      const { file } = group[0];
      const text = textOf(own.files.get(file)?.bytes as Buffer);
      return [file, new Document(copy(whole({ file, text }), group)).text];
    }),
  );
}

/** Gives the theme colours among `values` to the entries of `$theme-colors` that would not follow. */
export function mapEdits(values: Values, { own, light }: Variables): Edit[] {
  return THEME_COLORS.flatMap((name) => {
    const value = values.get(name);
    // A map above Bootstrap's import cannot read Bootstrap's variables.
    const plain = value?.replace(/\$([\w-]+)/g, (text, other: string) => light.get(other)?.value ?? text);
    return plain === undefined ? [] : own.mapEntries(name).map((entry) => replacing(entry, plain));
  });
}

/** The rule that loads a font of the editor's menus. */
export const fontPiece = (family: string): Piece =>
  fontPieces([googleFont(family, { weight: WEIGHTS })], ".")[0] as Piece;

/** Adds rules to the end of an entry. Sass moves a CSS import to the top. */
export function appending(entry: Source, rules: readonly string[]): Edit[] {
  if (rules.length === 0) return [];
  const lines = rules.map((rule) => `${syntaxOf(entry) === "indented" ? rule.replace(/;$/, "") : rule}\n`);
  const last = statementsIfKnown(entry)?.at(-1);
  return [
    ...(last?.open ? [inserting(entry, last.end, ";")] : []),
    inserting(entry, entry.text.length, (entry.text.endsWith("\n") ? "" : "\n") + lines.join("")),
  ];
}

/** Removes the import that the editor once wrote for a font, if `values` replace the font's last use. */
export function staleFontEdits(values: Values, { own, light }: Variables): Edit[] {
  const replaced = own.sites.filter(({ name }) => values.has(name));
  const kept = [...light.values()].filter(({ name }) => !values.has(name));
  const expressions = [...values.values(), ...kept.map(({ expression }) => expression ?? "")];
  return GOOGLE_FAMILIES.flatMap((family) => {
    const had = [...values.keys()].some((name) => light.get(name)?.value.includes(family));
    if (!had || expressions.some((text) => text.includes(family))) return [];
    const rule = fontPiece(family).text.trim().replace(/;$/, "");
    const sources = [...own.files.values()].map(({ source }) => source);
    const isUsed = sources.some((source) => {
      const blanks = replaced.filter((site) => site.source === source).map((site) => replacing(site, ""));
      return blankComments(new Document(copy(whole(source), blanks)).text.replaceAll(rule, "")).includes(
        family,
      );
    });
    return (isUsed ? [] : sources).flatMap((source) => {
      const at = source.text.indexOf(rule);
      if (at === -1) return [];
      const marker =
        /\n?\/\*-- scss:rules generated[ a-z]* --\*\/\n$/.exec(source.text.slice(0, at))?.[0] ?? "";
      const end = at + rule.length + (/^;?\n?/.exec(source.text.slice(at + rule.length))?.[0].length ?? 0);
      const isAlone = /^\s*(?:$|\/\*-- scss:)/.test(source.text.slice(end));
      return replacing({ source, start: isAlone ? at - marker.length : at, end }, "");
    });
  });
}
