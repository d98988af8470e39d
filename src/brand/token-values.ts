// The colours and sizes of design tokens, in each of the forms that tools write.
import type * as ExprEval from "expr-eval-fork";
import { culori } from "../color/culori.js";
import { parseColor } from "../color/parse.js";
import { toCss } from "../color/rgba.js";
import { requireOwn } from "../support/own-files.js";
import { isPlainObject } from "../support/values.js";
import { fixedColor } from "./css-values.js";

const MAX_LENGTH = 300;
export const ROOT_PIXELS = 16;

/** A colour that is safe to write into Sass. */
export function colorOf(value: unknown): string | undefined {
  if (typeof value === "string") {
    // Tokens Studio gives a colour its opacity as Sass does.
    const [, base, alpha, percent] =
      /^rgba?\(\s*([#a-z].{2,99}),\s*([\d.]+)(%?)\s*\)$/i.exec(value.trim()) ?? [];
    return base ? withAlpha(colorOf(base), Number(alpha) / (percent ? 100 : 1)) : fixedColor(value.trim());
  }
  const { r, g, b, a = 1, alpha = a, colorSpace, components } = Object(value) as Record<string, unknown>;
  if (!Array.isArray(components)) {
    const channels = [r, g, b].map((each) => parseFloat(String(each)));
    if (channels.some(Number.isNaN)) return undefined;
    // Figma's channels run to 1, and Style Dictionary's to 255.
    const text = channels.some((each) => each > 1) ? "rgb(" : "color(srgb ";
    return withAlpha(fixedColor(`${text}${channels.join(" ")})`), parseFloat(String(alpha)));
  }
  const space = String(colorSpace);
  const channels = components.map((each, index) =>
    /^(?:hsl|hwb)$/.test(space) && index > 0 && each !== "none" ? `${each}%` : each,
  );
  const opening = /^(?:hsl|hwb|(?:ok)?l(?:ab|ch))$/.test(space) ? `${space}(` : `color(${space} `;
  return withAlpha(fixedColor(`${opening}${channels.join(" ")})`), alpha);
}

function withAlpha(color: string | undefined, alpha: unknown): string | undefined {
  if (!color || typeof alpha !== "number" || !(alpha >= 0 && alpha <= 1)) return undefined;
  return alpha === 1 ? color : toCss({ ...parseColor(color)!, alpha });
}

const SPACES = { srgb: "rgb", p3: "p3", hsl: "hsl", lch: "lch" } as const;

/** The colour after one of Tokens Studio's modifiers. Where that cannot be applied, the result is no colour. */
export function modified(value: unknown, modifier: unknown): unknown {
  const { type, value: given, space = "srgb", color: other } = Object(modifier) as Record<string, unknown>;
  const [color, amount] = [colorOf(value), sizeOf(given)?.amount ?? NaN];
  const { converter, formatCss, interpolate } = culori();
  const mode = Object.hasOwn(SPACES, String(space)) && SPACES[space as keyof typeof SPACES];
  const failed = { value, modify: modifier };
  if (!color || !mode || !(amount >= 0 && amount <= 1)) return failed;
  if (type === "alpha") return withAlpha(color, amount);
  if (type === "mix") {
    const second = colorOf(other);
    return second ? formatCss(interpolate([color, second], mode)(amount)) : failed;
  }
  if (type !== "lighten" && type !== "darken") return failed;
  const end = type === "lighten" ? 1 : 0;
  const ends =
    mode === "lch" ? { l: end * 100, c: 0 } : mode === "hsl" ? { l: end } : { r: end, g: end, b: end };
  const start = converter(mode)(color)!;
  const channels = Object.entries(ends).map(([name, to]) => {
    const from = Object(start)[name] as number;
    return [name, Number((from + (to - from) * amount).toFixed(6))];
  });
  return formatCss({ ...start, ...Object.fromEntries(channels) });
}

export interface Dimension {
  readonly amount: number;
  /** `px`, `rem`, `em`, `%` or `""`. */
  readonly unit: string;
}

const QUANTITY = /(\d*\.?\d+)(px|rem|em|%)?/g;
const PLAIN = new RegExp(`^-?${QUANTITY.source}$`);
const SUM = /^(?:[\d\s.+*/^(),-]|roundTo|round|floor|ceil|abs|min|max)+$/;

/** A number or a length, with Tokens Studio's sums, such as `roundTo(16px * 1.25^2)`, worked out. */
export function sizeOf(value: unknown): Dimension | undefined {
  const written = isPlainObject(value) ? `${value.value}${value.unit}` : value;
  if (typeof written !== "string" && typeof written !== "number") return undefined;
  const text = String(written)
    .trim()
    .replace(/(?<=\d) ?(?:px|r?em)\b/gi, (unit) => unit.trim().toLowerCase());
  if (text.length > MAX_LENGTH) return undefined;
  const units = [
    ...new Set(Array.from(text.matchAll(QUANTITY), ([, , unit]) => unit).filter(Boolean)),
  ].sort();
  const isMixed = units.join() === "px,rem";
  const sum = text
    .replace(/^calc\(/, "(")
    .replace(QUANTITY, (_, digits: string, unit) =>
      String(+digits * (isMixed && unit === "rem" ? ROOT_PIXELS : 1)),
    );
  if ((units.length > 1 && !isMixed) || !SUM.test(sum)) return undefined;
  const amount = PLAIN.test(text) ? Number(sum) : evaluate(sum);
  // Figma's numbers have the noise of 32 bits.
  return Number.isFinite(amount) ? { amount: Number(amount.toFixed(5)), unit: units[0] ?? "" } : undefined;
}

function evaluate(sum: string): number {
  const { Parser } = requireOwn("expr-eval-fork") as typeof ExprEval;
  try {
    return Number(new Parser().evaluate(sum));
  } catch {
    // The caller says what the token should have been.
    return NaN;
  }
}

/** A value as a part of another token's text, as in `{space.sm} * 2` or `rgba({black}, 0.5)`. */
export function textOf(value: unknown): string {
  const size = sizeOf(value);
  if (size) return `${size.amount}${size.unit}`;
  return (typeof value === "string" ? value : (colorOf(value) ?? "?")).slice(0, MAX_LENGTH + 1);
}
