// One spelling for each selector, and what may make a browser drop it.
import { OPAQUE } from "../css/scan.js";
import { unescape } from "../sass/syntax/tokens.js";
import { IDENT } from "./values.js";

const ATTRIBUTE = String.raw`\[ ?(${IDENT}) ?(?:([~|^$*]?=) ?(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|(${IDENT}(?![\w-]))) ?(i)? ?)?\]`;
// The space in `(+ ` is kept, since it makes `:nth-child(+ 1)` invalid. In `:has()` the plus is a combinator.
const SPELLING = new RegExp(
  String.raw`${ATTRIBUTE}|(${OPAQUE}|\[[^[\]"']*|(?<!:has)\( ?\+ )|(::?[\w-]+)| ?([,>+~]) ?|(\() | (?=\))|(?<=^|[ ,>+~(])(?<!\\\w{0,6}.)\*(?=[.#:[])`,
  "g",
);
const SYNONYMS = new Map([
  ...["before", "after", "first-line", "first-letter"].map((name) => [`::${name}`, `:${name}`] as const),
  [":nth-child(1)", ":first-child"],
  [":nth-last-child(1)", ":last-child"],
  [":nth-of-type(1)", ":first-of-type"],
  [":nth-last-of-type(1)", ":last-of-type"],
]);
const STEP = new RegExp(String.raw`${OPAQUE}|(:nth-[a-z-]+)\((?:1|odd|even)\)`, "g");

/** Most selectors have only one spelling, which every browser knows. */
const PLAIN = /^\.[a-z][\w-]*(?:[ >+~]?\.[a-z][\w-]*|:(?:hover|focus|active|disabled)\b(?!-)){0,9}$/;

export function spellSelector(selector: string): string {
  if (PLAIN.test(selector)) return selector;
  const text = selector.replace(SPELLING, (_all, ...groups: (string | undefined)[]) => {
    const [name, operator, double, single, word, flag = "", kept, pseudo, combinator, opening] = groups;
    const value = double ?? single ?? word;
    if (name !== undefined)
      return value === undefined
        ? `[${name}]`
        : `[${name}${operator}${JSON.stringify(unescape(value))}${flag}]`;
    const lower = pseudo?.toLowerCase();
    return kept ?? (lower && (SYNONYMS.get(lower) ?? lower)) ?? combinator ?? opening ?? "";
  });
  return text.includes(":nth-")
    ? text.replace(STEP, (step, name?: string) =>
        name ? (SYNONYMS.get(step) ?? step.replace("(odd)", "(2n+1)").replace("(even)", "(2n)")) : step,
      )
    : text;
}

/** What every browser in use knows. */
const KNOWN_CLASS =
  /^:(?:root|host|hover|active|focus(?:-visible|-within)?|link|visited|target|empty|(?:first|last|only)-(?:child|of-type)|checked|(?:dis|en)abled|(?:in)?valid|required|optional|indeterminate|read-only|placeholder-shown)$/;
const KNOWN_ELEMENT = /^:(?:before|after|first-l(?:ine|etter)|:placeholder|:selection)$/;
const ELEMENT = /(?:::[\w-]+|:before|:after|:first-l(?:ine|etter))(?::[\w-]+)*$/;
const LIKE_A_CLASS = new RegExp(
  String.raw`${ATTRIBUTE}|:nth-(?:last-)?(?:child|of-type)\((?:-?\d*n(?:[+-]\d+)?|\d+)\)|:lang\(${IDENT}\)`,
  "g",
);
/** Stands for a part that is valid. No CSS has this character. */
const PART = "\0";
const COMPOUND = String.raw`(?:\*|[.#]?${IDENT}|\0)(?:[.#]${IDENT}|\0)*`;
const COMPLEX = `${COMPOUND}(?:[ >+~]${COMPOUND})*`;
const TAKES_LIST = new RegExp(String.raw`:(?:not|is|where)\(${COMPLEX}(?:,${COMPLEX})*\)`, "g");
const IS_COMPLEX = new RegExp(`^${COMPLEX}$`);
const LONGEST = 1000;

/**
 * Why a browser might not know a selector that {@link spellSelector} gave: "" if all do, else its rarer pseudo-classes
 * and pseudo-elements. One that is not plainly valid is its own reason.
 */
export function doubtsAbout(selector: string): string {
  if (PLAIN.test(selector)) return "";
  if (selector.length > LONGEST) return selector;
  const doubts: string[] = [];
  // Each part that is valid is replaced, from the inside out.
  const asPart =
    (known: RegExp) =>
    (name: string): string => {
      if (!known.test(name)) doubts.push(name);
      return PART;
    };
  let shape = selector
    .replace(LIKE_A_CLASS, PART)
    .replace(/\\(?:[\da-f]{1,6} ?|.)/gi, "a")
    .replace(ELEMENT, asPart(KNOWN_ELEMENT))
    .replace(/(?<!:):(?!before|after|first-l)[\w-]+(?![\w(-])/g, asPart(KNOWN_CLASS));
  for (let last; last !== shape;) [last, shape] = [shape, shape.replace(TAKES_LIST, PART)];
  // These two pass over what they do not know.
  const isForgiven = doubts.length > 0 && /:is\(|:where\(/.test(selector);
  return IS_COMPLEX.test(shape) && !isForgiven ? doubts.join() : selector;
}
