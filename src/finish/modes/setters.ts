// An element that changes the mode declares the page's custom properties again. Inside `.sale { --tint: red }`, that
// would undo the rule, so there it inherits the property, as it does in a plain build.
import postcss, { type AtRule, type ChildNode, type Container, type Declaration, type Rule } from "postcss";
import type { Selector } from "postcss-selector-parser";
import { type DarkMode, plainSelector } from "../../bootstrap/dark-mode.js";
import { DARK, LIGHT, MODE_ATTRIBUTE, modeSelector } from "../../bootstrap/modes.js";
import { parseSelectors } from "../../css/selectors.js";
import { isKeyframes } from "../tree.js";

/** A declaration of a page's property on a part of the page. */
export interface Setter {
  readonly declaration: Declaration;
  readonly selectors: readonly string[];
}

/** Those of `names`. A property that each mode declares for itself is reset in a plain build too. */
export function settersIn(
  roots: readonly Container[],
  names: ReadonlySet<string>,
  darkMode: DarkMode | undefined,
): Setter[] {
  const darks = darkMode?.selectors ?? [DARK];
  const isModal = (text: string): boolean =>
    text.includes(MODE_ATTRIBUTE) || darks.some((each) => text.includes(each));
  const isBetween = (selector: Selector): boolean => {
    const last = selector.nodes.slice(selector.nodes.findLastIndex(({ type }) => type === "combinator") + 1);
    const parts = last.map((node) => plainSelector(String(node)));
    const own = parts.filter((part) => !/^(?::root|html|:host)$/.test(part) && !isModal(part));
    const isMode = darks.includes(parts.join(""));
    return own.length > 0 && !isMode && !parts.some((part) => /^:(?::|before$|after$)/.test(part));
  };
  const setters: Setter[] = [];
  const declared = new Set<string>();
  for (const root of roots)
    root.walkDecls((declaration) => {
      const rule = declaration.parent as Rule;
      if (!names.has(declaration.prop) || rule.type !== "rule" || isKeyframes(rule.parent)) return;
      for (const selector of rule.selectors) declared.add(plainSelector(selector) + declaration.prop);
      const selectors =
        parseSelectors(rule.selector)
          ?.filter(isBetween)
          .map((each) => String(each).trim()) ?? [];
      if (selectors.length > 0 && declaration.value !== "inherit") setters.push({ declaration, selectors });
    });
  return setters.filter(
    ({ declaration: { prop } }) => ![LIGHT, darks[0]].every((each) => declared.has(each + prop)),
  );
}

/** The rules for after all others. `withReaders` gives a property with those that are to be inherited along with it. */
export function keepingSetters(
  setters: readonly Setter[],
  darkMode: DarkMode | undefined,
  withReaders = (name: string): Iterable<string> => [name],
): ChildNode[] {
  const islands = [modeSelector(), ...(darkMode?.selectors.filter((each) => each !== DARK) ?? [])].join(", ");
  const rules = setters.map(({ declaration, selectors }) => {
    let node: ChildNode = postcss.rule({ selector: `:where(${selectors.join(", ")}) :where(${islands})` });
    for (const prop of withReaders(declaration.prop)) node.append({ prop, value: "inherit" });
    for (let above = declaration.parent?.parent; above?.type === "atrule"; above = above.parent) {
      const { name, params } = above as AtRule;
      if (!/^layer$/i.test(name)) node = postcss.atRule({ name, params }).append(node);
    }
    return [String(node), node] as const;
  });
  return [...new Map(rules).values()];
}
