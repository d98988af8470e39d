// Bootstrap 6's markup for everything that it colours. One class, such as `.theme-primary`, colours any component.
import { DARK } from "../modes.js";
import { ALL_STATES, HOVER, named, sample, type Sample, EMPTY, INPUT } from "../samples.js";

const at = (id: string, path: string, states?: string[]): Sample[] => sample(id, path, [], states);

const text = (): Sample[] => [
  ...at("body", "p"),
  ...named([".bg-1", ".bg-2", "p.fg-1", "p.fg-2", "p.fg-3"]),
  ...at("h6", "h6"),
  ...at("h1", "h1"),
  ...at("link", "p a", HOVER),
  ...at("btn", "button.btn"),
  ...at("btn-link", "button.btn-link", ALL_STATES),
  ...at("code", "p code"),
  ...at("pre", "pre code"),
  ...at("kbd", "p kbd"),
  ...at("mark", "p mark"),
  ...named([".blockquote .blockquote-footer", "figure.figure figcaption.figure-caption"]),
  ...at("prose", ".prose p"),
  ...at("prose/h6", ".prose h6"),
  ...at("prose/link", ".prose p a", HOVER),
];

/** A surface, and the text that people put on it. */
const surface = (id: string, path: string): Sample[] => [
  ...at(id, path),
  ...at(`${id}/link`, `${path} a`, HOVER),
  ...at(`h6/in-${id}`, `${path} h6`),
  ...at(`code/in-${id}`, `${path} code`),
  ...at(`fg-3/in-${id}`, `${path} .fg-3`),
  ...at(`fg-primary/in-${id}`, `${path} .fg-primary`),
  ...at(`btn-outline-primary/in-${id}`, `${path} button.btn-outline.theme-primary`),
];

const containers = (): Sample[] => [
  ...[".bg-1", ".bg-2"].flatMap((path) => surface(path.slice(1), path).slice(1)),
  ...surface("card", ".card .card-body"),
  ...named([".card .card-header", ".card .card-footer"]),
  ...surface("dialog", "dialog.dialog[open] .dialog-body"),
  ...at("dialog/title", "dialog.dialog[open] .dialog-header h6.dialog-title"),
  ...surface("drawer", "dialog.drawer[open] .drawer-body"),
  ...at("accordion", ".accordion details.accordion-item[open] .accordion-body"),
  ...at("accordion/open", ".accordion details.accordion-item[open] summary.accordion-header"),
  ...at("accordion/closed", ".accordion details.accordion-item summary.accordion-header"),
  ...at("alert", ".alert"),
  ...at("badge", "span.badge"),
  ...at("avatar", "span.avatar"),
  ...at("chip", "span.chip", HOVER),
  ...at("chip/current", "span.chip.active"),
  ...at("toast", ".toast.show .toast-body"),
  ...at("toast/header", ".toast.show .toast-header"),
  ...at("popover", ".popover.show .popover-body"),
  ...at("popover/header", ".popover.show .popover-header"),
  ...at("tooltip", ".tooltip.show .tooltip-inner"),
  ...at("progress-bar", ".progress .progress-bar"),
  ...at("table", "table.table tbody tr td"),
  ...at("table/head", "table.table thead tr th"),
  ...at("table/striped", "table.table.table-striped tbody tr td"),
  ...at("table:hover", "table.table.table-hover tbody tr:hover td"),
  ...at("table/caption", "table.table caption"),
  ...at("table/link", "table.table tbody tr td a"),
  ...at("table/striped-link", "table.table.table-striped tbody tr td a"),
];

const navbar = (id: string, bar: string): Sample[] => [
  ...at(`${id}/link`, `nav.navbar${bar} .nav.navbar-nav a.nav-link`, HOVER),
  ...at(`${id}/current`, `nav.navbar${bar} .nav.navbar-nav a.nav-link.active`),
  ...at(`${id}/brand`, `nav.navbar${bar} a.navbar-brand`),
  ...at(`${id}/text`, `nav.navbar${bar} .navbar-text`),
];

