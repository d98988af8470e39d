// Bootstrap's markup for everything that it colours, in versions 4 and 5. A sample counts where a stylesheet has its classes.
import { DARK } from "./modes.js";

/** One element of Bootstrap's markup, whose contrast is measured. */
export interface Sample {
  readonly id: string;
  /** The element and its ancestors, outermost first, each written as a selector. `+` puts a sibling first. */
  readonly path: string;
  /** Variables that colour it without a custom property of their name, likeliest first. */
  readonly variables: readonly string[];
  /** For what is not text: the properties that make it visible. One of them must stand out. */
  readonly marks?: readonly string[];
}

export const HOVER = ["", ":hover"];
export const ALL_STATES = ["", ":hover", ":focus", ":active"];

export function sample(id: string, path: string, variables: string[] = [], states = [""]): Sample[] {
  return states.map((state) => ({ id: id + state, path: path + state, variables }));
}

/** Samples that are named after their innermost class. */
export const named = (paths: string[], states = [""]): Sample[] =>
  paths.flatMap((path) => sample(path.slice(path.lastIndexOf(".") + 1), path, [], states));

/** Backgrounds that are meant to be a shade of the page's, and that many components use. */
export const PAGE_SURFACES = named([".bg-body-tertiary", ".bg-body-secondary"]);

const text = (): Sample[] => [
  ...sample("body", "p"),
  ...PAGE_SURFACES,
  ...sample("h6", "h6", ["headings-color"]),
  ...sample("h1", "h1", ["headings-color"]),
  ...named(["p.text-body-emphasis", "p.text-body-secondary", "p.text-muted"]),
  ...sample("link", "p a", [], HOVER),
  ...sample("btn-link", "button.btn.btn-link", [], ALL_STATES),
  ...sample("code", "p code"),
  ...sample("pre", "pre code", ["pre-color"]),
  ...sample("kbd", "p kbd", ["kbd-bg", "kbd-color"]),
  ...sample("mark", "p mark", ["mark-color", "mark-bg"]),
  ...named(["p.lead", "figure blockquote.blockquote", "figure figcaption.figure-caption"]),
  ...sample("blockquote-footer", "figure figcaption.blockquote-footer", ["blockquote-footer-color"]),
  ...sample("legend", "fieldset legend"),
];

/** The text that people put on a surface. Ignoring `code` also ignores `code/in-card`. */
const on = (id: string, path: string): Sample[] => [
  ...sample(`${id}/link`, `${path} a`, [], HOVER),
  ...sample(`h6/in-${id}`, `${path} h6`, ["headings-color"]),
  ...sample(`text-body-secondary/in-${id}`, `${path} .text-body-secondary`),
  ...sample(`btn-link/in-${id}`, `${path} button.btn.btn-link`),
  ...sample(`code/in-${id}`, `${path} code`),
  ...sample(`text-primary/in-${id}`, `${path} .text-primary`, ["primary"]),
  ...sample(`btn-outline-primary/in-${id}`, `${path} button.btn.btn-outline-primary`, ["primary"]),
  ...sample(`form-text/in-${id}`, `${path} .form-text`, ["form-text-color"]),
];

const surface = (id: string, path: string): Sample[] => [...sample(id, path), ...on(id, path)];

