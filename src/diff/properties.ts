// Which properties set the same thing: shorthands, aliases, and logical properties in any writing mode.
// Each is turned into paths, such as `border-color-top`. Two overlap if a path of one starts a path of the other.
import { remembering } from "../support/lru.js";

/** Applied in turn. What is left has the paths between its spaces. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/^-[a-z]+-/, ""],
  [/^(?:(?:min|max)-)?(?:(?:inline|block)-size|logical-(?:width|height))$/, "width height"],
  [/^(min|max)-(width|height)$/, "$2-$1"],
  [/^(width|height)$/, "$1-own"],
  [/^contain-intrinsic-.*/, "contain-intrinsic"],
  [/^corner.*/, "corner"],
  [/^border-(?:start|end)-(?:start|end)-radius$/, "border-radius"],
  [/^border-(\w+-\w+)-radius$/, "border-radius-$1"],
  [/^border-\w+-spacing$/, "border-spacing"],
  [/^(?:page|column)-break-/, "break-"],
  [/(?<!^break)-(?:(?:inline|block)(?:-start|-end)?|start|end|before|after)\b/, ""],
  [/^border-(top|right|bottom|left)-(\w+)$/, "border-$2-$1"],
  [/^border-(top|right|bottom|left)$/, "border-color-$1 border-style-$1 border-width-$1"],
  [/^border$/, "border-color border-style border-width border-image"],
  [/^(?:top|right|bottom|left)$/, "inset-$&"],
  [/^font$/, "font line-height"],
  [/^(?:grid-)?(row|column)-gap$/, "gap-$1"],
  [/^grid-gap$/, "gap"],
  [/^grid-area$/, "grid-row grid-column"],
  [/^place-(\w+)$/, "align-$1 justify-$1"],
  [/^flex$/, "flex-grow flex-shrink flex-basis"],
  [/^flex-flow$/, "flex-direction flex-wrap"],
  [/^columns$/, "column-count column-width column-height column-wrap"],
  [/^(?:(?:row|column)-)?rule.*/, "rule"],
  [/^white-space$/, "white-space text-wrap"],
  [/^word-wrap$/, "overflow-wrap"],
  [/^overflow$/, "overflow-x overflow-y"],
  [/^outline$/, "outline-color outline-style outline-width"],
  [/^vertical-align$/, "vertical-align baseline alignment"],
  [/^color-adjust$/, "print-color-adjust"],
  [/^(?:color|transform|position|clip|fill|stroke)$/, "$&-own"],
];

const pathsOf = remembering((property): string[] =>
  property.startsWith("--")
    ? [`${property}:`]
    : REWRITES.reduce((text, [pattern, paths]) => text.replace(pattern, paths), property)
        .split(" ")
        .map((path) => `${path}-`),
);

/** Properties that overlap share one of these, unless one is `all`. */
export const familiesOf = remembering((property): string[] =>
  property.startsWith("--")
    ? [property]
    : [...new Set(pathsOf(property).map((path) => path.split("-")[0] ?? ""))],
);

export function overlap(one: string, other: string): boolean {
  if (one.startsWith("--") || other.startsWith("--")) return one === other;
  if (one === "all" || other === "all") return true;
  return pathsOf(one).some((a) => pathsOf(other).some((b) => a.startsWith(b) || b.startsWith(a)));
}
