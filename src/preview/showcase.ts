import { MODE_ATTRIBUTE } from "../bootstrap/modes.js";
import { headContent, HtmlDependency, includeTemplate, tags, type Child } from "../html/index.js";
import { pageBootstrap, type Page } from "../pages/index.js";
import { ownFile } from "../support/own-files.js";
import type { Theme } from "../theme/theme.js";
import { providerOf } from "./provider.js";
import type { SavedTheme } from "./watch.js";
import { isSixCss } from "../bootstrap/six/marks.js";

const { a, button, div, h2, nav, section, span, td, tr } = tags;

/** The name of the showcase's own files, and so a word on each page that has them. */
export const SHOWCASE = "bootlace-showcase";

const SECTIONS = ["overview", "buttons", "text", "forms", "navigation", "feedback", "containers", "overlays"];
const STOCK_COLORS = ["primary", "secondary", "success", "info", "warning", "danger", "light", "dark"];
const DIR = ownFile("assets/preview/showcase");

const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** One of the scripts that are built from src/browser. It runs once its page is parsed. */
export function previewScript(name: string): HtmlDependency {
  const source = { dir: ownFile("dist/browser") };
  const script = { src: `${name}.js`, defer: true };
  return new HtmlDependency({ name: `bootlace-${name}-script`, version: "1", source, script });
}

/** The theme colours of a stylesheet, added ones included. */
export function colorsOf(css: string): string[] {
  const pattern = isSixCss(css) ? /\.fg-emphasis-([\w-]+)/g : /\.text-bg-([\w-]+)/g;
  const found = new Set(Array.from(css.matchAll(pattern), ([, name = ""]) => name));
  return found.size > 0 ? [...found] : STOCK_COLORS;
}

/** A preset's name would be out of date as soon as the picker is used. */
export function titleOf({ brand, name, preset }: Theme): string {
  return brand?.name ?? (name === preset ? "Showcase" : capitalize(name));
}

/** The showcase as a whole page, under the theme that was built. */
export function showcasePage(
  { theme, compiled, options }: SavedTheme,
  extras: { modeSwitch?: Child; head?: Child },
): Page {
  return pageBootstrap(
    { title: `${capitalize(theme.name)} theme`, theme: providerOf(theme, compiled), compile: options },
    showcase(titleOf(theme), compiled.css, extras.modeSwitch),
    extras.head && headContent(extras.head),
  );
}

/** Every component of this stylesheet's Bootstrap, in each of its theme colours. */
export function showcaseSections(css: string): [id: string, heading: string, content: Child][] {
  const colors = colorsOf(css);
  const each = (make: (color: string, label: string) => Child): Child =>
    colors.map((color) => make(color, capitalize(color)));
  const [dir, values] = isSixCss(css) ? [`${DIR}/six`, valuesInSix(each)] : [DIR, valuesInFive(each)];
  return SECTIONS.map((id) => [id, capitalize(id), includeTemplate(`${dir}/${id}.html`, values)]);
}

type Each = (make: (color: string, label: string) => Child) => Child;

function valuesInSix(each: Each): Record<string, Child> {
  const buttons = (kind: string): Child =>
    each((color, label) => button({ type: "button", class: `btn-${kind} theme-${color}` }, label));
  return {
    swatches: each((color, label) =>
      div({ class: `theme-${color} theme-contrast rounded fs-sm p-3 pt-7` }, label),
    ),
    ...Object.fromEntries(["solid", "outline", "subtle", "text"].map((kind) => [kind, buttons(kind)])),
    texts: each((color, label) => span({ class: `fg-${color}` }, label)),
    badges: ["", "badge-subtle"].map((kind) =>
      each((color, label) => span({ class: `badge ${kind} theme-${color}` }, label)),
    ),
    chips: each((color, label) => span({ class: `chip theme-${color}` }, label)),
    rows: each((color, label) => tr({ class: `theme-${color}` }, td(label), td("A table row"))),
    alerts: each((color, label) =>
      div(
        { class: `alert theme-${color}` },
        span(`${label} alert, with `, a({ class: "alert-link", href: "#" }, "a link")),
      ),
    ),
  };
}

function valuesInFive(each: Each): Record<string, Child> {
  return {
    swatches: each((color, label) => div({ class: `text-bg-${color} border rounded small p-2 pt-4` }, label)),
    buttons: each((color, label) => button({ type: "button", class: `btn btn-${color}` }, label)),
    outlines: each((color, label) => button({ type: "button", class: `btn btn-outline-${color}` }, label)),
    badges: each((color, label) => span({ class: `badge text-bg-${color}` }, label)),
    rows: each((color, label) => tr({ class: `table-${color}` }, td(label), td("A table row"))),
    alerts: each((color, label) =>
      div(
        { class: `alert alert-${color} mb-0` },
        `${label} alert, with `,
        a({ class: "alert-link", href: "#" }, "a link"),
      ),
    ),
    navbars: ["primary", "dark"].map(navbar),
  };
}

function showcase(name: string, css: string, modeSwitch?: Child): Child {
  const source = { dir: DIR };
  return [
    new HtmlDependency({
      name: SHOWCASE,
      version: "1",
      source,
      stylesheet: "showcase.css",
    }),
    previewScript("showcase"),
    includeTemplate(`${DIR}/${isSixCss(css) ? "six/" : ""}page.html`, {
      name,
      modeSwitch,
      links: SECTIONS.slice(1).map((id) => a({ class: "nav-link", href: `#${id}` }, capitalize(id))),
      sections: showcaseSections(css).map(([id, heading, content], index) =>
        section({ id }, index > 0 && h2({ class: "h3 border-bottom pb-2 mb-4" }, heading), content),
      ),
    }),
  ];
}

function navbar(color: string): Child {
  return nav(
    {
      class: `navbar navbar-expand bg-${color} rounded px-3`,
      [MODE_ATTRIBUTE]: "dark",
      "aria-label": `A ${color} navbar`,
    },
    a({ class: "navbar-brand", href: "#" }, "Navbar"),
    div(
      { class: "navbar-nav" },
      a({ class: "nav-link active", href: "#" }, "Home"),
      a({ class: "nav-link", href: "#" }, "Shop"),
    ),
  );
}
