// How mended colours, and the selectors for them, are written.
import { contrast } from "../../color/contrast.js";
import { toBytes, toCss } from "../../color/rgba.js";
import { type PageElement, hostOf, isInIsland, lineOf, PSEUDO_ELEMENT } from "../../contrast/page.js";
import { partsOf, replaceColors } from "../../contrast/values.js";
import { remembering } from "../../support/lru.js";

const WITH_OPACITY = /^rgba\(.*, (var\(--[\w-]+-opacity(?:, 1)?\))\)$/i;

const normalized = remembering((text) => replaceColors(text, toCss));
const isTriple = (property: string): boolean => property.endsWith("-rgb");

/** A property's value with its colours in one spelling. */
export function colorIn(property: string, text: string): string {
  return normalized(isTriple(property) ? `rgb(${text})` : text);
}

export function isNear(...texts: [string, string]): boolean {
  const [one, other] = texts.map((text) => partsOf(text)[0]?.colors[0]);
  return one !== undefined && other !== undefined && contrast(one, other) < 2;
}

/** Properties that are meant to match this one: its `-rgb` twin, an outline button's border, a link's underline. */
export function companionsOf(property: string): string[] {
  if (property === "color") return ["text-decoration-color"];
  const twin = isTriple(property) ? property.slice(0, -"-rgb".length) : `${property}-rgb`;
  return [twin, ...(property.endsWith("-color") ? [property.replace(/color$/, "border-color")] : [])];
}

/** `css` as this property takes it, if it can. An opacity that utilities set stays. */
export function spelled(property: string, css: string, before = ""): string | undefined {
  const [, later, hex] = /^(?:var\((--bootlace-[\w-]+), )?(#\w+)\)?$/.exec(css) ?? [];
  const color = hex === undefined ? undefined : partsOf(hex)[0]?.colors[0];
  const bytes = color && toBytes(color).join(", ");
  const triple = later ? `var(${later}-rgb, ${bytes})` : bytes;
  if (isTriple(property)) return triple;
  const opacity = WITH_OPACITY.exec(before)?.[1];
  return triple && opacity ? `rgba(${triple}, ${opacity})` : css;
}

/** The selectors, with their specificity, for only the elements that are like this one. Without any, it has none. */
export function narrowed(
  selectors: readonly string[] | undefined,
  element: PageElement,
  dark: string,
): string[] {
  const pseudo = PSEUDO_ELEMENT.exec(element.name)?.[0] ?? "";
  const scope = `:where(${scopeOf(pseudo ? (element.parent as PageElement) : element, dark)})${pseudo}`;
  const alike = selectors?.filter(
    (selector) => (/::.*|:(before|after)$/.exec(selector)?.[0] ?? "") === pseudo,
  );
  return alike?.map((selector) => hostOf(selector) + scope) ?? [scope];
}

/** Samples choose a tag only because they need one, so most are left out. */
function scopeOf(element: PageElement, dark: string): string {
  // A mode of the user's may be set on `html`, or on a part of the page.
  if (element.name === "body" && element.depth > 1)
    return `${element.parent?.step} body, ${element.parent?.step}:not(html)`;
  const steps = lineOf(element)
    .slice(2)
    .filter((each) => each === element || !/^(p|body)$/.test(each.step))
    .map(({ step, name }) => {
      const own = step
        .replace(/(?<=^|\+)\w+(?=\.)|\[type=text\]/g, "")
        .replace(/^(?:h6|tbody|tr)$/, "*")
        .replace(/^td$/, ":is(td, th)");
      // The cells of a table inside a cell are another table's.
      return /^t(?:body|head|r|d|h)$/.test(name) ? `> ${own}` : own;
    });
  // So are the parts of a card inside a coloured one.
  if (steps.length > 1 && steps[0]?.startsWith(".card."))
    steps.push(`${steps.pop()}:not(${steps[0]} .card *)`);
  // An island can lie on other colours on a dark page than on a light one.
  return [...(element.mode === "dark" && isInIsland(element) ? [dark] : []), ...steps].join(" ") || "body";
}
