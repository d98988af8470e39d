// Adds sections to a layer file.
import * as path from "node:path";
import type { Piece, Recipe } from "../../program/recipe.js";
import { blankComments } from "../../sass/syntax/scan.js";
import { parseLayerFile } from "../../theme/layer-file.js";
import { layerSections } from "../../theme/layer-text.js";
import type { Theme } from "../../theme/theme.js";

const RULES = "/*-- scss:rules --*/\n";

/** `text` with these pieces as further sections, whose paths start at the folder of `file`. */
export function append(text: string, added: readonly Piece[], file: string, theme: Theme): string {
  if (added.length === 0) return text;
  const own = parseLayerFile(text, file).pieces;
  // The paths in Sass that has no file start at the project's folder.
  const placed = added.map((piece) => ({ ...piece, file: path.resolve(theme.root, piece.file) }));
  const sections = layerSections({ ...recipeAt(file, theme), pieces: [...own, ...placed] }).slice(own.length);
  const needsMarker = own[0]?.text === text && blankComments(text).trim() !== "";
  const marked = needsMarker ? text.replace(/^(?:\s*\/\/.*\n)*/, "$&/*-- scss:stylesheet --*/\n") : text;
  const start = marked.trimEnd().replace(/\s*\/\*-- scss:rules --\*\/$/, "");
  return endingInRules([start.trim() && `${start}\n`, ...sections].filter(Boolean).join("\n"), file);
}

/** People add a rule at the end of a file, so that has to be a place for rules. */
export function endingInRules(text: string, file: string): string {
  const last = parseLayerFile(`${text}\na {}`, file).pieces.at(-1) as Piece;
  const takesRules = ["rules", "unsorted"].includes(last.layer) && !last.dark && !last.generated;
  return takesRules ? text : `${text.trimEnd()}\n\n${RULES}`;
}

/** The theme's settings, with paths that start at the folder of `file`. */
export function recipeAt(file: string, theme: Theme): Recipe {
  const { name, loadPaths = [], ...options } = theme.options;
  return { ...options, loadPaths, preset: theme.preset, root: path.dirname(file), pieces: [] };
}
