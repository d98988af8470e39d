// What older versions of Bootstrap called things. Each step has a table in steps/; this looks names up in them.
import { step as to4 } from "./steps/4.0.js";
import { step as to5 } from "./steps/5.0.js";
import { step as to52 } from "./steps/5.2.js";
import { step as to53 } from "./steps/5.3.js";
import type { Step, Table } from "./steps/types.js";

export { BEATS, PARTS, SCRIPT_SELECTORS, SETTINGS, STEMS, TRIGGERS } from "./steps/5.0.js";

/** The steps that `upgrade` takes.  */
export const STEPS: readonly Step[] = [to5, to52, to53];
const ALL = [...STEPS, to4];

export type TableName = {
  [Key in keyof Step]-?: Required<Step>[Key] extends Table ? Key : never;
}[keyof Step];

const SIDES: Table = { l: "s", r: "e", left: "start", right: "end" };
const compiled = new WeakMap<Table, [RegExp, string][]>();

/** The row for a name, with its groups filled in. */
export function rowOf(table: Table, name: string): string | undefined {
  if (!compiled.has(table))
    compiled.set(
      table,
      Object.entries(table).map(([pattern, text]) => [new RegExp(`^(?:${pattern})$`), text]),
    );
  for (const [pattern, text] of compiled.get(table) ?? []) {
    const groups = pattern.exec(name);
    if (!groups) continue;
    return text.replace(/\$(\d)/g, (mark, at: number) =>
      at < groups.length ? (SIDES[groups[at] ?? ""] ?? groups[at] ?? "") : mark,
    );
  }
  return undefined;
}

export function lookUp(table: TableName, name: string, steps = STEPS): string | undefined {
  return steps.map((step) => step[table] && rowOf(step[table], name)).find((row) => row !== undefined);
}

/** Old classes that are also everyday words, which a project may well have chosen for itself. */
export const PLAIN_WORDS = new Set(
  "caret checkbox divider hidden label media page-header panel radio thumbnail".split(" "),
);

/** Version 4 had these by default, and version 5 has them on request. */
export const NEGATIVE_MARGIN = /^m[tbsexy]?(?:-(?:sm|md|lg|xx?l))?-n[1-5]$/;

/** The classes that take the place of an old one. */
export function renamedClass(name: string, steps: readonly Step[] = ALL): string | undefined {
  return lookUp("classes", name, steps) ?? lookUp("replacedClasses", name, steps);
}

/** For a class that now is a utility: the classes that beat the old one, and that the new one would beat or repeat. */
const RIVALS: Table = {
  "mb-3": "m[by]?-(?:n?\\d|auto)",
  "w-100": "w-\\w+",
  "d-flex": "d-(?:none|block|inline.*|table.*)",
  "align-items-start": "align-items-\\w+",
  "flex-grow-1": "flex-grow-0",
  "gx-2": "g-0|no-gutters",
  "rounded-pill": "rounded(?:-0|-circle|-sm|-lg)?",
  "visually-hidden": "sr-only-focusable",
};

/** Those of the new classes that an element with these others still needs. */
export function stillNeeded(classes: string, others: readonly string[]): string[] {
  return classes.split(" ").filter((name) => {
    const rival = new RegExp(`^(?:${RIVALS[name] ?? ""})$`);
    return name !== "" && !others.some((other) => other === name || rival.test(other));
  });
}

/** What to do about a class, if it is an old one. */
export function adviceOn(name: string): string | undefined {
  const to = renamedClass(name);
  if (to === undefined) return lookUp("droppedClasses", name, ALL);
  if (name === "btn-block") return `Write \`${to}\`, or put the button in a \`d-grid\`.`;
  if (name === "close") return `Write \`${to}\`, which draws the cross itself, and leave the button empty.`;
  if (NEGATIVE_MARGIN.test(to)) return `Write \`${to}\`, and set \`$enable-negative-margins: true\`.`;
  return to === "" ? "Remove it." : `Write \`${to}\`.`;
}
