// Keeps each change away from the surfaces on which it would do harm. A declaration that lies on top of a surface holds
// both values: `var(--readable-1, new) var(--readable-1-off, old)`. Surfaces set that pair of switches, which inherit,
// so they nest to any depth.
import type { Surface } from "../../bootstrap/surfaces.js";
import type { Declaration } from "../../contrast/stylesheet.js";
import { switched, unswitched } from "../modes/switches.js";
import { declaredAgain } from "./declare-again.js";
import { inkRules } from "./inks.js";
import { anyOf, oldValue, type Rules, type Situation } from "./old-values.js";
import type { Reach } from "./reach.js";

export interface Confined extends Rules {
  /** The values that take the place of the changed ones. */
  readonly values: ReadonlyMap<Declaration, string>;
}

/** The inks also depend on the surfaces on which plain text has a pin, which are known only later. */
export function confine(
  reaches: readonly Reach[],
  situation: Situation,
): (pinned: readonly Surface[]) => Confined {
  const { values, rules } = withSwitches(reaches, situation);
  const properties = declaredAgain(reaches, situation);
  return (pinned) => {
    const inks = inkRules(reaches, situation, pinned);
    return { values, first: rules + properties.first + inks.first, last: properties.last + inks.last };
  };
}

function withSwitches(
  reaches: readonly Reach[],
  { before, after }: Situation,
): { values: Map<Declaration, string>; rules: string } {
  const values = new Map<Declaration, string>();
  const numbers = new Map<string, number>();
  const bodies = new Map<string, string>();
  for (const reach of reaches) {
    const { winner, mode, homes, isOnTop, neededAround } = reach;
    const off = new Set([...reach.harms].filter((surface) => !neededAround.has(surface)));
    if (off.size === 0) continue;
    const [edit, old] = [
      values.get(winner.declaration) ?? after.edits.get(winner.declaration),
      oldValue(reach, before),
    ];
    // A triple that follows a run-time colour has to stay as it is.
    if (
      !isOnTop ||
      edit === undefined ||
      old === undefined ||
      /^var\(--bootlace[\w-]+-rgb,/.test(unswitched(edit)[mode])
    )
      continue;
    const key = [off.has(undefined), anyOf(off), anyOf(homes)].join();
    const name = `--readable-${numbers.get(key) ?? numbers.size + 1}`;
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size + 1);
      const [isOn, isOff] = [`${name}: initial; ${name}-off: ; `, `${name}: ; ${name}-off: initial; `];
      const add = (place: string, body: string): unknown =>
        bodies.set(place, (bodies.get(place) ?? "") + body);
      add("0:root", off.has(undefined) ? isOff : isOn);
      if (homes.size > 0) add(`1${anyOf(homes)}`, isOn);
      if (off.size > Number(off.has(undefined))) add(`2${anyOf(off)}`, isOff);
    }
    const sides = unswitched(edit);
    const both = `var(${name}, ${sides[mode]}) var(${name}-off, ${old})`;
    const isShared =
      sides.light !== sides.dark ||
      reaches.some((each) => each.mode !== mode && each.winner.declaration === winner.declaration);
    values.set(winner.declaration, isShared ? switched({ ...sides, [mode]: both }) : both);
  }
  // On `.card.bg-dark`, off beats on.
  const rules = [...bodies].sort(([one], [other]) => one.charCodeAt(0) - other.charCodeAt(0));
  return { values, rules: rules.map(([place, body]) => `${place.slice(1)} { ${body}}\n`).join("") };
}
