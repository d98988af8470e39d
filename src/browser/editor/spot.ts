// An element of the themed page, as the server needs it to apply the theme's rules.
import type { Spot } from "../../inspect/element/messages.js";

const MOST_SIBLINGS = 200;
const MAX_ATTRIBUTE_LENGTH = 500;

export function spotOf(picked: Element): Spot {
  const page = picked.ownerDocument;
  const view = page.defaultView as Window;
  const line: Element[] = [];
  for (let each: Element | null = picked; each; each = each.parentElement) line.push(each);
  // Nothing loads or runs in a document without a window.
  const blank = document.implementation.createHTMLDocument();
  const copyOf = (source: Element): Element => {
    const copy = blank.importNode(source, false);
    for (const { name, value } of [...copy.attributes])
      if (name !== "style" && value.length > MAX_ATTRIBUTE_LENGTH) copy.removeAttribute(name);
    if (source.matches(":checked")) copy.setAttribute("data-bootlace-checked", "");
    if (source === picked) copy.setAttribute("data-bootlace-picked", "");
    const children = line.includes(source) ? [...source.children] : [];
    copy.append(
      ...children.filter((each, index) => index < MOST_SIBLINGS || line.includes(each)).map(copyOf),
    );
    return copy;
  };

  // The next theme loads under `media="not all"`, and a `?local` copy stands in for one whose web font is slow.
  const sheets = [...page.styleSheets].filter(({ media }) => view.matchMedia(media.mediaText).matches);
  const isTheme = ({ ownerNode }: CSSStyleSheet): boolean =>
    (ownerNode as Element).matches('[data-bootlace-theme], [data-bootlace-theme] + [href$="?local"]');
  const textOf = (some: CSSStyleSheet[]): string =>
    some.flatMap((sheet) => (isTheme(sheet) || sheet.disabled ? [] : matching(sheet, line, view))).join("\n");
  const at = sheets.findIndex(isTheme);
  const scheme = view.getComputedStyle(picked).colorScheme;
  return {
    markup: copyOf(page.documentElement).outerHTML,
    width: view.innerWidth,
    mode:
      scheme === "dark" ||
      (scheme.includes("dark") && view.matchMedia("(prefers-color-scheme: dark)").matches)
        ? "dark"
        : "light",
    before: textOf(sheets.slice(0, Math.max(0, at))),
    after: textOf(sheets.slice(at + 1)),
  };
}

/** The rules that style one of these elements now. */
function matching(parent: CSSStyleSheet | CSSGroupingRule, line: readonly Element[], view: Window): string[] {
  try {
    return [...parent.cssRules].flatMap((rule) => {
      const { selectorText, media, name } = rule as CSSStyleRule & CSSMediaRule & CSSLayerBlockRule;
      if (selectorText) return line.some((each) => each.matches(selectorText)) ? rule.cssText : [];
      const group = "cssRules" in rule ? (rule as CSSGroupingRule) : (rule as CSSImportRule).styleSheet;
      if (!group || (media && !view.matchMedia(media.mediaText).matches)) return [];
      const inner = matching(group, line, view);
      return name === undefined || inner.length === 0 ? inner : `@layer ${name} { ${inner.join("\n")} }`;
    });
  } catch {
    // A stylesheet from another origin cannot be read.
    return [];
  }
}
