import { modeSelector } from "../bootstrap/modes.js";
import type { Piece } from "../program/recipe.js";
import { parseChoice, parseFamily, parseWeight, STYLES } from "../fonts/faces.js";
import { fontStack } from "../fonts/sass.js";
import type { BrandColors, SassColor } from "./color.js";
import { browserColor, fixedColor, parseSize, type Size } from "./css-values.js";
import type { Field } from "./field.js";
import { fontPiecesOf } from "./fonts.js";
import type { Report } from "./report.js";

const CODE_KEYS = ["family", "size", "weight", "color", "background-color"] as const;
type Fields = Partial<Record<(typeof CODE_KEYS)[number] | "line-height" | "style" | "decoration", Field>>;

/** The Sass for the `typography` section. */
export function typographyPieces(section: Field | undefined, colors: BrandColors, report: Report): Piece[] {
  const parts = report.fields(section, [
    "fonts",
    "base",
    "headings",
    "monospace",
    "monospace-inline",
    "monospace-block",
    "link",
  ]);
  const writer = new Typography(colors, report);
  writer.base(report.fieldsOrFirst(parts.base, ["family", "size", "weight", "line-height"]));
  writer.headings(
    report.fieldsOrFirst(parts.headings, ["family", "weight", "style", "color", "line-height"]),
  );
  writer.code(
    report.fieldsOrFirst(parts.monospace, CODE_KEYS),
    report.fieldsOrFirst(parts["monospace-inline"], CODE_KEYS),
    report.fieldsOrFirst(parts["monospace-block"], [...CODE_KEYS, "line-height"]),
  );
  writer.link(report.fields(parts.link, ["weight", "color", "background-color", "decoration"]));
  return [...fontPiecesOf(parts.fonts, [...writer.weights], report), ...writer.pieces];
}

class Typography {
  readonly pieces: Piece[] = [];
  /** The weights that the text is set in, which the fonts have to load. */
  readonly weights = new Set<number>();

  constructor(
    private readonly colors: BrandColors,
    private readonly report: Report,
  ) {}

  base(fields: Fields): void {
    const size = this.scalable(fields.size, this.size(fields.size));
    const lineHeight = this.scalable(fields["line-height"], this.size(fields["line-height"], true));
    const pixels = size?.pixels ?? 16 * (size?.ratio ?? size?.rem ?? 1);
    this.set(fields.family, "font-family-base", this.family(fields.family));
    // The theme turns pixels into rem, because it knows the size of the root.
    this.set(fields.size, "font-size-base", size && (size.pixels ? `${pixels}px` : `${pixels / 16}rem`));
    this.set(fields.weight, "font-weight-base", this.weight(fields.weight));
    // Bootstrap multiplies the line height by lengths, so it has to be a plain ratio.
    const ratio =
      lineHeight && (lineHeight.ratio ?? (lineHeight.pixels ?? 16 * (lineHeight.rem ?? 1)) / pixels);
    this.set(fields["line-height"], "line-height-base", ratio);
    // The property holds just what the brand names. Without this, a font that fails to load gives Times.
    this.rule(
      fields.family,
      "body",
      "font-family",
      "var(--#{$prefix}body-font-family), system-ui, sans-serif",
      "",
    );
  }

  headings(fields: Fields): void {
    const { family, weight, style, color } = fields;
    this.set(family, "headings-font-family", this.family(family, "sans-serif"));
    this.set(weight, "headings-font-weight", this.weight(weight));
    this.set(
      style,
      "headings-font-style",
      style && this.report.attempt(style, () => parseChoice(style.text, STYLES, "font style")),
    );
    this.set(fields["line-height"], "headings-line-height", this.size(fields["line-height"], true)?.text);
    if (!color) return;
    const value = this.colors.textColor(color, "headings-color");
    this.pieces.push(...this.colors.assign(color, "headings-color", value));
    const kept = value.varies
      ? "$headings-color"
      : "bootlace-if-legible($headings-color, $body-bg-dark) or inherit";
    this.set(color, "headings-color-dark", kept);
  }

  code(both: Fields, inline: Fields, block: Fields): void {
    this.set(both.family, "font-family-monospace", this.family(both.family));
    this.set(both.family, "font-family-code", "var(--#{$prefix}font-monospace), monospace");
    this.set(both.size, "code-font-size", this.size(both.size)?.text);
    this.rule(both.weight, "pre, code", "font-weight", this.weight(both.weight));
    for (const [fields, selector] of [
      [inline, ":not(pre) > code"],
      [block, "pre"],
    ] as const) {
      const withChildren = fields === block ? "pre, pre code" : selector;
      this.rule(fields.family, withChildren, "font-family", this.family(fields.family, "monospace"));
      this.rule(fields.weight, withChildren, "font-weight", this.weight(fields.weight));
      this.rule(fields.size, selector, "font-size", this.size(fields.size)?.text);
      this.rule(fields["line-height"], selector, "line-height", this.size(fields["line-height"], true)?.text);
    }

    const inlineBg = this.paint({ ...both, ...inline }, "code", "$pink", ":not(pre) > code");
    this.rule(
      inlineBg,
      ":not(pre) > code",
      "padding",
      ".125em .25em; @include border-radius($border-radius-sm)",
      ".125em .25em; border-radius: var(--radius-3)",
    );
    const blockBg = this.paint({ ...both, ...block }, "pre", "$body-color", "pre");
    this.rule(
      blockBg,
      "pre",
      "padding",
      "$spacer * .75 $spacer; @include border-radius($border-radius)",
      ".75rem 1rem; border-radius: var(--radius-5)",
    );
    // Bootstrap has no dark variable for the colour of a block.
    const blockColor = block.color ?? both.color ?? blockBg;
    if (blockColor) {
      const rules = `:root, ${modeSelector("light")} { --#{$prefix}pre-color: #{$pre-color}; }
        @if $enable-dark-mode { @include color-mode(dark, true) { --#{$prefix}pre-color: #{$pre-color-dark}; } }
        pre { color: var(--#{$prefix}pre-color); }`;
      const piece = this.report.piece(blockColor, "rules", rules.replace(/\n */g, " "));
      this.pieces.push({ ...piece, inSix: "pre { color: $pre-color; }" });
    }
  }

