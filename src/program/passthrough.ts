// Which of a recipe's files is its entry, and whether anything is added to it.
import { join } from "node:path";
import { isSix, isSixRoot } from "../bootstrap/six/marks.js";
import { versionIn } from "../bootstrap/versions.js";
import { isFile } from "../support/files.js";
import { BootlaceError } from "../support/errors.js";
import type { Inputs } from "../sass/loader/inputs.js";
import { Loader } from "../sass/loader/loader.js";
import { syntaxOf } from "../sass/syntax/sources.js";
import { locationOf } from "../sass/syntax/document.js";
import { readLoads, type Entry, type Reading } from "./entry.js";
import { sourceOf } from "./layers.js";
import type { Piece, Recipe } from "./recipe.js";
import { askedFor } from "./needs.js";

/** The pieces that may be an entry, each with what its text shows. */
export function* candidates(recipe: Recipe, inputs: Inputs): Generator<[Piece, Reading]> {
  let loader: Loader | undefined;
  for (const piece of recipe.pieces) {
    // A finished Bootstrap is no layer for another one.
    const isFinished =
      piece === recipe.pieces[0] &&
      syntaxOf(piece) === "css" &&
      (versionIn(piece.text.slice(0, 2000).replace("/*!", "\n/*!")) ?? isSixRoot(piece.text));
    if (isFinished || (piece.layer === "unsorted" && !piece.dark))
      yield [piece, readLoads(sourceOf(piece), (loader ??= new Loader(recipe, inputs, false)))];
  }
  // Bootstrap 6 has no place for layers, so its entry is always one that passes through.
  const banner = recipe.bootstrap && join(recipe.bootstrap, "scss/_banner.scss");
  if (!banner || !isFile(banner) || !isSix(versionIn(inputs.readText(banner)))) return;
  const text = '@use "bootstrap/scss/bootstrap";';
  const piece = { layer: "unsorted", text, file: "the theme", generated: true } as const;
  yield [piece, readLoads(sourceOf(piece), loader ?? new Loader(recipe, inputs, false))];
}

/** The user's file that loads a framework, if there is one. */
export function entryOf(recipe: Recipe, readings: Iterable<[Piece, Reading]>): Entry | undefined {
  let first: [Piece, Reading] | undefined;
  for (const [piece, reading] of readings) {
    const { found } = reading;
    if (found && (found.hasOurPartials || recipe.passthrough !== false))
      return decide(recipe, piece, reading);
    first ??= [piece, reading];
  }
  if (recipe.passthrough) {
    if (first) return decide(recipe, ...first);
    throw new BootlaceError(
      "`passthrough` needs a .scss or .sass file without `scss:` markers. Name one, or leave the option out.",
      { code: "usage" },
    );
  }
  const indented = recipe.pieces.find((piece) => syntaxOf(piece) === "indented");
  if (indented === undefined) return undefined;
  throw new BootlaceError(
    'A .sass file is compiled as it stands, so it must load Bootstrap itself. Add `@import "bootstrap/scss/bootstrap"` below its variables.',
    { file: indented.file },
  );
}

function decide(recipe: Recipe, piece: Piece, reading: Reading): Entry {
  const { found, path } = reading;
  const at = path[0] ? locationOf(path[0]) : { file: piece.file };
  const asked = askedFor(recipe, piece);
  if (recipe.passthrough && asked !== undefined) {
    throw new BootlaceError(
      `With \`passthrough\`, this is compiled as it stands. ${asked} cannot be added to it. Leave that out, and change variables in the file or with \`--set\`.`,
      at,
    );
  }
  // Where the variables are those that we know, `set` corrects values and may read any variable, as a default does.
  const isLayered =
    recipe.passthrough === false ||
    (!recipe.passthrough && found?.hasOurPartials && recipe.pieces.length > 1);
  return {
    piece,
    source: sourceOf(piece),
    found,
    at,
    scope: scopeOf(reading),
    passesThrough: isSix(found?.version) || (asked === undefined && !isLayered),
  };
}

function scopeOf({ found, path, isDoubtful }: Reading): Entry["scope"] {
  const isUse = ({ rule }: Reading["path"][number]): boolean => rule === "use" || rule === "forward";
  const uses = path.filter(isUse);
  if ((found && isDoubtful) || !path.slice(0, uses.length).every(isUse)) return "hidden";
  // A kit's first module gathers its parts, whereas Bootstrap is one module at the end of the way.
  const module = (found?.version === undefined ? uses[0] : uses.at(-1))?.target?.file;
  return module === undefined ? "global" : { module };
}
