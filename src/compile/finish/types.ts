import type { Warning } from "../../errors.js";

/** CSS with its source map as JSON, where one was asked for. */
export interface Stylesheet {
  css: string;
  map?: string;
}

/** Sass's expanded output, with relative URLs already resolved. */
export interface Unfinished extends Stylesheet {
  /** The same theme compiled with its dark colours, where it has any. */
  darkCss?: string;
}

/** The only way that finishing touches files, so that the cache knows all that it depended on. */
export interface FinishContext {
  /** The project's folder. */
  readonly root: string;
  /** Whether the theme is dark without `data-bs-theme`. */
  readonly mode: "light" | "dark";
  exists(file: string): boolean;
  readText(file: string): string;
  /** Ships a file beside the stylesheet and returns the URL to write for it. */
  addAsset(file: string): string;
  warn(warning: Warning): void;
}
