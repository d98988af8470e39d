import type { Style } from "./cascade.js";

export const INHERITS = /^(inherit|unset|currentcolor|revert(-layer)?)?$/i;

export interface TextFont {
  /** In pixels. A size that takes a browser to work out is NaN, which counts as small. */
  readonly size: number;
  readonly rootSize: number;
  readonly isBold: boolean;
  /** WCAG's 18 points, or 14 points in bold. */
  readonly isLarge: boolean;
}

export const INITIAL_FONT: TextFont = { size: 16, rootSize: 16, isBold: false, isLarge: false };

export function fontOf(style: Style, above: TextFont): TextFont {
  const length = style.declared("font-size")?.text ?? "";
  const weight = style.declared("font-weight")?.text ?? "";
  if (length === "" && weight === "") return above;
  const size = INHERITS.test(length) ? above.size : pixels(length, above);
  const isBold = INHERITS.test(weight) ? above.isBold : weight.startsWith("bold") || Number(weight) >= 700;
  const isLarge = size >= 24 || (size >= 56 / 3 && isBold);
  return { size, rootSize: style.parent ? above.rootSize : size, isBold, isLarge };
}

function pixels(length: string, { size, rootSize }: TextFont): number {
  const [, number, unit = ""] = /^([\d.]+)(px|pt|r?em|%)$/.exec(length) ?? [];
  return Number(number) * ({ px: 1, pt: 4 / 3, rem: rootSize, em: size, "%": size / 100 }[unit] ?? NaN);
}
