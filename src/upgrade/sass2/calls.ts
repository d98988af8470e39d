// Rewrites the calls that Sass 2 refuses or prints as text.
import { REMOVED } from "../../bootstrap/sass2.js";
import { numberOf } from "../../sass/syntax/expressions.js";
import { canonical } from "../../sass/syntax/tokens.js";
import { argumentsOf, headsOf, type IsDefined, type BracketLevel, type Rewrite } from "./levels.js";
import type { Note } from "./notes.js";

/** The space of each channel that had a function of its own. */
const CHANNELS = new Map(
  Object.entries({
    rgb: "red green blue",
    hsl: "hue saturation lightness",
    hwb: "whiteness blackness",
  }).flatMap(([space, names]) => names.split(" ").map((name) => [name, space])),
);

/** The channel that each function moves, the direction, and the unit that `color.adjust()` wants. */
const MOVES = new Map<string, readonly [string, "" | "-", string]>([
  ["lighten", ["lightness", "", "%"]],
  ["darken", ["lightness", "-", "%"]],
  ["saturate", ["saturation", "", "%"]],
  ["desaturate", ["saturation", "-", "%"]],
  ["adjust-hue", ["hue", "", "deg"]],
  ["opacify", ["alpha", "", ""]],
  ["fade-in", ["alpha", "", ""]],
  ["transparentize", ["alpha", "-", ""]],
  ["fade-out", ["alpha", "-", ""]],
]);

/** The parameters of the functions that now insist on `%`. */
const PERCENTAGES = new Map([
  ["hsl", ["", "saturation", "lightness"]],
  ["hsla", ["", "saturation", "lightness"]],
  ["mix", ["", "", "weight"]],
  ["invert", ["", "weight"]],
]);

/** Sass 1 suggests this where the old function stopped at the end of the scale, which `color.adjust()` does not. */
const STOPPED = /scale\(\$color, \$\w+: -?100%\)/;

const grouped = (text: string): string => (/^\$[\w-]+$|^\([^()]*\)$/.test(text) ? text : `(${text})`);

/** The module `sass2` is our partial. */
export function callRewrites(
  levels: readonly BracketLevel[],
  notes: readonly Note[],
  isDefined: IsDefined,
): Rewrite[] {
  return levels.flatMap((level) => {
    const range = { start: level.start - 1 - level.callee.length, end: level.end + 1 };
    const own = notes.filter(({ start, end }) => start === range.start && end === range.end);
    const write = level.callee && writerOf(level, own, isDefined);
    return write ? { ...range, write } : [];
  });
}

function writerOf(
  level: BracketLevel,
  notes: readonly Note[],
  isDefined: IsDefined,
): Rewrite["write"] | undefined {
  const has = (id: string): boolean => notes.some((note) => note.id === id);
  const name = canonical(level.callee.replace(/^.*\./, ""));
  const args = argumentsOf(level);
  const [first, second] = args;
  if (!first) return undefined;
  const isPositional = !args.some(({ code }) => /^\$[\w-]+\s*:|\.\.\.$/.test(code));
  if (has("abs-percent")) return (part, module) => `${module("math")}.abs(${part(level)})`;
  if (has("call-string") && !/^\$[\w-]+\s*:|\.\.\.$/.test(first.code)) {
    const rest = { start: first.end, end: level.end };
    return (part, module) => `${level.callee}(${module("meta")}.get-function(${part(first)})${part(rest)})`;
  }
  const isOwn = /^[@+=]/.test(level.callee) || isDefined(level.callee);
  if (PERCENTAGES.has(name) && (has("function-units") || !isOwn)) return withPercentages(level, name, notes);

  const isBuiltIn = !isOwn && (level.callee.includes(".") ? CHANNELS : REMOVED).has(name);
  const isRemoved =
    isBuiltIn ||
    has("feature-exists") ||
    (has("color-functions") && (REMOVED.has(name) || CHANNELS.has(name)));
  // With one argument, `saturate()` is a filter of CSS.
  if (!isRemoved || (name === "saturate" && !second)) return undefined;
  const [space, [channel, sign, unit] = []] = [CHANNELS.get(name), MOVES.get(name)];
  if (space && isPositional) {
    return (part, module) => {
      const value = `${module("color")}.channel(${part(first)}, "${name}", $space: ${space})`;
      return space === "rgb" ? `${module("math")}.round(${value})` : value;
    };
  }
  // A mixin or function is called with other values tomorrow.
  const isShared = headsOf(level, level.start).some((head) => /^(?:@mixin|@function|=)/.test(head));
  const isSeen = has("color-functions") && !isShared;
  const isSame =
    unit === "%"
      ? isSeen && !notes.some(({ text }) => STOPPED.test(text))
      : !has("function-units") && (isSeen || numberOf(second?.code ?? "") !== undefined);
  if (!channel || !second || !isPositional || !isSame)
    return REMOVED.has(name) ? (part, module) => `${module("sass2")}.${name}(${part(level)})` : undefined;
  return (part, module) => {
    const [written, number] = [part(second), numberOf(second.code)];
    const amount = number
      ? number.unit && unit === "deg"
        ? written
        : written.replace(/[a-z%]*$/i, unit ?? "")
      : sign
        ? grouped(written)
        : written;
    const [head, tail] = [
      { start: level.start, end: second.start },
      { start: second.end, end: level.end },
    ];
    return `${module("color")}.adjust(${part(head).replace(/,$/, ", ")}$${channel}: ${sign}${amount}${part(tail)})`;
  };
}

function withPercentages(
  level: BracketLevel,
  name: string,
  notes: readonly Note[],
): Rewrite["write"] | undefined {
  const parameters = PERCENTAGES.get(name) ?? [];
  // `hsl($hue, 50, 50)` is printed as it is if `$hue` is a `var()`.
  const isSass = !name.startsWith("hsl") || !/[§"$(]/.test(level.code);
  const lacking = argumentsOf(level).flatMap((arg, index) => {
    const [key = "", keyword = parameters[index]] = /^\$([\w-]+)\s*:\s*/.exec(arg.code) ?? [];
    const lacks =
      (isSass && keyword && parameters.includes(keyword) && /^[\d.]+$/.test(arg.code.slice(key.length))) ||
      notes.some(({ text }) => text.startsWith(`$${keyword}: Passing a number without unit %`));
    return lacks ? { start: arg.start + key.length, end: arg.end } : [];
  });
  if (lacking.length === 0) return undefined;
  return (part) => {
    let [result, start] = [`${level.callee}(`, level.start];
    for (const arg of lacking) {
      const text = part(arg);
      result +=
        part({ start, end: arg.start }) +
        (numberOf(text) ? text.replace(/[a-z]*$/i, "%") : `${grouped(text)} * 1%`);
      start = arg.end;
    }
    return `${result}${part({ start, end: level.end })})`;
  };
}
