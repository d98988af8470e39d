// The text that `readable` leaves too faint. Only the kinds that nobody picks a colour for are listed: that
// `.text-primary` is lost on `.bg-primary` is no news.
import { nameOfKind, USUAL_KINDS } from "../../bootstrap/surfaces.js";
import type { Cascade } from "../../contrast/cascade.js";
import { measure, modeOf, requiredRatio, type Subject } from "../../contrast/measure.js";
import { groupsOf } from "../../support/groups.js";
import type { Nest } from "./pins.js";
import { type Subjects, textAt } from "./subjects.js";
import type { Unmended } from "./types.js";

export interface Usual extends Nest {
  readonly subject: Subject;
}

/** Each usual kind of text on each surface. */
export function usualTexts({ surfaces, kinds, views }: Subjects): Usual[] {
  const holders = surfaces.filter(({ isLeaf }) => !isLeaf);
  return views.flatMap((view) =>
    USUAL_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) =>
      holders.map((place) => ({ view, kind, place, subject: textAt(place.path, view, kind) })),
    ),
  );
}

/** Those that fail, each with its ratio. */
export function failing(texts: readonly Usual[], cascade: Cascade): (Usual & { ratio: number })[] {
  return texts.flatMap((text) => {
    const painted = measure(cascade, text.subject);
    if (typeof painted === "string") return [];
    return painted.ratio < requiredRatio(cascade.level, text.subject, painted)
      ? { ...text, ratio: painted.ratio }
      : [];
  });
}

/** One entry for each kind of text in each mode. */
export function listed(nests: readonly Nest[]): Unmended[] {
  return groupsOf(nests, ({ view, kind, outer }) => [view.mode, view.own?.name, kind, !outer]).map(
    (group) => ({
      what: nameOfKind(group[0].kind),
      ...modeOf(group[0].view),
      on: [...new Set(group.map(({ place }) => place.selector))],
      ...(group[0].outer && { mayBeLower: true }),
    }),
  );
}
