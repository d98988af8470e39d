// A theme's variables in both colour modes.
import { sourceOf } from "../program/layers.js";
import { SURFACES } from "../program/surfaces.js";
import { THEME_COLORS } from "../program/theme-colors.js";
import type { Piece } from "../program/recipe.js";
import type { VariableInfo } from "../compile/types.js";
import { variablesByMode } from "../inspect/variables.js";
import { pairsOf } from "../sass/syntax/expressions.js";
import { parseStatements } from "../sass/syntax/statements.js";
import { Theme } from "../theme/theme.js";
import type { Variable } from "./messages.js";
import { OwnSass } from "./own-sass.js";

/** After a variable's name, it means the value in dark mode. */
export const DARK = ".dark";
/** The page's two colours, and the variable of Bootstrap's that each one leads. */
export const PAGE_COLORS = new Map([
  ["background", "body-bg"],
  ["foreground", "body-color"],
]);

const NAMES_A_PATH = /(^|[-_])(path|url|dir|file)$/i;
const MAX_SHOWN_VALUE = 500;
/** What stands for the file of each kind of default that Bootlace derives. */
const DERIVED = [SURFACES, "$body-bg-dark", "dark values"];

export const withoutMode = (name: string): string =>
  name.endsWith(DARK) ? name.slice(0, -DARK.length) : name;

/** The Sass to give variables, by names as in `Changes`. */
export type Values = ReadonlyMap<string, string>;

export interface Variables {
  readonly light: ReadonlyMap<string, VariableInfo>;
  /** As the compile for dark mode has them. */
  readonly dark: ReadonlyMap<string, VariableInfo>;
  /** The names that Bootstrap and the preset declare. */
  readonly stock: ReadonlySet<string>;
  readonly own: OwnSass;
}

export async function describeModes(theme: Theme): Promise<Variables> {
  const stock = await new Theme(theme.preset, { root: theme.root }).describeVariables();
  let own: OwnSass | undefined;
  return {
    ...(await variablesByMode(theme, {})),
    stock: new Set(stock.map(({ name }) => name)),
    get own() {
      return (own ??= new OwnSass(theme));
    },
  };
}

/** `values` as `theme` works them out. A line above Bootstrap's own import cannot read Bootstrap's variables. */
export async function resolved(values: Values, theme: Theme): Promise<Values> {
  if (![...values.values()].some((value) => value.includes("$"))) return values;
  const after = await variablesByMode(theme, {});
  return new Map(
    [...values].map(([key, value]) => {
      const info = after[key.endsWith(DARK) ? "dark" : "light"].get(withoutMode(key));
      return [key, value.includes("$") ? (info?.value ?? value) : value];
    }),
  );
}

/** The value of a theme colour that the project's `$theme-colors` gives without its variable. */
export function colorInMap(name: string, { own, light }: Variables): string | undefined {
  if (!THEME_COLORS.includes(name) || own.mapEntries(name).length === 0) return undefined;
  const map = light.get("theme-colors")?.value ?? "";
  const pair = pairsOf(map).find(({ key }) => key === name);
  return pair && map.slice(pair.start, pair.end);
}

/** Whether Bootlace derives the page's colours from `$background` and `$foreground`. */
export function derivesPage({ light }: Variables): boolean {
  return [...PAGE_COLORS.values()].some((each) => light.get(each)?.file === SURFACES);
}

/** Bootstrap's variable for one of the page's colours. To plain Sass, a project's `$background` is a name like any other. */
export function ledBy(name: string, variables: Variables): string | undefined {
  const led = PAGE_COLORS.get(name);
  const isNamesake = led && variables.light.has(name) && variables.own.isPlain && !derivesPage(variables);
  return isNamesake ? undefined : led;
}

/** The variable that Bootstrap reads in place of this one in dark mode, if there is one. */
export function twinOf(name: string, variables: Variables): string | undefined {
  const twin = `${ledBy(name, variables) ?? name}-dark`;
  return variables.stock.has(twin) ? twin : undefined;
}

/** Whether Bootstrap reads this variable only in dark mode, in place of another. */
export function isTwin(name: string, variables: Variables): boolean {
  return twinOf(name.replace(/-dark$/, ""), variables) === name;
}

/** The Sass of each variable that has a value of its own in dark mode. */
export function darkExpressions(pieces: readonly Piece[]): Map<string, string> {
  const dark = pieces.filter((piece) => piece.dark);
  const weakestFirst = ["defaults", "set"].flatMap((layer) => dark.filter((piece) => piece.layer === layer));
  return new Map(
    weakestFirst.flatMap((piece) =>
      parseStatements(sourceOf(piece))
        .flatMap(({ assignments }) => assignments)
        .map(({ name, valueStart, valueEnd }) => [name, piece.text.slice(valueStart, valueEnd)] as const),
    ),
  );
}

/** Maps, images and paths are not. */
export function isEditable(name: string, info?: VariableInfo): boolean {
  return (
    !NAMES_A_PATH.test(name) &&
    info?.type !== "map" &&
    info?.type !== "token" &&
    !/url\(|"[^"]*\w[./]\w[^"]*"|^[\w./-]*[./][a-z]+$/i.test(info?.value ?? "")
  );
}

/** Whether a person set it, as opposed to Bootlace deriving it. */
export function isOwn(info: VariableInfo | undefined): info is VariableInfo {
  return info?.setBy === "user" && !DERIVED.includes(info.file ?? "");
}

/** What the editor is told of each variable. It has the page's two colours even where they are not set. */
export function variablesForEditor(theme: Theme, variables: Variables): Variable[] {
  const { light, dark } = variables;
  const ownDark = darkExpressions(theme.pieces());
  return [...new Set([...light.keys(), ...PAGE_COLORS.keys()])].flatMap((name): Variable[] => {
    const led = ledBy(name, variables);
    const info = light.get(led ?? name);
    if (!info) return [];
    const color = colorInMap(name, variables);
    if (color !== undefined) {
      const value = { light: color, dark: color };
      return [{ name, value, darkName: name, hasDark: false, isSplit: false, setBy: "user", editable: true }];
    }
    const twin = twinOf(name, variables);
    const darkValue = (dark.get(twin ?? name) ?? info).value;
    // Bootstrap gives many colours as `var()`, which Sass takes for a string.
    const isColor = (info.type === "color" || /-(color|bg)$/.test(name)) && !isTwin(name, variables);
    // A dark preset has only the one mode.
    const canSplit = ownDark.has(name) || (isColor && theme.mode === "light");
    // Plain Sass has a dark value only where Bootstrap has a variable for it, and any other could not be saved.
    const plainName = twin === undefined || !light.has(twin) ? name : twin;
    return [
      {
        name,
        value: { light: info.value.slice(0, MAX_SHOWN_VALUE), dark: darkValue.slice(0, MAX_SHOWN_VALUE) },
        darkName: !canSplit ? name : variables.own.isPlain && !led ? plainName : name + DARK,
        hasDark: ownDark.has(name),
        isSplit: ownDark.has(name) || (twin !== undefined && darkValue !== info.value),
        setBy: light.get(name)?.setBy ?? "bootstrap",
        editable: isEditable(name, info) && info.value.length <= MAX_SHOWN_VALUE,
        ...(PAGE_COLORS.has(name) && !led && { isNamesake: true }),
      },
    ];
  });
}
