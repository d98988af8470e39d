// Measures the contrast of samples under a stylesheet, with no browser.
import { DARK, type Mode } from "../bootstrap/modes.js";
import type { Sample } from "../bootstrap/samples.js";
import { Lru, remembering } from "../support/lru.js";
import { Cascade, type Level, type Style } from "./cascade.js";
import { type OwnMode, ownModesOf } from "./own-modes.js";
import { Page } from "./page.js";
import { type Painted, paintMark, paintText } from "./paint.js";
import { namesOf, type Stylesheet } from "./stylesheet.js";

/** One sample in one mode. */
export interface Subject {
  readonly sample: Sample;
  readonly mode: Mode;
  /** Set where it is in a mode of the user's, whose `mode` is light. */
  readonly own?: OwnMode;
}

/** The subject on a page in that mode. Such a page is an element of the light one, with a `body` of its own. */
export function inOwnMode(subject: Subject, own: OwnMode | undefined): Subject {
  if (!own) return subject;
  return {
    sample: { ...subject.sample, path: `${own.selector} body ${subject.sample.path}` },
    mode: "light",
    own,
  };
}

/** Its mode, as a report has it. */
export const modeOf = ({ own, mode }: Pick<Subject, "own" | "mode">): { mode: Mode; ownMode?: string } => ({
  mode,
  ...(own && { ownMode: own.name }),
});

const pages = new Lru<Page>(4);

export function pageOf(subjects: readonly Subject[], { darkMode }: Stylesheet): Page {
  const [dark = DARK] = darkMode?.selectors ?? [];
  const paths = [...new Set(subjects.map(({ sample }) => sample.path))];
  const key = [dark, paths].join();
  const page = pages.get(key) ?? new Page(paths, dark);
  pages.set(key, page);
  return page;
}

/** The style of `<body>`, which sees the theme's custom properties. */
export function bodyStyle(stylesheet: Stylesheet, mode: Mode): Style {
  const cascade = Cascade.of(pageOf([], stylesheet), "AA", stylesheet.rules);
  return cascade.style(cascade.page.bodies[mode]);
}

/** The theme's colours: the names that have both a custom property and a component. */
export function themeColors({ names, rules, isSix }: Stylesheet): string[] {
  const properties = rules.flatMap(({ rule }) =>
    rule.selector.includes(":root") ? [...rule.custom.keys()] : [],
  );
  if (isSix)
    return [...names]
      .flatMap((name) => /^\.theme-(?!(?:reset|contrast|subtle|muted|border)$)(.+)/.exec(name)?.[1] ?? [])
      .filter((name) => properties.some((each) => new RegExp(`-${name}-(?:fg|bg)`).test(each)));
  // Bootstrap 4 has `--primary` and no triples.
  const isColor = (name: string): boolean =>
    properties.some((each) => each.endsWith(`-${name}-rgb`) || each === `--${name}`);
  const found = [...names].join().matchAll(/\.(?:btn|alert|text-bg|table)-(?!outline-|link(?:,|$))([^,]+)/g);
  return [...new Set(Array.from(found, ([, name = ""]) => name))].filter(isColor);
}

// Markup that is used although the stylesheet may have no rule for it.
const OPTIONAL_CLASS = /^\.(active|show|collapsed|is-(in)?valid)$/;

// The page functions have rules of their own, and are of no use without a navbar.
const needsOf = remembering((path) =>
  namesOf(path.replace(/\.bootlace-[\w-]+/g, ".navbar")).filter((name) => !OPTIONAL_CLASS.test(name)),
);

/** Each sample whose components the stylesheet has, in each mode that it has. */
export function subjectsOf(stylesheet: Stylesheet, samples: readonly Sample[]): Subject[] {
  const modes: Mode[] = stylesheet.darkMode ? ["light", "dark"] : ["light"];
  const styled = samples.filter(({ path }) => needsOf(path).every((name) => stylesheet.names.has(name)));
  return [
    ...styled.flatMap((sample) => modes.map((mode) => ({ sample, mode }))),
    ...ownModesOf(stylesheet).flatMap((own) =>
      styled.map((sample) => inOwnMode({ sample, mode: "light" }, own)),
    ),
  ];
}

/** How a subject is painted, or why that cannot be known. */
export function measure(cascade: Cascade, { sample: { path, marks }, mode }: Subject): Painted | string {
  const style = cascade.style(cascade.page.at(path, mode));
  return marks ? paintMark(style, marks) : paintText(style, cascade.level);
}

/** The ratio that WCAG 2.2 asks for at this level. */
export function requiredRatio(level: Level, { sample }: Subject, { large }: Painted): number {
  if (sample.marks) return 3;
  if (level === "AA") return large ? 3 : 4.5;
  return large ? 4.5 : 7;
}
