/** The global functions that Sass 2 no longer has, and so prints as text. scss/_sass2.scss defines them. */
export const REMOVED: ReadonlySet<string> = new Set([
  ...["red", "green", "blue", "hue", "saturation", "lightness"],
  ...["lighten", "darken", "saturate", "desaturate", "adjust-hue"],
  ...["opacify", "transparentize", "fade-in", "fade-out", "feature-exists"],
]);
