// A colour as a function of the colours that are set at run time.
import { culori } from "../color/culori.js";
import { hslToRgb, toByte, type Rgba } from "../color/rgba.js";

/** Red, green and blue from 0 to 255. Opacity never depends on a run-time colour, so formulas have none. */
export type Rgb = readonly [number, number, number];

/** A channel becomes `channel * times + plus`. */
export type LinearChange = readonly [times: number, plus: number];

export type Formula =
  | { readonly is: "fixed"; readonly color: Rgb }
  | { readonly is: "input"; readonly property: string }
  | { readonly is: "mix"; readonly of: Formula; readonly weight: number; readonly other: Formula }
  | { readonly is: "rgb" | "hsl"; readonly of: Formula; readonly changes: readonly LinearChange[] }
  /** `pale` where the luminance of `of` is above the limit, and otherwise `deep`. */
  | { readonly is: "step"; readonly of: Formula; readonly limit: number; deep: Formula; pale: Formula }
  /** `of`, mixed with black (0) or white (255) in steps of 5% until its luminance has reached the limit. */
  | { readonly is: "toward"; readonly of: Formula; readonly goal: number; readonly limit: number }
  /** `of`, darkened or lightened just until its luminance is on that side of the limit. */
  | { readonly is: "at most" | "at least"; readonly of: Formula; readonly limit: number };

/** A value for each run-time colour, by its custom property. */
export type Colors = Readonly<Record<string, Rgb>>;

export const WEIGHTS = [0.2126, 0.7152, 0.0722] as const;
export const TOPS = { rgb: [255, 255, 255], hsl: [undefined, 100, 100] };

export const rgb = (channel: (index: 0 | 1 | 2) => number): Rgb => [channel(0), channel(1), channel(2)];
export const fixed = (color: Rgb): Formula => ({ is: "fixed", color });
export const toRgba = ([r, g, b]: Rgb): Rgba => ({ r: r / 255, g: g / 255, b: b / 255, alpha: 1 });
export const fromRgba = ({ r, g, b }: Rgba): Rgb => [r * 255, g * 255, b * 255];
export const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

const toLinear = (channel: number): number =>
  channel <= 10.31475 ? channel / 255 / 12.92 : ((channel / 255 + 0.055) / 1.055) ** 2.4;
const fromLinear = (light: number): number =>
  255 * (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);
const weigh = (lights: Rgb): number => WEIGHTS.reduce((sum, weight, at) => sum + weight * lights[at]!, 0);

/** Luminance as Bootstrap has it: of whole bytes, from a table with four decimals. */
export function luminanceOf(color: Rgb): number {
  const linear = (byte: number): number =>
    byte <= 10 ? toLinear(byte) : Math.round(toLinear(byte) * 1e4) / 1e4;
  return weigh(rgb((at) => linear(toByte(color[at]))));
}

function rgbToHsl(color: Rgb): number[] {
  const { h = 0, s, l } = culori().convertRgbToHsl(toRgba(color));
  return [h, s * 100, l * 100];
}

export function evaluate(formula: Formula, colors: Colors): Rgb {
  if (formula.is === "fixed") return formula.color;
  if (formula.is === "input") return colors[formula.property]!;
  const of = evaluate(formula.of, colors);
  switch (formula.is) {
    case "mix": {
      const other = evaluate(formula.other, colors);
      return rgb((at) => of[at] * formula.weight + other[at] * (1 - formula.weight));
    }
    case "rgb":
    case "hsl": {
      const changed = (formula.is === "hsl" ? rgbToHsl(of) : of).map((channel, at) => {
        const [[times, plus], top] = [formula.changes[at]!, TOPS[formula.is][at]];
        const value = channel * times + plus;
        return top === undefined ? value : Math.min(top, Math.max(0, value));
      });
      return (formula.is === "hsl" ? hslToRgb(changed) : changed) as unknown as Rgb;
    }
    case "step":
      return evaluate(luminanceOf(of) > formula.limit ? formula.pale : formula.deep, colors);
    case "toward":
      for (let steps = 0; ; steps++) {
        const mixed = rgb((at) => of[at] + ((formula.goal - of[at]) * steps) / 20);
        const excess = (luminanceOf(mixed) - formula.limit) * (formula.goal === 0 ? 1 : -1);
        if (excess <= 0 || steps === 20) return mixed;
      }
    default: {
      const lights = rgb((at) => toLinear(of[at]));
      const [light, goal] = [weigh(lights), formula.is === "at most" ? 0 : 1];
      const kept = Math.min(1, Math.abs((formula.limit - goal) / (light - goal)));
      return rgb((at) => fromLinear(goal + (lights[at] - goal) * kept));
    }
  }
}

const LEVELS = [0, 36, 73, 109, 146, 182, 219, 255];
const GRID = LEVELS.flatMap((r) => LEVELS.flatMap((g) => LEVELS.map((b): Rgb => [r, g, b])));

/** Values for these colours that cover sRGB, with all of them alike, and with each one different. */
export function samplesOf(properties: readonly string[]): Colors[] {
  const sample = (index: (place: number) => number): Colors =>
    Object.fromEntries(properties.map((name, place) => [name, GRID[index(place) % GRID.length]!]));
  return [...GRID.keys()].flatMap((index) => [
    sample(() => index),
    ...(properties.length > 1 ? [sample((place) => index * (1 + 150 * place) + 511 * place)] : []),
  ]);
}

/** The lowest and the highest luminance of the formula. */
export function rangeOf(formula: Formula, samples: readonly Colors[]): [number, number] {
  const lights = samples.map((colors) => luminanceOf(evaluate(formula, colors)));
  return [Math.min(...lights), Math.max(...lights)];
}
