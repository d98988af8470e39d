// A value that differs between the modes is `var(IF_LIGHT, light) var(IF_DARK, dark)`. In each mode one
// switch is unset, which selects its fallback, and the other is empty. So the declaration keeps its
// place and its specificity, and the switches inherit, which makes islands nest to any depth.
import postcss, { type Root, type Rule } from "postcss";
import { plainSelector, type DarkMode } from "../../bootstrap/dark-mode.js";
import { LIGHT, type Mode } from "../../bootstrap/modes.js";

const IF_LIGHT = "--bootlace-light";
export const IF_DARK = "--bootlace-dark";

const SWITCHED = new RegExp(String.raw`^var\(${IF_LIGHT}, ([^]*)\) var\(${IF_DARK}, ([^]*)\)$`);

export function switched({ light, dark }: Record<Mode, string>): string {
  return light === dark ? light : `var(${IF_LIGHT}, ${light}) var(${IF_DARK}, ${dark})`;
}

/** What a value, switched or not, is in each mode. */
export function unswitched(value: string): Record<Mode, string> {
  const [, light = value, dark = value] = SWITCHED.exec(value) ?? [];
  return { light, dark };
}

/** The rules that set the switches. */
export function switchesCss({ selectors, media }: DarkMode): string {
  const setDark = (list: readonly string[]): string =>
    `${list.join(", ")} { ${IF_LIGHT}: ; ${IF_DARK}: initial; }`;
  return [
    `\n:root, ${LIGHT} { ${IF_LIGHT}: initial; ${IF_DARK}: ; }`,
    ...(selectors.length > 0 ? [setDark(selectors)] : []),
    ...(media ? [`@media ${media.query} { ${setDark(media.selectors)} }`] : []),
  ].join("\n");
}

export function addSwitches(root: Root, mode: DarkMode): void {
  const rules = postcss.parse(switchesCss(mode));
  rules.walk((node) => void (node.source = undefined));
  root.append(rules.nodes);
}

export const plainSelectors = (rule: Rule): string[] => rule.selectors.map(plainSelector);

/** Whether the rule is for every page's root, and for nothing else but light elements. */
export function isPageWide(rule: Rule): boolean {
  const selectors = plainSelectors(rule);
  const isRoot = (selector: string): boolean => selector === ":root" || selector === "html";
  return (
    selectors.some(isRoot) && selectors.every((each) => isRoot(each) || each === ":host" || each === LIGHT)
  );
}