const containers = (): Sample[] => [
  ...PAGE_SURFACES.flatMap(({ id, path }) => on(id, path)),
  ...sample("bg-body-tertiary/emphasis", ".bg-body-tertiary .text-body-emphasis"),
  ...sample("bg-body-tertiary/pre", "pre.bg-body-tertiary code", ["pre-color"]),
  ...surface("card", ".card .card-body"),
  ...sample("card/title", ".card .card-body h6.card-title", ["card-title-color"]),
  ...sample("card/form-label", ".card .card-body label.form-label", ["form-label-color"]),
  ...named([".card .card-header", ".card .card-footer"]),
  ...sample("card-header/link", ".card .card-header a"),
  ...sample("card-footer/secondary", ".card .card-footer.text-body-secondary"),
  ...surface("modal", ".modal .modal-dialog .modal-content .modal-body"),
  ...sample("modal/title", ".modal .modal-dialog .modal-content .modal-header h6.modal-title"),
  ...surface("offcanvas", ".offcanvas .offcanvas-body"),
  ...sample("offcanvas/title", ".offcanvas .offcanvas-header h6.offcanvas-title"),
  ...sample("accordion", ".accordion .accordion-item .accordion-body"),
  ...sample("accordion/link", ".accordion .accordion-item .accordion-body a"),
  ...["button.accordion-button", "button.accordion-button.collapsed"].flatMap((button, index) =>
    sample(
      `accordion/${index ? "closed" : "open"}`,
      `.accordion .accordion-item h6.accordion-header ${button}`,
    ),
  ),
  ...sample("toast", ".toast.show .toast-body"),
  ...sample("toast/header", ".toast.show .toast-header"),
  ...sample("popover", ".popover .popover-body"),
  ...sample("popover/header", ".popover .popover-header"),
  ...sample("tooltip", ".tooltip.show .tooltip-inner"),
  ...sample("progress-bar", ".progress .progress-bar", ["progress-bar-color", "progress-bar-bg", "primary"]),
];

const ACTIVE = ["component-active-color", "component-active-bg", "primary"];

const navigation = (): Sample[] => [
  ...sample("nav/link", ".nav a.nav-link", [], HOVER),
  ...["tabs", "pills", "underline"].flatMap((kind) => [
    ...sample(`nav-${kind}/link`, `.nav.nav-${kind} a.nav-link`, [], HOVER),
    ...sample(`nav-${kind}/current`, `.nav.nav-${kind} a.nav-link.active`, ACTIVE),
  ]),
  ...sample("breadcrumb/link", "ol.breadcrumb li.breadcrumb-item a"),
  ...sample("breadcrumb/current", "ol.breadcrumb li.breadcrumb-item.active"),
  ...sample("pagination/link", "ul.pagination li.page-item a.page-link", [], ["", ":hover", ":focus"]),
  ...sample("pagination/current", "ul.pagination li.page-item.active a.page-link", ACTIVE),
  ...sample("dropdown/item", ".dropdown-menu a.dropdown-item", [], HOVER),
  ...sample("dropdown/current", ".dropdown-menu a.dropdown-item.active", ACTIVE),
  ...sample("dropdown/header", ".dropdown-menu .dropdown-header"),
  ...sample("list-group", ".list-group .list-group-item"),
  ...sample("list-group/action", ".list-group a.list-group-item.list-group-item-action", [], HOVER),
  ...sample("list-group/current", ".list-group .list-group-item.active", ACTIVE),
  ...sample(
    "list-group/current-action",
    ".list-group a.list-group-item.list-group-item-action.active",
    ACTIVE,
  ),
];

function navbar(id: string, bar: string, variables: string[] = []): Sample[] {
  return [
    ...sample(`${id}/link`, `nav.navbar${bar} .navbar-nav a.nav-link`, variables, HOVER),
    ...sample(`${id}/current`, `nav.navbar${bar} .navbar-nav a.nav-link.active`, variables),
    ...sample(`${id}/brand`, `nav.navbar${bar} a.navbar-brand`, variables, HOVER),
    ...sample(`${id}/text`, `nav.navbar${bar} .navbar-text`, variables),
  ];
}

// These are the lines of Bootstrap's documentation, which people copy whatever their colours are.
const navbars = (): Sample[] => [
  ...navbar("navbar", ".bg-body-tertiary"),
  ...navbar("navbar-dark", `.bg-dark${DARK}`, ["dark"]),
  ...navbar("navbar-primary", `.bg-primary${DARK}`, ["primary"]),
  ...navbar("navbar-dark/by-class", ".navbar-dark.bg-dark", ["dark"]),
  ...navbar("navbar-primary/by-class", ".navbar-dark.bg-primary", ["primary"]),
];

