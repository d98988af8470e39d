// Reads the reports of one instrumented compile, which give the formula of each marked colour.
import type { Sass } from "../sass/engine/pool.js";
import {
  fixed,
  luminanceOf,
  rangeOf,
  same,
  samplesOf,
  type LinearChange,
  type Formula,
  type Colors,
  type Rgb,
} from "./formula.js";
import { instrument, marked, modules, TRACE, type Forced } from "./instrument.js";

/** A browser works a formula out anew for each element, so a longer one, as a loop may make, is not followed. */
const MAX_FORMULA_LENGTH = 8000;

/** The ranges of luminance in which one call of `color-contrast()` gives each of its foregrounds. */
export interface Decision {
  readonly id: number;
  /** The foregrounds that it can give, by index. */
  readonly foregrounds: readonly number[];
  /** The one that it gave. */
  readonly taken: number;
  /** The formula that is `choose(foreground)` wherever the call gives that foreground. */
  between(choose: (foreground: number) => Formula): Formula;
}

const keyOf = (color: readonly number[]): string =>
  color
    .slice(0, 3)
    .map((channel) => Math.round(channel * 1e7))
    .join();

export class Trace {
  /** The calls of `color-contrast()` whose result was compared with something, so that it may steer Sass. */
  readonly compared = new Set<Decision>();
  readonly #colors: Colors;
  readonly #forced: Forced | undefined;
  readonly #samples: Colors[];
  /** Undefined for a marked colour that CSS cannot compute. */
  readonly #formulas = new Map<string, Formula | undefined>();
  readonly #decisions = new Map<string, Decision>();

