/** A number from 1 to 1000, a name such as `"semi-bold"`, or a range such as `"300..600"`. */
export type FontWeight = number | string;

export type FontStyle = "normal" | "italic" | "oblique";

/** What the browser shows while a font loads, as in CSS's `font-display`. */
export type FontDisplay = "auto" | "block" | "swap" | "fallback" | "optional";

/** The text that a font is used for. */
export type FontUse = "base" | "headings" | "monospace";

export interface FontOptions {
  /** Default: 300, 400, 500, 600 and 700, which are those that Bootstrap uses. */
  weight?: FontWeight | readonly FontWeight[];
  /** Default: normal and italic. */
  style?: FontStyle | readonly FontStyle[];
  /** Default: `"swap"`. */
  display?: FontDisplay;
  /** Also sets the theme's family for this text. Without it the font is only made available. */
  use?: FontUse | readonly FontUse[];
}

/** One face of a family. */
export interface FontFile {
  /** A `.woff2`, `.woff`, `.ttf` or `.otf` file, relative to the theme's root, or a URL. */
  path: string;
  /** A range for a variable font. */
  weight?: FontWeight;
  style?: FontStyle;
}

/** A web font for `Theme.addFonts`, from `googleFont`, `bunnyFont`, `fontsourceFont` or `localFont`. */
export interface Font extends Readonly<FontOptions> {
  readonly source: "google" | "bunny" | "fontsource" | "file";
  readonly family: string;
  readonly files?: readonly (string | FontFile)[];
}
