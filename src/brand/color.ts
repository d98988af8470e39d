import { modeSelector, MODES, type Mode } from "../bootstrap/modes.js";
import type { Piece } from "../program/recipe.js";
import { colorAdvice } from "../color/parse.js";
import { excerpt } from "../support/excerpt.js";
import type { Field } from "./field.js";
import { browserColor, fixedColor, modesOfColor } from "./css-values.js";
import type { Report } from "./report.js";

/** A colour as Sass for each mode. `light` is missing where the brand gives only a dark value. */
export interface SassColor {
  readonly light?: string;
  readonly dark?: string;
  /** Whether the brand gives it a value of its own in dark mode, directly or through a reference. */
  readonly varies: boolean;
}

const THEME_KEYS = [
  ...["foreground", "background", "primary", "secondary", "tertiary", "success"],
  ...["info", "warning", "danger", "light", "dark", "link"],
];

const PAGE_VARIABLES = new Map([
  ["foreground", "$body-color"],
  ["background", "$body-bg"],
  ["link", "$link-color"],
]);

const BOOTSTRAP_PALETTE = /^(white|black|blue|indigo|purple|pink|red|orange|yellow|green|teal|cyan)$/;

/** The `color` section: a palette and theme colours, which may refer to each other by name. */
export class BrandColors {
  readonly theme: Partial<Record<string, Field>>;
  readonly #report: Report;
  readonly #palette: ReadonlyMap<string, Field>;
  readonly #byLowerCase: ReadonlyMap<string, Field>;
  readonly #modes = new Map<Field, Partial<Record<Mode, Field>>>();
  readonly #hex = { light: new Map<Field, string | undefined>(), dark: new Map<Field, string | undefined>() };
  readonly #reported = new Set<Field>();

  constructor(section: Field | undefined, report: Report) {
    const { palette, ...theme } = report.fields(section, ["palette", ...THEME_KEYS]);
    this.theme = theme;
    this.#report = report;
    this.#palette = report.map(palette);
    this.#byLowerCase = new Map([...this.#palette].map(([name, field]) => [name.toLowerCase(), field]));
  }

  /** `$brand-*` and `--brand-*` for the palette, and Bootstrap's colours of the same names. */
  palettePieces(): Piece[] {
    const pieces: Piece[] = [];
    const names = new Map<string, Field>();
    const properties: string[] = [];
    for (const [key, field] of this.#palette) {
      const name = key.replace(/[^\p{L}\p{N}_-]+/gu, "-");
      const same = names.get(name.replaceAll("_", "-"));
      if (same)
        this.#report.error(
          `${excerpt(field.path)} and ${excerpt(same.path)} would both be $brand-${excerpt(name)}. Rename one.`,
          field.keySpan,
        );
      names.set(name.replaceAll("_", "-"), field);
      const [light, dark] = [this.#resolve(field, "light"), this.#resolve(field, "dark")];
      if (dark === undefined) continue;
      pieces.push(
        ...this.assign(field, `brand-${name}`, { light: light ?? dark, dark, varies: light !== dark }),
      );
      const variable = name.toLowerCase();
      if (BOOTSTRAP_PALETTE.test(variable) && this.#isFixed(field))
        pieces.push(this.#report.piece(field, "defaults", `$${variable}: $brand-${name} !default;`));
      properties.push(`--brand-${name}: #{$brand-${name}};`);
    }
    const [first] = this.#palette.values();
    if (!first) return pieces;
    const rule = `:root, ${modeSelector("light")} { ${properties.join(" ")} }`;
    const inSix = `:root { ${properties.join(" ").replace(/#\{(.*?)\}/g, "$1")} }`;
    return [...pieces, { ...this.#report.piece(first, "rules", rule), inSix }];
  }

  /** The defaults that give `variable` this colour. */
  assign(field: Field, variable: string, { light, dark }: SassColor): Piece[] {
    const piece = (value: string, isDark?: true): Piece =>
      this.#report.piece(field, "defaults", `$${variable}: ${value} !default;`, isDark);
    return [...(light ? [piece(light)] : []), ...(dark && dark !== light ? [piece(dark, true)] : [])];
  }

  /** The value of one of the brand's theme colours. */
  themeColor(field: Field): SassColor {
    this.#isFixed(field);
    return this.#color(field, (name) => {
      const other = name === "link" ? undefined : this.theme[name];
      // A page colour that has only a dark value is no variable in light mode.
      return other && (!PAGE_VARIABLES.has(name) || this.#resolve(other, "light")) ? `$${name}` : undefined;
    });
  }

  /** A colour in `typography`, which may also name a theme colour that the brand leaves to the preset. */
  textColor(field: Field, variable: string): SassColor {
    return this.#color(field, (name) => {
      const reference = PAGE_VARIABLES.get(name) ?? `$${name}`;
      return reference === `$${variable}` || (name === "tertiary" && !this.theme[name])
        ? undefined
        : reference;
    });
  }

  // A reference to a theme colour stays a variable, so that it follows a later change to that colour.
  #color(field: Field, variableOf: (themeKey: string) => string | undefined): SassColor {
    const [light, dark] = MODES.map((mode) => {
      const name = this.#valueIn(field, mode)?.text?.trim().toLowerCase() ?? "";
      const variable =
        THEME_KEYS.includes(name) && !this.#byLowerCase.has(name) ? variableOf(name) : undefined;
      const hex = variable && !this.theme[name] ? variable : this.#resolve(field, mode);
      return { hex, sass: variable ?? hex };
    });
    return { light: light?.sass, dark: dark?.sass, varies: light?.hex !== dark?.hex };
  }

