import { Inputs } from "./inputs.js";
import { assemble } from "./program/assemble.js";
import { layOut } from "./program/layout.js";
import type { Recipe } from "./recipe.js";
import { Document, whole } from "./scss/document.js";
import { BootlaceError } from "../errors.js";

/** The theme as one stylesheet for any Sass compiler. Its imports are file URLs. */
export function printSass(recipe: Recipe): string {
  const program = assemble(recipe, new Inputs(recipe.root), { printing: true });
  const { layers, sheets } = program;
  if (layers.stylesheet === undefined) {
    const { head, body, tail } = layOut(program);
    return new Document([...head, ...body, ...tail]).text;
  }
  if (recipe.pieces.length === 1 && recipe.preset === "bootstrap" && !recipe.include && !recipe.exclude) {
    return new Document(sheets.render(whole(layers.stylesheet.source))).text;
  }
  throw new BootlaceError(
    "This file imports Bootstrap itself, so a preset or other layers cannot be written into one stylesheet with it. Use toCss(), or take Bootstrap's import out of the file.",
    { code: "usage", file: layers.stylesheet.source.file },
  );
}
