// A surface such as `.bg-dark` has no text colour of its own, and inherits a changed one ready-made. Where that may do
// harm, it takes the colour that has most contrast on it.
import { modeSelector, type Mode } from "../../bootstrap/modes.js";
import type { Surface } from "../../bootstrap/surfaces.js";
import { toCss } from "../../color/rgba.js";
import type { Cascade } from "../../contrast/cascade.js";
import { measure } from "../../contrast/measure.js";
import type { OwnMode } from "../../contrast/own-modes.js";
import type { Painted } from "../../contrast/paint.js";
import { groupsOf } from "../../support/groups.js";
import { switched } from "../modes/switches.js";
import { strongestOn } from "./choose.js";
import { anyOf, type Rules, type Situation } from "./old-values.js";
import { aroundOf, type Reach } from "./reach.js";
import { textAt } from "./subjects.js";

/** The colour that is pinned for plain text. */
export const PLAIN_PIN = "--readable-text";
const INK = "--readable-ink";
/** A surface that is fainter than this has the ink of the one beneath it. */
export const LEAST_ALPHA = 0.8;

function inkOf(text: Painted | string): string | undefined {
  if (typeof text === "string") return undefined;
  const isOwn = text.coats.some(
    ({ style, colors }) => style.element.name !== "body" && colors.every(({ alpha }) => alpha >= LEAST_ALPHA),
  );
  return isOwn ? toCss(strongestOn(text)) : undefined;
}

/** A toast declares `color` with a property that is empty, which beats a rule without specificity. */
function hasIdleColor(text: Painted | string): boolean {
  const style = typeof text === "object" ? text.coats[0]?.style : undefined;
  return style?.winner("color") !== undefined && style.declared("color")?.text.trim().length === 0;
}

/** `pinned` are the surfaces on which plain text has a pin. */
export function inkRules(
  reaches: readonly Reach[],
  { before, after, surfaces: all, hasDarkMode, ownModes, views }: Situation,
  pinned: readonly Surface[],
): Rules {
  const textOn = (cascade: Cascade, { path }: Surface, mode: Mode, own?: OwnMode): Painted | string =>
    measure(
      cascade,
      textAt(
        path,
        views.find((view) => view.mode === mode && view.own?.name === own?.name)!,
      ),
    );
  const surfaces = all.filter(({ isLeaf }) => !isLeaf);
  const [harmed, changed] = [new Set<Surface>(), new Set(pinned.map(({ selector }) => selector))];
  for (const reach of reaches.filter(({ winner }) => winner.declaration.property === "color")) {
    const around = aroundOf(reach);
    const hit = surfaces.filter((each) => reach.harms.has(each) && !reach.neededInside.has(each));
    if (around === "") for (const surface of hit) harmed.add(surface);
    else if (around !== undefined && hit.length > 0) changed.add(around);
  }
  const modes: Mode[] = hasDarkMode ? ["light", "dark"] : ["light"];
  for (const leaf of all.filter(({ isLeaf }) => isLeaf)) {
    const colorIn = (cascade: Cascade): string =>
      modes
        .map((mode) => textOn(cascade, leaf, mode))
        .map((text) => typeof text === "object" && toCss(text.ink.color))
        .join();
    if (colorIn(before) !== colorIn(after)) changed.add(leaf.selector);
  }
  // An ink is a change too.
  for (const { selector } of harmed) changed.add(selector);
  if (changed.size === 0) return { first: "", last: "" };

  const definitions = [undefined, ...ownModes].flatMap((own: OwnMode | undefined) => {
    const inks = surfaces.flatMap((surface) => {
      const inMode = (mode: Mode): string | undefined => inkOf(textOn(after, surface, mode, own));
      const [light, dark = light] = [inMode("light"), hasDarkMode && !own ? inMode("dark") : undefined];
      return dark ? { surface, ink: switched({ light: light ?? dark, dark }) } : [];
    });
    const start = own ? `:where(${own.selector}) ` : "";
    return groupsOf(inks, ({ surface, ink }) => [surface.rank, ink]).map(
      (group) => `${start}${anyOf(group.map(({ surface }) => surface))} { ${INK}: ${group[0].ink}; }\n`,
    );
  });
  const inside = `:where(${[...changed].join(", ")})`;
  // A surface that sets a mode has other colours than the page whose text it inherits.
  const selectors = harmed.size > 0 ? [anyOf(harmed), `${anyOf(surfaces)}:where(${modeSelector()})`] : [];
  const contested = surfaces
    .filter((surface) => hasIdleColor(textOn(after, surface, "light")))
    .map((surface) => (harmed.has(surface) ? surface.selector : `${inside} ${surface.selector}`));
  const color = pinned.length > 0 ? `var(${PLAIN_PIN}, var(${INK}))` : `var(${INK})`;
  const rule = (list: string[]): string =>
    list.length > 0 ? `${list.join(", ")} { color: ${color}; }\n` : "";
  // A surface that was given a colour for one mode inherits in the other, by a rule that these have to beat.
  const last = rule([`${inside} ${anyOf(surfaces)}`]) + rule(contested);
  return { first: definitions.join("") + rule(selectors), last };
}
