// The properties that decide how an element looks, and how shorthands set them.
import valueParser from "postcss-value-parser";
import { parseColor } from "../../color/parse.js";
import { parseValue } from "../../contrast/values.js";

const SIDES = ["top", "right", "bottom", "left"];
const CORNERS = ["top-left", "top-right", "bottom-right", "bottom-left"];
const BORDER_PARTS = ["color", "width", "style"];
const STYLE = /^(?:none|hidden|solid|dashed|dotted|double|groove|ridge|inset|outset)$/i;
/** For a page that runs left to right. */
const LOGICAL: Readonly<Record<string, string[]>> = {
  block: ["top", "bottom"],
  inline: ["left", "right"],
  "block-start": ["top"],
  "block-end": ["bottom"],
  "inline-start": ["left"],
  "inline-end": ["right"],
};

export const INHERITED = ["color", "font-family", "font-size", "font-weight", "line-height"];

/** Each property that is shown, with its longhands. */
export const SHOWN: ReadonlyMap<string, readonly string[]> = new Map([
  ...["color", "background-color", ...INHERITED.slice(1)].map((name) => [name, [name]] as [string, string[]]),
  ...["padding", "margin"].map(
    (name) => [name, SIDES.map((side) => `${name}-${side}`)] as [string, string[]],
  ),
  ...["color", "width"].map(
    (part) => [`border-${part}`, SIDES.map((side) => `border-${side}-${part}`)] as [string, string[]],
  ),
  ["border-radius", CORNERS.map((corner) => `border-${corner}-radius`)],
  ...["box-shadow", "opacity", "text-decoration"].map((name) => [name, [name]] as [string, string[]]),
  ["gap", ["row-gap", "column-gap"]],
]);

export function longhandsOf(property: string): readonly string[] | undefined {
  const [, box, side, part] =
    /^(padding|margin|border)(?:-(top|right|bottom|left|(?:block|inline)(?:-start|-end)?))?(?:-(color|width|style))?$/.exec(
      property,
    ) ?? [];
  const sides = side === undefined ? SIDES : (LOGICAL[side] ?? [side]);
  if (box === "border")
    return sides.flatMap((each) => (part ? [part] : BORDER_PARTS).map((name) => `border-${each}-${name}`));
  if (box) return sides.map((each) => `${box}-${each}`);
  const [, block, inline] = /^border-(start|end)-(start|end)-radius$/.exec(property) ?? [];
  if (block)
    return [`border-${block === "start" ? "top" : "bottom"}-${inline === "start" ? "left" : "right"}-radius`];
  if (property === "background") return ["background-color"];
  if (property === "font") return INHERITED.slice(1);
  return (
    SHOWN.get(property) ?? (/^border-.+-radius$|^(?:row|column)-gap$/.test(property) ? [property] : undefined)
  );
}

export const isColor = (text: string): boolean =>
  /^(?:currentcolor|light-dark\()/i.test(text) || (!/^[\d.]/.test(text) && parseColor(text) !== undefined);

/** The part of a declaration's value that goes to one of its longhands. */
export function partFor(longhand: string, property: string, value: string): string {
  const longhands = longhandsOf(property) ?? [];
  if (longhand === property || property === "font" || /^(?:inherit|initial|unset|revert)$/i.test(value))
    return value;
  const words = parseValue(value).flatMap((node) =>
    node.type === "word" || node.type === "function" ? valueParser.stringify(node) : [],
  );
  if (property === "background") return words.findLast(isColor) ?? "transparent";
  if (property.startsWith("border") && !/-(?:color|width|style|radius)$/.test(property)) {
    if (longhand.endsWith("style")) return words.find((word) => STYLE.test(word)) ?? "none";
    if (longhand.endsWith("color")) return words.find(isColor) ?? "currentcolor";
    return words.find((word) => !STYLE.test(word) && !isColor(word)) ?? "medium";
  }
  const index = longhands.indexOf(longhand);
  return words[index] ?? words[index - 2] ?? words[0] ?? "";
}
