// A rule in a section that is for values, where it was most likely typed because that is the end of the file.
import { sourceOf } from "../program/layers.js";
import type { Program } from "../program/program.js";
import { isWrittenByUser } from "../sass/loader/resolve.js";
import { locationOf } from "../sass/syntax/document.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import type { Warning } from "../support/errors.js";
import { isStyleRule } from "./misplaced.js";
import { MAX_WARNINGS } from "./sass-messages.js";

export function strayRules({ recipe, entry }: Program): Warning[] {
  return recipe.pieces
    .filter(({ layer, dark }) => layer === "set" || (dark && layer !== "rules" && layer !== "unsorted"))
    .flatMap((piece) => {
      const source = sourceOf(piece);
      const effect = piece.dark
        ? "applies only in dark mode"
        : entry.passesThrough
          ? "is left out"
          : "comes before Bootstrap's, which can override it";
      const message = `This rule is in a scss:${piece.layer}${piece.dark ? " dark" : ""} section, so it ${effect}. Move it below /*-- scss:rules --*/.`;
      const statements = (isWrittenByUser(source) && statementsIfKnown(source)) || [];
      return statements.filter(isStyleRule).map((rule) => ({ message, ...locationOf(rule) }));
    })
    .slice(0, MAX_WARNINGS);
}
