// Merges a theme's dark values into its light stylesheet. On a page in one mode, the same declarations win as under
// that mode's own stylesheet: each keeps its place, its importance and its specificity.
import postcss, {
  type AtRule,
  type ChildNode,
  type Container,
  type Declaration,
  type Root,
  type Rule,
} from "postcss";
import type { DarkMode } from "../../bootstrap/dark-mode.js";
import { areAlike, guardVars, isVendorValue } from "../guards.js";
import { isKeyframes } from "../tree.js";
import { align, type Pair } from "./align.js";
import type { PageWide } from "./page-wide.js";
import { isPageWide, plainSelectors, switched } from "./switches.js";
import { inMode, type ModeTarget } from "./targets.js";

const GROUPS = /^(?:media|supports|container|layer|scope|starting-style)$/i;

interface Merge {
  readonly darkMode: DarkMode;
  readonly pageWide: PageWide;
  /** The custom properties that have to keep their exact text. */
  readonly queried: ReadonlySet<string>;
  /** The headings of the at-rules that cannot have a form for each mode. */
  readonly unmerged: Set<string>;
}

/** Changes each light stretch so that whatever is in dark mode looks as under the dark one. Gives what it could not merge. */
export function mergeDark(
  lights: readonly Root[],
  darks: readonly Root[],
  given: Omit<Merge, "unmerged">,
): Set<string> {
  const names = headingsIn(lights.flatMap((root) => root.nodes));
  const merge = { ...given, unmerged: new Set<string>() };
  for (const [index, light] of lights.entries()) {
    const dark = darks[index] as Root;
    // The dark side has no source map.
    dark.walk((node) => void (node.source = undefined));
    mergeGroup(light, dark, merge, names);
    guardVars(light);
  }
  return merge.unmerged;
}

const headingsIn = (nodes: readonly ChildNode[] = []): Set<string> =>
  new Set(nodes.filter((node) => node.type === "atrule").map(heading));

/** `names` are the headings of the at-rules that the light mode has at this level. */
function mergeGroup(light: Container, dark: Container, merge: Merge, names = headingsIn(light.nodes)): void {
  const nodes = align(light.nodes ?? [], dark.nodes ?? [], keyOf).flatMap((pair): ChildNode[] => {
    const [inLight, inDark] = pair;
    const node = inLight ?? inDark;
    if (node.type === "rule") return mergeRule(pair as Pair<Rule>, merge);
    if (node.type !== "atrule") return [node];
    if (node.nodes && (GROUPS.test(node.name) || (isKeyframes(node) && inLight && inDark))) {
      const empty = (): AtRule => node.clone({ nodes: [] });
      const group = (inLight as AtRule | undefined) ?? empty();
      mergeGroup(group, (inDark as AtRule | undefined) ?? empty(), merge);
      return [group];
    }
    // A font or an animation does nothing until a rule names it.
    const isIdle = /^font-face$/i.test(node.name) || (isKeyframes(node) && !names.has(heading(node)));
    if (inLight || isIdle) return [node];
    merge.unmerged.add(heading(node));
    return [];
  });
  light.removeAll();
  for (const node of nodes) {
    node.parent = undefined;
    light.push(node);
  }
}

/** Whether the rule can style only what is dark, as `[data-bs-theme=dark] .a` does. */
function isOnlyDark(rule: Rule, { selectors, media }: DarkMode): boolean {
  const isInQuery = media && (rule.parent as AtRule | undefined)?.params === media.query;
  const starts = [...selectors, ...(isInQuery ? media.selectors : [])];
  return plainSelectors(rule).every((selector) =>
    starts.some(
      (start) => selector.startsWith(start) && /^(?![\w-])[^+~]*$/.test(selector.slice(start.length)),
    ),
  );
}

function mergeRule([light, dark]: Pair<Rule>, { darkMode, pageWide, queried }: Merge): ChildNode[] {
  const rule = light ?? dark;
  if (isOnlyDark(rule, darkMode)) {
    if (dark && light) dark.source = light.source;
    return dark ? [dark] : [];
  }
  const [isRoot, isStep] = [isPageWide(rule), isKeyframes(rule.parent)];
  const own = { selector: rule.selector };
  const blocks: [ModeTarget, ChildNode[]][] = [];
  const append = (target: ModeTarget, node: ChildNode, list = blocks, inOrder = true): void => {
    const isSame = ([{ selector, query }]: (typeof list)[number]): boolean =>
      selector === target.selector && query === target.query;
    const found = (inOrder ? list.slice(-1) : list).find(isSame);
    if (found) found[1].push(node.clone());
    else list.push([target, [node.clone()]]);
  };
  const copies: typeof blocks = [];

  for (const [inLight, inDark] of align(light?.nodes ?? [], dark?.nodes ?? [], keyOf)) {
    const node = inLight ?? inDark;
    const [one, other] = [inLight, inDark].map((each) => (each?.type === "decl" ? each : undefined));
    const isInherited = isRoot && node.type === "decl" && node.variable;
    // A copy after the rule would overtake a later declaration of the same property in it.
    const isCopied = isInherited && [light, dark].every((each) => countOf(node.prop, each) === 1);
    if (isInherited)
      for (const [target, copy] of pageWide.copies(rule, { light: one, dark: other }, isCopied))
        append(target, copy, copies, false);
    if (inLight && inDark && (isCopied || one?.value === other?.value)) append(own, inLight);
    else if (one && other && (isStep || (areAlike(one, other.value) && !queried.has(one.prop))))
      append(own, one.clone({ value: switched({ light: one.value, dark: other.value }) }));
    else if (node.type !== "comment") {
      // No value stands for "not declared", so this takes a selector.
      if (inLight) for (const target of inMode(rule.selector, "light", darkMode)) append(target, inLight);
      if (inDark) for (const target of inMode(rule.selector, "dark", darkMode)) append(target, inDark);
    }
  }
  return [...blocks, ...copies].map(([{ selector, query }, nodes]) => {
    const made = rule.clone({ selector, nodes: [] }).append(nodes);
    return query ? postcss.atRule({ name: "media", params: query, source: rule.source }).append(made) : made;
  });
}

const countOf = (property: string, rule: Rule | undefined): number =>
  rule?.nodes.filter((node) => node.type === "decl" && node.prop === property).length ?? 0;

export function heading({ name, params }: AtRule): string {
  return `@${name} ${params}`.trim();
}

/** Nodes with equal keys differ at most in what can be merged. */
function keyOf(node: ChildNode): string {
  if (node.type === "decl") return keyOfDeclaration(node);
  if (node.type === "comment" || node.parent?.type === "rule") return node.toString();
  if (node.type === "rule") {
    return isKeyframes(node.parent) ? `${node.selector}{${node.nodes.map(keyOf).join()}}` : node.selector;
  }
  if (isKeyframes(node)) return heading(node) + (node.nodes ?? []).map(keyOf).join();
  // Bootstrap has dozens of equal media queries, which their first rules tell apart.
  return GROUPS.test(node.name) ? heading(node) + (node.first ? keyOf(node.first) : "") : node.toString();
}

/** A step of an animation cannot have a condition, which a vendor's value would need. */
function keyOfDeclaration({ prop, value, important, parent }: Declaration): string {
  const isFixed = isKeyframes(parent?.parent) && isVendorValue(value);
  return `${prop}${important ? "!" : ""}${isFixed ? value : ""}`;
}
