import { OPAQUE, stepsOf } from "../../css/scan.js";
import { eightBit } from "../../finish/write/eight-bit.js";
import { excerpt } from "../../support/excerpt.js";

const SLASH = new RegExp(`(${OPAQUE})|\\s*/\\s*`, "g");

/** The selectors and declarations in order. Spaces around a slash and the spelling of a computed colour mean nothing. */
export function statementsOf(css: string): string[] {
  return Array.from(
    stepsOf(css),
    ({ code, stop }) => eightBit(code).replace(SLASH, (_all, kept = "/") => kept) + stop,
  );
}

/** The first place where `actual` is not what was `expected`. What is undefined there may be anything. */
export function differenceOf(
  expected: readonly (string | undefined)[],
  actual: readonly string[],
): string | undefined {
  const at = [...actual, ""].findIndex(
    (each, index) => each !== (index < expected.length ? (expected[index] ?? each) : ""),
  );
  if (at === -1) return undefined;
  const shown = (text = ""): string =>
    text ? `\`${excerpt(text.replace(/\s+/g, " ").replace(/ ?[;{]$/, ""))}\`` : "nothing";
  const rule = actual.slice(0, at).findLast((each) => each.endsWith("{"));
  return `${shown(expected[at])} becomes ${shown(actual[at])}${rule ? `, at ${shown(rule)}` : ""}`;
}
