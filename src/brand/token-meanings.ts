// Which of Bootstrap's variables a design token stands for, by its type and name, and its value as Sass.
import type { Facts } from "../bootstrap/facts.js";
import type { Mode } from "../bootstrap/modes.js";
import { parseFamily, parseWeight } from "../fonts/faces.js";
import { fontStack } from "../fonts/sass.js";
import { BootlaceError } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import { isPlainObject } from "../support/values.js";
import type { DesignToken } from "./design-tokens.js";
import { colorOf, ROOT_PIXELS, sizeOf, type Dimension } from "./token-values.js";

export type Kind = "color" | "dimension" | "fontFamily" | "fontWeight" | "lineHeight";

/** Groups that only sort tokens. Any other, as in `button.primary`, is part of the name. */
const SORTING =
  /^(?:(?:tokens|global|core|brand|themes?|semantic|md|sys|palettes?|primitives?|bootstrap|bs|colou?rs?|typography|dimensions?|sizes?(?=-radi))-)+/;
const RADIUS = "(?:(?:border-|corner-)?(?:radius|radii)|rounded)";

/** For each kind, other names for a variable. `map.key` is a key of a map. */
const NAMES: Readonly<Record<Kind, readonly [RegExp, string][]>> = {
  color: [
    [/^(?:background|bg)$/, "background"],
    [/^(?:foreground|fg|text)$/, "foreground"],
    [/^(link|border)$/, "$1-color"],
    [/^error$/, "danger"],
    [/^grey-/, "gray-"],
  ],
  dimension: [
    [new RegExp(`^${RADIUS}(?:-(?:base|md))?$`), "border-radius"],
    [new RegExp(`^${RADIUS}-(?:full|pill)$`), "border-radius-pill"],
    [new RegExp(`^${RADIUS}-`), "border-radius-"],
    [/^spac(?:e|ing|ers?)(?:-base)?$/, "spacer"],
    [/^spac(?:e|ing|ers?)-([0-5])$/, "spacers.$1"],
    [/^(?:grid-)?breakpoints?-(xs|sm|md|lg|xl|xxl)$/, "grid-breakpoints.$1"],
    [/^font-sizes?-(h[1-6])$/, "$1-font-size"],
    [/^(?:font-sizes?(?:-base|-md|-body)?|(?:body|base)-font-size)$/, "font-size-base"],
    [/^font-sizes-/, "font-size-"],
  ],
  fontFamily: [
    [
      /^(?:fonts?-)?(?:famil(?:y|ies)-)?(?:base|body|text|sans|sans-serif)(?:-font-family)?$/,
      "font-family-base",
    ],
    [/^(?:fonts?-)?(?:famil(?:y|ies)-)?headings?(?:-font-family)?$/, "headings-font-family"],
    [/^(?:fonts?-)?(?:famil(?:y|ies)-)?(?:mono|monospace|code)(?:-font-family)?$/, "font-family-monospace"],
  ],
  fontWeight: [
    [/^(?:font-weights?-body|(?:body|base)-font-weight)$/, "font-weight-base"],
    [/^(?:font-weights?-headings?|heading-font-weight)$/, "headings-font-weight"],
    [/^font-weights-/, "font-weight-"],
  ],
  lineHeight: [
    [/^(?:line-heights?(?:-body|-base)?|(?:body|base)-line-height)$/, "line-height-base"],
    [/^(?:line-heights?-headings?|heading-line-height)$/, "headings-line-height"],
  ],
};

/** What a token of each type may be. Figma has only numbers and strings, so those go by their names. */
const TYPES: readonly [RegExp, Kind[]][] = [
  [/^colou?r$/i, ["color"]],
  [
    /^(?:dimension|siz(?:e|ing)|spacing|border-?(?:radius|width)|font-?sizes?)$/i,
    ["dimension", "lineHeight"],
  ],
  [/^font-?famil(?:y|ies)$/i, ["fontFamily"]],
  [/^font-?weights?$/i, ["fontWeight"]],
  [/^line-?heights?$/i, ["lineHeight"]],
  [/^(?:number|float)$/i, ["dimension", "fontWeight", "lineHeight"]],
];
const UNTYPED = /^(?:|string|text|other|unknown)$/i;

