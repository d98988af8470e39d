// Giving text its old colour back is not enough on a fill that has changed, or on a translucent surface, which shows
// whatever it is put on. So each kind of text is tried on each surface, and through each translucent one, with every
// colour that it may inherit there. If one is worse than before, the text is pinned to a colour that passes.
import { FILLED, PAGE, type Surface } from "../../bootstrap/surfaces.js";
import { BLACK, over, type Rgba, toCss, WHITE } from "../../color/rgba.js";
import { nearestShade } from "../../color/shade.js";
import { Lru } from "../../support/lru.js";
import { strongestOn } from "./choose.js";
import type { Ground } from "./grounds.js";
import type { SubjectMode } from "./subjects.js";
import { type Change, hasChanged, type Text, type Texts } from "./texts.js";

/** One kind of text in one place. */
export interface Nest {
  readonly view: SubjectMode;
  readonly kind: string;
  readonly place: Surface;
  /** The surface that shows through it. Without one, this holds wherever nothing else is said. */
  readonly outer?: Surface;
}

export interface Pin extends Nest {
  readonly color: Rgba;
}

export interface Pins {
  readonly pins: readonly Pin[];
  /** Where no one colour does for every background that the text may have. */
  readonly unheld: readonly Nest[];
  readonly translucent: readonly Surface[];
}

/** The backgrounds that a text may have, the usual one first, and the colours that it may have on each. */
interface Cases {
  readonly list: readonly { readonly ground: Change<Ground>; readonly colors: readonly Change<Rgba>[] }[];
  readonly required: number;
}

/** The colours that some texts had, and the new ones among those that they have. */
type Colors = Record<"befores" | "afters", Rgba[]>;

export const ROUNDING = 0.005;
/** Text may inherit a glow from another surface, which costs a little contrast. */
const MARGIN = 1.03;
// Most do not depend on the colour that differs between two themes.
const shades = new Lru<Rgba>(4000);
const unique = <T>(list: readonly T[]): T[] => [...new Set(list)];

export function pinsOf(
  texts: Texts,
  places: readonly Surface[],
  kinds: readonly string[],
  views: readonly SubjectMode[],
): Pins {
  const plains = views.map((view) => ({ view, plain: texts.of("p", places, view) }));
  const translucent = places.filter(
    (place) =>
      place !== PAGE && plains.some(({ plain }) => plain.get(place)?.spots[0].ground[0].painted.isSeeThrough),
  );
  // An element that sets a mode inherits the text colour of a page in the other one.
  const pages = plains.flatMap(({ plain }) => plain.get(PAGE) ?? []);
  const [pins, unheld]: [Pin[], Nest[]] = [[], []];

  for (const { view, plain } of plains) {
    for (const kind of kinds) {
      const isPlain = kind === "p";
      const all = isPlain ? plain : texts.of(kind, places, view, plain);
      const onPage = all.get(PAGE);
      if (!onPage) continue;
      const open = places.flatMap((place) => {
        const text = all.get(place);
        return text?.isFixed && (isPlain ? !place.isLeaf : !text.inherits) ? { place, text } : [];
      });
      const settle = (nest: Pick<Nest, "place" | "outer">, cases: Cases, color: Rgba | undefined): void => {
        if (color) pins.push({ view, kind, ...nest, color });
        if (leastGain(cases, color) < 0) unheld.push({ view, kind, ...nest });
      };

      const anywhere = colorsOf([...all.values(), ...(isPlain ? pages : [])]);
      const pinned = new Map<Surface, Rgba | undefined>();
      for (const { place, text } of open) {
        const isOpaque = place !== PAGE && !translucent.includes(place);
        const list = text.spots.map(({ ground, color }) => ({
          ground,
          colors: isOpaque && hasChanged(ground) ? colorsIn(text, color, anywhere, onPage) : [color],
        }));
        const cases = { list, required: text.required };
        if (leastGain(cases) >= 0) continue;
        pinned.set(place, shadeFor(cases, text));
        settle({ place }, cases, pinned.get(place));
      }

      const inners = open.filter(({ place }) => translucent.includes(place));
      for (const outer of inners.length > 0 ? places.slice(1) : []) {
        const [below, beside] = [plain.get(outer), all.get(outer)];
        if (!below?.isFixed || !beside) continue;
        const around = colorsOf([beside]);
        // Plain text may also inherit an ink, or a pin.
        if (isPlain)
          around.afters.push(
            strongestOn(below.spots[0].ground[1].painted),
            ...[pinned.get(outer) ?? []].flat(),
          );
        for (const { place, text } of inners) {
          // A coloured row is in a table, but does not lie on its fill. Nor does `.card.bg-dark` on that of `.bg-dark`.
          if (place.rank === FILLED && place.selector.endsWith(outer.selector)) continue;
          if (outer.selector === ".table" && place.selector.startsWith(".table-")) continue;
          const list = text.spots.flatMap(({ ground: [old, now], color }) => {
            const colors = colorsIn(text, color, around, onPage);
            return below.spots.map(({ ground }) => ({
              ground: [old.on(ground[0]), now.on(ground[1])] as const,
              colors,
            }));
          });
          const cases = { list, required: text.required };
          if (leastGain(cases, pinned.get(place)) >= 0) continue;
          // These take less CSS than shades would.
          settle({ place, outer }, cases, bestOf(cases, [...text.spots[0].color.toReversed(), WHITE, BLACK]));
        }
      }
    }
  }
  return { pins, unheld, translucent };
}

