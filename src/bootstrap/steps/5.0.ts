// From Bootstrap 4.
import type { Step } from "./types.js";

const BREAKPOINT = "((?:-(?:sm|md|lg|xl))?)";
const COLOR = "(primary|secondary|success|info|warning|danger|light|dark)";
const OWN_RULE = "Write its rules in your own Sass.";
const NOTHING = "Nothing takes its place.";

export const step: Step = {
  version: "5.0.0",

  classes: {
    [`([mp])([lr])${BREAKPOINT}-(n?[0-5]|auto)`]: "$1$2$3-$4",
    [`(float|text|dropdown-menu)${BREAKPOINT}-(left|right)`]: "$1$2-$3",
    "(border|rounded|carousel-item)-(left|right)(-0)?": "$1-$2$3",
    "drop(left|right)": "drop$1",
    "font-weight-(light|lighter|normal|bold|bolder)": "fw-$1",
    "font-italic": "fst-italic",
    "text-monospace": "font-monospace",
    "sr-only(-focusable)?": "visually-hidden$1",
    "rounded-sm": "rounded-1",
    "rounded-lg": "rounded-3",
    "no-gutters": "g-0",
    "embed-responsive": "ratio",
    "embed-responsive-(21|16|4|1)by(9|3|1)": "ratio-$1x$2",
    close: "btn-close",
    [`badge-${COLOR}`]: "text-bg-$1",
    "custom-control-(input|label|inline)": "form-check-$1",
    "custom-control": "form-check",
    "custom-(switch|range|select|select-sm|select-lg)": "form-$1",
  },
  replacedClasses: {
    [`order${BREAKPOINT}-12`]: "order$1-last",
    "embed-responsive-item": "",
    "btn-block": "w-100",
    "badge-pill": "rounded-pill",
    "thead-(light|dark)": "table-$1",
    media: "d-flex align-items-start",
    "media-body": "flex-grow-1",
    "form-group": "mb-3",
    "form-row": "row gx-2",
    "custom-checkbox|custom-radio": "form-check",
    "form-control-range": "form-range",
    "form-control-file": "form-control",
  },
  generatedClasses: {
    "([mp])([lr])-(.+)": "$1$2-$3 $1y-$3",
    "(float|text|dropdown-menu)-(\\w+)-(left|right)": "$1-$2-$3 text-$2-center",
    "badge-(.+)": "text-bg-$1 btn-outline-$1",
  },
  droppedClasses: {
    [`order${BREAKPOINT}-(?:[6-9]|1[01])`]: "Number the columns from 1 to 5, or write `order$1-last`.",
    "input-group-(?:append|prepend)":
      "Remove this wrapper, and put what it holds straight in the `input-group`.",
    "custom-file(?:-input|-label)?":
      "Remove the wrapper, give the input `form-control`, and put the label before it with `form-label`.",
    "btn-group-toggle": "Give each input `btn-check`, before its label.",
    "form-inline": "Write `row row-cols-auto g-2 align-items-center`, and put each field in a `col`.",
    "card-deck": "Write a grid such as `row row-cols-1 row-cols-sm-3 g-4`, and put each card in a `col`.",
    "card-columns": "Write a grid, or set `column-count` in a rule of your own.",
    jumbotron: "Write utilities such as `p-5 mb-4 bg-body-secondary rounded-3`.",
    "jumbotron-fluid": "Write `px-0 rounded-0`.",
    "pre-scrollable": "Write `overflow-auto`, and set a `max-height`.",
    "text-hide": "Put the text in an element with `visually-hidden`.",
    "text-justify": "Set `text-align: justify` in a rule of your own.",
    "bs-(tooltip|popover)-(left|right)": "Select `.bs-$1-auto[data-popper-placement]`, or write `bs-$1-$2`.",
  },
  addedClasses: {
    "accordion-(?:item|button|body)|offcanvas|placeholder|ratio|vr|btn-close|form-(?:select|floating)":
      "a component",
    "fs-[1-6]|lh-(?:1|sm|base|lg)|gap-[0-5]|opacity-(?:0|25|50|75|100)|(?:top|bottom)-(?:0|50|100)|z-[0-3]":
      "an `!important` utility",
    [`(?:rounded|border)-[1-5]|link-${COLOR}`]: "an `!important` utility",
  },
  properties: {
    [COLOR]: "bs-$1",
    "(blue|indigo|purple|pink|red|orange|yellow|green|teal|cyan|white|gray|gray-dark)": "bs-$1",
    "(breakpoint-(?:xs|sm|md|lg|xl))": "bs-$1",
    "font-family-(sans-serif|monospace)": "bs-font-$1",
  },

  variables: {
    "yiq-text-(dark|light)": "color-contrast-$1",
    "enable-prefers-reduced-motion-media-query": "enable-reduced-motion",
    "enable-pointer-cursor-for-buttons": "enable-button-pointers",
    "enable-responsive-font-sizes": "enable-rfs",
    "rfs-base-font-size": "rfs-base-value",
    "rfs-font-size-unit": "rfs-unit",
    "rounded-pill": "border-radius-pill",
    "blockquote-small-(color|font-size)": "blockquote-footer-$1",
    // It is still there, but now colours every cell.
    "table-accent-bg": "table-striped-bg",
    "label-margin-bottom": "form-label-margin-bottom",
    "form-check-input-gutter": "form-check-padding-start",
    "form-check-inline-margin-x": "form-check-inline-margin-end",
    "custom-control-label-color": "form-check-label-color",
    "custom-control-cursor": "form-check-label-cursor",
    "custom-control-indicator-(bg|checked-color|checked-border-color|focus-box-shadow)":
      "form-check-input-$1",
    "custom-control-indicator-checked-bg": "form-check-input-checked-bg-color",
    "custom-control-indicator-focus-border-color": "form-check-input-focus-border",
    "custom-checkbox-indicator-(border-radius|indeterminate-color|indeterminate-border-color)":
      "form-check-input-$1",
    "custom-checkbox-indicator-indeterminate-bg": "form-check-input-indeterminate-bg-color",
    "custom-radio-indicator-border-radius": "form-check-radio-border-radius",
    "custom-select-feedback-icon-padding-right": "form-select-feedback-icon-padding-end",
    // `indicator-padding` was added to the padding, and `form-select-indicator-padding` is all of it.
    "custom-select-((?:padding-[xy]|font-size)(?:-sm|-lg)?|font-family|font-weight|line-height|indicator|indicator-color)":
      "form-select-$1",
    "custom-select-((?:disabled-)?(?:color|bg)|bg-size|feedback-icon-(?:position|size)|border-(?:width|color|radius))":
      "form-select-$1",
    "custom-select-(box-shadow|focus-(?:border-color|width|box-shadow))": "form-select-$1",
    "custom-range-((?:track|thumb)-.+)": "form-range-$1",
    "custom-file-button-(color|bg)": "form-file-button-$1",
    "breadcrumb-item-padding": "breadcrumb-item-padding-x",
    "close-color": "btn-close-color",
  },
  callables: {
    "color-yiq": "color-contrast",
    "@sr-only(-focusable)?": "@visually-hidden$1",
    "@border-((?:top-|bottom-)?)(left|right)-radius": "@border-$1$2-radius",
    "@caret-(left|right)": "@caret-$1",
    "@responsive-font-size": "@font-size",
  },
  calls: {
    "theme-color": "map-get($theme-colors, $1)",
    color: "map-get($colors, $1)",
    gray: "map-get($grays, $1)",
    "theme-color-level": "shift-color(map-get($theme-colors, $1), 8% * $2)",
    "@hover": "&:hover",
    "@hover-focus": "&:hover, &:focus",
    "@plain-hover-focus": "&, &:hover, &:focus",
    "@hover-focus-active": "&:hover, &:focus, &:active",
    "@float-left": "float: left !important",
    "@float-right": "float: right !important",
    "@float-none": "float: none !important",
    "@invisible": "visibility: $1 !important",
  },
  dropped: {
    "theme-color-interval|(?:alert|table)-(?:bg|border|color)-level":
      "Set the subtle shades, such as `$primary-bg-subtle`, or `$table-bg-scale`.",
    "yiq-contrasted-threshold": "Set `$min-contrast-ratio`, a ratio such as 4.5.",
    "emphasized-link-hover-darken-percentage": "Set `$link-shade-percentage`, and use the `link-*` classes.",
    "sizes|displays|overflows|positions|user-selects": "Add the values to `$utilities`.",
    "embed-responsive-aspect-ratios": "Set `$aspect-ratios`, a map from names to percentages.",
    "display[1-4]-size": "Set `$display-font-sizes`, a map.",
    "display[1-4]-weight": "Set `$display-font-weight`.",
    "table-cell-padding(-sm)?": "Set `$table-cell-padding-y$1` and `$table-cell-padding-x$1`.",
    "table-(?:head-(?:bg|color)|dark-(?:(?:accent-|hover-)?bg|(?:hover-|border-)?color))":
      "Set the light or dark colour in `$table-variants`.",
    "(input|btn|input-btn)-line-height-(?:sm|lg)": "All sizes share `$$1-line-height`.",
    "input-height-inner-(?:sm|lg)": "Set `$input-height-sm` or `$input-height-lg`.",
    "form-grid-gutter-width|form-group-margin-bottom|btn-block-spacing-y":
      "Utilities such as `gx-2` and `mb-3` space a form.",
    "custom-(?:forms|control|checkbox|radio|switch)-.+|form-check-(?:inline-)?input-margin-[xy]":
      "See the `$form-check-*` and `$form-switch-*` variables.",
    "custom-select-(?:height(?:-sm|-lg)?|background|indicator-padding)":
      "See the `$form-select-*` variables.",
    "custom-file-.+": "A file input follows the `$input-*` variables.",
    "close-(?:font-size|font-weight|text-shadow)":
      "The cross is an image now: see the `$btn-close-*` variables.",
    "pagination-line-height|kbd-box-shadow|nav-divider-(?:color|margin-y)|navbar-nav-scroll-max-height":
      OWN_RULE,
    "jumbotron-(?:padding|color|bg)|card-deck-margin|card-columns-(?:count|gap|margin)": OWN_RULE,
    "badge-(?:transition|focus-width|pill-padding-x|pill-border-radius)|pre-scrollable-max-height": OWN_RULE,
    "enable-(?:hover-media-query|print-styles)|print-(?:page-size|body-min-width)": NOTHING,
    "@(?:bg|bg-gradient|badge|text-emphasis)-variant":
      "Add the colour to `$theme-colors`, or write the rule.",
    "@table-row-variant": "Include `table-variant($state, $background)`.",
    "@make-container-max-widths": "Extend `.container`.",
    "@(?:size|nav-divider|text-hide|img-retina|form-control-focus|navbar-vertical-align)": OWN_RULE,
  },
  changed: {
    "navbar-padding-x|hr-border-color|nested-kbd-font-weight|breadcrumb-(?:bg|border-radius)|pre-color":
      "It is `null` by default. Set it before Bootstrap.",
    "link-hover-decoration|form-feedback-tooltip-line-height":
      "It is `null` by default. Set it before Bootstrap.",
  },
  parameters: {
    "@button-variant": "background border hover-background: hover-border: active-background: active-border:",
    "@button-size|@pagination-size": "padding-y padding-x font-size -line-height border-radius",
    "@rfs|@font-size": "fs -important",
  },
  sides: { "@caret\\((left|right)\\)": "$1" },
  shiftsBreakpoints: true,
  mergedMaps: ["grays", "colors", "theme-colors", "spacers", "form-validation-states"],

  partials: {
    grid: "containers grid",
    code: "reboot",
    "custom-forms|input-group": "forms",
    "jumbotron|media|print": "",
    "utilities(?:/(?!api).+)?": "helpers utilities utilities/api",
    "mixins/(?:background-variant|badge|float|hover|nav-divider|navbar-align|size|text-emphasis|text-hide|visibility)":
      "",
    "mixins/grid": "mixins/container mixins/grid",
    "mixins/grid-framework": "mixins/grid",
    "mixins/screen-reader": "mixins/visually-hidden",
    "mixins/table-row": "mixins/table-variants",
  },
};