function utilities(color: string): Sample[] {
  // These two exist for surfaces of the opposite shade.
  const around = { light: ".bg-dark", dark: ".bg-light" }[color] ?? "p";
  return [
    ...sample(`text-${color}`, `${around} .text-${color}`, [color]),
    ...sample(`text-${color}-emphasis`, `p.text-${color}-emphasis`, [color]),
    ...sample(`link-${color}`, `${around} a.link-${color}`, [color], HOVER),
    ...sample(`text-bg-${color}`, `.text-bg-${color}`, [color]),
    ...sample(`btn-${color}`, `button.btn.btn-${color}`, [color], ALL_STATES),
    ...sample(`btn-outline-${color}`, `button.btn.btn-outline-${color}`, [color], ALL_STATES),
  ];
}

function colored(color: string): Sample[] {
  const item = `list-group-item.list-group-item-${color}`;
  return [
    ...sample(`btn-outline-${color}/unchecked`, `input.btn-check+label.btn.btn-outline-${color}`, [color]),
    ...sample(`btn-${color}/current`, `button.btn.btn-${color}.active`, [color]),
    ...sample(`btn-outline-${color}/checked`, `input.btn-check:checked+label.btn.btn-outline-${color}`, [
      color,
    ]),
    ...sample(`alert-${color}`, `.alert.alert-${color}`, [color]),
    ...sample(`alert-${color}/link`, `.alert.alert-${color} a.alert-link`, [color]),
    ...sample(`badge-${color}`, `span.badge.text-bg-${color}`, [color]),
    // Bootstrap 4 has a class for each colour of badge.
    ...sample(`badge-${color}/class`, `span.badge.badge-${color}`, [color]),
    ...sample(`badge-${color}/in-card`, `.card .card-body span.badge.text-bg-${color}`, [color]),
    ...sample(`card-${color}`, `.card.text-bg-${color} .card-body`, [color]),
    ...sample(`card-${color}/title`, `.card.text-bg-${color} .card-body h6.card-title`, [color]),
    ...sample(`card-${color}/header`, `.card.text-bg-${color} .card-header`, [color]),
    ...sample(`list-group-${color}`, `.list-group .${item}`, [color]),
    ...sample(`list-group-${color}/action`, `.list-group a.${item}.list-group-item-action`, [color], HOVER),
  ];
}

function tables(color?: string): Sample[] {
  const [id, variables] = color === undefined ? ["table", []] : [`table-${color}`, [color]];
  const table = color === undefined ? "table.table" : `table.table.${id}`;
  return [
    ...sample(id, `${table} tbody tr td`, variables),
    ...sample(`${id}/striped`, `${table}.table-striped tbody tr td`, variables),
    ...sample(`${id}/active`, `${table} tbody tr.table-active td`, variables),
    ...sample(`${id}:hover`, `${table}.table-hover tbody tr:hover td`, variables),
    ...(color === undefined
      ? [
          ...sample("table/head", `${table} thead tr th`),
          ...sample("table/bordered", `${table}.table-bordered tbody tr td`),
          ...sample("table/caption", `${table} caption`, ["table-caption-color"]),
          ...sample("table/link", `${table} tbody tr td a`),
          ...sample("table/striped-link", `${table}.table-striped tbody tr td a`),
          ...sample("table/link:hover", `${table}.table-hover tbody tr:hover td a:hover`),
          ...sample("card/table", `.card .card-body ${table} tbody tr td`),
          ...sample("card/table-head", `.card .card-body ${table} thead tr th`),
          ...sample("card/table-link", `.card .card-body ${table} tbody tr td a`),
        ]
      : [
          ...sample(`${id}/row`, `table.table tbody tr.${id} td`, variables),
          ...sample(`${id}/bordered`, `table.table.table-bordered tbody tr.${id} td`, variables),
          ...sample(`${id}/link`, `table.table tbody tr.${id} td a`),
        ]),
  ];
}

export const INPUT = "input.form-control[type=text]";
export const EMPTY = `${INPUT}:placeholder-shown`;