const TEXT_STYLE = {
  fontFamily: "fontFamily",
  fontSize: "dimension",
  fontWeight: "fontWeight",
  lineHeight: "lineHeight",
} as const;

/** One way to read a token. */
export interface Meaning {
  readonly token: DesignToken;
  readonly kind: Kind;
  /** Bootstrap's name, where one is known. */
  readonly name: string;
  /** The token's path with hyphens, and without the group that names its mode. */
  readonly written: string;
  readonly mode?: Mode;
  readonly value: unknown;
}

export const hyphenate = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1-$2")
    .replace(/[^\p{L}\d]+/gu, "-")
    .replace(/^-|-$/g, "")
    .toLowerCase();

/** The mode that the name of a set, a theme or one of Figma's modes gives, as `Brand/Dark Mode` does. */
export function modeOf(name: string): Mode | undefined {
  return hyphenate(name)
    .split("-")
    .findLast((word) => word === "light" || word === "dark");
}

function kindsOf({ type = "", value, problem }: DesignToken, written: string): Kind[] {
  if (!UNTYPED.test(type)) return TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? [];
  if (problem) return Object.keys(NAMES) as Kind[];
  if (sizeOf(value)) return ["dimension", "fontWeight", "lineHeight"];
  if (/weight/.test(written)) return ["fontWeight"];
  return /font|famil/.test(written) && !/colou?r|size/.test(written) ? ["fontFamily"] : ["color"];
}

/** What the token may hold. A text style holds several values. */
export function meaningsOf(token: DesignToken, facts: Facts): Meaning[] {
  const words = token.path
    .flatMap((each) => each.split(/[./](?=[a-z])/i))
    .map(hyphenate)
    .filter((word) => word !== "root" && word !== "default");
  // In `primary.dark`, `primary.dark.default`, `gray.dark.100` and `navbar.dark.color`, the word is no mode.
  const at = words.findIndex(
    (word, index) =>
      /^(?:(?:mode|theme)-)?(?:light|dark)(?:-mode|-theme)?$/.test(word) &&
      !/^(?:base|main|\d*)$/.test(words.slice(index + 1).join("-")) &&
      !(index > 0 && facts.declared.has(words.join("-"))),
  );
  const mode = modeOf(words[at] ?? "");
  const path = words.filter((_, index) => index !== at).join("-");
  const meaning = (kind: Kind, written: string, value: unknown): Meaning => {
    const sorted = written.replace(SORTING, "").replace(/-2xl$/, "-xxl");
    const bare = kind === "color" ? sorted.replace(/-(?:base|main)$/, "") : sorted;
    const [pattern, known] = NAMES[kind].find(([each]) => each.test(bare)) ?? [];
    return {
      token,
      kind,
      name: pattern && known ? bare.replace(pattern, known) : bare,
      written,
      mode,
      value,
    };
  };
  const { value } = token;
  if (!isPlainObject(value) || !Object.keys(TEXT_STYLE).some((key) => key in value))
    return kindsOf(token, path).map((kind) => meaning(kind, path, value));
  return Object.entries(TEXT_STYLE).flatMap(([key, kind]) =>
    key in value ? meaning(kind, `${path}-${hyphenate(key)}`, value[key]) : [],
  );
}

/** The kind of token that one of Bootstrap's variables takes, if any. */
export function kindOfVariable(name: string, facts: Facts): Kind | undefined {
  if (/^(?:foreground|background)$/.test(name)) return "color";
  if (/^(?:spacers|grid-breakpoints)\.\w+$/.test(name)) return "dimension";
  if (!facts.declared.has(name) || !facts.isRead(name)) return undefined;
  // The shades of the hues only fill maps that no rule reads.
  if (facts.isColor(name)) return /^(?!gray)[a-z]+-[1-9]00$/.test(name) ? undefined : "color";
  if (name.includes("font-family")) return "fontFamily";
  if (name.includes("font-weight")) return "fontWeight";
  if (name.includes("line-height")) return "lineHeight";
  return facts.unitOf(name) === undefined ? undefined : "dimension";
}

