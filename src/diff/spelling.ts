// One spelling for each selector, condition and value, so that two texts can be compared. Lightning CSS is given one
// at a time: on a whole stylesheet it drops fallbacks and moves rules.
import type * as Lightning from "lightningcss";
import { culori } from "../color/culori.js";
import { OPAQUE } from "../css/scan.js";
import { eightBit } from "../finish/write/eight-bit.js";
import { remembering } from "../support/lru.js";
import { requireOwn } from "../support/own-files.js";

let loaded: typeof Lightning | undefined;

/** Undefined for what Lightning CSS cannot read. */
function minified(code: string, isDeclaration = false): string | undefined {
  loaded ??= requireOwn("lightningcss") as typeof Lightning;
  const options = { filename: "", code: Buffer.from(code), minify: true };
  // Deep nesting overflows its stack, which ends the process.
  if (code.length > 200 && code.split(/[([{]/, 200).length === 200) return undefined;
  try {
    return (isDeclaration ? loaded.transformStyleAttribute : loaded.transform)(options).code.toString();
  } catch {
    return undefined;
  }
}

const outsideText = (source: string): RegExp => new RegExp(`(${OPAQUE})|${source}`, "g");
const TEXT = new RegExp(OPAQUE, "g");
const NEEDLESS_SPACE = outsideText(String.raw` ?([,/*:])(?!\*) ?|(\() | (?=\))|(?<=\)) (?![+-])`);
const WORD = outsideText(String.raw`(?<![\w#.-])[a-zA-Z]+(?![\w(-])`);
const ZERO_LENGTH = outsideText(String.raw`\([^]*\)|(?<![\w.#-])(0)(?:px|r?em)\b`);
const NUMBER = /(?<![\w#.-])[+-]?(\d*\.?\d+(?:e[+-]?\d+)?)([a-z%]*)/gi;

/** Lightning CSS would mend these slips, for which a browser drops the declaration: `1.0.5rem`, `calc(0)`, `hsl(0,0,70%)`. */
const SLIP = /\.\d{1,9}\.\d|calc\((?:[^()]{0,99} )?0%?[ )]|hsla?\([^,()]{1,20},(?:[\d.]+%,)?[\d.]+[,)]/i;

/** A longer value is no list of lengths. */
const MOST_NUMBERS = 500;

/** Without its strings, URLs and escapes. */
export const codeOf = (text: string): string => text.replace(TEXT, "_");

const tight = (text: string): string => text.replace(NEEDLESS_SPACE, "$1$2$3");

/** What Lightning CSS loses: a seventh digit, which moves the edge of a column, and the lack of a unit. */
function lostIn(output: string, input: string): string {
  const numbers = (text: string): { value: number; unit?: string }[] =>
    Array.from(
      codeOf(text)
        .replace(/(?:rgb|hsl)a?\([^()]*\)/gi, "")
        .matchAll(NUMBER),
      ([, digits, unit]) => ({ value: Number(digits), unit }),
    );
  const [written, result] = [numbers(input), numbers(output)];
  const count = (list: typeof written, value: number, unit: string): number =>
    list.filter((each) => each.value === value && each.unit?.toLowerCase() === unit).length;
  // `width: 10` comes out as `10px`.
  const isPixels = (value: number): boolean =>
    written.length < MOST_NUMBERS &&
    count(result, value, "px") > 0 &&
    count(result, value, "") < count(written, value, "");
  return written
    .filter(
      ({ value, unit }) => Number(value.toPrecision(6)) !== value || (value && !unit && isPixels(value)),
    )
    .map(({ value }) => ` ${Math.fround(value)}`)
    .join("");
}

const COMPOUND = String.raw`(?:[a-z][a-z\d]*|\.[a-z][\w-]*)(?:\.[a-z][\w-]*|:(?:hover|focus|active|checked|disabled|valid|invalid))*`;
/** Most selectors have only one spelling. */
const PLAIN_SELECTOR = new RegExp(`^${COMPOUND}(?:[ >+~]${COMPOUND}){0,9}$`);

/** Undefined for one that is not valid. */
export const spellSelector = (selector: string): string | undefined =>
  selector.length < 200 && PLAIN_SELECTOR.test(selector) ? selector : (readSelector(selector) ?? undefined);

const readSelector = remembering(
  (selector) => minified(`${selector}{a:b}`)?.slice(0, -"{a:b}".length) ?? null,
);

/** An at-rule, up to its block or its end. */
export const spellAtRule = remembering((code): string => {
  const plain = code.replace(/^@[\w-]+ ?/, (name) => `${name.trim().toLowerCase()} `);
  if (/^@(?:supports|layer)/.test(plain)) return plain.replace(/ ?([:,]) /g, "$1");
  const output = minified(
    plain.startsWith("@import") ? `${plain};` : `${plain}{${plain.includes("keyframes") ? "" : "a{a:b}"}}`,
  );
  return output ? output + lostIn(output, plain) : plain;
});

/** Properties in which a word may be anyone's name, or a number has to be an integer. */
export const TAKES_NAMES =
  /^(?:-\w+-)?(?:font(?:-family|-feature.*|-palette)?$|animation|grid|counter|container|list-style|content|view-|anchor|position-|page|z-index|order|column(?:s|-count)|line-clamp|orphans|widows)/;

/** How a custom property is read: as any value, as a name or an integer, or as text that a style query compares. */
export type Reading = "value" | "name" | "text";

export function spellValue(property: string, value: string, reading: Reading = "value"): string {
  if (reading === "text") return value;
  // Lightning CSS would take `U+1E00` for a number.
  if (property === "unicode-range") return value.toLowerCase().replace(/ |(?<=[+-])0+(?=[\da-f?])/g, "");
  const isCustom = property.startsWith("--");
  const hasNames = reading === "name" || TAKES_NAMES.test(property);
  let text = tight(eightBit(value).replace(TEXT, (each) => (each === "/**/" ? " " : each)));
  // It leaves these as they are beside a `var()`. In a custom property, `0px` may end up in a `calc()`, where `0` fails.
  if (!hasNames)
    text = text.replace(WORD, (word, opaque?: string) => opaque ?? hexOf(word.toLowerCase()) ?? word);
  if (!isCustom && text.includes("var(") && !/flex|line-height/.test(property))
    text = text.replace(ZERO_LENGTH, (all, _, zero?: string) => zero ?? all);

  if (SLIP.test(codeOf(text))) return text.replace(/(?<![\w.])0(?=\.\d)/g, "");

  const as = (name: string): string | undefined => minified(`${name}:${text}`, true)?.slice(name.length + 1);
  let output = isCustom || /^grid|^initial-value$/.test(property) ? undefined : as(property);
  // It rounds `calc(100% / 3)`, and writes `calc(-1px)`, which a browser clamps, as `-1px`, which it may refuse.
  if (output && /calc\(/i.test(text) && /[\d.]{7}|(?:^| )-/.test(output.replace(/ - /g, "")))
    output = undefined;
  output ??= as("--x") ?? text;
  // `z-index: 1.0` is invalid. It also drops repeats, though `monospace, monospace` has another size than `monospace`.
  const fractions = hasNames ? codeOf(text).match(/(?<![\d.])\d+\.0+(?![\w%])/g) : null;
  const items = codeOf(text)
    .replace(/\([^()]*\)/g, "")
    .replace(/\([^]*\)/, "")
    .split(",").length;
  return `${tight(output)}${lostIn(output, text)} ${fractions ?? ""} ${items}`;
}

function hexOf(word: string): string | undefined {
  if (word === "transparent") return "#0000";
  if (word === "currentcolor") return word;
  const named: Record<string, number> = culori().colorsNamed;
  return Object.hasOwn(named, word) ? `#${named[word]?.toString(16).padStart(6, "0")}` : undefined;
}
