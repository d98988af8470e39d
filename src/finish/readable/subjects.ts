// What is measured under a stylesheet.
import type { Mode } from "../../bootstrap/modes.js";
import { textSamples } from "../../bootstrap/samples.js";
import { filledOf, PAGE, pathsOn, type Surface, surfacesOf, textKinds } from "../../bootstrap/surfaces.js";
import { inOwnMode, pageOf, type Subject, subjectsOf, themeColors } from "../../contrast/measure.js";
import { type OwnMode, ownModesOf } from "../../contrast/own-modes.js";
import type { Page } from "../../contrast/page.js";
import { namesOf, type Stylesheet } from "../../contrast/stylesheet.js";
import { Lru } from "../../support/lru.js";

/** One of the colour modes that a stylesheet has. */
export type SubjectMode = Pick<Subject, "mode" | "own">;

export interface Subjects {
  /** The audit's. */
  readonly pairs: readonly Subject[];
  readonly surfaces: readonly Surface[];
  /** The page, the surfaces, and then the cards, navbars and badges that have a utility's fill. */
  readonly places: readonly Surface[];
  /** The user's surfaces, and those of the later colours. */
  readonly rare: ReadonlySet<Surface>;
  readonly kinds: readonly string[];
  readonly views: readonly SubjectMode[];
  /** It has the pairs, and plain text on the page, on each place and on each tint. */
  readonly page: Page;
}

/** Trying each kind of text on each surface takes time as the square of the colours, and Tabler has thirty. */
const MAX_TRIED_COLORS = 10;

const recent = new Lru<Subjects>(4);

const made = new WeakMap<SubjectMode, Map<string, Map<string, Subject>>>();

/** Text of this kind in the place of the plain text at `path`. A build asks for thousands, so they are kept. */
export function textAt(path: string, view: SubjectMode, kind = "p"): Subject {
  if (!made.has(view)) made.set(view, new Map());
  const paths = made.get(view)!;
  if (!paths.has(path)) paths.set(path, new Map());
  const kinds = paths.get(path)!;
  if (!kinds.has(kind)) {
    const sample = { id: "", variables: [], path: path.slice(0, -1) + kind };
    kinds.set(kind, inOwnMode({ sample, mode: view.mode }, view.own));
  }
  return kinds.get(kind)!;
}

/** They depend on the stylesheet's selectors alone, which a new colour leaves as they were. The page also has `others`, and `own` are the user's surfaces. */
export function subjectsFor(
  stylesheet: Stylesheet,
  others: readonly Subject[],
  own: readonly Surface[],
): Subjects {
  const { darkMode, names } = stylesheet;
  const [colors, ownModes] = [themeColors(stylesheet), ownModesOf(stylesheet)];
  const paths = others.map(({ sample }) => sample.path);
  const key = [
    JSON.stringify(darkMode),
    ownModes.map(({ selector }) => selector),
    colors,
    [...names],
    paths,
    own.map(({ selector }) => selector),
  ].join(";");
  let subjects = recent.get(key);
  if (subjects === undefined) {
    const isStyled = (selector: string): boolean => namesOf(selector).every((name) => names.has(name));
    const pairs = subjectsOf(stylesheet, textSamples(colors));
    const stock = surfacesOf(colors).filter(({ selector }) => isStyled(selector));
    // The user's rules are those of one build, which what is kept here must not hold on to.
    const added = own
      .filter(({ selector }) => !stock.some((each) => each.selector === selector))
      .map(({ selector, path, rank, isLeaf }) => ({ selector, path, rank, isLeaf }));
    const surfaces = [...stock, ...added].sort((one, other) => one.rank - other.rank);
    const first = colors.slice(0, MAX_TRIED_COLORS);
    const places = [PAGE, ...surfaces, ...filledOf(first).filter(({ selector }) => isStyled(selector))];
    const selectors = new Set(surfacesOf(first).map(({ selector }) => selector));
    const rare = new Set(surfaces.filter(({ selector }) => !selectors.has(selector)));
    const view = (mode: Mode, own?: OwnMode): SubjectMode => ({ mode, own });
    const views = [
      view("light"),
      ...(darkMode ? [view("dark")] : []),
      ...ownModes.map((own) => view("light", own)),
    ];
    const plain = places.flatMap(pathsOn).flatMap((path) => views.map((each) => textAt(path, each)));
    const page = pageOf([...pairs, ...plain, ...others], stylesheet);
    const kinds = textKinds(first).filter(isStyled);
    recent.set(key, (subjects = { pairs, surfaces, places, rare, kinds, views, page }));
  }
  return subjects;
}
