// The backgrounds that the user's rules paint. A link that is darkened for a white page would sink into
// `.footer { background: navy }` as it would into `.bg-dark`, so they count as surfaces too.
import { plainSelector } from "../../bootstrap/dark-mode.js";
import type { Mode } from "../../bootstrap/modes.js";
import { type Surface, VARIANT } from "../../bootstrap/surfaces.js";
import { Cascade, type Level } from "../../contrast/cascade.js";
import { measure, pageOf, type Subject } from "../../contrast/measure.js";
import { isPath } from "../../contrast/page.js";
import type { Placed, Stylesheet } from "../../contrast/stylesheet.js";

export interface OwnSurface extends Surface {
  readonly placed: Placed;
  /** Its contrast with the page. */
  readonly difference: number;
}

/** Each one lengthens the selectors that `readable` writes, and is tried with each kind of text. */
export const MAX_OWN_SURFACES = 60;
/** With less contrast to the page than this, a fill gains from a change that is made for the page. An image may have any. */
export const PERHAPS_HARMFUL = 2;
const MAX_STEPS = 4;

/** It needs a name, and no state or mode. */
const isPlainPart = (selector: string): boolean =>
  /[.#]|^(?:header|footer|nav|aside|main|pre|blockquote)$/.test(selector) &&
  !/:|(?:^| )(?:html|body)(?![\w-])|\[[^\]]*=(?:light|dark)\]/.test(selector);

const HOLDS_TEXT_ONLY = /^(?:a|button|code|input|label|select|span|textarea)(?![\w-])|\.(?:btn|badge)\b/;

/** Those that hide the page in every mode. The ones that differ most from a page in `mode` come first. */
export function ownSurfaces(
  own: Iterable<Placed>,
  stylesheet: Stylesheet,
  rules: readonly Placed[],
  { level, mode }: { level: Level; mode: Mode },
): OwnSurface[] {
  const found = new Map<string, Omit<OwnSurface, "difference">>();
  for (const placed of own) {
    const { standard, selectors } = placed.rule;
    if (!standard.has("background-color") && !standard.has("background-image")) continue;
    for (const selector of selectors.map(plainSelector)) {
      const steps = selector.split(/\s*[\s>]\s*/);
      if (steps.length > MAX_STEPS || !isPlainPart(selector) || !isPath(steps.join(" "))) continue;
      const leaf = HOLDS_TEXT_ONLY.test(steps.at(-1) ?? "") && { isLeaf: true as const };
      found.set(selector, { selector, path: `${steps.join(" ")} p`, rank: VARIANT, placed, ...leaf });
    }
  }
  if (found.size === 0) return [];

  const at = (path: string, each = mode): Subject => ({
    sample: { id: "", variables: [], path },
    mode: each,
  });
  const page = pageOf([at("p"), ...Array.from(found.values(), ({ path }) => at(path))], stylesheet);
  const cascade = Cascade.of(page, level, rules);
  const modes: Mode[] = stylesheet.darkMode ? ["light", "dark"] : ["light"];
  const onPage = measure(cascade, at("p"));
  const hides = ({ path }: Surface, each: Mode): boolean => {
    const painted = measure(cascade, at(path, each));
    // Under an image, it cannot be measured.
    if (typeof painted === "string") return typeof onPage === "object";
    const { depth } = page.at(path, each);
    return !painted.isSeeThrough && painted.coats.some(({ style }) => style.element.depth === depth - 1);
  };
  const difference = ({ path }: Surface): number => {
    const painted = measure(cascade, at(path));
    return typeof painted === "object" && typeof onPage === "object"
      ? painted.ratioWith(onPage.background)
      : PERHAPS_HARMFUL;
  };
  return [...found.values()]
    .filter((surface) => modes.every((each) => hides(surface, each)))
    .map((surface) => ({ ...surface, difference: difference(surface) }))
    .sort((one, other) => other.difference - one.difference);
}