  /** Whether Sass can compute with the colour. If not, that is reported. */
  #isFixed(field: Field): boolean {
    const late = MODES.map((mode) => this.#resolve(field, mode) ?? "").find(browserColor);
    if (late === undefined) return true;
    this.#report.error(
      `Bootstrap derives other colours from ${excerpt(field.path)}, but only a browser can work out \`${excerpt(late)}\`. Write a fixed colour.`,
      field.span,
    );
    return false;
  }

  #valueIn(field: Field, mode: Mode): Field | undefined {
    if (!(field.value instanceof Map)) return field;
    const modes = this.#modes.get(field) ?? this.#report.fields(field, ["light", "dark"]);
    this.#modes.set(field, modes);
    if (field.value.size === 0 || [...field.value.keys()].every((key) => !/^(light|dark)$/i.test(key)))
      return field;
    return modes[mode] ?? modes.light;
  }

  /** Follows references to a colour. It loops, because a chain may be longer than the stack is deep. */
  #resolve(start: Field, mode: Mode): string | undefined {
    const known = this.#hex[mode];
    const chain = new Set<Field>();
    let field = start;
    let hex: string | undefined;
    while (!known.has(field)) {
      chain.add(field);
      const value = this.#valueIn(field, mode);
      if (value === undefined) break;
      const written = value.text?.trim() ?? "";
      const text = modesOfColor(written)?.[mode] ?? written;
      const target = this.#named(text);
      // In `red: red` the value is the CSS colour.
      if (target === undefined || (target === field && fixedColor(text))) {
        hex = fixedColor(text) ?? browserColor(text);
        if (hex === undefined) this.#once(value, () => this.#reportNoColor(value, text));
        break;
      }
      if (chain.has(target)) {
        const cycle = [...chain].slice([...chain].indexOf(target));
        const names = [...cycle.slice(0, 20), target].map(({ path }) => excerpt(path)).join(" -> ");
        this.#once(value, () =>
          this.#report.error(
            `These colours refer to each other in a cycle: ${names}. Give one of them a value.`,
            value.span,
          ),
        );
        break;
      }
      field = target;
    }
    hex ??= known.get(field);
    for (const link of chain) known.set(link, hex);
    return hex;
  }

  #named(name: string): Field | undefined {
    const lower = name.toLowerCase();
    const themed = THEME_KEYS.includes(lower) ? this.theme[lower] : undefined;
    return this.#palette.get(name) ?? this.#byLowerCase.get(lower) ?? themed;
  }

  // Each value is resolved for both modes, but is wrong only once.
  #once(value: Field, report: () => void): void {
    if (!this.#reported.has(value)) report();
    this.#reported.add(value);
  }

  #reportNoColor(value: Field, text: string): void {
    const advice = THEME_KEYS.includes(text.toLowerCase())
      ? ` This brand has no color.${text.toLowerCase()} to refer to: add it, or write a colour.`
      : colorAdvice(text, [...this.#palette.keys(), ...Object.keys(this.theme)].slice(0, 200));
    this.#report.expected(value, "a colour", advice);
  }
}
