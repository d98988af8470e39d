import type { Rgba } from "../../color/rgba.js";

/** One colour that `readable` changed. */
export interface Adjustment {
  /** The audit's id of the first pair that needed it, such as `link` or `btn-outline-primary`. */
  readonly what: string;
  readonly mode: "light" | "dark";
  /** The name of a mode of your own, such as `ocean`. `mode` is then `"light"`, on which that mode builds. */
  readonly ownMode?: string;
  /** A background changes only where neither black nor white text passes on it, or where it is a faint tint. */
  readonly part: "text" | "background";
  /** Opaque hex colours, as they show on the page. */
  readonly from: string;
  readonly to: string;
  /** The pair's contrast after the change. */
  readonly ratio: number;
}

/** A kind of text that stays below the level on some of Bootstrap's surfaces. */
export interface Unmended extends Pick<Adjustment, "mode" | "ownMode"> {
  /** The audit's id of that text on the page, such as `link`. */
  readonly what: string;
  /** The selectors of the surfaces, such as `.bg-primary`. */
  readonly on: readonly string[];
  /** Set where they are translucent, and inside some other surface the text may be lower than without `readable`. */
  readonly mayBeLower?: true;
}

/** What the pass needs of a build. */
export interface Readable {
  readonly level: "AA" | "AAA";
  adjusted(adjustment: Adjustment): void;
  left(unmended: Unmended): void;
}

/** A colour as it is declared, and every custom property that was looked up for it, set or not. */
export interface Traced {
  readonly color: Rgba;
  readonly via: readonly string[];
}

/** The colours of a pair. The coats run from the top down, and a gradient has several colours. */
export interface TracedPair {
  readonly ratio: number;
  readonly text: Traced;
  readonly coats: readonly (readonly Traced[])[];
}

/**
 * Is asked about each pair once it passes with the compiled colours, the usual pairs first. It may give
 * other CSS for the text and for each colour of the top coat, which at first must come to what they are `now`.
 */
export type Follow = (pair: { required: number; before: TracedPair; now: TracedPair }) => {
  text?: string;
  coat?: string[];
};
