// Tells the theme's stylesheet among those of a page of the user's app.
import type { ProxiedApp } from "../../preview/messages.js";
import { all } from "../dom.js";

const STOCK_CSS = /^bootstrap(\.rtl)?(\.min)?\.css$/;
/** What a build adds to a file's name, as in `app.min.css`, `app.95c283f3.css` and `app-BxK3f9aQ.css`. */
const BUILT = /(?:[.-](?:min|rtl|(?=[\w-]*[\dA-Z])[\w-]{8,}))*\.(?:s?css|sass)$/;

/** A stylesheet of the app, linked or put there by a script. */
export interface AppSheet {
  readonly owner: HTMLLinkElement | HTMLStyleElement;
  readonly sheet: CSSStyleSheet;
  /** Where its relative URLs start. */
  readonly url: string;
  /** Its URL, or the file that Vite made it from. Other `<style>` elements have none. */
  readonly source: string;
  readonly classes: ReadonlySet<string>;
}

export type Wanted = ProxiedApp & { readonly classes: readonly string[] };

/** The classes in a stylesheet's selectors, which stay the same however it is minified or prefixed. */
export function classesOf(css: string): Set<string> {
  const preludes = css
    .split("{")
    .slice(0, -1)
    .map((text) => text.slice(Math.max(text.lastIndexOf("}"), text.lastIndexOf(";")) + 1));
  return new Set(preludes.join(" ").match(/(?<=\.)-?[a-z_][\w-]*/gi));
}

const known = new WeakMap<CSSStyleSheet, ReadonlySet<string>>();

/** The rules of a stylesheet from another origin cannot be read. */
function textOf(sheet: CSSStyleSheet | null): string {
  try {
    return Array.from(sheet?.cssRules ?? [], (rule) =>
      "styleSheet" in rule ? textOf((rule as CSSImportRule).styleSheet) : rule.cssText,
    ).join("");
  } catch {
    return "";
  }
}

export function sheetsOf(page: Document, editorUrl: string): AppSheet[] {
  return all<AppSheet["owner"]>("link, style", page).flatMap((owner) => {
    const { sheet } = owner;
    if (!sheet || sheet.href?.startsWith(editorUrl)) return [];
    const classes = known.get(sheet) ?? classesOf(textOf(sheet));
    // An import may still be on its way.
    if (classes.size > 0) known.set(sheet, classes);
    const file = owner.dataset.viteDevId;
    const url =
      sheet.href ?? (file ? new URL(`/@fs/${file.replace(/^\//, "")}`, page.URL).href : page.baseURI);
    return [{ owner, sheet, url, source: sheet.href ?? file ?? "", classes }];
  });
}

export const fileName = ({ source }: AppSheet): string => source.replace(/[?#].*/, "").replace(/.*\//, "");

/** Those that the flag names, or else those with most of the theme's classes, or else those with its name. */
export function themeSheets(sheets: AppSheet[], { stylesheet, classes, names }: Wanted): AppSheet[] {
  if (stylesheet !== undefined) {
    const parts = [stylesheet, encodeURI(stylesheet)].map((part) => part.toLowerCase());
    return sheets.filter(({ source }) => parts.some((part) => source.toLowerCase().includes(part)));
  }
  const half = classes.length / 2;
  const alike = sheets.filter(
    (each) => each.classes.size > half && classes.filter((name) => each.classes.has(name)).length > half,
  );
  if (alike.length > 0) return alike;
  const stock = sheets.filter((each) => STOCK_CSS.test(fileName(each).toLowerCase()));
  if (stock.length > 0) return stock;
  const stem = (name: string): string => name.replace(BUILT, "").toLowerCase();
  return sheets.filter((each) => names.some((name) => stem(name) === stem(fileName(each))));
}
