// What a stylesheet said before it was mended.
import type { Mode } from "../../bootstrap/modes.js";
import type { Surface } from "../../bootstrap/surfaces.js";
import { toCss } from "../../color/rgba.js";
import type { Cascade, Style } from "../../contrast/cascade.js";
import type { OwnMode } from "../../contrast/own-modes.js";
import { unswitched } from "../modes/switches.js";
import type { Reach } from "./reach.js";
import { spelled } from "./spelling.js";
import type { SubjectMode } from "./subjects.js";
import type { Writer } from "./writer.js";

export interface Situation {
  readonly before: Cascade;
  readonly after: Cascade;
  readonly writer: Writer;
  readonly surfaces: readonly Surface[];
  readonly views: readonly SubjectMode[];
  readonly hasDarkMode: boolean;
  readonly ownModes: readonly OwnMode[];
}

/** Rules for before all others, and for after them. */
export interface Rules {
  readonly first: string;
  readonly last: string;
}

export const anyOf = (surfaces: Iterable<Surface | undefined>): string =>
  `:where(${[...surfaces].flatMap((each) => each?.selector ?? []).join(", ")})`;

/** The value that is written for a property, on the element or the nearest one above it. */
export function written(
  style: Style | undefined,
  property: string,
  mode: Mode,
  cascade: Cascade,
): string | undefined {
  const declaration = style?.winner(property)?.declaration;
  if (!declaration)
    return style && property.startsWith("--") ? written(style.parent, property, mode, cascade) : undefined;
  const value = unswitched(cascade.edits.get(declaration) ?? declaration.value)[mode];
  if (!/^(?:initial|inherit|unset|revert.*)$/.test(value)) return value;
  // A heading that reads `--bs-heading-color: inherit` has the colour of the text around it.
  return property.endsWith("color") ? "currentcolor" : undefined;
}

export function oldValue(
  { winner: { element, declaration }, mode, before: color }: Reach,
  before: Cascade,
): string | undefined {
  const { property } = declaration;
  const inherited = property.startsWith("--") ? spelled(property, toCss(color)) : "currentcolor";
  return written(before.style(element), property, mode, before) ?? inherited;
}
