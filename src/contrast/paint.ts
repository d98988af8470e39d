// The pixels of an element's text and of what lies behind it, as a browser blends them.
import { contrast, luminance } from "../color/contrast.js";
import { BLACK, fromChannels, over, quantize, type Rgba, toCss, WHITE } from "../color/rgba.js";
import type { Level, Style, Value } from "./cascade.js";
import { type TextFont, fontOf, INHERITS, INITIAL_FONT } from "./font.js";
import { type Part, partsOf, withScheme } from "./values.js";

/** A pixel of text and the pixel beside it. */
export interface SpotColors {
  readonly text: Rgba;
  readonly background: Rgba;
}

/** A declaration that paints behind text. */
export interface Coat {
  readonly style: Style;
  readonly property: string;
  readonly value: Value;
  /** One colour, or those of a gradient. */
  readonly colors: readonly Rgba[];
}

/** A colour as it is declared, before it is blended. Without a value, it is the browser's own. */
export interface Ink {
  readonly color: Rgba;
  readonly value?: Value;
}

/** What an element has of its ancestors' and its own declarations. Where only a browser can tell, it says why. */
interface Look {
  readonly isDark: boolean;
  readonly font: TextFont;
  readonly ink: Ink | string;
  readonly shadow: Value | undefined;
  readonly backdrop: Backdrop;
  painted?: Painted | string;
}

/** What an element's content is painted on. Under `opacity`, an opaque colour shows as `floor + share * colour`. */
interface Backdrop {
  readonly places: readonly { readonly background: Rgba; readonly floor: Rgba }[];
  readonly share: number;
  readonly coats: readonly Coat[];
  /** The same without its top coat, where that is translucent. */
  readonly under?: Backdrop;
  /** What its gradient covers. axe-core blends a faded element with that. */
  readonly hidden?: Backdrop["places"];
  readonly unknown?: string;
}

const DARK_CANVAS: Rgba = { r: 18 / 255, g: 18 / 255, b: 18 / 255, alpha: 1 };
const MAX_PLACES = 32;

/** A colour on its background. `text` and `background` are the worst of its spots. */
export class Painted implements SpotColors {
  readonly text: Rgba;
  readonly background: Rgba;
  readonly ratio: number;

  constructor(
    readonly ink: Ink,
    private readonly backdrop: Backdrop,
    /** Whether WCAG counts the text as large. */
    readonly large = false,
    private readonly glow: readonly Rgba[] = [],
  ) {
    const worst = this.spots().reduce((one, other) => (ratioAt(other) < ratioAt(one) ? other : one));
    this.text = worst.text;
    this.background = worst.background;
    this.ratio = ratioAt(worst);
  }

  /** From the top down to the first that is opaque. */
  get coats(): readonly Coat[] {
    return this.backdrop.coats;
  }

  /** One for each colour of a gradient: as they are, or with text in `color` and `veil` over the coats. */
  spots(color = this.ink.color, veil?: Rgba): SpotColors[] {
    const { places, share } = this.backdrop;
    const spots: SpotColors[] = [];
    for (const { floor, background } of places) {
      const on = (below: Rgba, top: Rgba): Rgba => over(faded(top, floor, share), below);
      const add = (below: Rgba): number =>
        spots.push({ text: quantize(on(below, color)), background: quantize(below) });
      const plain = veil ? on(background, veil) : background;
      add(plain);
      if (this.glow.length > 0) add(this.glow.reduce(on, plain));
    }
    return spots;
  }

  ratioWith(color: Rgba, veil?: Rgba): number {
    return Math.min(...this.spots(color, veil).map(ratioAt));
  }

  /** Those that are not the page's. */
  get ownCoats(): readonly Coat[] {
    return this.coats.filter(
      ({ style: { element } }) => element.name !== "body" && !element.children.has("body"),
    );
  }

  /** Whether the page shows through them. */
  get isSeeThrough(): boolean {
    const { ownCoats, coats } = this;
    return ownCoats.length < coats.length || !coats.at(-1)?.colors.every(({ alpha }) => alpha === 1);
  }

