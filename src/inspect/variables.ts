import type { CompileOptions, VariableInfo } from "../compile/types.js";
import { BootlaceError } from "../support/errors.js";
import { checkOptions, ofType, oneOf } from "../support/options.js";
import { didYouMean } from "../support/suggest.js";
import { ownProfile } from "../bootstrap/profile.js";
import type { Style } from "../contrast/cascade.js";
import { contrast } from "../color/contrast.js";
import { parseColor } from "../color/parse.js";
import { BLACK, over, type Rgba, WHITE } from "../color/rgba.js";
import type { AuditedTheme, ColorMode, VariablesOptions } from "./types.js";
import { prefixOf } from "../bootstrap/prefix.js";

type InspectedTheme = AuditedTheme & { readonly mode: ColorMode };

export type VariablesByMode = Record<ColorMode, ReadonlyMap<string, VariableInfo>>;

const MAX_NAMED = 10;
const VARIANT = /-(text-emphasis|bg-subtle|border-subtle)$/;

const hasDarkValues = (theme: AuditedTheme): boolean => theme.pieces().some(({ dark }) => dark);

/** The variables as each of a theme's two compiles has them. */
export async function variablesByMode(
  theme: AuditedTheme,
  { cache, timeout, signal }: CompileOptions,
): Promise<VariablesByMode> {
  const describe = async (each: AuditedTheme): Promise<Map<string, VariableInfo>> =>
    new Map((await each.describeVariables({ cache, timeout, signal })).map((info) => [info.name, info]));
  const light = await describe(theme);
  return { light, dark: hasDarkValues(theme) ? await describe(theme.inDarkMode()) : light };
}

/** Every variable. In dark mode that is its dark value, or that of the `-dark` twin which Bootstrap reads there. */
export async function variablesIn(
  theme: AuditedTheme,
  mode?: ColorMode,
  { cache, timeout, signal }: CompileOptions = {},
): Promise<readonly VariableInfo[]> {
  const all = await (mode === "dark" ? theme.inDarkMode() : theme).describeVariables({
    cache,
    timeout,
    signal,
  });
  const byName = new Map(all.map((info) => [info.name, info]));
  if (mode !== "dark" || byName.get("enable-dark-mode")?.value !== "true") return all;
  const { declared } = ownProfile().facts;
  return all.map((info) => {
    const twin = byName.get(`${info.name}-dark`);
    return twin && (declared.has(twin.name) || VARIANT.test(info.name)) ? { ...twin, name: info.name } : info;
  });
}

/** The final values of `names`, under the keys given. `toName` turns a key into a Sass name. */
export async function resolveVariables(
  theme: InspectedTheme,
  names: readonly string[],
  options: VariablesOptions,
  toName: (key: string) => string,
): Promise<Record<string, string>> {
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
    throw new BootlaceError('variables() takes a list of names, such as ["primary"].', { code: "usage" });
  }
  checkOptions("variables()", options, { contrast: ofType("boolean"), mode: oneOf("light", "dark") });
  const variables = new Map((await variablesIn(theme, options.mode)).map((info) => [info.name, info]));
  const find = (key: string): VariableInfo | undefined =>
    variables.get(key.replace(/^\$/, "")) ?? variables.get(toName(key));

  const unknown = names.filter((key) => !find(key)).slice(0, MAX_NAMED);
  if (unknown.length > 0) {
    const hints = unknown.map(
      (key) =>
        `The theme has no variable \`$${toName(key)}\`.${didYouMean(toName(key), variables.keys(), "$")}`,
    );
    throw new BootlaceError(`${hints.join(" ")} \`bootlace vars\` lists them all.`);
  }

  const resolve = resolver(theme, options.mode ?? theme.mode);
  const entries: [string, string][] = [];
  for (const key of names) {
    const variable = find(key) as VariableInfo;
    const value = await resolve(variable.value);
    entries.push([key, options.contrast ? await textOn(variable.name, value, variables, resolve) : value]);
  }
  return Object.fromEntries(entries);
}

type Resolve = (value: string) => Promise<string>;

/** Replaces `var()` in values by what the page gives. A property that only a component defines is left. */
export function resolver(
  theme: Pick<AuditedTheme, "withOptions" | "options">,
  mode: ColorMode,
  options?: CompileOptions,
): Resolve {
  let body: Promise<Style> | undefined;
  const load = async (): Promise<Style> => {
    const [{ css }, { bodyStyle }, { readStylesheet }] = await Promise.all([
      theme.withOptions({ runtime: undefined }).compile({ ...options, minify: false, onWarning: () => {} }),
      import("../contrast/measure.js"),
      import("../contrast/stylesheet.js"),
    ]);
    return bodyStyle(readStylesheet(css, theme.options.darkSelector), mode);
  };
  return async (value) => {
    const found = value.includes("var(") ? (await (body ??= load())).substitute(value) : undefined;
    const text = found ? withLeadingZeros(found.text) : value;
    return /light-dark\(|\(in oklch/.test(text) && !text.includes("var(")
      ? (await import("./six.js")).inScheme(text, mode)
      : text;
  };
}

/** Numbers as Sass prints them: finishing writes `0.375rem` as `.375rem`. */
function withLeadingZeros(value: string): string {
  return value.replace(/"[^"]*"|'[^']*'|url\([^)]*\)|(?<![\w.])(\.)(?=\d)/g, (text, point) =>
    point ? "0." : text,
  );
}

// The choice that Bootstrap's color-contrast() makes, which cannot itself read a var().
async function textOn(
  name: string,
  value: string,
  variables: ReadonlyMap<string, VariableInfo>,
  resolve: Resolve,
): Promise<string> {
  const color = parseColor(value);
  if (color === undefined) {
    throw new BootlaceError(
      `\`$${name}\` is \`${value.slice(0, 80)}\`, which is not a colour, so no text colour contrasts with it. Ask for it without \`contrast\`.`,
    );
  }
  const valueOf = (variable: string): string => variables.get(variable)?.value ?? "";
  let background: Rgba = color;
  if (color.alpha < 1) {
    const page = await resolve(`var(--${prefixOf((variable) => variables.get(variable)?.value)}body-bg)`);
    background = over(color, over(parseColor(page) ?? WHITE, WHITE));
  }
  const choices = ["color-contrast-light", "color-contrast-dark", "white", "black"]
    .map(valueOf)
    .map((text) => ({
      text,
      ratio: contrast(over(parseColor(text) ?? BLACK, background), background),
    }));
  const enough = choices.find(({ ratio }) => ratio >= Number(valueOf("min-contrast-ratio")));
  return (enough ?? choices.reduce((one, other) => (other.ratio > one.ratio ? other : one))).text;
}
