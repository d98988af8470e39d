import type { Stylesheet } from "./stylesheet.js";
import type { ColorMode } from "./types.js";

/** A piece of Bootstrap's markup whose text is measured. */
export interface Sample {
  readonly id: string;
  /** The measured element has `data-text`. States are attributes: `data-hover`, `data-focus`, `data-active`. */
  readonly html: string;
  /** Variables that colour it without a custom property of their name, likeliest first. */
  readonly variables: readonly string[];
  /** The one mode in which it makes sense. */
  readonly only?: ColorMode;
}

const STATES = {
  "": "",
  ":hover": " data-hover",
  ":focus": " data-focus",
  ":active": " data-hover data-active",
};
type State = keyof typeof STATES;

/** `html` has `@` in the start tag of the measured element. */
function sample(id: string, html: string, variables: string[] = [], states: State[] = [""]): Sample[] {
  return states.map((state) => ({
    id: id + state,
    html: html.replace(" @", ` data-text${STATES[state]}`),
    variables,
  }));
}

const ALL_STATES = Object.keys(STATES) as State[];

const text = (): Sample[] => [
  ...sample("body", "<p @>Text</p>"),
  ...sample("h1", "<h1 @>Text</h1>", ["headings-color"]),
  ...sample("h6", "<h6 @>Text</h6>", ["headings-color"]),
  ...sample("text-body-secondary", '<p class="text-body-secondary" @>Text</p>'),
  ...sample("link", '<p><a href="#" @>Text</a></p>', [], ["", ":hover"]),
  ...sample("code", "<p><code @>Text</code></p>"),
  ...sample("pre", "<pre><code @>Text</code></pre>", ["pre-color"]),
  ...sample("kbd", "<p><kbd @>Text</kbd></p>", ["kbd-bg", "kbd-color"]),
  ...sample("mark", "<p><mark @>Text</mark></p>", ["mark-color", "mark-bg"]),
  ...sample("card", '<div class="card"><div class="card-body" @>Text</div></div>'),
  ...sample("card-header", '<div class="card"><div class="card-header" @>Text</div></div>'),
  ...sample("card/link", '<div class="card"><div class="card-body"><a href="#" @>Text</a></div></div>'),
];

function button(variant: string, variables: string[]): Sample[] {
  const html = `<button type="button" class="btn btn-${variant}" @>Text</button>`;
  return sample(`btn-${variant}`, html, variables, ALL_STATES);
}

function buttons(color: string): Sample[] {
  // These two outlines exist for surfaces of the opposite shade.
  const only = color === "light" ? "dark" : color === "dark" ? "light" : undefined;
  const outlines = button(`outline-${color}`, [color]).map((each): Sample => ({ ...each, only }));
  return [...button(color, [color]), ...outlines];
}

function alerts(color: string): Sample[] {
  const alert = `<div class="alert alert-${color}"`;
  return [
    ...sample(`alert-${color}`, `${alert} @>Text</div>`, [color]),
    ...sample(`alert-${color}/link`, `${alert}><a href="#" class="alert-link" @>Text</a></div>`, [color]),
  ];
}

function badge(color: string): Sample[] {
  return sample(`badge-${color}`, `<span class="badge text-bg-${color}" @>Text</span>`, [color]);
}

function tables(color?: string): Sample[] {
  const id = color === undefined ? "table" : `table-${color}`;
  const variables = color === undefined ? [] : [color];
  const table = (kind: string, row = ""): string =>
    `<table class="${`table ${color === undefined ? "" : `${id} `}${kind}`.trim()}">` +
    `<tbody><tr${row}><td @>Text</td></tr></tbody></table>`;
  return [
    ...sample(id, table(""), variables),
    ...sample(`${id}/striped`, table("table-striped"), variables),
    ...sample(`${id}/active`, table("", ' class="table-active"'), variables),
    ...sample(id, table("table-hover", " data-hover"), variables, [":hover"]),
  ];
}

const inputs = (): Sample[] => [
  ...sample("input", '<input type="text" class="form-control" value="Text" @>', ["input-color", "input-bg"]),
  ...sample(
    "input",
    '<input type="text" class="form-control" value="Text" @>',
    ["input-focus-color", "input-focus-bg"],
    [":focus"],
  ),
  ...sample("input/placeholder", '<input type="text" class="form-control" placeholder="Text" @>', [
    "input-placeholder-color",
  ]),
  ...sample("select", '<select class="form-select" @><option>Text</option></select>', [
    "form-select-color",
    "form-select-bg",
  ]),
  ...sample("form-label", '<label class="form-label" @>Text</label>', ["form-label-color"]),
  ...sample("form-text", '<div class="form-text" @>Text</div>', ["form-text-color"]),
  ...sample(
    "input-group-text",
    '<div class="input-group"><span class="input-group-text" @>Text</span></div>',
    ["input-group-addon-color", "input-group-addon-bg"],
  ),
  ...["valid", "invalid"].flatMap((state) =>
    sample(`${state}-feedback`, `<i class="is-${state}"></i><div class="${state}-feedback" @>Text</div>`),
  ),
];

function navbar(id: string, background: string, shade?: ColorMode): Sample[] {
  const attribute = shade === undefined ? "" : ` data-bs-theme="${shade}"`;
  const bar = (inner: string): string =>
    `<nav class="navbar navbar-expand bg-${background}"${attribute}>${inner}</nav>`;
  const link = (classes: string): string =>
    bar(`<ul class="navbar-nav"><li class="nav-item"><a href="#" class="${classes}" @>Text</a></li></ul>`);
  const variables = shade === undefined ? [] : [background];
  return [
    ...sample(`${id}/brand`, bar('<a href="#" class="navbar-brand" @>Text</a>'), variables),
    ...sample(`${id}/link`, link("nav-link"), variables, ["", ":hover"]),
    ...sample(`${id}/current`, link("nav-link active"), variables),
  ];
}

/** The theme's colours: the names that have both a custom property and a component. */
export function themeColors({ classes, rules }: Stylesheet): string[] {
  const names = new Set<string>();
  const properties = rules.flatMap((rule) => rule.declarations.map(({ property }) => property));
  for (const name of classes) {
    const color = /^(?:btn|alert|text-bg|table)-(.+)$/.exec(name)?.[1];
    if (color !== undefined && !names.has(color) && !/^(outline-|link$)/.test(color)) {
      if (properties.some((property) => property.endsWith(`-${color}-rgb`))) names.add(color);
    }
  }
  return [...names];
}

// Markup that Bootstrap's documentation uses although the stylesheet may have no rule for it.
const OPTIONAL_CLASSES = new Set(["nav-item", "navbar-expand", "active", "is-valid", "is-invalid"]);

/** The samples for each component that the stylesheet has. `onPrimary` is the mode that suits that colour. */
export function samplesFor(sheet: Stylesheet, onPrimary: ColorMode): Sample[] {
  const colors = themeColors(sheet);
  return [
    ...text(),
    ...colors.flatMap(buttons),
    ...button("link", []),
    ...colors.flatMap(alerts),
    ...colors.flatMap(badge),
    ...[undefined, ...colors].flatMap(tables),
    ...inputs(),
    ...navbar("navbar", "body-tertiary"),
    ...navbar("navbar-primary", "primary", onPrimary),
    ...navbar("navbar-dark", "dark", "dark"),
  ].filter(({ html }) =>
    [...html.matchAll(/class="([^"]*)"/g)]
      .flatMap(([, names = ""]) => names.split(" "))
      .every((name) => sheet.classes.has(name) || OPTIONAL_CLASSES.has(name)),
  );
}