  /** The same text, with what `below` lies on in the place of the page. */
  laidOn(below: Painted): Painted {
    if (!this.isSeeThrough) return this;
    return new Painted(this.ink, this.ownCoats.reduceRight(withCoat, below.backdrop), this.large, this.glow);
  }

  /** The same text without the top coat, where that is translucent. */
  untinted(): Painted | undefined {
    return this.backdrop.under && new Painted(this.ink, this.backdrop.under, this.large, this.glow);
  }
}

const ratioAt = ({ text, background }: SpotColors): number => contrast(text, background);

/** Blends an element's text with all that lies behind it. */
export function paintText(style: Style, level: Level): Painted | string {
  const look = lookOf(style);
  const { ink, backdrop, font } = look;
  if (typeof ink === "string") return ink;
  return (look.painted ??= backdrop.unknown ?? new Painted(ink, backdrop, font.isLarge, glowOf(look, level)));
}

/** An element's text colour alone, which takes much less time. */
export function inkAt(style: Style): Ink | string {
  const above = style.parent && lookOf(style.parent);
  return inkOf(style, above?.isDark ?? false, above?.ink);
}

/** Blends whichever of these properties stands out most with what is around the element. */
export function paintMark(style: Style, properties: readonly string[]): Painted | string {
  const around = lookOf(style.parent ?? style).backdrop;
  if (around.unknown) return around.unknown;
  const inks = properties.flatMap((property) => {
    const value = style.declared(property);
    const colors = value ? read(value, lookOf(style)).flatMap((part) => part.colors) : [];
    // The browser's own focus ring shows on any background.
    const isAutomatic = property === "outline-color" && (value === undefined || /\bauto\b/.test(value.text));
    return [...colors, ...(isAutomatic ? [BLACK, WHITE] : [])].map((color) => ({ color, value }));
  });
  return [{ color: { ...BLACK, alpha: 0 } }, ...inks]
    .map((ink) => new Painted(ink, around))
    .reduce((one, other) => (other.ratio >= one.ratio ? other : one));
}

function lookOf(style: Style): Look {
  if (style.look) return style.look as Look;
  const above = style.parent && lookOf(style.parent);
  if (above && style.isPlain) return (style.look = above);
  const scheme = style.declared("color-scheme")?.text;
  const isDark =
    scheme === undefined
      ? (above?.isDark ?? false)
      : scheme.includes("dark") && (!scheme.includes("light") || style.element.mode === "dark");
  const ink = inkOf(style, isDark, above?.ink);
  const shadow = style.declared("text-shadow");
  // A floating label lies on its field.
  const below =
    style.previous && style.declared("position")?.text === "absolute" ? lookOf(style.previous) : above;
  const canvas = (): Backdrop => ({
    places: [{ background: isDark ? DARK_CANVAS : WHITE, floor: BLACK }],
    share: 1,
    coats: [],
  });
  return (style.look = {
    isDark,
    ink,
    font: fontOf(style, above?.font ?? INITIAL_FONT),
    shadow: shadow === undefined || INHERITS.test(shadow.text) ? above?.shadow : shadow,
    backdrop: backdropOf(style, below?.backdrop ?? canvas(), { isDark, ink }),
    painted: undefined,
  });
}

function faded(color: Rgba, floor: Rgba, share: number): Rgba {
  return share === 1 ? color : fromChannels((name) => floor[name] + share * color[name], color.alpha);
}

function backdropOf(style: Style, below: Backdrop, current: Current): Backdrop {
  let backdrop = withOpacity(below, style.declared("opacity"));
  for (const [property, colorsOf] of BACKGROUNDS) {
    let value = style.declared(property);
    for (let owner = style.parent; owner && value?.text === "inherit"; owner = owner.parent)
      value = owner.declared(property);
    if (value === undefined) continue;
    const parts = read(value, current);
    for (let index = parts.length - 1; index >= 0; index--) {
      const part = parts[index] as Part;
      backdrop = withCoat(backdrop, { style, property, value, colors: colorsOf(part) });
      if (part.unknown && property !== "box-shadow") backdrop = { ...backdrop, unknown: part.unknown };
    }
  }
  return backdrop;
}

