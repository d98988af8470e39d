// From what was set to the entries of Bootstrap 6's maps.
import * as path from "node:path";
import { type Mode, MODES } from "../../bootstrap/modes.js";
import { contrast } from "../../color/contrast.js";
import { parseColor } from "../../color/parse.js";
import { BLACK, over, type Rgba, toHex, WHITE } from "../../color/rgba.js";
import { nearestContrasting } from "../../color/shade.js";
import { BootlaceError, type Warning } from "../../support/errors.js";
import type { Piece } from "../recipe.js";
import { isOfPage, type SixValues } from "./values.js";
import { culori } from "../../color/culori.js";
import { COLOR_TOKENS } from "../../bootstrap/six/marks.js";

/** How far each surface and each fainter text is on the way from the page's background to its text. */
const SURFACES = { 1: 4, 2: 8, 3: 15, 4: 26 };
const TEXTS = { 1: 92, 2: 82, 3: 70, 4: 55 };
/** About as dark as the page in dark mode. */
const NIGHT: Rgba = { r: 0.1, g: 0.1, b: 0.12, alpha: 1 };

/** About as near to a colour as its subtle background is. */
const TINTS = {
  light: { r: 0.95, g: 0.95, b: 0.95, alpha: 1 },
  dark: { r: 0.15, g: 0.15, b: 0.17, alpha: 1 },
};

/** The root token that stands for each variable. */
const TOKENS: Readonly<Record<string, string>> = {
  "font-family-base": "body-font-family",
  "font-family-monospace": "font-mono",
  "font-size-base": "body-font-size",
  "font-weight-base": "body-font-weight",
  "line-height-base": "body-line-height",
  "headings-font-family": "heading-font-family",
  "headings-font-weight": "heading-font-weight",
  "headings-font-style": "heading-font-style",
  "headings-line-height": "heading-line-height",
  "code-font-size": "code-font-size",
  "link-decoration": "link-decoration",
};
/** The variable from which Bootstrap 6 derives the same scale. */
const VARIABLES: Readonly<Record<string, string>> = {
  spacer: "spacer",
  "border-radius": "radius",
  "border-width": "border-width",
};
const HUES =
  /^(?:blue|indigo|violet|purple|pink|red|orange|amber|yellow|lime|green|teal|cyan|brown|gray|pewter)$/;
/** These are read only by a brand's own rules, or derived for Bootstrap 5's dark mode. */
const UNNEEDED = /^(?:brand-.*|(?:link|code|pre)-bg|pre-color|font-family-code|.+-(?:color|bg)-dark)$/;
/** `.theme-contrast` and `--fg-body` are Bootstrap's. */
const TAKEN = /^(?:contrast|theme|fg|bg|link|heading|control|btn|shadow|spacer|radius)$/;

/** By the name of each map, the Sass of the entries that are merged into it. */
export type Entries = Map<string, string[]>;

export class SixTokens {
  readonly entries: Entries = new Map();
  /** The Sass of each variable's value. */
  readonly variables = new Map<string, string>();
  readonly warnings: Warning[] = [];

  /** `recipe` is Bootstrap's own map for `primary`, with a name in the place of its hue. */
  constructor(
    private readonly values: SixValues,
    isThemeColor: (name: string) => boolean,
    private readonly recipe: (name: string) => string,
  ) {
    const unknown: string[] = [];
    for (const [name, { piece, light }] of values.all) {
      if (isOfPage(name)) continue;
      if (isThemeColor(name)) this.#themeColor(name, piece);
      else if (HUES.test(name)) this.#add("colors", `"${name}"`, this.#hue(name));
      // Text on a background of its own is coloured by the rule that gives it that background.
      else if (/^(?:link|code)-color$/.test(name) && values.all.has(name.replace("color", "bg"))) continue;
      else if (Object.hasOwn(COLOR_TOKENS, name))
        this.#add("root-tokens", `--${COLOR_TOKENS[name]}`, this.#text(name));
      else if (Object.hasOwn(TOKENS, name))
        this.#add("root-tokens", `--${TOKENS[name]}`, this.#plain(name, light));
      else if (Object.hasOwn(VARIABLES, name) && light !== undefined)
        this.variables.set(VARIABLES[name] as string, light);
      else if (!UNNEEDED.test(name)) unknown.push(name);
    }
    if (unknown.length > 0) this.#leaveOut(unknown);
    if (values.all.has("body-bg") || values.all.has("body-color")) this.#page();
  }

