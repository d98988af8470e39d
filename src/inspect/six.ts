// The tokens of Bootstrap 6: the custom properties of its root, which is where that version keeps its values.
import { parseColor } from "../color/parse.js";
import { toCss } from "../color/rgba.js";
import type { VariableInfo } from "../compile/types.js";
import { bodyStyle, themeColors } from "../contrast/measure.js";
import { readStylesheet, type Stylesheet } from "../contrast/stylesheet.js";
import { withScheme } from "../contrast/values.js";
import type { ColorMode, ModeTokens, Tokens } from "./types.js";
import { COLOR_TOKENS } from "../bootstrap/six/marks.js";

/** What the root declares for every page. */
function declaredIn({ rules }: Stylesheet): Map<string, string> {
  const ofRoot = rules.filter(
    ({ rule, order }) => order >= 0 && rule.modes.length > 1 && rule.selectors.includes(":root"),
  );
  return new Map(
    ofRoot.flatMap(({ rule }) => [...rule.custom].map(([name, { value }]) => [name, value] as const)),
  );
}

/** A value as it is in one mode, with a colour that the browser would mix worked out. */
export function inScheme(value: string, mode: ColorMode): string {
  const text = withScheme(value, mode === "dark").trim();
  const color = /^(?:color-mix|oklch)\(/.test(text) ? parseColor(text) : undefined;
  return color ? toCss(color) : text;
}

/** Each token as a variable. `plain` is the stylesheet of that Bootstrap alone. */
export function tokenVariables(css: string, plain: string): VariableInfo[] {
  const [own, stock] = [declaredIn(readStylesheet(css)), declaredIn(readStylesheet(plain))];
  return Array.from(own, ([name, value]) => {
    const changed = stock.get(name) !== value;
    const reads = Array.from(value.matchAll(/var\(\s*(--[\w-]+)/g), ([, read = ""]) => read);
    return {
      name,
      value,
      type: "token",
      setBy: changed ? "user" : "bootstrap",
      expression: value,
      reads,
      changed,
    };
  });
}

export function sixTokens(css: string): Tokens {
  const stylesheet = readStylesheet(css);
  return { light: modeTokens(stylesheet, "light"), dark: modeTokens(stylesheet, "dark") };
}

function modeTokens(stylesheet: Stylesheet, mode: ColorMode): ModeTokens {
  const body = bodyStyle(stylesheet, mode);
  const names = [...declaredIn(stylesheet).keys()];
  const prefix = names.find((name) => name.endsWith("-fg-body"))?.slice(0, -"fg-body".length) ?? "--";
  const short = names.flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  const valueOf = (name: string): string => inScheme(body.customProperty(prefix + name)?.text ?? "", mode);
  const group = (
    pairs: [key: string, token: string][],
    clean = (text: string): string | undefined => text,
  ): Record<string, string> =>
    Object.fromEntries(
      pairs.map(([key, token]) => [key, clean(valueOf(token))]).filter(([, value]) => value),
    ) as Record<string, string>;
  const starting = (start: string, base?: string): [string, string][] => [
    ...(base ? [["base", base] as [string, string]] : []),
    ...short.flatMap((name): [string, string][] =>
      name.startsWith(start) ? [[name.slice(start.length), name]] : [],
    ),
  ];

  const themed = themeColors(stylesheet);
  const isColor = (name: string): boolean =>
    /^(?:fg|bg|border)-|-\d{3}$/.test(name) || themed.some((each) => name.startsWith(`${each}-`));
  return {
    colors: group(
      [
        ...themed.map((name): [string, string] => [name, `${name}-base`]),
        ...Object.entries(COLOR_TOKENS),
        ...short.filter(isColor).map((name): [string, string] => [name, name]),
      ],
      (text) => {
        const color = parseColor(text);
        return color && toCss(color);
      },
    ),
    fonts: group([
      ["base", "body-font-family"],
      ["headings", "body-font-family"],
      ["headings", "heading-font-family"],
      ["monospace", "font-mono"],
    ]),
    fontSizes: group(starting("font-size-", "body-font-size")),
    radii: group(starting("radius-", "radius-5")),
    spacing: group(starting("spacer-", "spacer")),
    breakpoints: group(starting("breakpoint-")),
  };
}
