// Selectors for the elements that are in one mode. None of them adds specificity, so the cascade stays as it was.
import type { DarkMode } from "../../bootstrap/dark-mode.js";
import { LIGHT, type Mode } from "../../bootstrap/modes.js";
import { parseSelectors, withCondition } from "../../css/selectors.js";

/** A selector list, and the media query under which it applies. */
export interface ModeTarget {
  readonly selector: string;
  readonly query?: string;
}

/** What matches a dark element, under each state of the media query. Undefined where nothing does. */
function zonesOf({ selectors, media }: DarkMode): { query?: string; dark?: string }[] {
  const any = (list: readonly string[]): string | undefined =>
    list.length === 0 || (list.length === 1 && /^[.:[][^\s>+~]*$/.test(list.join()))
      ? list[0]
      : `:is(${list.join(", ")})`;
  if (!media) return [{ dark: any(selectors) }];
  const opposite = media.query.startsWith("(") ? `not all and ${media.query}` : `not ${media.query}`;
  return [
    { query: media.query, dark: any([...selectors, ...media.selectors]) },
    { query: opposite, dark: any(selectors) },
  ];
}

const within = (selector: string): string => `${selector}, ${selector} *`;

/** `list`, for only the elements in this mode. It is right for up to three nested changes of mode. */
export function inMode(list: string, mode: Mode, darkMode: DarkMode): ModeTarget[] {
  return zonesOf(darkMode).flatMap(({ query, dark }) => {
    if (dark === undefined) return mode === "light" ? { selector: list, query } : [];
    const inDark = `:where(${within(dark)}):where(:not(${within(`${dark} ${LIGHT}`)}), ${within(`${dark} ${LIGHT} ${dark}`)})`;
    const condition = mode === "dark" ? inDark : `:where(:not(${inDark}))`;
    const selectors = parseSelectors(list)?.map((selector) => withCondition(selector, condition));
    return { selector: selectors?.join(", ") ?? list, query };
  });
}

/** These of `:root` and `html` where the root is dark, and, with `mode`, the elements at which the page changes to it. */
export function onRootsAndIslands(
  roots: readonly string[],
  mode: Mode | undefined,
  darkMode: DarkMode,
): ModeTarget[] {
  return zonesOf(darkMode).flatMap(({ query, dark }) => {
    if (dark === undefined) return [];
    const isAlways = dark === ":root";
    const islands = {
      light: [`:where(${dark} ${LIGHT})`],
      dark: isAlways ? [] : [`:where(${dark}:not(:root, ${dark} *), ${LIGHT} ${dark})`],
    };
    const all = [
      ...roots.map((root) => (isAlways ? root : `${root}:where(${dark})`)),
      ...(mode ? islands[mode] : []),
    ];
    return all.length > 0 ? { selector: all.join(", "), query } : [];
  });
}
