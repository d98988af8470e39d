import { nonTextSamples, textSamples } from "../bootstrap/samples.js";
import { roundRatio } from "../color/contrast.js";
import { toHex } from "../color/rgba.js";
import { nearestContrasting } from "../color/shade.js";
import {
  pageOf,
  measure,
  modeOf,
  requiredRatio,
  type Subject,
  subjectsOf,
  themeColors,
} from "../contrast/measure.js";
import { Cascade, type Level } from "../contrast/cascade.js";
import type { Painted } from "../contrast/paint.js";
import { BITS, namesOf, readStylesheet, type Stylesheet } from "../contrast/stylesheet.js";
import { blocksOf } from "../css/scan.js";
import type { CompileOptions } from "../compile/types.js";
import { BootlaceError } from "../support/errors.js";
import { normalizeText } from "../support/files.js";
import { didYouMean } from "../support/suggest.js";
import { Fixer, type Measurements } from "./fixes.js";
import { notesOn } from "./notes.js";
import type { AuditedTheme, AuditOptions, AuditReport, ContrastFailure, ContrastPair } from "./types.js";
import { variablesByMode } from "./variables.js";
import { isSixCss } from "../bootstrap/six/marks.js";
import { sixNonTextSamples, sixTextSamples } from "../bootstrap/six/samples.js";
import { THEME_COLORS } from "../program/theme-colors.js";
import { unmeasuredComponents } from "./components.js";
import { forTrials } from "../cache/cache.js";

const MAX_CSS_LENGTH = 16 * 1024 * 1024;
// Enough to keep the compilers busy without filling their queue.
const SEARCHES_AT_ONCE = 24;

export const NO_BOOTSTRAP =
  "This is not a Bootstrap 5 stylesheet, nor one of Bootstrap 4: it has neither `--bs-body-color` nor `.btn-primary`. Audit a theme, or the text of its whole CSS.";

