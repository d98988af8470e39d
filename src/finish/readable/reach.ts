// Finds, for each change of a text colour, the surfaces on which it would lower the contrast. A link that is darkened
// for a white page would sink into `.bg-dark`.
import type { Mode } from "../../bootstrap/modes.js";
import { type Surface, UTILITY } from "../../bootstrap/surfaces.js";
import { type Rgba, toCss } from "../../color/rgba.js";
import { type Cascade, chainOf, type Style, type Winner } from "../../contrast/cascade.js";
import { measure } from "../../contrast/measure.js";
import type { OwnMode } from "../../contrast/own-modes.js";
import { type PageElement, lineOf } from "../../contrast/page.js";
import type { Painted } from "../../contrast/paint.js";
import { type Ground, Grounds } from "./grounds.js";
import { companionsOf } from "./spelling.js";
import { type Subjects, textAt, type SubjectMode } from "./subjects.js";
import type { Writer } from "./writer.js";

/** One declaration in one mode, with all that the measured pairs show of it. */
export interface Reach {
  readonly winner: Winner;
  readonly mode: Mode;
  /** The colour of the text before the change. */
  readonly before: Rgba;
  /** The surface that the declaration is on or in. */
  readonly within: Surface | undefined;
  /** The selector of the user's own mode that it is for. */
  readonly ownMode: string | undefined;
  /** Where it does harm. `undefined` stands for the page. */
  readonly harms: Set<Surface | undefined>;
  /** Whether its element lies on a background that another surface may replace. */
  isOnTop: boolean;
  /** The surfaces that it was made for. */
  readonly homes: Set<Surface>;
  /** Where a measured pair needs it: around its element, and inside that. Such a pair passes, and so is not harmed. */
  readonly neededAround: Set<Surface | undefined>;
  readonly neededInside: Set<Surface>;
}

const isOfPage = ({ name }: PageElement): boolean => name === "html" || name === "body";

/** The selector of what passes the declaration on to the surfaces in it: `""` for the page. Undefined if it holds none. */
export function aroundOf({ winner: { element }, within, ownMode }: Reach): string | undefined {
  const holdsSurfaces =
    isOfPage(element) || (within && !/^(?:a|button|code|input|label|select|span)$/.test(element.name));
  return holdsSurfaces ? [ownMode, within?.selector].filter(Boolean).join(" ") : undefined;
}

type HarmsOf = (from: Rgba, to: Rgba, mode: Mode, own: OwnMode | undefined) => Reach["harms"];

/** Tells where one colour has less contrast than another. */
function harmsIn(cascade: Cascade, surfaces: readonly Surface[], views: readonly SubjectMode[]): HarmsOf {
  const grounds = new Grounds();
  // Whatever shows through a translucent surface lies between these two.
  const extremes = surfaces.filter(({ selector }) => selector === ".bg-black" || selector === ".bg-white");
  const known = views.map((view) => {
    const groundOf = (surface: Surface | undefined): Ground[] => {
      const text = measure(cascade, textAt(surface?.path ?? "p", view));
      return typeof text === "string" ? [] : [grounds.of(text)];
    };
    const below = extremes.flatMap(groundOf);
    const withShowing = (ground: Ground): Ground[] => [
      ground,
      ...(ground.painted.isSeeThrough ? below.map((each) => ground.on(each)) : []),
    ];
    const places = surfaces.map((surface) => [surface, groundOf(surface).flatMap(withShowing)] as const);
    return {
      ...view,
      places: [[undefined, groundOf(undefined)] as const, ...places],
      harms: new Map<string, Reach["harms"]>(),
    };
  });
  return (from, to, mode, own) => {
    const { places, harms } =
      known.find((view) => view.mode === mode && view.own?.name === own?.name) ??
      known.find((view) => view.mode === mode)!;
    const key = toCss(from) + toCss(to);
    if (!harms.has(key)) {
      const [old, now] = [grounds.color(from), grounds.color(to)];
      const harmed = places.filter(
        ([, all]) => all.length === 0 || all.some((each) => each.ratio(now) < each.ratio(old)),
      );
      harms.set(key, new Set(harmed.map(([surface]) => surface)));
    }
    return harms.get(key)!;
  };
}

