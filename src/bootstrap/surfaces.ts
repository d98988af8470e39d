// Bootstrap's backgrounds on which people put any text.
import { DARK } from "./modes.js";

export interface Surface {
  /** Matches the element that has the background, or the table or row that gives it to its cells. */
  readonly selector: string;
  /** Plain text on it, as a sample's path. */
  readonly path: string;
  /** Where one element is several surfaces, as in `.card.bg-dark`, the one of the highest rank paints. */
  readonly rank: number;
  /** Set for one, such as a button, that holds text but no other surface. */
  readonly isLeaf?: true;
}

export const [COMPONENT, VARIANT, UTILITY, FILLED] = [0, 1, 2, 3];

/** The page itself, whose fill may change too. */
export const PAGE: Surface = { selector: "body", path: "p", rank: -1 };

/** In the order of their ranks. */
export function surfacesOf(colors: readonly string[]): Surface[] {
  const ranked =
    (rank: number) =>
    (selector: string, path = selector): Surface => ({ selector, path: `${path} p`, rank });
  const [component, variant, utility] = [ranked(COMPONENT), ranked(VARIANT), ranked(UTILITY)];
  const leaf = (selector: string, path: string): Surface => ({ ...variant(selector, path), isLeaf: true });
  const fills = [
    ...colors.flatMap((color) => [`text-bg-${color}`, `bg-${color}`, `bg-${color}-subtle`]),
    ...["black", "white", "body", "body-secondary", "body-tertiary"].map((name) => `bg-${name}`),
  ];
  return [
    ...[".card", ".offcanvas", ".popover", ".dropdown-menu"].map((name) => component(name)),
    component(".modal-content", ".modal .modal-dialog .modal-content"),
    component(".accordion-item", ".accordion .accordion-item"),
    component(".toast", ".toast.show"),
    component(".tooltip-inner", ".tooltip.show .tooltip-inner"),
    component(".list-group-item", ".list-group .list-group-item"),
    component(".table", "table.table tbody tr td"),
    ...colors.flatMap((color) => [
      variant(`.alert-${color}`, `.alert.alert-${color}`),
      variant(`.list-group-item-${color}`, `.list-group .list-group-item.list-group-item-${color}`),
      variant(`.table-${color}`, `table.table.table-${color} tbody tr td`),
    ]),
    variant(".dropdown-menu-dark", ".dropdown-menu.dropdown-menu-dark"),
    variant(".list-group-item.active", ".list-group .list-group-item.active"),
    ...colors.map((color) => leaf(`.btn-${color}`, `button.btn.btn-${color}`)),
    leaf(".dropdown-item.active", ".dropdown-menu a.dropdown-item.active"),
    leaf(".progress-bar", ".progress .progress-bar"),
    ...fills.map((name) => utility(`.${name}`)),
  ];
}

/** A card, a navbar or a badge keeps its own gradient and tints over the fill of a utility. */
export function filledOf(colors: readonly string[]): Surface[] {
  const cards = colors.flatMap((color) => [`.card.text-bg-${color}`, `.card.bg-${color}`]);
  const bars = ["primary", "dark"].flatMap((color) => [
    `.navbar.bg-${color}${DARK}`,
    `.navbar.navbar-dark.bg-${color}`,
  ]);
  return [
    ...cards.map((selector) => ({ selector, path: `${selector} .card-body p`, rank: FILLED })),
    ...[...bars, ".navbar.bg-body-tertiary"].map((selector) => ({
      selector,
      path: `nav${selector} p`,
      rank: FILLED,
    })),
    ...colors
      .map((color) => `.badge.text-bg-${color}`)
      .map((selector): Surface => ({ selector, path: `span${selector} p`, rank: FILLED, isLeaf: true })),
  ];
}

/** The paths of plain text on a surface: its own, and those on each tint that lies over it. */
export function pathsOn({ selector, path }: Surface): string[] {
  if (selector.startsWith(".card")) return [path, `${selector} .card-header p`];
  if (!path.startsWith("table.table") || !selector.startsWith(".table")) return [path];
  const variant = selector === ".table" ? "" : selector;
  const rows = [".table-striped tbody tr", " tbody tr.table-active", ".table-hover tbody tr:hover"];
  return [
    path,
    ...rows.map((row) => `table.table${variant}${row} td p`),
    ...(variant ? [`table.table tbody tr${variant} td p`] : []),
  ];
}

/** Text that gets its colour without asking for one, as the ends of paths, by the audit's ids. */
const USUAL_TEXT: Readonly<Record<string, string>> = {
  body: "p",
  h6: "h6",
  link: "a",
  code: "code",
  "text-body-secondary": "span.text-body-secondary",
};

export const USUAL_KINDS = Object.values(USUAL_TEXT);

/** The audit's id of that text on the page, such as `link` or `text-danger`. */
export function nameOfKind(kind: string): string {
  const [, path = kind, state = ""] = /^(.*)(:hover)$/.exec(kind) ?? [];
  const usual = Object.keys(USUAL_TEXT).find((id) => USUAL_TEXT[id] === path);
  return (usual ?? path.replace(/^.*\./, "").replace(/^nav-/, "nav/")) + state;
}

/** The kinds of text that people put on a surface, as the ends of paths. Plain text is the first. */
export function textKinds(colors: readonly string[]): string[] {
  const links = ["a", "button.btn.btn-link", ".nav a.nav-link", ...colors.map((color) => `a.link-${color}`)];
  return [
    ...["p", "h6", "code", ".form-text", "label.form-label"],
    ...links.flatMap((link) => [link, `${link}:hover`]),
    ...["body", "body-secondary", "body-tertiary", "body-emphasis", "muted", "white", "black"].map(
      (name) => `span.text-${name}`,
    ),
    ...colors.flatMap((color) => [
      `span.text-${color}`,
      `span.text-${color}-emphasis`,
      `button.btn.btn-outline-${color}`,
    ]),
  ];
}