/** Does the work of `audit`, whose options have been checked. A pair that `isAccepted` is not among the failures. */
export async function runAudit(
  source: AuditedTheme | string,
  options: AuditOptions & { root?: string },
  isAccepted?: (pair: ContrastPair) => boolean,
): Promise<AuditReport> {
  const {
    level = "AA",
    mode,
    ignore = [],
    suggest = true,
    nonText = false,
    darkSelector: named,
    content,
    safelist,
    root = typeof source === "string" ? "." : source.root,
    ...given
  } = options;
  const darkSelector = named ?? (typeof source === "string" ? undefined : source.options.darkSelector);
  // A widget has the colours of its theme on a page of its own.
  const compileOptions = { ...given, scope: undefined, layer: undefined };
  // Run-time colours would cost several compiles, and start as the compiled ones.
  const theme =
    typeof source === "string" ? undefined : source.withOptions({ runtime: undefined, darkSelector });
  const css = theme ? (await theme.compile(compileOptions)).css : normalizeText(source as string);
  // Bootstrap 6 has no variable for a colour, so there is none to suggest.
  const hasVariables = theme && !isSixCss(css);
  const variables = hasVariables
    ? await variablesByMode(theme, compileOptions)
    : { light: new Map(), dark: new Map() };

  const stylesheet = readBootstrap(css, darkSelector);
  if (mode === "dark" && !stylesheet.darkMode) {
    throw new BootlaceError(
      "The stylesheet has no dark mode. Audit light mode, set `$enable-dark-mode: true`, or name one that is written by hand with `darkSelector`.",
    );
  }
  // Pruning may have dropped the properties by which a theme colour is known.
  const colors = [...new Set([...themeColors(stylesheet), ...THEME_COLORS])];
  const samples = stylesheet.isSix
    ? [...sixTextSamples(colors), ...sixNonTextSamples(colors)]
    : [...textSamples(colors), ...nonTextSamples(colors)];
  const styled = subjectsOf(stylesheet, samples);
  // A pair that is ignored may also be one that `content` leaves out.
  const ignored = isIgnored(content ? samples : styled.map(({ sample }) => sample), ignore);
  const isUsed =
    content &&
    (await import("./content.js")).usedBy({ content, safelist }, root, (name) =>
      stylesheet.names.has(`.${name}`),
    );
  const subjects = styled.filter(({ sample }) => !ignored(sample.id) && (!isUsed || isUsed(sample)));
  const counts = ({ sample }: Subject): boolean => nonText || sample.marks === undefined;
  const before = measureAll(stylesheet, subjects, level);

  const pairs: ContrastPair[] = [];
  const marks: ContrastPair[] = [];
  const failing: { subject: Subject; painted: Painted; pair: ContrastPair }[] = [];
  const unmeasured: AuditReport["unmeasured"][number][] = [];
  for (const [subject, painted] of before) {
    if (mode !== undefined && (subject.own || subject.mode !== mode)) continue;
    if (typeof painted === "string") {
      if (counts(subject)) unmeasured.push({ id: subject.sample.id, ...modeOf(subject), reason: painted });
      continue;
    }
    const pair = toPair(subject, painted, level);
    if (subject.sample.marks) marks.push(pair);
    if (!counts(subject)) continue;
    pairs.push(pair);
    if (!pair.passes && !isAccepted?.(pair)) failing.push({ subject, painted, pair });
  }
  if (pairs.length === 0) {
    const why = unmeasured[0] ? `${unmeasured[0].id}: ${unmeasured[0].reason}` : "`ignore` covers every pair";
    throw new BootlaceError(`Nothing could be measured (${why}).`);
  }

  // A change costs what it costs in both modes, whichever is being audited.
  const fixer =
    hasVariables && suggest
      ? new Fixer({
          theme,
          before: new Map([...before].filter(([subject]) => counts(subject) && !subject.own)),
          variables,
          required: (subject, painted) => requiredRatio(level, subject, painted),
          measure: (trial) =>
            measureTrial(
              trial,
              compileOptions,
              subjects.filter(({ own }) => !own),
              level,
            ),
        })
      : undefined;
  const failures: ContrastFailure[] = [];
  const queue = failing.entries();
  const work = async (): Promise<void> => {
    for (const [index, { subject, painted, pair }] of queue) {
      const backgrounds = painted.spots().map((spot) => spot.background);
      const textColor = nearestContrasting(painted.text, backgrounds, pair.required);
      const fix = subject.own ? undefined : await fixer?.fix(subject, painted);
      failures[index] = { ...pair, ...(textColor && { textColor: toHex(textColor) }), ...(fix && { fix }) };
    }
  };
  await Promise.all(Array.from({ length: SEARCHES_AT_ONCE }, work));

  return {
    level,
    passes: failures.length === 0,
    pairs,
    failures,
    unmeasured,
    unmeasuredComponents: unmeasuredComponents(stylesheet, pageOf(styled, stylesheet), isUsed || undefined),
    nonText: marks,
    notes: theme ? notesOn(pairs, variables.light) : [],
  };
}

function measureAll(stylesheet: Stylesheet, subjects: readonly Subject[], level: Level): Measurements {
  const cascade = Cascade.of(pageOf(subjects, stylesheet), level, stylesheet.rules);
  return new Map(subjects.map((subject) => [subject, measure(cascade, subject)]));
}

export const isBootstrapCss = (css: string): boolean =>
  /body-color\s*:|\.btn-primary(?![\w-])/.test(css) || isSixCss(css);

function readBootstrap(css: string, darkSelector: string | undefined): Stylesheet {
  if (css.length > MAX_CSS_LENGTH) {
    throw new BootlaceError(
      "The CSS is larger than the limit of 16 MB. Audit the theme's stylesheet alone.",
      {
        code: "limit",
      },
    );
  }
  const stylesheet = readPainting(css, darkSelector);
  if (!isBootstrapCss(css)) {
    throw new BootlaceError(NO_BOOTSTRAP);
  }
  return stylesheet;
}

