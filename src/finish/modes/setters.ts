// An element that changes the mode declares the page's custom properties again. Inside `.sale { --tint: red }`, that
// would undo the rule, so there it inherits the property, as it does in a plain build.
import postcss, {
  type AtRule,
  type ChildNode,
  type Container,
  type Declaration,
  type DeclarationProps,
  type Node,
  type Rule,
} from "postcss";
import type { Selector } from "postcss-selector-parser";
import { type DarkMode, plainSelector } from "../../bootstrap/dark-mode.js";
import { DARK, LIGHT, MODE_ATTRIBUTE, modeSelector } from "../../bootstrap/modes.js";
import { parseSelectors } from "../../css/selectors.js";
import { isKeyframes } from "../tree.js";

/** A declaration of a page's property on a part of the page. */
export interface PropertySetter {
  readonly declaration: Declaration;
  readonly selectors: readonly string[];
}

/** Those of `names`. A property that each mode declares for itself is reset in a plain build too. */
export function settersIn(
  roots: readonly Container[],
  names: ReadonlySet<string>,
  darkMode: DarkMode | undefined,
): PropertySetter[] {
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
  const setters: PropertySetter[] = [];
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
  setters: readonly PropertySetter[],
  darkMode: DarkMode | undefined,
  withReaders = (name: string): Iterable<string> => [name],
): ChildNode[] {
  const islands = [modeSelector(), ...(darkMode?.selectors.filter((each) => each !== DARK) ?? [])].join(", ");
  const ruleFor = ({ parent }: Declaration, selector: string, nodes: DeclarationProps[]): ChildNode => {
    let node: ChildNode = postcss.rule({ selector }).append(...nodes);
    for (const { name, params } of atRulesAround(parent))
      if (!/^layer$/i.test(name)) node = postcss.atRule({ name, params }).append(node);
    return node;
  };
  const inside = setters.map(({ declaration, selectors }) =>
    ruleFor(
      declaration,
      `:where(${selectors.join(", ")}) :where(${islands})`,
      Array.from(withReaders(declaration.prop), (prop) => ({ prop, value: "inherit" })),
    ),
  );
  // Where the rule's own element changes the mode, our rules would beat it if it is in a layer or has no specificity.
  const onItself = setters
    .filter(({ declaration: { prop, important } }) => !important && [...withReaders(prop)].includes(prop))
    .map((setter) => ({ ...setter, isLayered: isInLayer(setter.declaration) }))
    .sort((one, other) => Number(other.isLayered) - Number(one.isLayered))
    .flatMap(({ declaration, selectors, isLayered }) => {
      const weak = isLayered ? selectors : selectors.filter(hasNoSpecificity);
      const own = { prop: declaration.prop, value: isLayered ? "revert-layer" : declaration.value };
      return weak.length > 0
        ? ruleFor(declaration, `:where(${weak.join(", ")}):where(${islands})`, [own])
        : [];
    });
  const last = new Map([...inside, ...onItself].toReversed().map((node) => [String(node), node]));
  return [...last.values()].reverse();
}

/** Innermost first. */
const atRulesAround = (node: Node | undefined): AtRule[] =>
  node?.parent?.type === "atrule" ? [node.parent as AtRule, ...atRulesAround(node.parent)] : [];

const isInLayer = ({ parent }: Declaration): boolean =>
  atRulesAround(parent).some(({ name }) => /^layer$/i.test(name));

const hasNoSpecificity = (selector: string): boolean =>
  parseSelectors(selector)?.[0]?.every(
    ({ type, value }) => type === "combinator" || type === "universal" || value?.toLowerCase() === ":where",
  ) ?? false;
