// The colours that mend one pair.
import { luminance } from "../../color/contrast.js";
import { BLACK, distance, over, type Rgba, toCss, toHex, WHITE } from "../../color/rgba.js";
import { nearestShade } from "../../color/shade.js";
import { Lru } from "../../support/lru.js";
import type { Painted } from "../../contrast/paint.js";

export interface Choice {
  readonly text: Rgba;
  /** Where not even black or white text passes: the least black or white that has to go over the background. */
  readonly veil?: Rgba;
}

// A browser may round a blended colour the other way.
const MARGIN = 1.006;

// Most pairs do not depend on the colour that differs between two themes.
const recent = new Lru<Choice>(2000);

/** The nearest shade of a pair's text that reaches `required`. */
export function choose(painted: Painted, required: number): Choice {
  const pixels = painted.spots().map(({ text, background }) => toHex(text) + toHex(background));
  const key = [required, painted.untinted()?.ratio, toCss(painted.ink.color), ...pixels].join();
  const choice = recent.get(key) ?? search(painted, required);
  recent.set(key, choice);
  return choice;
}

/** Black or white, whichever has more contrast on the pair's background. */
export const strongestOn = (painted: Painted): Rgba =>
  painted.ratioWith(WHITE) > painted.ratioWith(BLACK) ? WHITE : BLACK;

/** The least black or white over the background on which light text passes as white, or dark text as black. */
export function veiled(painted: Painted, required: number): Choice {
  const [same, opposite] = extremesOf(painted);
  let percent = 1;
  while (percent < 100 && painted.ratioWith(same, { ...opposite, alpha: percent / 100 }) < required * MARGIN)
    percent++;
  return { text: same, veil: { ...opposite, alpha: percent / 100 } };
}

const extremesOf = ({ text, background }: Painted): [same: Rgba, opposite: Rgba] =>
  luminance(text) > luminance(background) ? [WHITE, BLACK] : [BLACK, WHITE];

function search(painted: Painted, required: number): Choice {
  const { background, ink } = painted;
  const passes = (color: Rgba): boolean => painted.ratioWith(color) >= required * MARGIN;
  // Light text stays light where it can, so that the parts of one component stay alike.
  const [same, opposite] = extremesOf(painted);
  const goal = [same, opposite].find((color) => painted.ratioWith(color) >= required);
  // A tint, such as a table's stripe or a card's header, gives way before text that passes beside it does.
  if (goal === undefined || (goal === opposite && (painted.untinted()?.ratio ?? 0) >= required))
    return veiled(painted, required);
  // White text that cannot stay light turns black, not grey.
  const flips = goal === opposite && distance(ink.color, same) === 0;
  const start = over(flips ? { ...goal, alpha: ink.color.alpha } : ink.color, background);
  return { text: nearestShade(start, passes, [goal]) ?? goal };
}
