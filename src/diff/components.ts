// The component that a declaration belongs to, by the first class of its selector.
import { remembering } from "../support/lru.js";
import type { DiffEntry } from "./entries.js";
import { codeOf } from "./values.js";

const BY_CLASS = Object.entries({
  buttons: /^btn(?!-close)/,
  close: /^(?:btn-)?close\b/,
  forms: /^(?:form|input-group|col-form|custom|was-validated|(?:is-)?(?:in)?valid)\b/,
  grid: /^(?:container|row|col|offset|g[xy]?)\b/,
  tables: /^table\b/,
  dropdown: /^drop(?:down|up|start|end|left|right)\b/,
  pagination: /^(?:pagination|page-(?:link|item))\b/,
  "list-group": /^list-group\b/,
  tooltip: /^bs-tooltip\b/,
  popover: /^bs-popover\b/,
  type: /^(?:h[1-6]|display|lead|small|mark|blockquote|initialism|list-(?:inline|unstyled))\b/,
});

const knownAs = remembering((name) => BY_CLASS.find(([, pattern]) => pattern.test(name))?.[0] ?? "");

const STEMS = /^(?:accordion|alert|badge|card|carousel|modal|nav|offcanvas|popover|progress|toast|tooltip)/;

export function componentOf({ context, selector, property, important }: DiffEntry): string {
  if (context.isDefinition || property.startsWith("@")) return "at-rules";
  if (context.text.startsWith("@layer utilities")) return "utilities";
  // Bootstrap 6 puts a breakpoint before the name, as in `.md\:col-6`.
  const code = codeOf(
    (context.isNested ? `${context.text} ${selector.text}` : selector.text).replace(
      /\.(?:\\3\d )?[\w-]+\\:/g,
      ".",
    ),
  );
  const names = code.match(/(?<=\.)[a-z_][\w-]*/gi) ?? [];
  // A class of the page, or of a state, such as `.dark` or `.active`, says less than the one after it.
  const name = names.find((each) => !/^(?:dark|light|theme-.*|active|disabled|show)$/.test(each)) ?? names[0];
  if (name === undefined) return property.startsWith("--") ? "root" : "elements";
  const known = knownAs(name);
  if (known) return known;
  const isUtility =
    (important && names.length === 1 && !STEMS.test(name)) || /^(?:text|bg|link|border)-/.test(name);
  return isUtility ? "utilities" : (/^_*[^-_]*/.exec(name)?.[0] ?? name);
}
