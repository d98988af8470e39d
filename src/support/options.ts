import { BootlaceError } from "../errors.js";
import { excerpt } from "./excerpt.js";
import { didYouMean } from "./suggest.js";

/** A test for an option's value, and the words for what it accepts. */
export type OptionRule = readonly [accepts: (value: unknown) => boolean, expected: string];

export const oneOf = (...choices: string[]): OptionRule => [
  (value) => choices.includes(value as string),
  choices.map((choice) => `"${choice}"`).join(" or "),
];

export const ofType = (type: "boolean" | "string" | "function"): OptionRule => [
  (value) => typeof value === type,
  type === "boolean" ? "true or false" : `a ${type}`,
];

/** Throws with every unknown key and wrong value. A key without a rule is checked elsewhere. */
export function checkOptions(
  owner: string,
  options: unknown,
  rules: Readonly<Record<string, OptionRule | undefined>>,
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new BootlaceError(`The options of ${owner} must be an object.`, { code: "usage" });
  }
  const known = Object.keys(rules);
  const problems = Object.entries(options).flatMap(([key, value]) => {
    if (!known.includes(key)) {
      const hint = didYouMean(key, known) || ` Its options are: ${known.join(", ")}.`;
      return `${owner} has no option \`${excerpt(key)}\`.${hint}`;
    }
    const rule = rules[key];
    return value === undefined || !rule || rule[0](value) ? [] : `\`${key}\` of ${owner} must be ${rule[1]}.`;
  });
  if (problems.length > 0) throw new BootlaceError(problems.join("\n"), { code: "usage" });
}
