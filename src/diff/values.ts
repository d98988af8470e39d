// One spelling for each value, token by token. A minifier cannot give that: it mends what a browser drops, such as
// `width: 10` or `underline underline`. Each rule here keeps a valid value valid, and an invalid one invalid.
import { culori } from "../color/culori.js";
import { hslToRgb, toByte } from "../color/rgba.js";
import { OPAQUE } from "../css/scan.js";
import { eightBit } from "../finish/write/eight-bit.js";
import { unescape } from "../sass/syntax/tokens.js";

const NAME = String.raw`[\w\x80-\uffff-]*`;
export const IDENT = String.raw`(?:--|-?[a-zA-Z_\x80-\uffff])${NAME}`;
const NUMBER = String.raw`[+-]?(?:\d*\.)?\d+(?:[eE][+-]?\d+)?`;
const TOKEN = new RegExp(
  String.raw`(${OPAQUE})|(${NUMBER})(%|${IDENT})?|(${IDENT}\(?)|#${NAME}|[<>]=?|[^ ]`,
  "g",
);
const TEXT = new RegExp(OPAQUE, "g");
const NEEDLESS_SPACE = new RegExp(String.raw`(${OPAQUE})|(\([\w-]+:|,) `, "g");
const STRING = /^(["'])(.*)\1$/s;
const HEX = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
/** A longer value is compared as it is written. */
const MOST_TOKENS = 2000;

/** Properties in which a word may be anyone's name, or a number has to be an integer. */
const NAMED =
  /^(?:-\w+-)?(?:font(?:-family|-feature.*|-palette|-variant.*)?$|animation|transition|will-change|grid|counter|container|list-style|content|color-scheme|view-|anchor|position-(?:anchor|try)|page|z-index|order|column(?:s|-count)|line-clamp|orphans|widows|box-(?:ordinal|flex)-group|math-depth|initial-|hyphenate|reading-order|text-combine)/;
/** The functions that take neither names nor integers. */
const PLAIN_FUNCTION =
  /^(?:var|calc|min|max|clamp|url|rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color(?:-mix)?|light-dark|[\w-]*gradient|(?:translate|scale|rotate|skew|matrix)\w*|blur|drop-shadow|rect|cubic-bezier)\($/i;
/** Properties and functions that take lengths and no bare numbers, so that `0` can only be `0px`. */
const TAKES_LENGTHS =
  /^(?:-\w+-)?(?:(?:(?:scroll-)?(?:margin|padding)|inset|border(?!-image)|outline)(?:-.*)?|top|right|bottom|left|(?:m(?:in|ax)-)?(?:width|height)|[a-z]+-(?:shadow|spacing)|(?:background|mask|object)-(?:position|size)|(?:row-|column-)?gap|background|flex-basis|font-size|text-indent|transform-origin|vertical-align|(?:translate\w*|rect|blur|drop-shadow)\()$/;
const FOUR_SIDES = /^(?:margin|padding|inset|border-(?:width|style|color|radius))$/;
const TWO_SIDES = /^(?:gap|overflow|border-spacing|(?:margin|padding|inset)-(?:inline|block))$/;
const ANY_ORDER = /^(?:border(?:-(?:top|right|bottom|left))?|outline|flex-flow)$/;
const WIDE_KEYWORD = "inherit|initial|unset|revert[\\w-]*";
/** What may stand for several parts of a value, or only for all of it. */
const NO_PART = new RegExp(
  String.raw`^(?:(?:var|env|attr|if|inherit|--[\w-]*)\(|(?:${WIDE_KEYWORD})$|[^\w#-])`,
);
const FONT_KEYWORD = new RegExp(
  `(?:^| )(?:${WIDE_KEYWORD}|default|(?:sans-)?serif|monospace|cursive|fantasy|system-ui|ui-[\\w-]*|emoji|math|fangsong)(?: |$)`,
  "i",
);
const SYNONYMS = new Map([
  ["font-weight: normal", "400"],
  ["font-weight: bold", "700"],
  ["flex: auto", "1 1 auto"],
  ["flex: none", "0 0 auto"],
  ["background-position: center", "50%"],
  ["mask-position: center", "50%"],
  ["background: none", "0 0"],
  ["background: #00000000", "0 0"],
]);

/** How a custom property is read: as any value, as a name or an integer, or as text that a style query compares. */
export type ReadAs = "value" | "name" | "text";

/** Without its strings, URLs and escapes. */
export const codeOf = (text: string): string => text.replace(TEXT, "_");

export const takesNames = (property: string, value: string): boolean =>
  NAMED.test(property) ||
  (codeOf(value).match(/(?<![\w-])[\w-]+\(/g) ?? []).some((name) => !PLAIN_FUNCTION.test(name));

export function spellValue(property: string, value: string, reading: ReadAs = "value"): string {
  if (reading === "text" || /element\(/i.test(value)) return value;
  // Its tokens would take `U+1E00` for a number.
  if (property === "unicode-range")
    return value.toLowerCase().replace(/ ?(,) ?|(?<=[+-])0+(?=[\da-f?])/g, "$1");
  const parts = partsOf(property, eightBit(value), reading === "name" || takesNames(property, value));
  if (!parts) return `as written: ${value}`;
  const text = arranged(property, parts).join(" ");
  return SYNONYMS.get(`${property}: ${text}`) ?? text;
}

/** The tokens of a value, each call of a function as one. Undefined for a value that is compared as it is written. */
function partsOf(property: string, value: string, hasNames: boolean): string[] | undefined {
  const open: [string, ...string[]][] = [[property]];
  let count = 0;
  for (const { 0: token, 1: opaque, 2: digits, 3: unit, 4: word, index } of value.matchAll(TOKEN)) {
    const call = open.at(-1) as [string, ...string[]];
    // An escape belongs to the name before it.
    if (++count > MOST_TOKENS || token.startsWith("\\")) return undefined;
    if (opaque !== undefined) {
      if (!token.startsWith("/*")) call.push(spellText(token));
    } else if (digits !== undefined) {
      call.push(spellNumber(digits, lower(unit ?? ""), hasNames, call[0]));
    } else if (token.endsWith("(")) {
      open.push([token.startsWith("--") ? token : lower(token)]);
    } else if (token === ")" && open.length > 1) {
      open.pop();
      open.at(-1)?.push(colorOf(call) ?? spellCall(call));
    } else if (word !== undefined) {
      const isName = hasNames || word.startsWith("--");
      // A script may read a custom property.
      call.push(isName ? word : (hexOf(lower(word)) ?? (property.startsWith("--") ? word : lower(word))));
    } else if (HEX.test(token)) {
      const full = token.length > 5 ? token : token.replace(/\w/g, "$&$&");
      call.push(full.toLowerCase().padEnd(9, "f"));
    } else {
      // `calc()` needs the spaces around a plus or a minus.
      const space = (at: number): string => (value[at] === " " && !/^[,/*:<>=]/.test(token) ? "␣" : "");
      call.push(token.length > 1 ? token : space(index - 1) + token + space(index + 1));
    }
  }
  return open.length === 1 ? open[0]?.slice(1) : undefined;
}

/** CSS knows only the cases of ASCII. */
const lower = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

function spellCall([name = "", ...parts]: readonly string[]): string {
  if (name === "translatex(" && parts.length === 1 && !NO_PART.test(parts[0] ?? "")) name = "translate(";
  // A hue is in degrees.
  if (/^(?:ok)?lch\($/.test(name) && parts.slice(0, 3).every((part) => /^\d/.test(part)))
    parts = parts.map((part, at) => (at === 2 ? part.replace(/(?<=^[\d.]+)deg$/, "") : part));
  const isStop = (at: number): boolean => name.endsWith("linear-gradient(") && HEX.test(parts[at - 1] ?? "");
  return [name, ...parts.map((part, at) => (part === "0%" && isStop(at) ? "0" : part)), ")"].join(" ");
}

function spellText(token: string): string {
  const text = STRING.exec(token)?.[2];
  if (text !== undefined) return JSON.stringify(unescape(text));
  const url = /^url\(([^\s"'()\\]*)\)$/i.exec(token)?.[1];
  return url === undefined ? token : `url( ${JSON.stringify(url)} )`;
}

/** `place` is the property, or the function that the number is in. */
function spellNumber(digits: string, unit: string, hasNames: boolean, place: string): string {
  const value = Number(digits);
  if (unit === "ms") return `${Math.fround(value / 1000)}s`;
  if (value === 0 && /^(?:px|r?em)$/.test(unit) && TAKES_LENGTHS.test(place)) return "0";
  if (value === 0 && unit === "%" && /^(?:-\w+-)?(?:background|mask)-position$/.test(place)) return "0";
  // `z-index: 1.0` is invalid.
  const mark = hasNames && unit === "" && /[.e]/i.test(digits) ? "." : "";
  return `${Number.isInteger(value) ? value : Math.fround(value)}${mark}${unit}`;
}

function hexOf(word: string): string | undefined {
  if (word === "transparent") return "#00000000";
  if (word === "currentcolor") return word;
  const named: Record<string, number> = culori().colorsNamed;
  return Object.hasOwn(named, word) ? `#${named[word]?.toString(16).padStart(6, "0")}ff` : undefined;
}

/** The valid forms, with `n` for each number. */
const COLOR =
  /^(?:(?:rgba?\( (?:n , n , n|n% , n% , n%)|hsla?\( n(?:deg)? , n% , n%)(?: , n%?)?|(?:rgba?\( n%? n%? n%?|hsla?\( n(?:deg)? n% n%)(?: \/ n%?)?)$/;

function colorOf([name = "", ...tokens]: readonly string[]): string | undefined {
  if (!/^(?:rgb|hsl)/.test(name)) return undefined;
  const form = tokens.map((token) => token.replace(/^-?\d[\d.]*|^n/, (start) => (start === "n" ? "" : "n")));
  if (!COLOR.test([name, ...form].join(" "))) return undefined;
  const numbers = tokens.filter((token) => /\d/.test(token));
  const scaled = (token: string, unit: number): number =>
    parseFloat(token) * (token.endsWith("%") ? 2.55 : unit);
  const [channels, alpha = "1"] = [numbers.slice(0, 3), numbers[3]];
  const isRgb = name.startsWith("rgb");
  // Browsers differ on a saturation or a lightness that is out of range.
  if (!isRgb && channels.slice(1).some((token) => !(parseFloat(token) >= 0 && parseFloat(token) <= 100)))
    return undefined;
  const rgb = isRgb ? channels.map((token) => scaled(token, 1)) : hslToRgb(channels.map(parseFloat));
  return `#${Buffer.from([...rgb, scaled(alpha, 255)].map(toByte)).toString("hex")}`;
}

/** The parts of a shorthand in one form. */
function arranged(property: string, parts: string[]): string[] {
  if (property === "font-family") return parts.map(unquoted);
  if (parts.length === 0 || parts.some((part) => NO_PART.test(part))) return parts;
  const [top = "", right = top, bottom = top, left = right] = parts;
  if (FOUR_SIDES.test(property) && parts.length <= 4) return [top, right, bottom, left];
  if (TWO_SIDES.test(property) && parts.length <= 2) return [top, right];
  return ANY_ORDER.test(property) ? parts.toSorted() : parts;
}

/** A family's name, without the quotes that it does not need. */
function unquoted(part: string, at: number, parts: readonly string[]): string {
  const name = /^"([a-z][\w-]*(?: [a-z][\w-]*)*)"$/i.exec(part)?.[1];
  const isAlone = [parts[at - 1], parts[at + 1]].every((beside = ",") => beside === ",");
  return name !== undefined && isAlone && !FONT_KEYWORD.test(name) ? name : part;
}

/** An at-rule, up to its block or its end. */
export function spellAtRule(code: string): string {
  const [, keyword = "", rest = ""] = /^(@[\w-]*) ?(.*)/s.exec(code) ?? [];
  const name = keyword.toLowerCase();
  // A condition may hold a selector, or text that is compared.
  if (!/^@(?:media|container|import|(?:-\w+-)?keyframes)$/.test(name) || /(?:style|selector)\(/i.test(rest))
    return `${name} ${rest.replace(NEEDLESS_SPACE, "$1$2")}`;
  const text =
    partsOf(name, name === "@media" ? lower(rest) : rest, true)?.join(" ") ?? `as written: ${rest}`;
  return `${name} ${text
    .replace(/\( (min|max)-(width|height) : /g, (_, end, size) => `( ${size} ${end === "min" ? ">=" : "<="} `)
    .replace(/^url\( ("[^"]*") \)/, "$1")}`;
}