/** Half of Bootstrap's rules only lay out, and parsing is most of an audit. Of those, the classes are enough. */
function readPainting(css: string, darkSelector: string | undefined): Stylesheet {
  const paints = new RegExp(`--|@layer|background|border|outline|${[...BITS.keys()].join("|")}`, "i");
  const others: string[] = [];
  const painting = (block: string): string => {
    const query = /^\s*@media[\w\s():.,-]+\{(?=[^@]*\}$)/.exec(block)?.[0];
    if (query) return `${query}${blocksOf(block.slice(query.length, -1)).map(painting).join("")}}`;
    // What is open or deeply nested is left for the reader to refuse.
    if (paints.test(block) || !block.endsWith("}") || /\{[^{}]*\{[^{}]*\{/.test(block)) return block;
    others.push(block);
    // Its line ends stay, so that an error has its line.
    return block.replace(/.+/g, "");
  };
  const stylesheet = readStylesheet(blocksOf(css).map(painting).join(""), darkSelector);
  return { ...stylesheet, names: new Set([...stylesheet.names, ...namesOf(others.join())]) };
}

function toPair(subject: Subject, painted: Painted, level: Level): ContrastPair {
  const required = requiredRatio(level, subject, painted);
  return {
    id: subject.sample.id,
    ...modeOf(subject),
    foreground: toHex(painted.text),
    background: toHex(painted.background),
    ratio: roundRatio(painted.ratio, required),
    required,
    passes: painted.ratio >= required,
  };
}

async function measureTrial(
  theme: AuditedTheme,
  options: CompileOptions,
  subjects: readonly Subject[],
  level: Level,
): Promise<Measurements | undefined> {
  const { postcss, colorMode, timeout, signal } = options;
  const cache = forTrials(options.cache);
  try {
    // Of CSS that is not minified, only the blocks that differ are read again.
    const trial = { minify: false, postcss, colorMode, timeout, signal, cache, onWarning: () => {} };
    return measureAll(
      readStylesheet((await theme.compile(trial)).css, theme.options.darkSelector),
      subjects,
      level,
    );
  } catch (error) {
    // The user's own Sass may refuse a colour, which only rules that colour out.
    if (error instanceof BootlaceError && error.code === "input") return undefined;
    throw error;
  }
}

/** Returns a test for the ids that `patterns` cover. One that covers none of `known` is an error. */
export function isIgnored(
  known: readonly { id: string }[],
  patterns: readonly string[] = [],
): (id: string) => boolean {
  const ids = [...new Set(known.map(({ id }) => id))];
  const ignored = new Set<string>();
  const unknown: string[] = [];
  for (const pattern of patterns) {
    const matched = ids.filter((id) => stemsOf(id).some(matcher(pattern)));
    for (const id of matched) ignored.add(id);
    if (matched.length === 0) unknown.push(`No pair is called \`${pattern}\`.${didYouMean(pattern, ids)}`);
  }
  if (unknown.length > 0) {
    throw new BootlaceError(`${unknown.join(" ")} Ignore only ids that the audit reports.`, {
      code: "usage",
    });
  }
  return (id) => ignored.has(id);
}

/** An id also stands for its states and parts. */
const stemsOf = (id: string): string[] => [
  id,
  ...Array.from(id.matchAll(/[:/]/g), ({ index }) => id.slice(0, index)),
];

function matcher(pattern: string): (text: string) => boolean {
  const [first = "", ...parts] = pattern.trim().replace(/^\./, "").split("*");
  const last = parts.pop();
  return (text) => {
    if (last === undefined) return text === first;
    let at = first.length;
    for (const part of parts) {
      const found = text.indexOf(part, at);
      if (found === -1) return false;
      at = found + part.length;
    }
    return text.startsWith(first) && text.slice(at).endsWith(last);
  };
}