/** Whether a design tool allows the value where Bootstrap has no use for it: a gradient, `auto`, `50%` or `4 8`. */
export function isForToolsOnly({ kind, value, token }: Meaning): boolean {
  const text = typeof value === "string" ? value.trim() : "";
  if (kind === "color") return /gradient\(/i.test(text) || (!token.type && !token.problem && !colorOf(value));
  if (kind === "lineHeight") return /^(?:auto|normal)$/i.test(text);
  return kind === "dimension" && /^[\d.]+%$|^[\d.]+[a-z]*(?: +[\d.]+[a-z]*)+$/.test(text);
}

const WEIGHTS = new Map(
  Object.entries({ hairline: 100, book: 400, heavy: 900, "extra-black": 950, "ultra-black": 950 }),
);

/** Design tools count in pixels, and Style Dictionary gives font sizes in rem without saying so. */
export function pixelsOf({ amount, unit }: Dimension, isFontSize: boolean): number {
  return unit === "px" || (unit === "" && !(isFontSize && amount < 6)) ? amount : amount * ROOT_PIXELS;
}

/** A line height above this is in pixels, and no multiple of the font's size. */
const MAX_MULTIPLE = 4;

export const isLength = ({ amount, unit }: Dimension): boolean =>
  unit === "" ? amount > MAX_MULTIPLE : unit === "px" || unit === "rem";

const round = (amount: number): number => Number(amount.toFixed(10));

/** The value as Sass. `fontPixels` is the size of the text whose line height this is. */
export function sassOf({ kind, name, value }: Meaning, facts: Facts, fontPixels?: number): string {
  const expected = (what: string): never => {
    throw new BootlaceError(`It must be ${what}, but it is \`${excerpt(String(JSON.stringify(value)))}\`.`);
  };
  if (kind === "color") return colorOf(value) ?? expected("a colour");
  if (kind === "fontWeight") {
    // Figma names a face, such as `Semi Bold Italic`.
    const weight = hyphenate(String(value)).replace(/-?italic$/, "") || "regular";
    return String(
      parseWeight(typeof value === "string" && !sizeOf(value) ? (WEIGHTS.get(weight) ?? weight) : value)[0],
    );
  }
  if (kind === "fontFamily") {
    const families = [value].flat().flatMap((each) => (typeof each === "string" ? each.split(",") : each));
    if (families.length === 0) expected("a font family");
    return fontStack(families.map(parseFamily), name.includes("mono") ? "monospace" : "sans-serif");
  }
  const size =
    sizeOf(value) ?? expected(kind === "lineHeight" ? "a number or a size" : "a size in px or rem");
  const { amount, unit } = size;
  if (kind === "lineHeight") {
    if (!isLength(size)) return String(round(unit === "%" ? amount / 100 : amount));
    if (!fontPixels)
      return expected("a multiple of the font's size, such as 1.2, since that size is not given");
    return String(round(pixelsOf(size, false) / fontPixels));
  }
  if (unit === "%") expected("a size in px or rem");
  if (amount === 0 && (unit === "" || name.includes("."))) return "0";
  const pixels = pixelsOf(size, name.includes("font-size"));
  const target = computedUnit(name, facts) ?? (unit || "px");
  return `${round(target === "px" ? pixels : pixels / ROOT_PIXELS)}${target}`;
}

/** Bootstrap adds some lengths up and compares them, which Sass can do only in one unit. */
function computedUnit(name: string, facts: Facts): string | undefined {
  if (name.startsWith("grid-breakpoints.")) return "px";
  const own = facts.unitOf(name);
  if (/^(?:font-size-|form-(?:check-input|switch)-width$|form-range-.*-height$)/.test(name)) return own;
  return /^(?:px|rem)$/.test(own ?? "") && facts.feedsVariables(name) && !/radius|^h\d/.test(name)
    ? own
    : undefined;
}
