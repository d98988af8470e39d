// The edits within one of the project's files.
import type { Edit, Source } from "../../sass/syntax/document.js";
import { groupsOf } from "../../support/groups.js";
import type { Range } from "../../support/strings.js";
import { callRewrites } from "./calls.js";
import { levelsOf, type IsDefined, type Rewrite } from "./levels.js";
import type { Note } from "./notes.js";
import { slashRewrites } from "./slashes.js";

/** `module` gives the namespace of a module, and sees to it that the module is loaded. */
export function rewrite(
  source: Source,
  notes: readonly Note[],
  isDefined: IsDefined,
  module: (name: string) => string,
): Edit[] {
  const levels = levelsOf(source);
  const all = [
    ...slashRewrites(levels, notes, isDefined),
    ...callRewrites(levels, notes, isDefined),
    ...groupsOf(notes, ({ id, start }) => [id, start]).flatMap(([note]) => respelt(note, source) ?? []),
  ].sort((a, b) => a.start - b.start || b.end - a.end);
  const editsIn = ({ start, end }: Range, rewrites: readonly Rewrite[]): Edit[] => {
    const edits: Edit[] = [];
    for (const each of rewrites) {
      if (each.start < (edits.at(-1)?.end ?? start) || each.end > end) continue;
      const others = rewrites.filter(
        (other) => other !== each && other.start >= each.start - 1 && other.end <= each.end,
      );
      const part = (range: Range): string => applied(source.text, editsIn(range, others), range);
      edits.push({ start: each.start, end: each.end, text: each.write(part, module) });
    }
    return edits;
  };
  return editsIn({ start: 0, end: source.text.length }, all);
}

/** A range of `text` with these edits, which are in order. */
export function applied(
  text: string,
  edits: readonly Edit[],
  { start, end }: Range = { start: 0, end: text.length },
): string {
  let result = "";
  for (const edit of edits) [result, start] = [result + text.slice(start, edit.start) + edit.text, edit.end];
  return result + text.slice(start, end);
}

function respelt({ id, text, start, end }: Note, source: Source): Rewrite | undefined {
  if (id === "elseif") return { start, end, write: () => "@else if" };
  if (id === "duplicate-var-flags")
    return { start: start - Number(source.text[start - 1] === " "), end, write: () => "" };
  const suggestion = text.split("\n")[2] ?? "";
  // The suggestion is of the selector after interpolation.
  const isAsWritten = suggestion.replace(/\s/g, "") === source.text.slice(start, end).replace(/\s/g, "");
  return id === "adjacent-compounds" && isAsWritten ? { start, end, write: () => suggestion } : undefined;
}
