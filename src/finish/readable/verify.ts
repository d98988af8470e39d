// Measures the mended stylesheet on Bootstrap's surfaces: pins the text that is worse, and lists what still fails.
import { PAGE, pathsOn, type Surface } from "../../bootstrap/surfaces.js";
import { toHex } from "../../color/rgba.js";
import { Cascade } from "../../contrast/cascade.js";
import { measure, pageOf } from "../../contrast/measure.js";
import type { Page } from "../../contrast/page.js";
import type { Painted } from "../../contrast/paint.js";
import { type Placed, readStylesheet, type Stylesheet } from "../../contrast/stylesheet.js";
import { confine, type Confined } from "./confine.js";
import { LEAST_ALPHA } from "./inks.js";
import type { Situation } from "./old-values.js";
import { pinReaders, pinRules } from "./pin-rules.js";
import { type Nest, pinsOf, ROUNDING } from "./pins.js";
import type { Reach } from "./reach.js";
import { type Subjects, textAt } from "./subjects.js";
import { pathsFor, Texts } from "./texts.js";
import type { Unmended } from "./types.js";
import { failing, listed, usualTexts } from "./unmended.js";
import { TOP } from "./writer.js";

interface Mended extends Situation, Subjects {
  readonly stylesheet: Stylesheet;
  /** The stylesheet's, with the switches of its modes. */
  readonly rules: readonly Placed[];
  readonly settable: readonly string[];
  isOwn(placed: Placed): boolean;
}

export interface Verified extends Confined {
  /** What follows each of these rules. */
  readonly readers: ReadonlyMap<Placed, string>;
  /** Where text is worse on a surface that lies on the page. */
  readonly unheld: readonly Nest[];
  readonly unmended: readonly Unmended[];
}

export const rulesOf = (css: string, order?: number): Placed[] =>
  readStylesheet(css).rules.flatMap((placed) =>
    placed.order < 0 ? [] : { ...placed, order: order ?? placed.order },
  );

export function verify(reaches: readonly Reach[], mended: Mended): Verified {
  const { kinds, views, stylesheet, rules, writer, after } = mended;
  const finished = (
    page: Page,
    { values, first, last }: Confined,
    readers = new Map<Placed, string>(),
  ): Cascade => {
    const followed = (placed: Placed): Placed[] =>
      readers.has(placed)
        ? [
            placed,
            ...rulesOf(readers.get(placed) as string, placed.order).map((each) => inPlaceOf(placed, each)),
          ]
        : [placed];
    const own = [...rules, ...writer.added.keys()].flatMap(followed);
    const all = [...rulesOf(first, TOP), ...own, ...rulesOf(last, Infinity)];
    return Cascade.of(page, after.level, all, new Map([...after.edits, ...values]));
  };
  const usual = usualTexts(mended, stylesheet);
  const confined = confine(reaches, mended);
  const failed = failing(usual.texts, finished(usual.page, confined));
  const plain = Cascade.of(usual.page, after.level, rules);
  const lowered = failed.filter(({ subject, ratio }) => {
    const before = measure(plain, subject);
    return typeof before === "object" && ratio < before.ratio - ROUNDING;
  });
  const places = placesToTry(mended, new Set(lowered.map(({ place }) => place)));
  if (places.length === 1) return { ...confined, readers: new Map(), unheld: [], unmended: listed(failed) };

  const paths = kinds.flatMap((kind) =>
    places.flatMap((place) => pathsFor(kind, place).map((path) => [path, kind] as const)),
  );
  const page = pageOf(
    views.flatMap((view) => paths.map(([path, kind]) => textAt(path, view, kind))),
    stylesheet,
  );
  const cascades = [Cascade.of(page, after.level, rules), finished(page, confined)] as const;
  const found = pinsOf(new Texts(cascades, mended.settable), places, kinds, views);
  const known = new Set([...rules, ...writer.added.keys()]);
  const readers = pinReaders(
    found,
    { ...mended, places },
    cascades[1],
    ({ placed }) => known.has(placed) && placed.order >= TOP && !mended.isOwn(placed),
  );
  const pinned = found.pins.flatMap(({ kind, place }) => (kind === "p" ? place : []));
  const again = pinned.length > 0 ? confine(reaches, mended, [...new Set(pinned)]) : confined;
  const whole = { ...again, first: pinRules(found, mended) + again.first };
  const isPinned = found.pins.some(({ place }) => mended.surfaces.includes(place));
  const left = isPinned ? failing(failed, finished(usual.page, whole, readers)) : failed;
  return {
    ...whole,
    readers,
    unheld: found.unheld.filter(({ outer }) => !outer),
    unmended: listed([...left, ...found.unheld.filter(({ outer }) => outer)]),
  };
}

const inPlaceOf = ({ rule: { modes, layer } }: Placed, placed: Placed): Placed => ({
  ...placed,
  rule: { ...placed.rule, modes, layer },
});

/**
 * On an opaque surface that is as it was, text has its old colour or a better one. So all are tried only if one has a
 * new fill or is faint, and else just those that have a new tint, such as a weaker stripe, or on which usual text is lower.
 */
function placesToTry(
  { places, views, before, after }: Mended,
  lowered: ReadonlySet<Surface>,
): readonly Surface[] {
  const fillOf = (painted: Painted | string): string =>
    typeof painted === "string"
      ? painted
      : painted
          .spots()
          .map(({ background }) => toHex(background))
          .join();
  const isNew = (path: string): boolean =>
    views.some(
      (view) => fillOf(measure(before, textAt(path, view))) !== fillOf(measure(after, textAt(path, view))),
    );
  const isFaint = (painted: Painted | string): boolean => {
    const coats = typeof painted === "object" && painted.isSeeThrough ? painted.ownCoats : [];
    return coats.length > 0 && coats.every(({ colors }) => colors.some(({ alpha }) => alpha < LEAST_ALPHA));
  };
  const isOpen = ({ path }: Surface): boolean =>
    isNew(path) || views.some((view) => isFaint(measure(after, textAt(path, view))));
  return places.some(isOpen)
    ? places
    : places.filter((place) => place === PAGE || lowered.has(place) || pathsOn(place).some(isNew));
}