  constructor(colors: Colors, forced?: Forced) {
    [this.#colors, this.#forced, this.#samples] = [colors, forced, samplesOf(Object.keys(colors))];
    Object.entries(colors).forEach(([property, color], id) =>
      this.#formulas.set(keyOf(marked(color, id)), { is: "input", property }),
    );
  }

  /** The compiler, with all that it reads instrumented. */
  readonly through = (sass: Sass): Sass => {
    const own = modules(Object.values(this.#colors), this.#forced);
    return (request, host) =>
      sass(
        { ...request, text: instrument(request.text, "scss") },
        {
          resolve: (url, ...rest) => (url in own ? url : host.resolve(url, ...rest)),
          load: (url) => {
            if (url in own) return { contents: own[url]!, syntax: "scss" };
            const { contents, syntax } = host.load(url);
            return { contents: syntax === "css" ? contents : instrument(contents, syntax), syntax };
          },
          log: (message) =>
            message.text.startsWith(TRACE) ? this.#read(message.text.slice(TRACE.length)) : host.log(message),
        },
      );
  };

  /** The formula of a colour that the compile wrote, if CSS can compute it. */
  formulaOf(color: readonly number[]): Formula | undefined {
    const key = keyOf(color);
    return this.#formulas.has(key) ? this.#formulas.get(key) : fixed(color.slice(0, 3) as unknown as Rgb);
  }

  #read(report: string): void {
    const [result = "", name = "", ...given] = report.split("|");
    const key = keyOf(numbers(result));
    if (name === "compared") {
      if (this.#decisions.has(key)) this.compared.add(this.#decisions.get(key)!);
      return;
    }
    let formula: Formula | undefined;
    if (name === "contrast") formula = this.#contrast(numbers(result), given);
    else formula = name === "readable" ? this.#readable(given) : this.#call(name, given);
    this.#formulas.set(key, JSON.stringify(formula ?? "").length > MAX_FORMULA_LENGTH ? undefined : formula);
  }

  #call(name: string, given: readonly string[]): Formula | undefined {
    const positions = name === "mix" ? ["color1", "color2", "weight", "method"] : ["color", "amount"];
    const named = Object.fromEntries(
      given.map((text, at) => (text.includes("=") ? text.split("=") : [positions[at], text])),
    ) as Record<string, string>;
    const { color1, color = color1, ...rest } = named;
    const first = numbers(color);
    const of = this.formulaOf(first);
    if (of === undefined) return undefined;
    if (name !== "mix") return changed(of, name, rest);
    const second = numbers(rest.color2);
    const other = this.formulaOf(second);
    // Sass gives the more opaque colour more weight.
    const [lean, gap] = [parseFloat(rest.weight ?? "50") / 50 - 1, first[3]! - second[3]!];
    const weight = ((lean * gap === -1 ? lean : (lean + gap) / (1 + lean * gap)) + 1) / 2;
    return other && !rest.method ? { is: "mix", of, weight: Number(weight.toFixed(8)), other } : undefined;
  }

  #readable(given: readonly string[]): Formula | undefined {
    const [of, surface, goal] = given.slice(0, 3).map((color) => this.formulaOf(numbers(color)));
    if (of === undefined || surface?.is !== "fixed" || goal?.is !== "fixed") return undefined;
    const ratio = parseFloat(given[3]!) ** (goal.color[0] === 0 ? -1 : 1);
    return {
      is: "toward",
      of,
      goal: goal.color[0],
      limit: (luminanceOf(surface.color) + 0.05) * ratio - 0.05,
    };
  }

  #contrast(result: number[], [background, ratio, ...given]: readonly string[]): Formula | undefined {
    const of = this.formulaOf(numbers(background));
    const foregrounds = given.map(numbers);
    const formulas = foregrounds.map((color) => this.formulaOf(color));
    if (of === undefined || formulas.some((formula) => formula?.is !== "fixed")) return undefined;
    const lights = foregrounds.map((color) => luminanceOf(color as unknown as Rgb));
    const [lowest, highest] = rangeOf(of, this.#samples);
    // The margin allows for colours between the samples.
    const bands = bandsOf(
      lights,
      parseFloat(ratio!),
      Math.max(0, lowest - 0.02),
      Math.min(1, highest + 0.02),
    );
    if (bands.some(({ foreground }) => foregrounds[foreground]![3] !== 1)) return undefined;
    const between = (choose: (foreground: number) => Formula): Formula =>
      bands.slice(1).reduce((deep: Formula, { from, foreground }) => {
        const pale = choose(foreground);
        return same(deep, pale) ? deep : { is: "step", of, limit: from, deep, pale };
      }, choose(bands[0]!.foreground));
    const possible = [...new Set(bands.map(({ foreground }) => foreground))];
    const taken = foregrounds.findIndex((color) =>
      color.every((channel, at) => Math.abs(channel - result[at]!) < 0.1),
    );
    this.#decisions.set(keyOf(result), { id: this.#formulas.size, foregrounds: possible, taken, between });
    return between((foreground) => formulas[foreground]!);
  }
}

const numbers = (text = ""): number[] => text.split(" ").map(Number);

/** Where each foreground starts to be the first that has this contrast or, failing that, the best. */
function bandsOf(
  lights: number[],
  ratio: number,
  low: number,
  high: number,
): { from: number; foreground: number }[] {
  const at = (light: number): number => {
    const ratios = lights.map((other) => (Math.max(light, other) + 0.05) / (Math.min(light, other) + 0.05));
    return ratios.findIndex((each) => each >= Math.min(ratio, Math.max(...ratios)));
  };
  const split = (from: number, to: number): ReturnType<typeof bandsOf> => {
    if (to - from < 0.002 && at(from) === at(to)) return [];
    if (to - from < 1e-10) return [{ from: Number(from.toFixed(9)), foreground: at(to) }];
    return [...split(from, (from + to) / 2), ...split((from + to) / 2, to)];
  };
  return [{ from: low, foreground: at(low) }, ...split(low, high)];
}

/** The channel that each of the older functions adds its amount to, and with which sign. */
const SHORTHANDS: Readonly<Record<string, readonly [string, number]>> = {
  lighten: ["lightness", 1],
  darken: ["lightness", -1],
  saturate: ["saturation", 1],
  desaturate: ["saturation", -1],
  "adjust-hue": ["hue", 1],
  complement: ["hue", 1],
};
const CHANNELS = { hsl: ["hue", "saturation", "lightness"], rgb: ["red", "green", "blue"] };

/** The formula for a call that adjusts, scales or changes channels. */
function changed(
  of: Formula,
  name: string,
  { alpha, space, ...given }: Record<string, string>,
): Formula | undefined {
  const [channel, sign = 1] = SHORTHANDS[name] ?? [];
  const amounts = channel ? { [channel]: given.amount ?? given.degrees ?? "180" } : given;
  const is = (["hsl", "rgb"] as const).find((each) =>
    Object.keys(amounts).every((key) => CHANNELS[each].includes(key) && (space ?? each) === each),
  );
  if (is === undefined) return undefined;
  const changes = CHANNELS[is].map((key): LinearChange => {
    const amount = sign * parseFloat(amounts[key] ?? "");
    if (Number.isNaN(amount)) return [1, 0];
    if (name.startsWith("scale"))
      return [1 - Math.abs(amount) / 100, Math.max(0, amount) * (is === "rgb" ? 2.55 : 1)];
    return [name.startsWith("change") ? 0 : 1, amount];
  });
  return { is, of, changes };
}
