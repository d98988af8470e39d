// A page that the user's rules repaint outside the modes that are measured, as `body.night { background: #111 }` does.
// Text that is darkened for the white page sinks into it.
import { plainSelector } from "../../bootstrap/dark-mode.js";
import { MODE_ATTRIBUTE, MODES } from "../../bootstrap/modes.js";
import { Cascade } from "../../contrast/cascade.js";
import { measure, pageOf, type Subject } from "../../contrast/measure.js";
import { ownModesOf } from "../../contrast/own-modes.js";
import { type Placed, type Stylesheet } from "../../contrast/stylesheet.js";
import { PERHAPS_HARMFUL } from "./own-surfaces.js";

export interface OtherPage {
  readonly placed: Placed;
  /** Undefined where the visitor's system selects it. */
  readonly selector: string | undefined;
}

export const withoutRoot = (selector: string): string => selector.replace(/^(?:html|:root|body)/, "");

/** A selector of the root or the body, whatever else it asks of them. */
const FOR_PAGE = /(?:^|\s)(:root|html|body)(?![\w-])\S*$/;
const ALWAYS = /^(?:(?::root|html|body)\s*>?\s*)+$/;
/** These are written for the root or the body, though they do not say so. */
const NAMES_DARK = /^(?:\.(?:theme-)?dark(?:-mode|-theme)?|\[[\w-]+=dark\])$/;
const TEXT: Subject = { sample: { id: "", variables: [], path: "p" }, mode: "light" };

/** The first that is selected by the system, unless `followsSystem`, and the first that is not. */
export function otherPages(
  own: ReadonlySet<Placed>,
  stylesheet: Stylesheet,
  followsSystem: boolean,
): OtherPage[] {
  const { darkMode, rules } = stylesheet;
  const modes = [...(darkMode?.selectors ?? []), ...ownModesOf(stylesheet).map(({ selector }) => selector)];
  const isMeasured = (selector: string): boolean =>
    [MODE_ATTRIBUTE, ...modes.map(withoutRoot)].some((each) => selector.includes(each));
  // A `color-mode` mixin that writes the query gives it to all of Bootstrap's dark rules.
  const isSystemMeasured = followsSystem || darkMode?.media !== undefined;

  const found = new Map<boolean, OtherPage>();
  let plain: Cascade | undefined;
  for (const placed of own) {
    const scheme = placed.rule.standard.get("color-scheme");
    const hasBothSchemes = scheme !== undefined && /light/.test(scheme.value) && /dark/.test(scheme.value);
    const isBySystem = hasBothSchemes || !placed.rule.modes.includes("light");
    for (const selector of placed.rule.selectors.map(plainSelector)) {
      const element = NAMES_DARK.test(selector) ? "html" : FOR_PAGE.exec(selector)?.[1];
      const isKnown = isBySystem ? isSystemMeasured : ALWAYS.test(selector) || isMeasured(selector);
      if (element === undefined || isKnown || found.has(isBySystem)) continue;

      plain ??= Cascade.of(pageOf([TEXT], stylesheet), "AA", rules);
      const [forced, always] = [plain.unedited(), element === "body" ? ":root body" : "html:root"];
      if (hasBothSchemes) forced.edits.set(scheme, "dark");
      forced.add({
        ...placed,
        rule: { ...placed.rule, selector: always, selectors: [always], modes: MODES },
      });
      const [before, after] = [measure(plain, TEXT), measure(forced, TEXT)];
      if (typeof before === "string" || typeof after === "string") continue;
      if (after.ratioWith(before.background) >= PERHAPS_HARMFUL)
        found.set(isBySystem, { placed, selector: isBySystem ? undefined : selector });
    }
  }
  return [...found.values()];
}
