import valueParser, { type Node } from "postcss-value-parser";

const MAX_LENGTH = 500;

const FUNCTIONS = new Set(
  `rgb rgba hsl hsla hwb lab lch oklab oklch var calc clamp min max cubic-bezier steps linear-gradient
  radial-gradient scale translate translatex translatey rotate blur brightness grayscale invert`.split(/\s+/),
);

const NUMBER = /^[+-]?(\d+|\d*\.\d+)([a-z]{1,5}|%)?$/i;
const NAME = /^([$#]?|-{1,2})[\p{L}\d][\p{L}\d_-]*$/u;
// Without dots and slashes a string names no file, and without # and \ it holds no Sass.
const TEXT = /^([\p{L}\d _-]*|[^\p{C}\\#"'.])$/u;

/** Whether `text` is data: colours, lengths, keywords, font names, other variables, and CSS functions of those. */
export function isPlainValue(text: string): boolean {
  if (text.trim() === "" || text.length > MAX_LENGTH || /\p{C}/u.test(text)) return false;
  return valueParser(text).nodes.every((node) => isPlain(node, false));
}

function isPlain(node: Node, nested: boolean): boolean {
  switch (node.type) {
    case "space":
      return true;
    case "div":
      return node.value === "," || (nested && node.value === "/");
    case "word":
      return NUMBER.test(node.value) || NAME.test(node.value) || (nested && /^[-+*/]$/.test(node.value));
    case "string":
      return !nested && !node.unclosed && TEXT.test(node.value);
    case "function":
      return (
        !node.unclosed &&
        (FUNCTIONS.has(node.value.toLowerCase()) || (nested && node.value === "")) &&
        node.nodes.every((child) => isPlain(child, true))
      );
    default:
      return false;
  }
}
