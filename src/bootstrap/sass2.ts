import { readText } from "../support/files.js";
import { ownFile } from "../support/own-files.js";

/** The global functions that Sass 2 no longer has, and so prints as text. scss/_sass2.scss defines them. */
export const REMOVED: ReadonlySet<string> = new Set([
  ...["red", "green", "blue", "hue", "saturation", "lightness"],
  ...["lighten", "darken", "saturate", "desaturate", "adjust-hue"],
  ...["opacify", "transparentize", "fade-in", "fade-out", "feature-exists"],
]);

export const partialText = (): string => readText(ownFile("scss", "_sass2.scss"));

/** Only that partial, and a project's copy of it, has this text. */
export const PARTIAL_MARK = "@function bootlace-moved(";
