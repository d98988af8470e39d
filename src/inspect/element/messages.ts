// What a browser says of an element.
import type { Mode } from "../../bootstrap/modes.js";

/** An element on a page. */
export interface Spot {
  /** The document, as far as selectors can tell it from the whole. */
  readonly markup: string;
  readonly width: number;
  readonly mode: Mode;
  /** The rules of the page's other stylesheets, before and after the theme. */
  readonly before?: string;
  readonly after?: string;
}
