import type { Partials } from "../presets.js";
import type { Edit, Source } from "../scss/document.js";
import { canonical, mayAssign, skeleton } from "../scss/scan.js";
import { statementsOf, type Item, type Layers } from "./layers.js";
import { assignedBy } from "./order.js";
import { syntaxOf, type Sheets } from "./sheets.js";

/** Gives `!default` to each assignment, in any file, that would undo a `set`. */
export function enforceSet(layers: Layers, preset: Partials, sheets: Sheets): void {
  const fixed = new Set(layers.set.flat().flatMap(assignedBy));
  if (fixed.size === 0) return;
  // Defaults got theirs as they were ordered, so of a source that has some, only the rest is left.
  const rest = new Map(
    [...layers.set, ...layers.defaults].flat().map(({ source }): [Source, Item[]] => [source, []]),
  );
  for (const item of [...layers.variables, ...layers.maps, ...layers.mixins, ...layers.rules]) {
    rest.get(item.source)?.push(item);
  }

  sheets.amend = (source): Edit[] => {
    if ((source.author === "library" && source !== preset.rules) || source.author === "generated") return [];
    if (syntaxOf(source) !== "scss" || ![...mayAssign(source.text)].some((name) => fixed.has(name)))
      return [];
    const ends = (rest.get(source) ?? statementsOf(source))
      .flatMap(({ assignments }) => assignments)
      .flatMap(({ name, guard, valueEnd }) => (fixed.has(name) && guard === undefined ? [valueEnd] : []));
    let start = 0;
    for (const text of source.text.includes("!global") ? skeleton(source.text).split(";") : []) {
      const flag = text.includes("!default") ? -1 : text.search(/\s?!global/);
      const name = flag === -1 ? undefined : /(?:^|[{}])\s*\$([\w-]+)\s*:/.exec(text)?.[1];
      if (name !== undefined && fixed.has(canonical(name))) ends.push(start + flag);
      start += text.length + 1;
    }
    return Array.from(new Set(ends), (end) => ({ start: end, end, text: " !default" }));
  };
}