const navigation = (): Sample[] => [
  ...at("nav/link", ".nav a.nav-link", HOVER),
  ...["tabs", "pills", "underline"].flatMap((kind) => [
    ...at(`nav-${kind}/link`, `.nav.nav-${kind} a.nav-link`, HOVER),
    ...at(`nav-${kind}/current`, `.nav.nav-${kind} a.nav-link.active`),
  ]),
  ...at("breadcrumb/link", "ol.breadcrumb li.breadcrumb-item a.breadcrumb-link", HOVER),
  ...at("breadcrumb/current", "ol.breadcrumb li.breadcrumb-item a.breadcrumb-link.active"),
  ...at("pagination/link", "ul.pagination li.page-item a.page-link", HOVER),
  ...at("pagination/current", "ul.pagination li.page-item.active a.page-link"),
  ...at("menu/item", ".menu.show a.menu-item", HOVER),
  ...at("menu/current", ".menu.show a.menu-item.active"),
  ...at("menu/header", ".menu.show .menu-header"),
  ...at("menu/description", ".menu.show a.menu-item small.menu-item-description"),
  ...at("menu/current-description", ".menu.show a.menu-item.active small.menu-item-description"),
  ...at("list-group", ".list-group .list-group-item"),
  ...at("list-group/action", ".list-group a.list-group-item.list-group-item-action", HOVER),
  ...at("list-group/current", ".list-group .list-group-item.active"),
  ...navbar("navbar", ".bg-1"),
  ...navbar("navbar-dark", DARK),
];

const forms = (): Sample[] => [
  ...at("input", INPUT, ["", ":focus"]),
  ...at("input/placeholder", `${EMPTY}::placeholder`),
  ...at("select", "select.form-control"),
  ...named(["label.form-label", ".form-text", ".input-group span.input-group-text"]),
  ...named([".form-control.form-adorn span.form-adorn-text", ".otp .otp-slot", ".strength-text"]),
  ...named(["button.form-control span.combobox-placeholder", ".menu.show .combobox-no-results"]),
  ...at("form-floating", `.form-floating ${EMPTY}+label`),
  ...["valid", "invalid"].flatMap((state) => named([`input.is-${state}+.${state}-feedback`])),
];

function colored(color: string): Sample[] {
  const theme = `.theme-${color}`;
  return [
    ...["solid", "outline", "subtle", "text"].flatMap((kind) =>
      at(`btn-${kind}-${color}`, `button.btn-${kind}${theme}`, ALL_STATES),
    ),
    ...["solid", "outline", "subtle"].flatMap((kind) =>
      at(`btn-${kind}-${color}/current`, `button.btn-${kind}${theme}.active`),
    ),
    ...named([`p .fg-${color}`, `p .fg-emphasis-${color}`]),
    ...at(`link-${color}`, `p a${theme}`, HOVER),
    ...["contrast", "subtle", "muted"].flatMap((kind) =>
      at(`theme-${kind}-${color}`, `${theme}.theme-${kind}`),
    ),
    ...at(`alert-${color}`, `.alert${theme}`),
    ...at(`alert-${color}/link`, `.alert${theme} a.alert-link`),
    ...at(`badge-${color}`, `span.badge${theme}`),
    ...["subtle", "outline"].flatMap((kind) =>
      at(`badge-${kind}-${color}`, `span.badge.badge-${kind}${theme}`),
    ),
    ...at(`chip-${color}`, `span.chip${theme}`, HOVER),
    ...at(`card-${color}/header`, `.card${theme} .card-header`),
    ...at(`card-subtle-${color}/header`, `.card.card-subtle${theme} .card-header`),
    ...at(`list-group-${color}`, `.list-group .list-group-item${theme}`),
    ...at(
      `list-group-${color}/action`,
      `.list-group a.list-group-item.list-group-item-action${theme}`,
      HOVER,
    ),
    ...at(`table-${color}/row`, `table.table tbody tr${theme} td`),
    ...at(`progress-bar-${color}`, `.progress .progress-bar${theme}`),
  ];
}

/** The samples of text, in the order in which they are mended. */
export const sixTextSamples = (colors: readonly string[]): Sample[] => [
  ...text(),
  ...colors.flatMap(colored),
  ...forms(),
  ...navigation(),
  ...containers(),
];

/** The samples for WCAG 1.4.11. */
export function sixNonTextSamples(colors: readonly string[]): Sample[] {
  const mark = (id: string, path: string, marks: string[]): Sample => ({
    id: `non-text/${id}`,
    path,
    marks,
    variables: [],
  });
  const [edge, ring] = [["border-color", "background-color", "box-shadow"], ["outline-color"]];
  return [
    mark("input", INPUT, edge),
    mark("check", "input.check[type=checkbox]", edge),
    mark("check:checked", "input.check[type=checkbox]:checked", edge),
    mark("radio:checked", "input.radio[type=radio]:checked", edge),
    mark("input:focus", `${INPUT}:focus`, [...ring, "border-color"]),
    mark("nav-link:focus", ".nav a.nav-link:focus", ring),
    ...colors.map((color) => mark(`btn-solid-${color}:focus`, `button.btn-solid.theme-${color}:focus`, ring)),
  ];
}
