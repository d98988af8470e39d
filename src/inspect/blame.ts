import { modeSelector } from "../bootstrap/modes.js";
import type { VariableInfo } from "../compile/types.js";
import { parseColor } from "../color/parse.js";
import { distance, type Rgba, toHex } from "../color/rgba.js";
import { namesIn } from "../contrast/cascade.js";
import type { Subject } from "../contrast/measure.js";
import type { Painted } from "../contrast/paint.js";
import { prefixOf } from "../bootstrap/prefix.js";

export type ColorRole = "text" | "background";

/** A variable that may decide one of a pair's colours. */
export interface Suspect {
  readonly variable: VariableInfo;
  readonly side: ColorRole;
  /** The opaque colour that it stands for now. */
  readonly color: Rgba;
}

// Custom properties that Bootstrap fills from a variable of another name.
const RENAMED: readonly [RegExp, string][] = [
  [/^(emphasis|secondary|tertiary)-(color|bg)$/, "body-$1-$2"],
  [/^heading-color$/, "headings-color"],
  [/^highlight-/, "mark-"],
];

const MAX_LOOKALIKES = 3;

/** The variables that may repair a pair, likeliest first. Only a compile can tell which really do. */
export function suspectsFor(
  { sample, mode }: Subject,
  painted: Painted,
  variables: ReadonlyMap<string, VariableInfo>,
): Suspect[] {
  const prefix = `--${prefixOf((name) => variables.get(name)?.value)}`;
  const dark = mode === "dark" || sample.path.includes(modeSelector("dark"));
  const suspects = new Map<string, Suspect>();

  function add(name: string, side?: ColorRole): void {
    const variable = variables.get(name);
    if (variable === undefined || suspects.has(name)) return;
    const value = parseColor(variable.value);
    // A value such as `var(--bs-body-color)` only passes on the next property's colour.
    if (side !== undefined && value === undefined) return;
    side ??= value ? closerSide(value, painted) : name.endsWith("-bg") ? "background" : "text";
    suspects.set(name, { variable, side, color: value?.alpha === 1 ? value : painted[side] });
  }

  function addSources(properties: readonly string[], side: ColorRole): void {
    for (const property of properties.toReversed()) {
      const short = property.slice(prefix.length).replace(/-rgb$/, "");
      const name = RENAMED.reduce((text, [pattern, to]) => text.replace(pattern, to), short);
      if (name.startsWith("navbar-"))
        add(name.replace("-", dark || sample.path.includes(".navbar-dark") ? "-dark-" : "-light-"), side);
      else add(dark && variables.has(`${name}-dark`) ? `${name}-dark` : name, side);
    }
  }

  // A preset's rule may use any variable, and leaves no trace of it but the colour.
  function addLookalikes(side: ColorRole): void {
    const hex = toHex(painted[side]);
    if (hex === "#ffffff" || hex === "#000000") return;
    const rank = ({ setBy, reads }: VariableInfo): number =>
      (setBy === "user" ? 0 : 2) + Math.sign(reads.length);
    [...variables.values()]
      .filter(
        ({ type, value }) => type === "color" && toHex(parseColor(value) ?? painted[other(side)]) === hex,
      )
      .sort((one, another) => rank(one) - rank(another))
      .slice(0, MAX_LOOKALIKES)
      .forEach(({ name }) => add(name, side));
  }

  addSources(namesIn(painted.ink.value), "text");
  for (const name of sample.variables) add(dark && variables.has(`${name}-dark`) ? `${name}-dark` : name);
  addLookalikes("text");
  addSources(
    painted.coats.flatMap(({ value }) => namesIn(value)),
    "background",
  );
  addLookalikes("background");
  return [...suspects.values()];
}

const other = (side: ColorRole): ColorRole => (side === "text" ? "background" : "text");

function closerSide(color: Rgba, { text, background }: Painted): ColorRole {
  return distance(text, color) < distance(background, color) ? "text" : "background";
}
