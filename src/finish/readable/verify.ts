// Measures the mended stylesheet on Bootstrap's surfaces: pins the text that is worse, and lists what still fails.
import { nameOfKind, PAGE, pathsOn, type Surface, USUAL_TEXT } from "../../bootstrap/surfaces.js";
import { toHex } from "../../color/rgba.js";
import { Cascade } from "../../contrast/cascade.js";
import { measure, modeOf, pageOf, requiredRatio, type Subject } from "../../contrast/measure.js";
import type { Page } from "../../contrast/page.js";
import type { Painted } from "../../contrast/paint.js";
import { type Placed, readStylesheet, type Stylesheet } from "../../contrast/stylesheet.js";
import { groupsOf } from "../../support/groups.js";
import { confine, type Confined } from "./confine.js";
import { LEAST_ALPHA } from "./inks.js";
import type { Situation } from "./old-values.js";
import { pinReaders, pinRules } from "./pin-rules.js";
import { type Nest, pinsOf } from "./pins.js";
import type { Reach } from "./reach.js";
import { type Subjects, textAt } from "./subjects.js";
import { pathsFor, Texts } from "./texts.js";
import type { Unmended } from "./types.js";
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
  const [usual, usualPage] = usualTexts(mended);
  const confined = confine(reaches, mended);
  const places = placesToTry(mended);
  if (places.length === 1)
    return {
      ...confined,
      readers: new Map(),
      unheld: [],
      unmended: failing(usual, finished(usualPage, confined)),
    };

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
  const unmended = [...failing(usual, finished(usualPage, whole, readers)), ...lowered(found.unheld)];
  return { ...whole, readers, unheld: found.unheld.filter(({ outer }) => !outer), unmended };
}

const inPlaceOf = ({ rule: { modes, layer } }: Placed, placed: Placed): Placed => ({
  ...placed,
  rule: { ...placed.rule, modes, layer },
});

/**
 * On an opaque surface that is as it was, text has its old colour or a better one. So all are tried only if one has a
 * new fill or is faint, and else just those that have a new tint, such as a weaker stripe.
 */
function placesToTry({ places, views, before, after }: Mended): readonly Surface[] {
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
    : places.filter((place) => place === PAGE || pathsOn(place).some(isNew));
}

/** The text that may be worse on a translucent surface inside another. */
function lowered(unheld: readonly Nest[]): Unmended[] {
  const nested = unheld.filter(({ outer }) => outer);
  return groupsOf(nested, ({ view, kind }) => [view.mode, view.own?.name, kind]).map((group) => ({
    what: nameOfKind(group[0].kind),
    ...modeOf(group[0].view),
    on: [...new Set(group.map(({ place }) => place.selector))],
    mayBeLower: true,
  }));
}

interface Usual {
  readonly what: string;
  readonly texts: readonly (readonly [Surface, Subject])[];
}

const usuals = new WeakMap<object, [Usual[], Page]>();

function usualTexts({ surfaces, kinds, views, stylesheet }: Mended): [Usual[], Page] {
  if (!usuals.has(surfaces)) {
    const holders = surfaces.filter(({ isLeaf }) => !isLeaf);
    const list = views.flatMap((view) =>
      Object.entries(USUAL_TEXT)
        .filter(([, kind]) => kinds.includes(kind))
        .map(([what, kind]) => ({
          what,
          texts: holders.map((surface) => [surface, textAt(surface.path, view, kind)] as const),
        })),
    );
    const subjects = list.flatMap(({ texts }) => texts.map(([, subject]) => subject));
    usuals.set(surfaces, [list, pageOf(subjects, stylesheet)]);
  }
  return usuals.get(surfaces) as [Usual[], Page];
}

function failing(usual: readonly Usual[], cascade: Cascade): Unmended[] {
  return usual.flatMap(({ what, texts }) => {
    const failed = texts.filter(([, subject]) => {
      const painted = measure(cascade, subject);
      return typeof painted === "object" && painted.ratio < requiredRatio(cascade.level, subject, painted);
    });
    return failed[0] ? { what, ...modeOf(failed[0][1]), on: failed.map(([{ selector }]) => selector) } : [];
  });
}
