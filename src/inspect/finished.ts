import { readText } from "../support/files.js";

const MAX_STYLESHEET_BYTES = 16 * 1024 * 1024;

/**
 * The text of an input that is a whole Bootstrap already, and so no layer to compile.
 * With `takesAny`, that of any CSS file without markers.
 */
export function finishedCss(input: string | undefined, takesAny = false): string | undefined {
  if (input === undefined || !/\.css$/i.test(input)) return undefined;
  const css = readText(input, MAX_STYLESHEET_BYTES);
  if (takesAny && !/\/\*\s*-+\s*scss\s*:/i.test(css)) return css;
  return /body-color-rgb\s*:/.test(css) &&
    /box-sizing\s*:/.test(css) &&
    /\*!\s[^/]{0,9}Boot(strap|swatch)/.test(css)
    ? css
    : undefined;
}