  link(fields: Fields): void {
    const { decoration, weight } = fields;
    // A class such as .btn or .nav-link gives a link a look of its own.
    const selector = 'a:not([class]), a[class*="link-"]';
    this.paint({ color: this.colors.theme.link, ...fields }, "link", "$primary", selector);
    this.rule(weight, selector, "font-weight", this.weight(weight));
    const text = this.report.text(decoration)?.toLowerCase();
    if (!decoration || text === undefined) return;
    const words = /^(none|underline|overline|line-through|solid|double|dotted|dashed|wavy|from-font|auto)$/;
    const values = text
      .split(/\s+(?![^(]*\))/)
      .map((word) =>
        words.test(word) || parseSize(word, false) ? word : (fixedColor(word) ?? browserColor(word)),
      );
    if (values.includes(undefined))
      this.report.expected(decoration, "a text decoration such as `underline` or `none`");
    else this.set(decoration, "link-decoration", values.join(" "));
  }

  /** Sets `$NAME-color` and `$NAME-bg` so that the text stays readable in both modes. Returns the background. */
  private paint(fields: Fields, name: string, usual: string, selector: string): Field | undefined {
    const { color, "background-color": background } = fields;
    const variable = `${name}-color`;
    if (background) {
      const { light = "transparent", ...rest } = this.colors.textColor(background, `${name}-bg`);
      this.pieces.push(...this.colors.assign(background, `${name}-bg`, { light, ...rest }));
      this.rule(background, selector, "background-color", `$${name}-bg`, `$${name}-bg; color: $${variable}`);
    }
    const field = color ?? background;
    if (!field) return undefined;
    const onBackground = (text: string, page: string): string =>
      `bootlace-readable(${text}, if(type-of($${name}-bg) == "color", opaque(${page}, $${name}-bg), ${page}))`;
    const value: SassColor = color
      ? this.colors.textColor(color, variable)
      : { light: onBackground(usual, "$body-bg"), varies: false };
    // Bootstrap leaves $pre-color null, which a custom property cannot hold.
    const light = value.light ?? (name === "pre" ? usual : undefined);
    this.pieces.push(...this.colors.assign(field, variable, { ...value, light }));
    const chosen = value.varies || (color && background);
    const inDark = background
      ? onBackground(`$${variable}`, "$body-bg-dark")
      : `bootlace-readable($${variable}, $body-bg-dark)`;
    this.set(field, `${variable}-dark`, chosen ? `$${variable}` : inDark);
    return background;
  }

  private set(field: Field | undefined, variable: string, value: string | number | undefined): void {
    if (field && value !== undefined)
      this.pieces.push(this.report.piece(field, "defaults", `$${variable}: ${value} !default;`));
  }

  private rule(
    field: Field | undefined,
    selector: string,
    property: string,
    value: string | number | undefined,
    inSix?: string,
  ): void {
    if (!field || value === undefined) return;
    const rule = (text: string | number): string => `${selector} { ${property}: ${text}; }`;
    this.pieces.push({ ...this.report.piece(field, "rules", rule(value)), inSix: inSix && rule(inSix) });
  }

  private family(field: Field | undefined, fallback?: "sans-serif" | "monospace"): string | undefined {
    if (!field) return undefined;
    const names = this.report.list(field).flatMap((item) => this.report.text(item)?.split(",") ?? []);
    if (names.length === 0)
      return Array.isArray(field.value) ? this.report.expected(field, "a font family") : undefined;
    return this.report.attempt(field, () => fontStack(names.map(parseFamily), fallback));
  }

  private weight(field: Field | undefined): number | undefined {
    const text = this.report.text(field);
    const [from, to] = (field && text && this.report.attempt(field, () => parseWeight(text))) || [];
    if (field && from !== to)
      return this.report.expected(field, "one weight", " A range belongs under typography.fonts.");
    if (from !== undefined) this.weights.add(from);
    return from;
  }

  private size(field: Field | undefined, isLineHeight = false): Size | undefined {
    if (!field) return undefined;
    const what = isLineHeight
      ? "a number such as 1.5, or a length"
      : "a size in rem, px or another unit of CSS";
    return parseSize(field.text ?? "", isLineHeight) ?? this.report.expected(field, what);
  }

  private scalable(field: Field | undefined, size: Size | undefined): Size | undefined {
    if (!field || !size || (size.pixels ?? size.rem ?? size.ratio)) return size;
    const advice = " Bootstrap multiplies it, so write it in rem, em, px, pt or %.";
    return this.report.expected(field, "a fixed size", advice);
  }
}
