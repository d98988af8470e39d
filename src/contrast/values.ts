// Reading CSS values. Stylesheets repeat a few hundred of them, so each is read once.
import valueParser from "postcss-value-parser";
import { parseColor } from "../color/parse.js";
import { quantize, type Rgba } from "../color/rgba.js";
import { BootlaceError } from "../support/errors.js";
import { remembering } from "../support/lru.js";

export const MAX_DEPTH = 100;
const COLOR_FUNCTION = /^(rgba?|hsla?|hwb|(ok)?l(ab|ch)|color|color-mix|contrast-color)$/i;

export function tooLarge(name: string): BootlaceError {
  return new BootlaceError(
    `\`${name.slice(0, 80)}\` expands through more than ${MAX_DEPTH} levels or to more than 1 MB. Simplify it.`,
    { code: "limit" },
  );
}

/** The nodes of a value, refusing brackets so deep that walking them would overflow the stack. */
export function parseValue(text: string): valueParser.Node[] {
  const { nodes } = valueParser(text);
  for (let level = nodes, depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw tooLarge(text);
    level = level.flatMap((node) => (node.type === "function" ? node.nodes : []));
  }
  return nodes;
}

function splitAtCommas(nodes: readonly valueParser.Node[]): valueParser.Node[][] {
  const groups: valueParser.Node[][] = [[]];
  for (const node of nodes) {
    if (node.type === "div" && node.value === ",") groups.push([]);
    else groups.at(-1)?.push(node);
  }
  return groups;
}

/** A value as its text and its calls of `var()`. */
export type ValueTemplate = readonly (string | { readonly name: string; readonly fallback?: string })[];

export const templateOf = remembering((text): ValueTemplate => {
  const parts: ValueTemplate[number][] = [];
  let copied = 0;
  valueParser.walk(parseValue(text), (node) => {
    if (node.type !== "function" || node.value.toLowerCase() !== "var") return true;
    const comma = node.nodes.findIndex((child) => child.type === "div" && child.value === ",");
    const fallback = comma === -1 ? undefined : valueParser.stringify(node.nodes.slice(comma + 1));
    parts.push(text.slice(copied, node.sourceIndex), { name: node.nodes[0]?.value ?? "", fallback });
    copied = node.sourceEndIndex;
    return false;
  });
  return [...parts, text.slice(copied)];
});

/** The value with each `light-dark()` replaced by one of its sides. */
export function withScheme(text: string, isDark: boolean): string {
  const write = (nodes: valueParser.Node[]): string =>
    valueParser.stringify(nodes, (node) =>
      node.type === "function" && node.value.toLowerCase() === "light-dark"
        ? write(splitAtCommas(node.nodes)[Number(isDark)] ?? [])
        : undefined,
    );
  return write(parseValue(text));
}

/** One of the comma-separated parts of a value, such as one shadow. */
export interface Part {
  readonly colors: readonly Rgba[];
  /** The colours of its gradient. */
  readonly stops: readonly Rgba[];
  readonly lengths: readonly number[];
  readonly isInset: boolean;
  /** Why only a browser can tell what it paints. */
  readonly unknown?: string;
}

function isColorLike(node: valueParser.Node): boolean {
  return node.type === "function"
    ? COLOR_FUNCTION.test(node.value)
    : node.type === "word" && /^[#a-z]/i.test(node.value);
}

const isGradient = (node: valueParser.Node): node is valueParser.FunctionNode =>
  node.type === "function" && /gradient$/i.test(node.value);

// An inline SVG is one of Bootstrap's icons, such as a select's arrow, which sits beside the text.
const isImage = (node: valueParser.Node): boolean =>
  node.type === "function" &&
  /^(url|image-set)$/i.test(node.value) &&
  !node.nodes[0]?.value.startsWith("data:image/svg+xml");

/** Browsers refuse `rgba(transparent, 1)` too, and a mix whose share is no percentage. They then paint nothing. */
const isRefused = ({ value, nodes }: valueParser.FunctionNode, written: string): boolean =>
  /^rgba?\([^()]*,[^()]*\)$/i.test(written) ||
  (value === "color-mix" && nodes.some((node) => node.type === "word" && /^[\d.]+$/.test(node.value)));

export const partsOf = remembering((text): Part[] =>
  splitAtCommas(parseValue(text)).map((nodes) => {
    let unknown = nodes.some(isImage) ? "it lies on an image" : undefined;
    const colorsIn = (list: valueParser.Node[]): Rgba[] =>
      list.filter(isColorLike).flatMap((node) => {
        const written = valueParser.stringify(node);
        const color = parseColor(written);
        if (!color && node.type === "function" && !isRefused(node, written))
          unknown = `\`${written.slice(0, 60)}\` is no known colour`;
        return color ? quantize(color) : [];
      });
    const colors = colorsIn(nodes);
    const stops = nodes.filter(isGradient).flatMap((node) => colorsIn(node.nodes));
    const words = nodes.flatMap((node) => (node.type === "word" ? node.value : []));
    const lengths = words.filter((word) => /^[-.\d]/.test(word)).map(parseFloat);
    return { colors, stops, lengths, isInset: words.includes("inset"), unknown };
  }),
);

/** The value with each of its colours replaced. */
export function replaceColors(text: string, replace: (color: Rgba) => string): string {
  return valueParser.stringify(parseValue(text), (node) => {
    const color = isColorLike(node) ? parseColor(valueParser.stringify(node)) : undefined;
    return color && replace(color);
  });
}
