// The variables that Quarto documents for its themes. A theme that names none of them gets nothing from here.
import type { Loader } from "../sass/loader/loader.js";
import type { Source } from "../sass/syntax/document.js";
import { closure, mentions } from "../sass/syntax/scan.js";
import { usageOf } from "../sass/syntax/usage.js";
import type { Piece } from "./recipe.js";
import type { Layers } from "./layers.js";
import { THEME_COLORS } from "./theme-colors.js";

const PARTS = ["navbar", "sidebar", "footer", "code", "btn", "toc", "content", "callout", "valuebox"];

const isOpaque = (color: string): string => `type-of(${color}) == "color" and opacity(${color}) > .5`;
const readsOn = (text: string, bg: string): string => `contrast-ratio(${bg}, ${text}) >= 4.5`;
const textOn = (bg: string): string =>
  `if(${isOpaque(bg)}, if(${readsOn("$body-color", bg)}, $body-color, color-contrast(${bg})), var(--#{$prefix}body-color))`;
const linkOn = (part: string): string =>
  `if(${isOpaque(`$${part}-bg`)} and ${readsOn("$link-color", `$${part}-bg`)}, $link-color, $${part}-fg)`;

const CALLOUTS = { note: "$blue", tip: "$green", caution: "$orange", warning: "$yellow", important: "$red" };

const DEFAULTS = new Map(
  Object.entries({
    "navbar-bg": "$primary",
    "navbar-fg": textOn("$navbar-bg"),
    "navbar-hl": linkOn("navbar"),
    "sidebar-bg": "$light",
    "sidebar-fg": textOn("$sidebar-bg"),
    "sidebar-hl": linkOn("sidebar"),
    "footer-bg": "$body-bg",
    "footer-fg": textOn("$footer-bg"),
    "content-padding-top": "$spacer",
    "code-bg": "mix($body-color, $body-bg, 5%)",
    "code-block-bg": "true",
    "code-block-bg-alpha": "-.35",
    "code-block-bg-padding": ".4em",
    "code-block-border-left": "false",
    "code-block-border-left-style": "solid",
    "code-block-border-left-size": "3px",
    "code-block-padding-left": ".6em",
    // The spelling is Quarto's.
    "code-annotation-higlight-color": "$gray-400",
    "code-annotation-higlight-bg": "$gray-200",
    "btn-code-copy-color": "$body-secondary-color",
    "btn-code-copy-color-active": "$link-color",
    "toc-color": "$link-color",
    "toc-font-size": ".875rem",
    "toc-active-border": "$toc-color",
    "toc-inactive-border": "$border-color",
    "callout-border-width": "5px",
    "callout-border-scale": "0%",
    "callout-icon-scale": "10%",
    "callout-margin-top": "1.25rem",
    "callout-margin-bottom": "1.25rem",
    ...Object.fromEntries(Object.entries(CALLOUTS).map(([type, color]) => [`callout-color-${type}`, color])),
    ...Object.fromEntries(THEME_COLORS.map((type) => [`valuebox-bg-${type}`, `$${type}`])),
  }),
);

const navbar = (names: string, value: string): string =>
  names.replace(/\S+/g, (name) => `--#{$prefix}navbar-${name}: #{${value}};`);

/** The rules that a theme gets by setting one of the variables that go with them. */
const EFFECTS: readonly [variables: RegExp, rule: string][] = [
  [/^navbar-bg/, ".bootlace-bar { --bootlace-bar-bg: #{$navbar-bg}; }"],
  [
    /^navbar-[bf]g/,
    `.bootlace-bar.navbar { ${navbar("color brand-color", "$navbar-fg")} color: $navbar-fg; }`,
  ],
  [
    /^navbar/,
    `.bootlace-bar.navbar { ${navbar("hover-color active-color brand-hover-color", "$navbar-hl")} }
    .bootlace-bar .bootlace-tabs .navbar-nav .nav-link.active { border-block-end-color: $navbar-hl; }`,
  ],
  [/^sidebar-bg/, ".bootlace-sidebar { --bootlace-sidebar-bg: #{$sidebar-bg}; }"],
  [/^sidebar-[bf]g/, ".bootlace-sidebar { --#{$prefix}heading-color: #{$sidebar-fg}; color: $sidebar-fg; }"],
  [/^sidebar/, ".bootlace-sidebar a:not(.btn) { color: $sidebar-hl; }"],
  [/^footer-bg/, ".bootlace-footer { padding-top: var(--bootlace-gap); background-color: $footer-bg; }"],
  [/^footer/, ".bootlace-footer, .bootlace-footer a:not(.btn) { color: $footer-fg; }"],
  [/^content/, ".bootlace-content { padding-top: $content-padding-top; }"],
  [/^code-bg/, ":not(pre) > code { padding: .125em .25em; color: $code-color; background-color: $code-bg; }"],
  [
    /^code-block-bg/,
    `@if $code-block-bg { pre {
      padding: $code-block-bg-padding;
      color: $pre-color or ${textOn("$code-block-bg")};
      background-color: if($code-block-bg == true, rgba(var(--#{$prefix}secondary-bg-rgb), 1 + $code-block-bg-alpha), $code-block-bg);
    } }`,
  ],
  [
    /^code-block-(?:border|padding)/,
    `@if $code-block-border-left { pre {
      padding-left: $code-block-padding-left;
      border-left: $code-block-border-left-size $code-block-border-left-style
        if($code-block-border-left == true, var(--#{$prefix}border-color), $code-block-border-left);
    } }`,
  ],
];

/** Defaults for the variables that the theme only reads, and rules for those that it sets. `plain` has no markers. */
export function quartoPieces(layers: Layers, plain: readonly Source[], loader: Loader): Piece[] {
  const sources = [...loader.reachable(layers.sources)].filter(
    ({ author = "user", text }) => author !== "framework" && PARTS.some((part) => text.includes(`$${part}`)),
  );
  if (sources.length === 0) return [];
  const defaults = [...layers.set, ...layers.defaults].flat();
  const assigned = new Set(defaults.flatMap(({ assignments }) => assignments.map(({ name }) => name)));
  // In a plain file these names are the author's own.
  const own = loader.reachable(plain);
  const given = defaults
    .filter(({ source }) => (source.author ?? "user") === "user" && !own.has(source))
    .flatMap(({ assignments }) => assignments.map(({ name }) => name))
    .filter((name) => DEFAULTS.has(name));
  const rules = EFFECTS.filter(([names]) => given.some((name) => names.test(name))).map(([, rule]) => rule);

  const usages = sources.map(({ text }) => usageOf(text));
  const unset = usages
    .flatMap(({ reads }) => [...reads])
    .filter((name) => !usages.some(({ assigns, tests }) => assigns.has(name) || tests.has(name)));
  const isNeeded = (name: string): boolean => DEFAULTS.has(name) && !assigned.has(name);
  const needed = closure([...unset, ...mentions(rules.join("\n"))].filter(isNeeded), (name) =>
    [...mentions(DEFAULTS.get(name) ?? "")].filter(isNeeded),
  );
  const origin = { file: "Quarto's variables", generated: true };
  // One for a part that our pages lack is no mistake, so it counts as read.
  const known = given.length > 0 ? [`@if false { $bootlace-quarto: $${given.join(" $")}; }`] : [];
  const texts = {
    defaults: [...needed].map((name) => `$${name}: ${DEFAULTS.get(name)} !default;`),
    rules: [...known, ...rules],
  };
  return (["defaults", "rules"] as const)
    .filter((layer) => texts[layer].length > 0)
    .map((layer) => ({ ...origin, layer, text: texts[layer].join("\n") }));
}
