// Habits from Bootstrap 5 that do nothing under Bootstrap 6.
import { isSix } from "../bootstrap/six/marks.js";
import type { Run } from "../program/run.js";
import { setValues } from "../program/set.js";
import { THEME_COLORS } from "../program/theme-colors.js";
import { assignmentsOf } from "../sass/syntax/assignments.js";
import { locationOf } from "../sass/syntax/document.js";
import { usageOf } from "../sass/syntax/usage.js";
import { BootlaceError, type Warning } from "../support/errors.js";

const COLORS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    [...THEME_COLORS, "accent", "inverse", "foreground", "background"].map((name) => [name, name]),
  ),
  "body-bg": "background",
  "body-color": "foreground",
  "link-color": "link",
};

const advice = (name: string): string =>
  `Bootstrap 6 has no $${name}. Use \`--color ${COLORS[name]}=...\`, the config's \`colors\` or addColors().`;

/** Refuses a colour in `set`, and warns of a variable of Bootstrap 5 in the project's files, where nothing reads it. */
export function variablesOfFive({ program, loaded }: Run): Warning[] {
  if (!isSix(program.entry.found?.version)) return [];
  const own = [...new Set([program.entry.source, ...loaded])].filter(
    ({ author }) => (author ?? "user") === "user",
  );
  const isRead = (name: string): boolean =>
    own.some(
      ({ text }) =>
        usageOf(text).reads.has(name) ||
        text.includes(`.$${name}`) ||
        (usageOf(text).mentions.get(name) ?? 0) > 1,
    );
  for (const [name, value] of setValues(program.set))
    if (Object.hasOwn(COLORS, name) && !isRead(name))
      throw new BootlaceError(advice(name), locationOf(value));
  // Under `@import`, a variable of the same name configures a module.
  const isTheirs = (name: string): boolean =>
    [...loaded].some(({ author, text }) => author === "framework" && text.includes(`\n$${name}:`));
  return own.flatMap((source) =>
    assignmentsOf(source).flatMap(({ name, start }) => {
      if (isRead(name) || !program.facts.declared.has(name) || isTheirs(name)) return [];
      const fix = Object.hasOwn(COLORS, name)
        ? advice(name)
        : `Bootstrap 6 has no such variable. \`bootlace vars\` lists what it has.`;
      return {
        message: `Nothing reads $${name}, so it has no effect. ${fix}`,
        ...locationOf({ source, start, end: start + name.length + 1 }),
      };
    }),
  );
}
