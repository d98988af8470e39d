import type { ThemeOptions } from "../support/option-table.js";

/**
 * Where a piece of Sass goes. Five of these are the layers that users write. `set` is defaults that
 * beat every other assignment. `variables` runs after Bootstrap's variables and before its maps, and
 * `maps` after those and before its utilities.
 */
export type Layer = "uses" | "functions" | "set" | "defaults" | "variables" | "maps" | "mixins" | "rules";

/** A run of Sass that keeps the place where it was written. */
export interface Piece {
  /** `unsorted` is a file without markers: it is sorted into layers, or is a whole stylesheet. */
  readonly layer: Layer | "unsorted";
  readonly text: string;
  /** An absolute path, or a label such as `addDefaults()`. Imports and URLs resolve from a path's folder. */
  readonly file: string;
  /** The line on which `text` starts. Default: 1. */
  readonly line?: number;
  /** Written by Bootlace, so a default that nothing reads is no mistake, and errors show no code frame. */
  readonly generated?: boolean;
  /** Set on what `addColors()` wrote. */
  readonly kind?: "color";
  /** Rules that stand for `text` under Bootstrap 6. A `$name` in them is the colour that a default gives it. */
  readonly inSix?: string;
  /** Set on the Sass in a brand's `defaults`, which is written for Bootstrap 5. */
  readonly isForFive?: boolean;
  /** Used only for dark mode: the theme is compiled again with these pieces, and the two are merged. */
  readonly dark?: boolean;
  /** It and the piece of its layer before it count as one call, so its defaults do not beat that one's. */
  readonly continues?: boolean;
  /** Its `url()`s stay as written, so that a value from a stranger cannot publish a file. */
  readonly literalUrls?: boolean;
}

/** Everything that Sass needs to build a theme, as plain data. */
export interface Recipe extends Readonly<Omit<ThemeOptions, "name">> {
  readonly preset: string;
  readonly root: string;
  readonly loadPaths: readonly string[];
  /** In the order in which they were added. */
  readonly pieces: readonly Piece[];
  /** Texts that are read in place of the files at these paths. */
  readonly drafts?: Readonly<Record<string, string>>;
  /** Leave out all rules but the last piece's, to style one component against the theme. */
  readonly bare?: boolean;
}