function colorsOf(texts: readonly Text[]): Colors {
  const all = texts.flatMap(({ spots }) => spots.map(({ color }) => color));
  return {
    befores: unique(all.map(([before]) => before)),
    afters: unique(all.filter(hasChanged).map(([, after]) => after)),
  };
}

/** The colours that a text may have had and have, inside surfaces on which its kind has those in `around`. */
function colorsIn(text: Text, color: Change<Rgba>, around: Colors, onPage: Text): Change<Rgba>[] {
  if (text.inherits && !text.inheritsFromPage) return [color];
  const isOwn = !text.inherits && color[0] !== onPage.spots[0].color[0];
  const befores = isOwn ? [color[0]] : unique([color[0], ...around.befores]);
  const afters = [...(hasChanged(color) ? [color[1]] : []), ...around.afters];
  return befores.flatMap((before) => unique([before, ...afters]).map((after) => [before, after] as const));
}

/** Is negative if the text fails and is lower than before in some case: as it is, or in `pinned`. */
function leastGain({ list, required }: Cases, pinned?: Rgba): number {
  let least = 0;
  for (const { ground, colors } of list)
    for (const color of colors) {
      const gain = ground[1].ratio(pinned ?? color[1]) - Math.min(required, ground[0].ratio(color[0]));
      least = Math.min(least, gain + ROUNDING);
    }
  return least;
}

const passes = ({ list, required }: Cases, color: Rgba): boolean =>
  list.every(({ ground }) => ground[1].ratio(color) >= required);

/** The first of these colours that passes in every case or else does no harm: in all, or at least in the usual one. */
function bestOf(cases: Cases, colors: Rgba[]): Rgba | undefined {
  const usual = { ...cases, list: cases.list.slice(0, 1) };
  return (
    colors.find((each) => passes(cases, each)) ??
    colors.sort(
      (a, b) => leastGain(usual, b) - leastGain(usual, a) || leastGain(cases, b) - leastGain(cases, a),
    )[0]
  );
}

/** The passing shade that is nearest to the text's own colour, if there is one. */
function shadeFor(cases: Cases, { spots, required }: Text): Rgba | undefined {
  const [{ ground, color }] = spots;
  // What has been mended has to stay so.
  const keeps = (each: Rgba): boolean =>
    spots.every(
      ({ ground: [, now], color: own }) =>
        !hasChanged(own) || now.ratio(own[1]) < required || now.ratio(each) >= required,
    );
  const best = bestOf(cases, [...color.toReversed(), WHITE, BLACK].filter(keeps));
  if (!best || color.includes(best) || !passes(cases, best)) return best;
  const isClear = (each: Rgba): boolean =>
    spots.every((spot) => spot.ground[1].painted.ratioWith(each) >= required * MARGIN);
  const key = [required, toCss(color[1]), toCss(best), ...spots.map((spot) => spot.ground[1].key)].join();
  const shade =
    shades.get(key) ?? nearestShade(over(color[1], ground[1].painted.background), isClear, [best]) ?? best;
  shades.set(key, shade);
  return shade;
}
