// A surface inherits a custom property ready-made. Where its change does harm there, the surface declares the old value.
import { modeSelector, type Mode } from "../../bootstrap/modes.js";
import type { Surface } from "../../bootstrap/surfaces.js";
import type { Cascade } from "../../contrast/cascade.js";
import { lineOf } from "../../contrast/page.js";
import { groupsOf } from "../../support/groups.js";
import { switched } from "../modes/switches.js";
import { anyOf, oldValue, written, type Rules, type Situation } from "./old-values.js";
import { aroundOf, type Reach } from "./reach.js";

/** One property on one surface. */
interface Entry {
  /** The selector of what is around the surface, and that of the places where this does not apply. */
  readonly around: string;
  readonly exempt: string;
  readonly property: string;
  readonly surface: Surface;
  readonly values: Record<Mode, string>;
}

/** Whether the surface's own markup sets the property, as the `.list-group` around an item does. */
const declares = ({ path }: Surface, property: string, mode: Mode, cascade: Cascade): boolean =>
  lineOf(cascade.page.at(path, mode)).some((each) => each.depth > 1 && cascade.style(each).winner(property));

function entriesOf(
  reaches: readonly Reach[],
  { before, after, writer, hasDarkMode, ownModes }: Situation,
): Entry[] {
  const entries = new Map<string, Entry>();
  for (const reach of reaches) {
    const { winner, mode, harms, neededInside } = reach;
    const [{ property }, around] = [winner.declaration, aroundOf(reach)];
    const value = around !== undefined && property.startsWith("--") && oldValue(reach, before);
    if (!value) continue;
    const other = mode === "light" ? "dark" : "light";
    // A mode of the user's that has its own value keeps that.
    const keeping = ownModes.filter((each) => !around && each.properties.has(property));
    const exempt = keeping.map(({ selector }) => `${selector} *`).join(", ");
    // Of a surface's own change, nothing is known in the other mode, so there the old value holds too.
    const known = around ? before : after;
    const inOther = written(known.style(writer.mirror(winner.element).element), property, other, known);
    for (const surface of harms) {
      if (!surface || neededInside.has(surface) || (around && declares(surface, property, mode, before)))
        continue;
      const key = [around, property, surface.selector].join();
      const kept = (hasDarkMode && (entries.get(key)?.values[other] ?? inOther)) || value;
      entries.set(key, {
        around,
        exempt,
        property,
        surface,
        values: { light: kept, dark: kept, [mode]: value },
      });
    }
  }
  return [...entries.values()];
}

export function declaredAgain(reaches: readonly Reach[], situation: Situation): Rules {
  // What is for one surface beats what is for the page.
  const placeOf = ({ around, surface }: Entry): number => surface.rank * 2 + Number(around !== "");
  const entries = entriesOf(reaches, situation).sort((a, b) => placeOf(a) - placeOf(b));
  const declarations = groupsOf(entries, (each) => [
    placeOf(each),
    each.around,
    each.exempt,
    each.property,
    switched(each.values),
  ]).map((group) => {
    const [{ around, exempt, property, values }] = group;
    const own = anyOf(group.map(({ surface }) => surface)) + (exempt && `:where(:not(${exempt}))`);
    return { place: placeOf(group[0]), around, own, body: `${property}: ${switched(values)}; ` };
  });
  const rules = groupsOf(declarations, ({ place, around, own }) => [place, around, own]).map((group) => ({
    ...group[0],
    body: group.map(({ body }) => body).join(""),
  }));
  const css = { first: "", last: "" };
  for (const group of groupsOf(rules, ({ place, own, body }) => [place, own, body])) {
    const [{ around, own, body }] = group;
    css.first += `${around && `:where(${group.map((each) => each.around).join(", ")}) `}${own} { ${body}}\n`;
    // An element that sets a mode declares the page's properties for itself.
    if (!around && situation.hasDarkMode)
      css.last += `${own}${modeSelector()}, ${own} ${modeSelector()} { ${body}}\n`;
  }
  return css;
}
