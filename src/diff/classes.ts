// The classes that templates use, that the old stylesheet had and the new one lacks.
import { selectorsIn } from "../check/classes.js";
import { positionsIn } from "../check/scan.js";
import { withoutComments } from "../markup/comments.js";
import { classesIn } from "../markup/templates.js";
import { readText } from "../support/files.js";
import { sheetsOf } from "./assets.js";
import type { DeclarationChange, DiffStylesheet, LostClass } from "./types.js";

export function lostClasses(
  old: DiffStylesheet,
  next: DiffStylesheet,
  files: readonly string[],
): LostClass[] {
  const [before, after] = [sheetsOf(old).flatMap(selectorsIn), sheetsOf(next).flatMap(selectorsIn)];
  // A class that is left only in a `:not()` has lost its rules.
  const gone = new Set(
    (["needs", "names"] as const).flatMap((kind) => {
      const left = new Set(after.flatMap((selector) => selector[kind]));
      return before.flatMap((selector) => selector[kind]).filter((name) => !left.has(name));
    }),
  );
  return (gone.size > 0 ? files : []).flatMap((file) => {
    const text = readText(file);
    const positionOf = positionsIn(text);
    const uses = classesIn(withoutComments(text, file), file, gone)
      .filter(({ name }) => gone.has(name))
      .sort((a, b) => a.offset - b.offset)
      .map(({ name, offset }) => ({ name, file, line: positionOf(offset).line }));
    return [...new Map(uses.map((use) => [`${use.name} ${use.line}`, use])).values()];
  });
}

/** The changes to single classes that the templates use, and then the others. */
export function usedFirst(
  changes: readonly DeclarationChange[],
  files: readonly string[],
): DeclarationChange[] {
  const used = new Set(
    files.flatMap((file) => classesIn(readText(file), file).map(({ name }) => `.${name}`)),
  );
  const rank = ({ selector }: DeclarationChange): number => Number(!used.has(selector.replaceAll("\\", "")));
  return changes.toSorted((a, b) => rank(a) - rank(b));
}
