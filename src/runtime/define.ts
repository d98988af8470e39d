import postcss, { type AtRule, type Declaration, type Root, type Rule } from "postcss";
import valueParser from "postcss-value-parser";
import { type DarkMode, plainSelector } from "../bootstrap/dark-mode.js";
import { DARK, modeSelector } from "../bootstrap/modes.js";
import type { Pass } from "../finish/draft.js";
import { guardVars } from "../finish/guards.js";
import { keepingSetters, settersIn } from "../finish/modes/setters.js";
import { slotsOf } from "./declarations.js";
import { SUPPORTS } from "./formula-css.js";
import { same } from "./formula.js";
import type { Properties } from "./properties.js";
import { followTriples } from "./triples.js";
import type { RuntimeColors } from "./types.js";

const REGISTRATION = Object.entries({ syntax: '"<color>"', inherits: "true", "initial-value": "#000" });
const PAGE = /^(?::root|html|:host)$/;

/** Has the browser compute each formula, for the page and again for each element that sets a colour mode. */
export const defining =
  (colors: RuntimeColors, properties: Properties): Pass =>
  async (draft, { scope }) => {
    const { root } = await draft.tree();
    const inputs = Object.keys(colors[0]!.colors);
    guardVars(root);
    followTriples(root, inputs, properties);
    const read = new Set<string>();
    root.walkDecls((declaration) => {
      if (!isOurs(declaration.value)) return;
      declaration.value = blendingInSrgb(declaration.value, properties);
      for (const name of readBy(declaration)) read.add(name);
    });
    const values = properties.values(read);
    declareAgain(root, [...values.map(([name]) => name), ...inputs], draft.darkMode);
    const rule = postcss.rule({
      selectors: [
        ":root",
        modeSelector(),
        ...(draft.darkMode?.selectors.filter((each) => each !== DARK) ?? []),
      ],
    });
    for (const [prop, value] of values) rule.append({ prop, value });
    // A registered property is worked out once where it is declared, and not again on each element that reads it.
    // That holds for a whole page, so a widget does without.
    const long = values.filter(([name, value]) => properties.formulas.has(name) && value.includes("round("));
    const registered = (scope === undefined ? long : []).map(([name]) =>
      postcss
        .atRule({ name: "property", params: name })
        .append(REGISTRATION.map(([prop, value]) => postcss.decl({ prop, value }))),
    );
    root.append(postcss.atRule({ name: "supports", params: SUPPORTS }).append(rule, registered));
    root.append(keepingChoices(root, colors));
  };

/** A gradient of compiled colours blends in sRGB, but one with a computed colour in Oklab, unless it is told. */
function blendingInSrgb(value: string, properties: Properties): string {
  return valueParser.stringify(valueParser(value).nodes, (node) => {
    if (node.type !== "function" || !/^(?:repeating-)?(?:linear|radial|conic)-gradient$/i.test(node.value))
      return;
    const inside = valueParser.stringify(node.nodes);
    if (!isOurs(inside) || node.nodes.some((child) => child.value === "in")) return;
    const first = valueParser.stringify(node.nodes[0]!);
    const startsWithColor =
      isOurs(first) || slotsOf(first).length > 0 || /^(?:transparent|currentcolor)$/i.test(first);
    // Another `var()` may be a colour or a direction.
    if (!startsWithColor && first.startsWith("var(")) return;
    const space = startsWithColor
      ? properties.words("srgb-first", "in srgb,")
      : properties.words("srgb", "in srgb");
    return `${node.value}(${space} ${inside})`;
  });
}

const isOurs = (value: string): boolean => /var\(--bootlace-(?!(?:light|dark),)/.test(value);
const readBy = ({ value }: Declaration): string[] => value.match(/--[^\s,;)]+/g) ?? [];

/** An element inherits a page-wide property ready-made, so one with colours of its own has to declare it again. */
function declareAgain(root: Root, names: readonly string[], darkMode: DarkMode | undefined): void {
  const pageWide: Declaration[] = [];
  const declared = new Set<string>();
  root.walkDecls(/^--/, (declaration) => {
    const selectors = ((declaration.parent as Rule).selectors ?? []).map(plainSelector);
    if (selectors.some((selector) => PAGE.test(selector))) pageWide.push(declaration);
    for (const selector of selectors) declared.add(selector + declaration.prop);
  });
  const withReaders = (...start: string[]): Set<string> => {
    const found = new Set(start);
    for (const name of found)
      for (const each of pageWide) if (readBy(each).includes(name)) found.add(each.prop);
    return found;
  };
  const varying = withReaders(...names);
  const again = new Set<string>();

  const twins = new Map<Rule, Rule>();
  for (const declaration of pageWide) {
    const { prop } = declaration;
    const inBothModes =
      declared.has(modeSelector("light") + prop) && declared.has(modeSelector("dark") + prop);
    if (!varying.has(prop) || names.includes(prop) || inBothModes || declared.has(modeSelector() + prop))
      continue;
    const rule = declaration.parent as Rule;
    // Without specificity, it gives way to what a mode declares for itself.
    if (!twins.has(rule))
      twins.set(rule, rule.cloneAfter({ selector: `:where(${modeSelector()})`, nodes: [] }));
    twins.get(rule)!.append(declaration.clone());
    again.add(prop);
  }
  // Such a property may also read one that does not vary.
  const read = pageWide.flatMap((each) => (again.has(each.prop) ? readBy(each) : []));
  const setters = settersIn(
    [root],
    new Set([...again, ...read.filter((name) => !names.includes(name))]),
    darkMode,
  );
  const kept = (name: string): string[] => [...withReaders(name)].filter((each) => again.has(each));
  root.append(keepingSetters(setters, darkMode, kept));
}

/** Each mode declares a colour that has a dark value. Inside an element that chose another, that one stays. */
function keepingChoices(root: Root, [light, dark]: RuntimeColors): AtRule[] {
  const modal = Object.keys(dark?.colors ?? {}).filter(
    (name) => !same(light!.colors[name], dark!.colors[name]),
  );
  return modal.map((name) => {
    const compiled = new Set<string>();
    root.walkDecls(
      name,
      ({ value }) => void (value !== "inherit" && compiled.add(`style(${name}: ${value})`)),
    );
    const rule = postcss.rule({ selector: modeSelector() });
    for (const prop of [name, `${name}-rgb`]) rule.append({ prop, value: "inherit" });
    return postcss.atRule({ name: "container", params: `not (${[...compiled].join(" or ")})` }).append(rule);
  });
}
