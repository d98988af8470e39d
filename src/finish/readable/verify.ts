// Measures the mended stylesheet on Bootstrap's surfaces: pins the text that is worse, and lists what still fails.
import { PAGE, pathsOn, type Surface, USUAL_KINDS } from "../../bootstrap/surfaces.js";
import { toHex } from "../../color/rgba.js";
import { Cascade } from "../../contrast/cascade.js";
import { measure, pageOf, type Subject } from "../../contrast/measure.js";
import type { Page } from "../../contrast/page.js";
import type { Painted } from "../../contrast/paint.js";
import { type Placed, readStylesheet, type Stylesheet } from "../../contrast/stylesheet.js";
import { confine, type Confined } from "./confine.js";
import { LEAST_ALPHA } from "./inks.js";
import type { Situation } from "./old-values.js";
import { pinReaders, pinRules } from "./pin-rules.js";
import { type Nest, pinsOf, ROUNDING } from "./pins.js";
import type { Reach } from "./reach.js";
import { type Subjects, textAt, type SubjectMode } from "./subjects.js";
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
  /** Where text is worse: on a surface that lies on the page, or on one that another shows through. */
  readonly unheld: readonly Nest[];
  readonly unmended: readonly Unmended[];
}

export const rulesOf = (css: string, order?: number): Placed[] =>
  readStylesheet(css).rules.flatMap((placed) =>
    placed.order < 0 ? [] : { ...placed, order: order ?? placed.order },
  );

/**
 * On an opaque surface that is as it was, confined text has its old colour or a better one. So every kind of text is
 * measured on every surface only if some surface has a new fill or is faint, which takes as long as all the rest.
 * Otherwise the usual kinds are, and only a surface with a new tint, or with text that is lower, is looked at further.
 */
export function verify(reaches: readonly Reach[], mended: Mended): Verified {
  const { kinds, views, rules, rare, writer, after } = mended;
  const isNew = (path: string): boolean => views.some((view) => hasNewFill(textAt(path, view), mended));
  const isFaint = (path: string): boolean =>
    views.some((view) => isFaintFill(measure(after, textAt(path, view))));
  const isSeeThrough = ({ path }: Surface): boolean =>
    views.some((view) => (measure(after, textAt(path, view)) as Painted).isSeeThrough);
  // A change that a toast needs on the page may do harm where something else shows through it.
  const isTorn = reaches.some(({ neededInside, harms }) =>
    [...neededInside].some((each) => harms.has(each) && isSeeThrough(each)),
  );
  const isThorough = isTorn || mended.places.some(({ path }) => isNew(path) || isFaint(path));
  const page = pageFor(mended, isThorough);
  const withInks = confine(reaches, mended);
  const confined = withInks([]);
  const cascades = [Cascade.of(page, after.level, rules), finished(page, confined, mended)] as const;

  const failed = failing(usualTexts(mended), cascades[1]);
  const lowered = failed.flatMap(({ subject, ratio, place }) => {
    const before = measure(cascades[0], subject);
    return typeof before === "object" && ratio < before.ratio - ROUNDING ? place : [];
  });
  const places = mended.places.filter(
    (place) =>
      place === PAGE ||
      (isThorough && !rare.has(place)) ||
      lowered.includes(place) ||
      pathsOn(place).some(isNew),
  );
  const found = pinsOf(new Texts(cascades, mended.settable), places, places.length > 1 ? kinds : [], views);
  const known = new Set([...rules, ...writer.added.keys()]);
  const readers = pinReaders(
    found,
    { ...mended, places },
    cascades[1],
    ({ placed }) => known.has(placed) && placed.order >= TOP && !mended.isOwn(placed),
  );
  const pinned = found.pins.flatMap(({ kind, place }) => (kind === "p" ? place : []));
  const again = pinned.length > 0 ? withInks([...new Set(pinned)]) : confined;
  const whole = { ...again, first: pinRules(found, mended) + again.first };
  const isPinned = found.pins.some(({ place }) => mended.surfaces.includes(place));
  const left = isPinned ? failing(failed, finished(pageFor(mended, false), whole, mended, readers)) : failed;
  return {
    ...whole,
    readers,
    unheld: found.unheld,
    unmended: listed([...left, ...found.unheld.filter(({ outer }) => outer)]),
  };
}

/** The page under the stylesheet as it is going to be written. */
function finished(
  page: Page,
  { values, first, last }: Confined,
  { rules, writer, after }: Mended,
  readers?: ReadonlyMap<Placed, string>,
): Cascade {
  const withReaders = (placed: Placed): Placed | Placed[] => {
    const [css, { modes, layer }] = [readers?.get(placed), placed.rule];
    if (css === undefined) return placed;
    return [
      placed,
      ...rulesOf(css, placed.order).map((each) => ({ ...each, rule: { ...each.rule, modes, layer } })),
    ];
  };
  const own = [...rules, ...writer.added.keys()].flatMap(withReaders);
  const all = [...rulesOf(first, TOP), ...own, ...rulesOf(last, Infinity)];
  return Cascade.of(page, after.level, all, new Map([...after.edits, ...values]));
}

const pages = new WeakMap<Subjects["kinds"], Map<boolean, Page>>();

/** It has the usual kinds of text everywhere, and the others on the page or, if `isThorough`, on most surfaces. */
function pageFor({ places, rare, kinds, views, stylesheet }: Mended, isThorough: boolean): Page {
  const known = pages.get(kinds) ?? new Map<boolean, Page>();
  const textsOn = (place: Surface, view: SubjectMode): Subject[] =>
    (place === PAGE || (isThorough && !rare.has(place)) ? kinds : USUAL_KINDS).flatMap((kind) =>
      pathsFor(kind, place).map((path) => textAt(path, view, kind)),
    );
  if (!known.has(isThorough))
    known.set(
      isThorough,
      pageOf(
        views.flatMap((view) => places.flatMap((place) => textsOn(place, view))),
        stylesheet,
      ),
    );
  pages.set(kinds, known);
  return known.get(isThorough) as Page;
}

function hasNewFill(subject: Subject, { before, after }: Mended): boolean {
  const now = measure(after, subject);
  if (typeof now === "string" || !now.coats.some(({ value }) => value.isEdited)) return false;
  const fillOf = (painted: Painted): string =>
    painted
      .spots()
      .map(({ background }) => toHex(background))
      .join();
  const then = measure(before, subject);
  return typeof then === "object" && fillOf(then) !== fillOf(now);
}

function isFaintFill(painted: Painted | string): boolean {
  const coats = typeof painted === "object" && painted.isSeeThrough ? painted.ownCoats : [];
  return coats.length > 0 && coats.every(({ colors }) => colors.some(({ alpha }) => alpha < LEAST_ALPHA));
}