export function reachesOf(
  { pairs, surfaces, views }: Subjects,
  [before, after]: readonly [Cascade, Cascade],
  writer: Writer,
): Reach[] {
  const [surfacesAt, leafAt] = [new Map<PageElement, Surface[]>(), new Map<PageElement, Surface>()];
  for (const surface of surfaces)
    for (const { element } of after.page.match({ ...surface, selectors: [surface.selector] }))
      if (surface.isLeaf) leafAt.set(element, surface);
      else surfacesAt.set(element, [...(surfacesAt.get(element) ?? []), surface]);
  const nearest = (element: PageElement): PageElement | undefined =>
    lineOf(element).findLast((each) => surfacesAt.has(each));
  const surfacesOn = (line: readonly PageElement[]): Surface[] =>
    line.flatMap((each) => surfacesAt.get(each) ?? []);

  const harmsOf = harmsIn(after, surfaces, views);

  const reaches = new Map<object, Map<string, Reach>>();
  for (const subject of pairs) {
    const now = measure(after, subject);
    const then = typeof now === "object" && now.ink.value?.isEdited && measure(before, subject);
    if (typeof now !== "object" || typeof then !== "object") continue;
    const element = after.page.at(subject.sample.path, subject.mode);
    const [line, home, base] = [lineOf(element), nearest(element), now.coats.at(-1)?.style.element];
    // A button's text lies on the button wherever that is.
    const hasOwnFill = base !== undefined && base !== home && !isOfPage(base) && !/^t[dh]$/.test(base.name);
    const isSeeThrough = !home || !base || base.depth < home.depth;
    // A heading that had the colour of the text around it has had another one on each surface.
    const wasInherited =
      then.ink.value?.from?.element !== element &&
      now.ink.value?.from?.element === element &&
      /^h\d$/.test(element.name);

    const note = (winner: Winner, role: "gives" | "reads"): void => {
      const [mode, holder] = [writer.modeOf(winner.element), nearest(winner.element)];
      const within = holder && surfacesAt.get(holder)?.at(-1);
      const ownMode = winner.element.depth > 1 ? subject.own?.selector : undefined;
      // One rule reads the colours of all kinds of table.
      const key = role === "reads" ? [mode, within?.selector, ownMode].join() : mode;
      const known = reaches.get(winner.declaration) ?? new Map<string, Reach>();
      const reach: Reach = known.get(key) ?? {
        winner,
        mode,
        within,
        ownMode,
        before: then.ink.color,
        harms: new Set(),
        isOnTop: false,
        homes: new Set(),
        neededAround: new Set(),
        neededInside: new Set(),
      };
      reaches.set(winner.declaration, known.set(key, reach));
      for (const surface of harmsOf(then.ink.color, now.ink.color, mode, subject.own))
        reach.harms.add(surface);
      // So has a cell, whose rule is that of every kind of table.
      const isForCell = winner.element.name === "td" && role === "gives" && writer.added.has(winner.placed);
      if (wasInherited || (isForCell && winner.declaration.property === "color"))
        for (const surface of surfaces) reach.harms.add(surface);

      for (const surface of surfacesOn(line.slice(winner.element.depth + 1))) reach.neededInside.add(surface);
      const isInHome = !isSeeThrough && winner.element.depth >= home.depth;
      if (isInHome) reach.homes.add(surfacesAt.get(home)?.at(-1) as Surface);
      for (const surface of isInHome ? surfacesOn([home]) : [undefined, ...surfacesOn(line)])
        reach.neededAround.add(surface);
      if (leafAt.has(element)) reach.neededAround.add(leafAt.get(element));
      // A utility on the same element may replace any fill but another utility's.
      const isAboveFill =
        !isSeeThrough && winner.element.depth < home.depth + Number(within?.rank === UTILITY);
      reach.isOnTop ||= role === "gives" && !hasOwnFill && !isOfPage(winner.element) && !isAboveFill;
    };
    for (const winner of changesIn([now, then], after.style(element), after, writer)) note(winner, "gives");
    // What a surface holds inherits its `color` ready-made.
    const reader = now.ink.value?.from;
    if (reader && (isOfPage(reader.element) || reader.element.depth >= (home ?? element).depth))
      note(reader, "reads");
  }
  return [...reaches.values()].flatMap((known) => [...known.values()]).filter(({ harms }) => harms.size > 0);
}

/** The changed declarations that give a text its colour, or would with its old value, and those changed to match. */
function changesIn(
  [now, then]: [Painted, Painted],
  style: Style,
  { edits }: Cascade,
  writer: Writer,
): Winner[] {
  const values = new Set(now.ink.value && chainOf(now.ink.value));
  if (then.ink.value?.from?.element === style.element)
    for (const [name] of then.ink.value.reads) values.add(style.customProperty(name) ?? then.ink.value);
  const chain = [...values].flatMap(({ from }) => from ?? []);
  return chain
    .filter(({ declaration }) => writer.changed.has(declaration))
    .flatMap((winner) => {
      const { custom, standard } = winner.placed.rule;
      const companions = companionsOf(winner.declaration.property).flatMap(
        (name) => custom.get(name) ?? standard.get(name) ?? [],
      );
      return [
        winner,
        ...companions.filter((each) => edits.has(each)).map((declaration) => ({ ...winner, declaration })),
      ];
    });
}