/** Classes that mean nothing without Bootstrap's rules, so no rule of a project makes one its own. */
export const PARTS = /^(?:custom-control(?:-input|-label|-inline)?|dropdown-menu-.+)$/;

/** The properties that a utility sets with `!important`, where the old class had an ordinary rule. */
export const BEATS: Readonly<Record<string, string>> = {
  "mb-3": "margin|margin-bottom",
  "w-100": "width",
  "d-flex": "display",
  "align-items-start": "align-items",
  "flex-grow-1": "flex|flex-grow",
  "rounded-pill": "border-radius",
  "text-bg-.+": "color|background|background-color",
};

/** How a selector ends that counts on the old script, and what to do. */
export const SCRIPT_SELECTORS: readonly (readonly [RegExp, string])[] = [
  [
    /[.-](?:tooltip|popover)\b[^,]*\.arrow$/,
    "Bootstrap 5 calls this `arrow` `tooltip-arrow` or `popover-arrow`. Write that.",
  ],
  [/\[x-placement$/, "Popper now sets `data-popper-placement`. Write that in place of `x-placement`."],
];

/** How a name starts that a template or Sass completes, as in `badge-{{ kind }}`, and how it starts now. */
export const STEMS: Readonly<Record<string, string>> = {
  [`([mp])([lr])${BREAKPOINT}-`]: "$1$2$3-",
  "badge-": "text-bg-",
  "font-weight-": "fw-",
  "thead-": "table-",
};

/** The attributes that set a component going, with the values that show them to be Bootstrap's. Version 5 adds `bs-`. */
export const TRIGGERS: Record<string, RegExp> = {
  toggle: /^(?:buttons?|collapse|dropdown|list|modal|offcanvas|pill|popover|tab|tooltip)$/,
  dismiss: /^(?:alert|modal|offcanvas|toast)$/,
  ride: /^(?:carousel|true)$/,
  slide: /^(?:next|prev)$/,
  "slide-to": /^/,
  spy: /^scroll$/,
};

/** Other scripts use these names too, so each counts only on an element of a component that reads it. */
export const SETTINGS: [component: RegExp, names: string[]][] = [
  [
    /(?:toggle|dismiss)\W{1,6}(?:alert|collapse|list|modal|offcanvas|pill|tab)(?![\w-])|data-(?:bs-)?(?:slide-to|slide\W{1,6}(?:next|prev)|spy\W{1,6}scroll)/,
    ["target"],
  ],
  [/\bcollapse\b/, ["parent"]],
  [/["'\s.]modal["'\s.#(]/, ["backdrop", "keyboard", "focus"]],
  [/["'\s.]carousel(?:-item)?["'\s.#(]/, ["interval", "keyboard", "pause", "wrap", "touch"]],
  [/["'\s.]toast["'\s.#(]/, ["animation", "autohide", "delay"]],
  [/toggle\W{1,6}dropdown|spy\W{1,6}scroll/, ["offset", "boundary", "display", "reference"]],
  [
    /toggle\W{1,6}(?:tooltip|popover)/,
    "animation boundary container content custom-class delay html offset original-title placement selector template title trigger".split(
      " ",
    ),
  ],
];
