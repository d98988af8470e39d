import { BootlaceError } from "../errors.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";

export function usageError(message: string): BootlaceError {
  return new BootlaceError(message, { code: "usage" });
}

/** Whether `value` is an object literal, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A value as a message names it: `"text"`, `3`, `a function` or `an instance of Date`. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(excerpt(value));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  return isPlainObject(value) ? "a plain object" : `an instance of ${value.constructor?.name || "a class"}`;
}

/** Refuses anything but an object whose keys are all known. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options))
    throw usageError(`${owner} takes an object of options, not ${describe(options)}.`);
  const problems = Object.keys(options)
    .filter((key) => !known.includes(key))
    .map((key) => {
      const hint = didYouMean(key, known) || ` The options are ${known.join(", ")}.`;
      return `${owner} has no option \`${key}\`.${hint}`;
    });
  if (problems.length > 0) throw usageError(problems.join("\n"));
}

/** Browsers flatten elements that are nested deeper than this. */
export const MAX_DEPTH = 512;

export function tooDeep(): BootlaceError {
  return new BootlaceError(
    `The content is nested more than ${MAX_DEPTH} levels deep. Look for something that keeps making more of itself.`,
    { code: "limit" },
  );
}
