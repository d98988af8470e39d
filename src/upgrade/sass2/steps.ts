// What is left for a person, from what Sass 1 still says of the edited project.
import * as path from "node:path";
import { displayPath } from "../../support/errors.js";
import { installedPackage, packageVersion } from "../../support/files.js";
import { groupsOf } from "../../support/groups.js";
import { locationOf, type Span } from "../../sass/syntax/document.js";
import type { ManualStep } from "../types.js";
import type { Note } from "./notes.js";
import type { Prepended } from "./prepended.js";

/** What each deprecation finds, and the fix. */
const FAULTS: Readonly<Record<string, readonly [string, string]>> = {
  "slash-div": ["divides with `/`", "Write math.div() where the number is made."],
  "color-functions": ["calls a removed colour function", "Call color.adjust() or color.channel()."],
  "function-units": ["gives a function a number in the wrong unit", "Give the unit that the function takes."],
  "bogus-combinators": [
    "has a selector with a stray `>`, `+` or `~`",
    "Complete the selector, or remove the rule.",
  ],
  "adjacent-compounds": ["has a selector like `[a]b`", "Put a space between its parts."],
  "new-global": ["declares a variable with `!global`", "Declare it at the top level first."],
  "misplaced-rest": ["passes an argument after `...`", "Move that argument to the front."],
  "with-private": ["configures a private variable", "Take the `-` or `_` off its name."],
  "call-string": ["gives call() a name", "Pass it through meta.get-function()."],
};

/** What the partial mends. */
const SERVED = /^(?:color-functions|abs-percent|function-units)$/;

const faultOf = (id: string): readonly [string, string] =>
  FAULTS[id] ?? [`has what Sass calls \`${id}\``, `See https://sass-lang.com/d/${id}.`];

/** The package that has this file, with its version, or else the file's folder. */
function packageOf(file: string): string {
  const { dir, name } = installedPackage(file) ?? {};
  try {
    return dir ? `${name} ${packageVersion(dir)}` : displayPath(path.dirname(file));
  } catch {
    return name ?? "";
  }
}

/** One step for each place in the project's own files, and one for each package, at the line that leads into it. */
export function stepsFor(
  all: readonly Note[],
  isOwn: (file: string) => boolean,
  isChosen: (file: string) => boolean,
): { at: Span; message: string; package?: string }[] {
  const ownSpan = ({ spans }: Note): Span | undefined => spans.find(({ source }) => isOwn(source.file));
  // A package gets the removed functions from a file on the way to it.
  const unchosen = ({ id, file, spans }: Note): Span | undefined =>
    (isOwn(file) ? spans.slice(0, 1) : SERVED.test(id) ? spans : []).findLast(
      ({ source }) => isOwn(source.file) && !isChosen(source.file),
    );
  const outside = all.flatMap((note) => unchosen(note) ?? []);
  const notes = all.filter((note) => !unchosen(note));
  const own = notes.filter(({ file }) => isOwn(file));
  const foreign = notes.filter(({ file }) => !isOwn(file)).sort((a, b) => a.file.length - b.file.length);
  const names = new Map<string, string>();
  for (const { file } of foreign) {
    // The folders of a vendored package count as the topmost of them.
    const above = [...names].find(([other]) => file.startsWith(path.dirname(other) + path.sep));
    names.set(file, above?.[1] ?? packageOf(file));
  }
  return [
    ...groupsOf(outside, ({ source }) => [source.file]).map(([at]) => ({
      at,
      message: "This file needs edits too, but is not among the paths. Run the command on it.",
    })),
    ...groupsOf(own, ({ file, start, id }) => [file, start, id]).map(([{ id, spans }]) => ({
      at: spans[0] as Span,
      message: `This ${faultOf(id)[0]}, which Sass 2 no longer supports. ${faultOf(id)[1]}`,
    })),
    ...groupsOf(foreign, ({ file }) => [names.get(file)]).map((group) => {
      const name = names.get(group[0].file) as string;
      const faults = groupsOf(group, ({ id }) => [id]).map(
        ([{ id, file, spans }]) =>
          `${faultOf(id)[0]} (${path.basename(file)}:${locationOf(spans[0] as Span).line})`,
      );
      const hint = /(?:^|[\\/])bootstrap(?:-sass|\d)?\b(?!-)/.test(name)
        ? " Bootstrap 3.4.3, 4.6.2, and 5.0.2 or later work."
        : "";
      return {
        at: group.map(ownSpan).find(Boolean) ?? (group[0].spans[0] as Span),
        message: `Sass 2 cannot compile ${name}, or gives other CSS for it: it ${faults.join(" and ")}. Update or replace it, or stay on Sass 1.${hint}`,
        package: name,
      };
    }),
  ];
}

/** `added` has the modules that the edits load in files, other than components, that a bundler may be given. */
export function prependedSteps(
  prepended: readonly Prepended[],
  needsUse: boolean,
  added: readonly string[],
): ManualStep[] {
  return prepended.flatMap(({ file, line, code }) => {
    const twice = added.find((url) => new RegExp(`@use\\s*["']${url}["']\\s*;`).test(code));
    const message =
      needsUse && code.includes("@import")
        ? "The upgrade adds `@use` rules, and Sass refuses those after this `@import`. Write `@use` with `as *` here, and run the command again."
        : twice &&
          `The edits add \`@use "${twice}"\`, and Sass refuses it a second time. Take it out here, and write it in each file that needs it.`;
    return message ? { file, line, message } : [];
  });
}
