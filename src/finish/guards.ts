// A browser drops a declaration that it cannot read, and an earlier one applies. With a `var()` in it, the same
// declaration always parses, and then resets the property. So one that got its `var()` from us, as in
// `background: -moz-linear-gradient(top, var(...), #000)`, goes into an `@supports` of its plain value.
import postcss, { type ChildNode, type Container, type Declaration, type Rule } from "postcss";
import { colorNames } from "../bootstrap/shipped.js";
import { unswitched } from "./modes/switches.js";
import { isKeyframes } from "./tree.js";

const PARTS =
  /url\((?:"[^"]*"|[^"()]*)\)|(?:rgb|hsl)a?\([\d.,%\s-]+\)|#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})\b|-?[\d.]+[a-z%]*|[a-z-]+/gi;

/** The value with U for a URL, C for a colour, L for a length, N for a negative one, P for a percentage and A for an angle. */
function shapeOf(value: string): string {
  return value.toLowerCase().replace(PARTS, (part) => {
    if (part.startsWith("url(")) return "U";
    if (/^#|\)$/.test(part) || part === "transparent" || colorNames().includes(part)) return "C";
    if (/^-?(?:0|[\d.]+(?:px|r?em))$/.test(part)) return part.startsWith("-") ? "N" : "L";
    return /^-?[\d.]+%$/.test(part) ? "P" : /^-?[\d.]+deg$/.test(part) ? "A" : part;
  });
}

const SHADOW = "(?:inset )?[LN] [LN](?: L(?: [LN])?)? C";
const STOP = "C(?: [PL])?";

/** The shapes that every browser reads, by property. They only save bytes. */
const SURE: readonly (readonly [property: RegExp, shape: RegExp])[] = [
  [/^(?:[\w-]*color|background|fill|stroke)$/, /^C$/],
  [/^(?:border(?:-(?:top|right|bottom|left))?|outline)$/, /^L (?:solid|dashed|dotted) C$/],
  [/^box-shadow$/, new RegExp(`^${SHADOW}(?:, ${SHADOW})*$`)],
  [/^text-shadow$/, /^[LN] [LN](?: L)? C$/],
  [
    /^background(?:-image)?$/,
    new RegExp(`^(?:U|linear-gradient\\((?:(?:A|to (?:top|right|bottom|left)), )?${STOP}(?:, ${STOP})+\\))$`),
  ],
];

/** Whether a value has a vendor's function or keyword, such as `-moz-linear-gradient()`. */
export const isVendorValue = (value: string): boolean => /(?<![\w-])-[a-z]+-/i.test(value);

/** A value as it was before run-time colours were put into it. */
const compiled = (value: string): string => value.replace(/var\(--bootlace-[\w-]+, ([^()]*)\)/g, "$1");

function isSure(property: string, value: string): boolean {
  if (/\bvar\(/i.test(value)) return true;
  const shape = shapeOf(value);
  return SURE.some(
    ([name, pattern]) => name.test(property) && property !== "scrollbar-color" && pattern.test(shape),
  );
}

/** Whether a browser that reads one of these values reads the other too, so that one declaration can hold both. */
export function areAlike({ prop, variable, value }: Declaration, other: string): boolean {
  const sides = [value, other].map(compiled) as [string, string];
  // Such a keyword acts on the custom property itself.
  if (variable)
    return !sides.some((side) => /^\s*(?:initial|inherit|unset|revert(?:-layer)?)\s*$/i.test(side));
  return sides.every((side) => isSure(prop, side)) || shapeOf(sides[0]) === shapeOf(sides[1]);
}

/** The condition that a declaration needs, if any. */
function conditionOf({ prop, variable, value }: Declaration): string | undefined {
  if (variable || !value.includes("var(--bootlace-")) return undefined;
  const plain = compiled(unswitched(value).light);
  return isSure(prop, plain) ? undefined : `(${prop}: ${plain})`;
}

/** Splits each rule around the declarations that need a condition. Their order stays. */
export function guardVars(container: Container): void {
  const rules = new Set<Rule>();
  container.walkDecls((declaration) => {
    const rule = declaration.parent as Rule;
    const condition = rule.type === "rule" && !isKeyframes(rule.parent) && conditionOf(declaration);
    if (condition && (rule.parent as { params?: string }).params !== condition) rules.add(rule);
  });
  for (const rule of rules) {
    const parts: ChildNode[] = [];
    for (const node of rule.nodes) {
      const params = node.type === "decl" && conditionOf(node);
      const last = parts.at(-1);
      const part = !params && last?.type === "rule" ? last : rule.clone({ nodes: [] });
      part.append(node.clone());
      if (params) parts.push(postcss.atRule({ name: "supports", params, source: rule.source }).append(part));
      else if (part !== last) parts.push(part);
    }
    rule.replaceWith(parts);
  }
}

/** The custom properties whose text a style query compares, and those that they are made from. A `var()` would change it. */
export function queriedIn(css: string): Set<string> {
  const namesIn = (pattern: RegExp): string[] =>
    css
      .match(pattern)
      ?.join()
      .match(/--[^\s,:;()]+/g) ?? [];
  const names = new Set(css.includes("style(") ? namesIn(/\bstyle\([^{;]*/g) : []);
  const declarations = names.size > 0 ? [...css.matchAll(/(--[^\s,:;()]+)\s*:([^;{}]*var\([^;{}]*)/g)] : [];
  for (const name of names)
    for (const [, property, value = ""] of declarations)
      if (property === name) for (const [read] of value.matchAll(/--[^\s,:;()]+/g)) names.add(read);
  return names;
}
