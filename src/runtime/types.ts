import type { Formula, Colors } from "./formula.js";

/** How one colour mode of a stylesheet follows the run-time colours. It is plain data, for the cache. */
export interface Following {
  /** The colours that it was compiled with. */
  readonly colors: Colors;
  /** For each declaration that follows, the formula of each colour in it. */
  readonly formulas: Record<string, readonly Formula[]>;
  /** The declarations that change with the colours in a way that no formula gives. */
  readonly missed?: readonly string[];
}

/** The light mode, and the dark one where that was compiled on its own. */
export type RuntimeColors = readonly Following[];