  /** A colour as CSS, for both modes. */
  color(name: string): string {
    return both((mode) => this.#css(name, mode) ?? "currentcolor");
  }

  /** A brand or a file of tokens serves other tools too, so only a name that was given by itself is an error. */
  #leaveOut(names: readonly string[]): void {
    const pieceOf = (name = ""): Piece | undefined => this.values.all.get(name)?.piece;
    const fix =
      'set a token in the file, as in `@use "bootstrap/scss/bootstrap" with ($root-tokens: (--link-color: teal))`';
    const given = names.find((name) => !path.isAbsolute(pieceOf(name)?.file ?? ""));
    if (given !== undefined)
      throw failure(
        pieceOf(given),
        `Bootstrap 6 has nothing that stands for $${given}. Leave it out, and ${fix}.`,
      );
    const listed = names
      .slice(0, 5)
      .map((name) => `$${name}`)
      .join(", ");
    const more = names.length > 5 ? ` and ${names.length - 5} more` : "";
    const { file, line } = pieceOf(names[0]) ?? {};
    this.warnings.push({
      message: `Bootstrap 6 has nothing that stands for ${listed}${more}. To make up for what is left out, ${fix}.`,
      file,
      line,
    });
  }

  /** Chromium drops the hue of a greyish colour that it has to convert for a mix, and its tints turn pink. */
  #hue(name: string): string {
    return both((mode) => {
      const value = this.#css(name, this.values.fixedMode(mode, name)) ?? "currentcolor";
      const { l, c = 0, h = 0, alpha = 1 } = culori().oklch(value) ?? {};
      const numbers = [l, c, h, alpha].map((each) => Number(each?.toFixed(5)));
      return c > 0.0005 && c < 0.03 ? `oklch(${numbers.slice(0, 3).join(" ")} / ${numbers[3]})` : value;
    });
  }

  #add(map: string, key: string, value: string): void {
    this.entries.set(map, [...(this.entries.get(map) ?? []), `${key}: ${value}`]);
  }

  #css(name: string, mode: Mode): string | undefined {
    const value = this.values.in(mode, name);
    // A brand leaves it to Sass to find the text for a background.
    if (value?.startsWith("bootlace-")) {
      const fill = parseColor(this.values.in(mode, name.replace(/color$/, "bg")) ?? "");
      return fill ? textOn(over(fill, mode === "dark" ? NIGHT : WHITE)) : "var(--fg-body)";
    }
    if (!value?.startsWith("$")) return value;
    const other = value.slice(1);
    const token = COLOR_TOKENS[other];
    if (token ?? HUES.test(other)) return `var(--${token ?? `${other}-500`})`;
    if (/^(?:primary|secondary|success|info|warning|danger|accent|inverse)$/.test(other))
      return `var(--${other}-fg)`;
    throw failure(
      this.values.all.get(name)?.piece,
      `${name} is $${other}, which Bootstrap 6 does not have. Write the colour.`,
    );
  }

  /** Text that was chosen for a light page is made lighter for the dark one. */
  #text(name: string): string {
    const [light, dark] = MODES.map((mode) => this.#css(name, mode));
    const color =
      light === dark && /^(?:link|headings|code)/.test(name) ? parseColor(light ?? "") : undefined;
    const page = parseColor(this.values.in("dark", "body-bg") ?? "") ?? NIGHT;
    const lighter = color && nearestContrasting(color, [page], 4.6);
    const stock = `#{map.get($root-tokens, --${COLOR_TOKENS[name]})}`;
    return both((mode) => (mode === "light" ? (light ?? stock) : lighter ? toHex(lighter) : (dark ?? stock)));
  }

  #plain(name: string, value = ""): string {
    // A size in pixels would not follow the visitor's setting.
    if (name === "font-size-base" && value.endsWith("px")) return `${parseFloat(value) / 16}rem`;
    if (!name.includes("font-family")) return value;
    // Without one, a font that fails to load gives Times.
    const fallback = !value.endsWith('"')
      ? ""
      : name.endsWith("monospace")
        ? ", monospace"
        : ", system-ui, sans-serif";
    // Sass drops the quotes of a string that it puts into a custom property.
    return asString(value + fallback);
  }

  /** Bootstrap mixes the tints and shades of each of `$colors`, and its recipe for `primary` picks among those. */
  #themeColor(name: string, piece: Piece): void {
    if (TAKEN.test(name))
      throw failure(
        piece,
        `\`${name}\` already has another meaning in Bootstrap 6. Choose another name for the colour.`,
      );
    if (this.values.in("light", name) === undefined)
      throw failure(piece, `${name} has only a dark value. Under Bootstrap 6, give it a light one too.`);
    const fillIn = (mode: Mode): Rgba => {
      const value = this.values.in(this.values.fixedMode(mode, name), name) ?? "";
      const fill = parseColor(value);
      if (fill) return over(fill, mode === "dark" ? NIGHT : WHITE);
      throw failure(
        piece,
        `${name} is \`${value}\`, but under Bootstrap 6 a theme colour must be a fixed one, to find the text for it. Write the colour.`,
      );
    };
    const recipe = this.recipe(name);
    // The recipe is for a colour in the middle. One step from a pale or a very dark one cannot be read on the page.
    const isFaint = (mode: Mode): boolean => contrast(fillIn(mode), TINTS[mode]) < 2.5;
    const fg = both((mode) => {
      const shade = isFaint(mode) && nearestContrasting(fillIn(mode), [TINTS[mode]], 4.5);
      return shade ? toHex(shade) : `#{map.get(${recipe}, "fg")}`;
    });
    this.#add("colors", `"${name}"`, this.#hue(name));
    this.#add(
      "theme-colors",
      `"${name}"`,
      `map.merge(${recipe}, ("fg": ${fg}, "contrast": ${both((mode) => textOn(fillIn(mode)))}))`,
    );
    if (name !== "primary") return;
    // Bootstrap fixes this one text at white, and gives links the colour itself.
    this.#add("progress-tokens", "--progress-bar-color", "var(--primary-contrast)");
    if (!isFaint("light") || this.values.all.has("link-color")) return;
    const link = "map.get($root-tokens, --link-color)";
    this.#add(
      "root-tokens",
      "--link-color",
      `if(sass(str-index("#{${link}}", "--primary-base")): var(--primary-fg); else: ${link})`,
    );
  }

  /** The page's two colours, and the surfaces and fainter texts between them. A mode that has neither stays as it is. */
  #page(): void {
    const given = (mode: Mode, name: string): string | undefined => this.#css(name, mode);
    const isSet = (mode: Mode): boolean =>
      (given(mode, "body-bg") ?? given(mode, "body-color")) !== undefined;
    for (const [map, name, steps] of [
      ["theme-bgs", "body-bg", SURFACES],
      ["theme-fgs", "body-color", TEXTS],
    ] as const) {
      const stock = (key: string): string => `#{map.get($${map}, "${key}")}`;
      this.#add(
        map,
        '"body"',
        both((mode) => given(mode, name) ?? stock("body")),
      );
      for (const [key, share] of Object.entries(steps)) {
        const mixed = `color-mix(in oklab, var(--fg-body) ${share}%, var(--bg-body))`;
        this.#add(
          map,
          `"${key}"`,
          both((mode) => (isSet(mode) ? mixed : stock(key))),
        );
      }
    }
    for (const mode of MODES) {
      const page = parseColor(given(mode, "body-bg") ?? "");
      if (!page || contrast(page, WHITE) > contrast(page, BLACK) === (mode === "dark")) continue;
      const { file, line } = this.values.all.get("body-bg")?.piece ?? {};
      const other = mode === "dark" ? "light" : "dark";
      this.warnings.push({
        message: `The background of ${mode} mode is ${other}, but Bootstrap 6 picks its text and tints for a ${mode} page there. Give it as the ${other} value, and set data-bs-theme="${other}" on the page.`,
        file,
        line,
      });
    }
  }
}

function both(valueIn: (mode: Mode) => string): string {
  const [light, dark] = MODES.map(valueIn) as [string, string];
  return light === dark ? light : `light-dark(${light}, ${dark})`;
}

const asString = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

/** White while that passes, as in Bootstrap 5. */
const textOn = (fill: Rgba): string => (contrast(fill, WHITE) >= 4.5 ? "var(--white)" : "var(--black)");

const failure = (piece: Piece | undefined, reason: string): BootlaceError =>
  new BootlaceError(reason, { file: piece?.file, line: piece?.line });
