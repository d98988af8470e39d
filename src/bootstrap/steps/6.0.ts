// From Bootstrap 5. Only `check --markup` reads it, until version 6 is stable.
import type { Step, Table } from "./types.js";

const SIZE = "(sm|md|lg|xl|xxl)";
const COLOR = "(primary|secondary|success|info|warning|danger)";
const RESPONSIVE =
  `col|row-cols|offset|g[xy]?|g-col|g-start|[mp][tbsexy]?|(?:row-|column-)?gap|d|flex|order|float|text|sticky
  |object-fit|justify-content|align-(?:items|content|self)|container|navbar-expand|table-responsive|list-group-horizontal`.replace(
    /\s/g,
    "",
  );

export const step: Step = {
  version: "6.0.0",
  classes: {
    [`(${RESPONSIVE})-${SIZE}(-.+)?`]: "$2:$1$3",
    [`modal-fullscreen-${SIZE}-down`]: "$1-down:dialog-fullscreen",
    "modal(-(?:header|title|body|footer|sm|lg|xl|fullscreen))?": "dialog$1",
    "modal-dialog-scrollable": "dialog-scrollable",
    [`offcanvas-${SIZE}`]: "$1:drawer",
    "offcanvas(-(?:header|title|body|start|end|top|bottom))?": "drawer$1",
    "dropdown-menu": "menu",
    "dropdown-(item|divider|header)": "menu-$1",
    "dropdown-item-text": "menu-text",
    "dropdown-toggle-split": "menu-toggle-split",
    "spinner-(?:border|grow)-sm": "spinner-sm",
    "m([wh])-100": "max-$1-100",
    "lh-base": "lh-md",
    "link-opacity-(10|50|100)": "link-$1",
    "link-opacity-(10|50|100)-hover": "hover:link-$1",
    "link-offset-(\\d)": "underline-offset-$1",
    "link-offset-(\\d)-hover": "hover:underline-offset-$1",
    [`link-underline-${COLOR}`]: "underline-$1",
    "carousel-control-(prev|next)-icon": "carousel-icon-$1",
  },
  replacedClasses: {
    [`btn-${COLOR}`]: "btn-solid theme-$1",
    [`btn-outline-${COLOR}`]: "btn-outline theme-$1",
    "btn-dark": "btn-solid theme-inverse",
    "btn-light": "btn-subtle theme-secondary",
    "btn-outline-dark": "btn-outline theme-inverse",
    "btn-outline-light": "btn-outline theme-secondary",
    [`(?:alert|table|list-group-item|link|focus-ring)-${COLOR}`]: "theme-$1",
    "(?:alert|table|list-group-item|link)-dark": "theme-inverse",
    "(?:alert|table|list-group-item|link)-light": "theme-secondary",
    [`text-bg-${COLOR}`]: "theme-$1 theme-contrast",
    "text-bg-dark": "theme-inverse theme-contrast",
    "text-bg-light": "theme-secondary theme-subtle",
    [`text-${COLOR}`]: "fg-$1",
    [`text-${COLOR}-emphasis`]: "fg-emphasis-$1",
    "text-(white|black|body|reset)": "fg-$1",
    "text-(?:muted|body-secondary)": "fg-2",
    "text-body-tertiary": "fg-3",
    "text-(?:dark|body-emphasis)|link-body-emphasis": "fg-body",
    "text-light": "fg-white",
    [`(bg|border)-${COLOR}-subtle`]: "$1-subtle-$2",
    "bg-(?:light|body-tertiary)": "bg-1",
    "bg-body-secondary": "bg-2",
    "(bg|border)-dark": "$1-inverse",
    "border-light": "border-subtle",
    "(bg|border)-opacity-(10|50)": "$1-$2",
    "fs-1|display-6": "fs-3xl",
    "display-[45]": "fs-4xl",
    "display-[23]": "fs-5xl",
    "display-1": "fs-6xl",
    "fs-2": "fs-2xl",
    "fs-[34]": "fs-xl",
    "fs-5": "fs-lg",
    "fs-6": "fs-md",
    lead: "fs-lg fw-light",
    clearfix: "d-flow-root",
    "form-select(-sm|-lg)?": "form-control$1",
    "form-check": "form-field",
    [`dropdown|dropdown-toggle|modal-(?:dialog|content|dialog-centered)|alert-dismissible|has-validation|ratio
    |form-check-label|card-link|figure-img|btn-close-white|accordion-collapse`.replace(/\s/g, "")]: "",
  },
  droppedClasses: {
    "form-check-input": "Write `check` on a checkbox, and `radio` on a radio button.",
    "d-print-.+": "Write an `@media print` rule of your own.",
    "form-switch": "Put the checkbox in an element with `switch`.",
    "accordion-button":
      "Make each `accordion-item` a `details`, with a `summary` that has `accordion-header`.",
    "was-validated": "Give the form `data-bs-validate`.",
    "navbar-collapse": "Put the links in a `dialog` with `drawer`.",
    "(?:navbar|dropdown-menu|carousel)-dark": 'Write `data-bs-theme="dark"`.',
    "drop(?:up|start|end)(?:-center)?|dropdown-center|dropdown-menu-.*(?:start|end)":
      "Give the toggle `data-bs-placement`.",
  },
};

/** Bootstrap 6 still has these in its markup or its script, but no rule for them. */
export const UNSTYLED = /^(?:card-title|card-text|collapsed|pointer-event)$/;

/** Attributes without `data-bs-`, each with its value. */
export const ATTRIBUTES: Table = {
  "(toggle|dismiss)=modal": 'data-bs-$1="dialog"',
  "(toggle|dismiss)=offcanvas": 'data-bs-$1="drawer"',
  "toggle=dropdown": 'data-bs-toggle="menu"',
  "toggle=(?:pill|list)": 'data-bs-toggle="tab"',
  "ride=(?:carousel|true)": 'data-bs-autoplay="true"',
};
