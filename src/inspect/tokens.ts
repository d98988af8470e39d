// A theme's colours, fonts and sizes as plain values, for code that cannot read CSS.
import { parseColor } from "../color/parse.js";
import { toCss } from "../color/rgba.js";
import type { CompileOptions } from "../compile/types.js";
import { codeTokens, isSign } from "../sass/syntax/tokens.js";
import type { AuditedTheme, ColorMode, ModeTokens, Tokens } from "./types.js";
import { resolver } from "./variables.js";
import { prefixOf } from "../bootstrap/prefix.js";

const SHADES = ["text-emphasis", "bg-subtle", "border-subtle"];

/** The page's colours: each variable, and its custom property where that has another name. */
const PAGE: Readonly<Record<string, string | undefined>> = {
  "body-color": undefined,
  "body-bg": undefined,
  "body-emphasis-color": "emphasis-color",
  "body-secondary-color": "secondary-color",
  "body-secondary-bg": "secondary-bg",
  "body-tertiary-color": "tertiary-color",
  "body-tertiary-bg": "tertiary-bg",
  "headings-color": "heading-color",
  "link-color": undefined,
  "link-hover-color": undefined,
  "code-color": undefined,
  "border-color": undefined,
};

export async function tokensOf(theme: AuditedTheme, options: CompileOptions): Promise<Tokens> {
  const described = await theme.describeVariables(options);
  const variables = new Map(described.map(({ name, value }) => [name, value]));
  // Finishing could prune or move the properties that are read here.
  const { cache, timeout, signal } = options;
  if (described.some(({ type }) => type === "token")) {
    const { css } = await theme.compile({ cache, timeout, signal, minify: false });
    return (await import("./six.js")).sixTokens(css);
  }
  const inMode = (mode: ColorMode): Promise<ModeTokens> =>
    modeTokens(variables, resolver(theme, mode, { cache, timeout, signal }));
  return { light: await inMode("light"), dark: await inMode("dark") };
}

async function modeTokens(
  variables: ReadonlyMap<string, string>,
  resolve: (value: string) => Promise<string>,
): Promise<ModeTokens> {
  type Pair = [name: string, value: string | undefined];
  const prefix = prefixOf((name) => variables.get(name));
  const variable = (name: string): string | undefined =>
    variables.get(name)?.replace(/^null$/, "") || undefined;
  /** The stylesheet has the last word, because dark values and rules are not in the variables. */
  const property = (name: string, fallback = variable(name)): string =>
    `var(--${prefix}${name}${fallback ? `, ${fallback}` : ""})`;
  const group = async (
    pairs: Pair[],
    clean = (text: string): string | undefined => text,
  ): Promise<Record<string, string>> => {
    const values = await Promise.all(pairs.map(([, value = ""]) => resolve(value)));
    return Object.fromEntries(
      pairs.flatMap(([name], index) => {
        const value = values[index]?.trim();
        const cleaned = value && !value.includes("var(") && clean(value);
        return cleaned ? [[name, cleaned]] : [];
      }),
    );
  };
  const scale = (base: Pair, names: string, value: (name: string) => string | undefined): Pair[] => [
    base,
    ...names.split(" ").map((name): Pair => [name, value(name)]),
  ];

  const themed = pairsOf(variable("theme-colors"));
  const colors: Pair[] = [
    ...themed.map(([name, value]): Pair => [name, property(name, value)]),
    ...themed.flatMap(([name]) =>
      SHADES.map((shade): Pair => [`${name}-${shade}`, property(`${name}-${shade}`)]),
    ),
    ...Object.entries(PAGE).map(([name, own = name]): Pair => [name, property(own, variable(name))]),
    ...pairsOf(variable("colors"))
      .filter(([name]) => variables.has(name))
      .map(([name, value]): Pair => [name, property(name, value)]),
    ...pairsOf(variable("grays")).map(([step, value]): Pair => [
      `gray-${step}`,
      property(`gray-${step}`, value),
    ]),
  ];
  const base = property("body-font-family", variable("font-family-base"));
  const headings = variable("headings-font-family")?.replace(/^inherit$/, "") || base;
  const monospace = property("font-monospace", variable("font-family-monospace"));
  return {
    colors: await group(colors, (text) => {
      const color = parseColor(text);
      return color && toCss(color);
    }),
    fonts: await group(Object.entries({ base, headings, monospace }), (text) =>
      text.replace(/\s*\/\*.*?\*\//g, "").replace(/"([A-Z][\w-]*)"/g, "$1"),
    ),
    fontSizes: await group(
      scale(["base", variable("font-size-base")], "sm lg h1 h2 h3 h4 h5 h6", (name) =>
        variable(name.startsWith("h") ? `${name}-font-size` : `font-size-${name}`),
      ),
    ),
    radii: await group(
      scale(["base", property("border-radius")], "sm lg xl xxl pill", (name) =>
        property(`border-radius-${name}`),
      ),
    ),
    spacing: await group([["base", variable("spacer")], ...pairsOf(variable("spacers"))]),
    breakpoints: await group(pairsOf(variable("grid-breakpoints"))),
  };
}

/** The keys and values of a map as Sass prints it. */
function pairsOf(map = ""): [string, string][] {
  const pairs: [string, string][] = [];
  let [depth, start, key] = [0, 1, ""];
  for (const token of codeTokens(map)) {
    if (depth === 1 && isSign(token, ":,)")) {
      const text = map.slice(start, token.start).trim();
      if (token.text === ":") key = text.replace(/^["']|["']$/g, "");
      else if (key) pairs.push([key, text]);
      start = token.end;
    }
    depth += isSign(token, "([") ? 1 : isSign(token, ")]") ? -1 : 0;
  }
  return pairs;
}