/** From the bottom up. Bootstrap tints striped, hovered and active table rows with a shadow that fills the cell. */
const BACKGROUNDS: readonly [string, (part: Part) => readonly Rgba[]][] = [
  ["background-color", ({ colors }) => colors],
  ["background-image", ({ stops }) => stops],
  [
    "box-shadow",
    ({ isInset, lengths: [, , , spread = 0], colors }) => (isInset && spread >= 100 ? colors : []),
  ],
];

function withOpacity(below: Backdrop, value: Value | undefined): Backdrop {
  const opacity = value ? Math.max(0, parseFloat(value.text) / (value.text.endsWith("%") ? 100 : 1)) : 1;
  if (!(opacity < 1)) return below;
  const places = [...below.places, ...(below.hidden ?? [])].map(({ background, floor }) => ({
    background,
    floor: over({ ...floor, alpha: opacity }, background),
  }));
  return { ...below, places, share: below.share * opacity, under: undefined, hidden: undefined };
}

function withCoat(below: Backdrop, coat: Coat): Backdrop {
  const { colors } = coat;
  if (colors.every(({ alpha }) => alpha === 0)) return below;
  const { share } = below;
  const covers = share === 1 && colors.every(({ alpha }) => alpha === 1);
  if (covers) {
    const hidden = coat.property === "background-image" ? below.places : undefined;
    return {
      places: colors.map((background) => ({ background, floor: BLACK })),
      share,
      coats: [coat],
      hidden,
    };
  }
  const all = below.places.flatMap(({ background, floor }) =>
    colors.map((color) => ({ floor, background: over(faded(color, floor, share), background) })),
  );
  const under = colors.some(({ alpha }) => alpha < 1) ? below : undefined;
  return { places: thinned(all), share, coats: [coat, ...below.coats], under, unknown: below.unknown };
}

/** Gradients on gradients multiply the places, so many are cut to a spread from the darkest to the lightest. */
function thinned(places: Backdrop["places"]): Backdrop["places"] {
  if (places.length <= MAX_PLACES) return places;
  const sorted = places.toSorted((one, other) => luminance(one.background) - luminance(other.background));
  const step = (sorted.length - 1) / (MAX_PLACES - 1);
  return Array.from({ length: MAX_PLACES }, (_, index) => sorted[Math.round(index * step)]!);
}

type Current = Pick<Look, "isDark" | "ink">;

/** The parts of a value, with what its `light-dark()` and `currentcolor` stand for. */
function read({ text }: Value, { isDark, ink }: Current): Part[] {
  if (!/currentcolor|light-dark/i.test(text)) return partsOf(text);
  const color = toCss(typeof ink === "string" ? BLACK : ink.color);
  return partsOf(withScheme(text, isDark).replace(/currentcolor/gi, color));
}

function inkOf(style: Style, isDark: boolean, inherited: Ink | string | undefined): Ink | string {
  const value = style.declared("color");
  const ink = (value?.text !== "initial" && inherited) || { color: isDark ? WHITE : BLACK };
  if (value === undefined || INHERITS.test(value.text) || value.text === "initial") return ink;
  const [{ colors, unknown }] = read(value, { isDark, ink }) as [Part];
  if (colors[0]) return { color: colors[0], value };
  // A custom property may hold anything, and `color` inherits when that is no colour.
  return unknown ?? (value.reads.length > 0 ? ink : `\`${value.text.slice(0, 60)}\` is no known colour`);
}

/** A wide, blurred shadow tints the background beside the text. These are the amounts that axe-core counts. */
function glowOf(look: Look, level: Level): Rgba[] {
  if (look.shadow === undefined) return [];
  const em = Math.floor(look.font.size || 16);
  return read(look.shadow, look).flatMap(({ colors: [color], lengths: [x = 0, y = 0, blur = 0] }) =>
    color && blur >= (level === "AA" ? 0.2 : 0.1) * em && Math.max(x, y) <= blur
      ? { ...color, alpha: (color.alpha * 0.185) / (blur / em + 0.4) }
      : [],
  );
}