const forms = (): Sample[] => [
  ...sample("input", INPUT, ["input-color", "input-bg"]),
  ...sample("input", INPUT, ["input-focus-color", "input-focus-bg"], [":focus"]),
  ...sample("input/placeholder", `${EMPTY}::placeholder`, ["input-placeholder-color"]),
  ...sample("input/file", "input.form-control[type=file]::file-selector-button", ["form-file-button-color"]),
  ...sample("textarea", "textarea.form-control", ["input-color", "input-bg"]),
  ...sample("custom-select", "select.custom-select", ["custom-select-color", "custom-select-bg"]),
  ...sample("select", "select.form-select", ["form-select-color", "form-select-bg"]),
  ...sample("form-label", "label.form-label", ["form-label-color"]),
  ...sample("form-check-label", ".form-check label.form-check-label", ["form-check-label-color"]),
  ...sample("form-floating", `.form-floating ${EMPTY}+label`),
  ...sample("form-text", ".form-text", ["form-text-color"]),
  ...sample("input-group-text", ".input-group span.input-group-text", [
    "input-group-addon-color",
    "input-group-addon-bg",
  ]),
  ...sample("input-group/input", `.input-group ${INPUT}`, ["input-color", "input-bg"]),
  ...sample("card/input", `.card .card-body ${INPUT}`, ["input-color", "input-bg"]),
  ...sample("card/select", ".card .card-body select.form-select", ["form-select-color", "form-select-bg"]),
  ...["valid", "invalid"].flatMap((state) => named([`input.is-${state}+.${state}-feedback`])),
];

const BAR = "nav.navbar.bootlace-bar";
const TAB = `${BAR} .bootlace-tabs .navbar-nav a.nav-link`;
const SIDEBAR = ".bootlace-sidebar .bootlace-sidebar-body";

/** What Bootlace's page functions write. */
const pages = (): Sample[] => [
  ...sample("page-bar/link", TAB, [], HOVER),
  ...sample("page-bar/current", `${TAB}.active`),
  ...sample("page-bar/brand", `${BAR} .navbar-brand`),
  ...surface("page-sidebar", SIDEBAR),
  ...sample("page-sidebar/form-label", `${SIDEBAR} label.form-label`),
  ...sample("page-sidebar/nav-link", `${SIDEBAR} a.nav-link`),
];

/** The samples of text. The usual come before the special, which is the order in which they are mended. */
export function textSamples(colors: readonly string[]): Sample[] {
  return [
    ...text(),
    ...colors.flatMap(utilities),
    ...forms().filter(({ id }) => !id.startsWith("card/")),
    ...navigation(),
    ...containers(),
    ...forms().filter(({ id }) => id.startsWith("card/")),
    ...[undefined, ...colors].flatMap(tables),
    ...colors.flatMap(colored),
    ...navbars(),
    ...pages(),
  ];
}

const OUTLINE = ["box-shadow", "outline-color"];
const EDGE = ["border-color", "background-color", "box-shadow"];
const CHECK = "input.form-check-input[type=checkbox]";

/** The samples for WCAG 1.4.11: the edges of form controls, checked states and focus indicators. */
export function nonTextSamples(colors: readonly string[]): Sample[] {
  const mark = (id: string, path: string, marks: string[], ...variables: string[]): Sample => ({
    id: `non-text/${id}`,
    path,
    marks,
    variables,
  });
  const focused = [...OUTLINE, "border-color"];
  return [
    mark("input", INPUT, EDGE, "input-border-color"),
    mark("select", "select.form-select", EDGE, "form-select-border-color"),
    mark("check", `.form-check ${CHECK}`, EDGE),
    mark("check:checked", `.form-check ${CHECK}:checked`, EDGE, "form-check-input-checked-bg-color"),
    mark(
      "switch:checked",
      `.form-check.form-switch ${CHECK}:checked`,
      EDGE,
      "form-check-input-checked-bg-color",
    ),
    mark("input:focus", `${INPUT}:focus`, focused, "input-focus-border-color"),
    mark("select:focus", "select.form-select:focus", focused, "form-select-focus-border-color"),
    mark("check:focus", `.form-check ${CHECK}:focus`, focused, "form-check-input-focus-border"),
    mark("nav-link:focus", ".nav a.nav-link:focus", OUTLINE, "focus-ring-color"),
    mark("pagination:focus", "ul.pagination li.page-item a.page-link:focus", OUTLINE, "focus-ring-color"),
    ...colors.map((color) => mark(`btn-${color}:focus`, `button.btn.btn-${color}:focus`, OUTLINE, color)),
  ];
}
