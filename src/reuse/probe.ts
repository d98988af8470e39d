// Asks Sass for the values that a group of rules is about to run with.
import { colorNames } from "../bootstrap/shipped.js";
import { answersIn, asking, ITEM, type Question } from "../program/ask.js";
import { SECRET } from "../program/output.js";
import type { Message } from "../sass/engine/types.js";
import { callOf } from "../sass/syntax/expressions.js";
import { CannotReuse } from "./whole.js";

/** Sass's own functions that this Sass calls, which a project must therefore leave as they are. */
export const BUILT_INS = ["type-of", "inspect", "length", "index", "global-variable-exists"];

// Sass prints the string 1px as it prints the number, and a list of one as it prints the item.
const LOOKALIKES = `@function ${SECRET}($value) {
  $type: type-of($value);
  $found: "";
  @if $type == string and inspect($value) == $value { @return "${SECRET}#{$value}"; }
  @if $type == list or $type == map or $type == arglist {
    @if $type != map and length($value) == 1 { $found: "${SECRET}[]"; }
    @each $item in $value { $found: $found + ${SECRET}($item); }
  }
  @return $found;
}\n`;

export interface Probe {
  /** The number of its group. */
  readonly label: number;
  readonly variables: readonly string[];
  /** Variables in which to look for values that print like others. */
  readonly suspects: readonly string[];
  /** The lists whose items are asked for. */
  readonly lists: readonly string[];
}

export interface ProbeAnswers {
  /** The type and print of each variable, or undefined where it does not exist. */
  readonly values: ReadonlyMap<string, string | undefined>;
  /** For each suspect, the strings without quotes in it that could be taken for something else. */
  readonly lookalikes: ReadonlyMap<string, string>;
  readonly items: ReadonlyMap<string, readonly string[]>;
}

function questionsOf({ variables, suspects, lists }: Probe): Question[] {
  return [
    ...variables.map((name) => ({ fields: [`type-of($${name})`, `$${name}`], given: name })),
    ...suspects.map((name) => ({ fields: [`#{"-" + ${SECRET}($${name})}`], given: name })),
    ...lists.map((each) => ({ fields: [ITEM], each })),
  ];
}

export function probeSass(probe: Probe): string {
  return (probe.suspects.length > 0 ? LOOKALIKES : "") + asking(questionsOf(probe), probe.label);
}

export function readAnswers(messages: readonly Message[], probe: Probe): ProbeAnswers {
  const answers = answersIn(messages, questionsOf(probe), probe.label)?.values();
  if (answers === undefined) throw new CannotReuse("a part of the framework runs twice, or not at all");
  const next = (): string[][] => answers.next().value ?? [];
  const odd = (found = ""): string =>
    found
      .split(SECRET)
      .slice(1)
      .filter((text) => !isPlainString(text))
      .join("\0");
  return {
    values: new Map(probe.variables.map((name) => [name, next()[0]?.join(" ")])),
    lookalikes: new Map(probe.suspects.map((name) => [name, odd(next()[0]?.[0])])),
    items: new Map(probe.lists.map((list) => [list, next().flat()])),
  };
}

/** The lookalikes that have been seen so far, as one text. */
export function lookalikesText(
  found: ReadonlyMap<string, string>,
  isKnown: (name: string) => boolean,
): string {
  return [...found]
    .flatMap(([name, text]) => (text && isKnown(name) ? `${name} ${text};` : []))
    .sort()
    .join("");
}

/** Whether a string without quotes can only be taken for one. */
function isPlainString(text: string): boolean {
  const call = text.endsWith(")") ? callOf(text) : undefined;
  if (call)
    return (
      ["var", "url"].includes(call.name) ||
      (["rgb", "rgba"].includes(call.name) && callOf(call.args[0] ?? "")?.name === "var")
    );
  const word = text.toLowerCase();
  return (
    /^-*[a-z][\w-]*$/.test(word) &&
    !["transparent", "true", "false", "null"].includes(word) &&
    !colorNames().includes(word)
  );
}
