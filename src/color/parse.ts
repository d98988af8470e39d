import { didYouMean } from "../support/suggest.js";
import { requireOwn } from "../support/own-files.js";
import { culori } from "./culori.js";
import { fromChannels, type Rgba } from "./rgba.js";

const HEX_DIGITS = /^([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const MAX_COLOR_LENGTH = 1000;

/** Reads any CSS colour that does not depend on an element. */
export function parseColor(text: string): Rgba | undefined {
  if (text.length > MAX_COLOR_LENGTH) return undefined;
  const clean = text.trim().toLowerCase();
  const { parse, rgb } = culori();
  try {
    const color = rgb(parse(clean) ?? parse(evaluate(clean)));
    return color && fromChannels((name) => color[name], color.alpha);
  } catch {
    // Both libraries throw on some malformed colours.
    return undefined;
  }
}

// culori reads neither color-mix() nor relative colours. Lightning CSS does, but mixes black wrongly in OKLCH.
function evaluate(text: string): string {
  if (!/^(color-mix|rgba?|hsla?|hwb|(ok)?l(ab|ch)|color)\(/.test(text)) return "";
  const { tokenize } = requireOwn("@csstools/css-tokenizer") as typeof import("@csstools/css-tokenizer");
  const { parseComponentValue } = requireOwn(
    "@csstools/css-parser-algorithms",
  ) as typeof import("@csstools/css-parser-algorithms");
  const { color, serializeRGB } = requireOwn(
    "@csstools/css-color-parser",
  ) as typeof import("@csstools/css-color-parser");
  const value = parseComponentValue(tokenize({ css: text }));
  const found = value && color(value);
  // Browsers clip what lies outside sRGB.
  return found ? serializeRGB(found, false).toString() : "";
}

/** Any CSS colour as sRGB hex, which is safe to write into Sass; `undefined` for anything else. */
export function toHexColor(text: string, round = Math.round): string | undefined {
  const value = text.trim().toLowerCase();
  if (value.startsWith("#")) return HEX_DIGITS.test(value.slice(1)) ? value : undefined;
  // Culori takes hex without its #, which CSS does not.
  if (value.length > 100 || HEX_DIGITS.test(value)) return undefined;
  const { parse, rgb, toGamut } = culori();
  try {
    const color = parse(value);
    if (!color) return undefined;
    const mapped = ["rgb", "hsl", "hwb"].includes(color.mode) ? color : toGamut("rgb", "oklch")(color);
    const { r = 0, g = 0, b = 0, alpha = 1 } = rgb(mapped);
    // Conversions leave noise in the last digits, which must not decide a tie.
    const byte = (share: number): number => round(Number((Math.min(Math.max(share, 0), 1) * 255).toFixed(6)));
    const bytes = (alpha < 1 ? [r, g, b, alpha] : [r, g, b]).map(byte);
    return bytes.some(Number.isNaN) ? undefined : `#${Buffer.from(bytes).toString("hex")}`;
  } catch {
    // Culori throws on some malformed functions instead of returning nothing.
    return undefined;
  }
}

/** How to mend `text`, which is not a colour, with a leading space. `names` are also valid in its place. */
export function colorAdvice(text: string, names: Iterable<string> = []): string {
  if (HEX_DIGITS.test(text)) return ` Did you mean \`"#${text}"\`?`;
  if (text.startsWith("#")) return " A hex colour has 3, 4, 6 or 8 digits from 0 to f.";
  return (
    didYouMean(text, [...names, ...Object.keys(culori().colorsNamed)]) ||
    ' Write a CSS colour such as "#3b6e22", "teal" or "oklch(50% 0.1 140)".'
  );
}
