// The `runtime` option. Here Sass is asked how each colour follows from the run-time ones; then `follow.ts`
// makes the declarations read custom properties, and `define.ts` has the browser compute those.
import { toHex } from "../color/rgba.js";
import type { Sass } from "../sass/engine/pool.js";
import { canonical } from "../sass/syntax/tokens.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Piece, Recipe } from "../program/recipe.js";
import { THEME_COLORS } from "../program/theme-colors.js";
import { slotsOf } from "./declarations.js";
import { derive, valuesOf, type Derived } from "./derive.js";
import { toRgba, type Colors, type Rgb } from "./formula.js";
import { toSass } from "./instrument.js";
import type { Unfinished } from "../finish/types.js";
import type { RuntimeColors } from "./types.js";

/** Compiles one colour mode of a recipe. `through` may stand between the program and Sass. */
type BuildMode = (recipe: Recipe, dark: boolean, through?: (sass: Sass) => Sass) => Promise<string>;

/** How the colours of `built` follow the recipe's run-time colours, and a warning if some colours could not be tried. */
export async function followColors(
  recipe: Recipe,
  built: Unfinished,
  buildMode: BuildMode,
): Promise<{ runtime: RuntimeColors; warnings: Warning[] }> {
  const names = [
    ...new Set(recipe.runtime?.map((name) => canonical(name.trim().replace(/^\$/, "").toLowerCase()))),
  ];
  const deriveMode = async (css: string, dark: boolean): Promise<Derived> => {
    const build = (changes: Partial<Recipe>, through?: (sass: Sass) => Sass): Promise<string> =>
      buildMode({ ...recipe, ...changes }, dark, through);
    const values = valuesOf(css);
    const page = recipe.bare ? valuesOf(await build({ bare: undefined })) : values;
    // A widget's rules have to stay the last piece.
    const end = recipe.bare ? -1 : Infinity;
    return derive(values, themeColors(page, names), (colors, through) =>
      build({ pieces: recipe.pieces.toSpliced(end, 0, ...setting(names, colors)) }, through),
    );
  };
  const light = await deriveMode(built.css, false);
  const modes = built.darkCss === undefined ? [light] : [light, await deriveMode(built.darkCss, true)];
  return {
    runtime: modes.map(({ colors, formulas, missed }) => ({ colors, formulas, missed })),
    warnings: warningsOf(modes),
  };
}

/** The compiled value of each of these theme colours, by its custom property. */
function themeColors(values: ReadonlyMap<string, string>, names: readonly string[]): Colors {
  const root = new Map<string, string>();
  for (const [key, value] of values) {
    const property = /^:root\b[^{]*\{ (--\S+) \}/.exec(key)?.[1];
    if (property !== undefined && !root.has(property)) root.set(property, value);
  }
  const prefix = [...root.keys()].find((name) => name.endsWith("white-rgb"))?.slice(0, -"white-rgb".length);
  const known = [...root.keys()]
    .filter((property) => prefix !== undefined && property.startsWith(prefix) && root.has(`${property}-rgb`))
    .map((property) => property.slice(prefix!.length))
    .filter(
      (name) =>
        !/^(?:white|black|(?:body|emphasis|secondary|tertiary|link|link-hover)-(?:color|bg))$/.test(name),
    );
  const colorOf = (name: string): Rgb => {
    if (!known.includes(name)) {
      const advice =
        known.length === 0
          ? " It needs the `root` of Bootstrap 5, whose properties such as --bs-primary-rgb version 4 lacks."
          : ` Add it, or name one of ${known.join(", ")}.`;
      throw new BootlaceError(
        `\`runtime\` names \`${name}\`, which is not a theme colour.${didYouMean(name, known) || advice}`,
      );
    }
    const value = root.get(prefix + name)!;
    const [slot] = slotsOf(value);
    if (slot && slot.alpha === undefined) return slot.color;
    throw new BootlaceError(
      `\`runtime\` names \`${name}\`, which is ${value} here. Make it an opaque colour.`,
    );
  };
  return Object.fromEntries(names.map((name) => [prefix + name, colorOf(name)]));
}

/** What `set()` would add. An added colour may be only in the map, without a variable of its own. */
function setting(names: readonly string[], colors: Colors): Piece[] {
  const piece = (layer: Piece["layer"], text: string): Piece => ({
    file: "runtime",
    generated: true,
    layer,
    text,
  });
  const values = Object.values(colors).map(toSass);
  return [
    piece("set", names.map((name, at) => `$${name}: ${values[at]};`).join("\n")),
    ...names
      .filter((name) => !THEME_COLORS.includes(name))
      .map((name) => piece("variables", `$theme-colors: map-merge($theme-colors, ("${name}": $${name}));`)),
  ];
}

function warningsOf(modes: readonly Derived[]): Warning[] {
  const hex = (color: Rgb): string => toHex(toRgba(color));
  const refused = new Set(
    modes.flatMap((mode) => mode.refused).map((colors) => Object.values(colors).map(hex).join(" and ")),
  );
  const message = `The theme does not compile with ${[...refused].join(", nor with ")}, so \`runtime\` is not checked for such colours.`;
  return refused.size > 0 ? [{ message }] : [];
}
