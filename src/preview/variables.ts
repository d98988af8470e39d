// A theme's variables in both colour modes.
import { sourceOf } from "../program/layers.js";
import { SURFACES } from "../program/surfaces.js";
import type { Piece } from "../program/recipe.js";
import type { VariableInfo } from "../compile/types.js";
import { variablesByMode } from "../inspect/variables.js";
import { parseStatements } from "../sass/syntax/statements.js";
import { Theme } from "../theme/theme.js";
import type { Variable } from "./messages.js";

/** After a variable's name, it means the value in dark mode. */
export const DARK = ".dark";
/** The page's two colours, and the variable of Bootstrap's that each one leads. */
export const PAGE_COLORS = new Map([
  ["background", "body-bg"],
  ["foreground", "body-color"],
]);

const NAMES_A_PATH = /(^|[-_])(path|url|dir|file)$/i;
const MAX_SHOWN_VALUE = 500;

export const withoutMode = (name: string): string =>
  name.endsWith(DARK) ? name.slice(0, -DARK.length) : name;

export interface Variables {
  readonly light: ReadonlyMap<string, VariableInfo>;
  /** As the compile for dark mode has them. */
  readonly dark: ReadonlyMap<string, VariableInfo>;
  /** The names that Bootstrap and the preset declare. */
  readonly stock: ReadonlySet<string>;
}

export async function describeModes(theme: Theme): Promise<Variables> {
  const stock = await new Theme(theme.preset, { root: theme.root }).describeVariables();
  return { ...(await variablesByMode(theme, {})), stock: new Set(stock.map(({ name }) => name)) };
}

/** The variable that Bootstrap reads in place of this one in dark mode, if there is one. */
export function twinOf(name: string, { stock }: Variables): string | undefined {
  const twin = `${PAGE_COLORS.get(name) ?? name}-dark`;
  return stock.has(twin) ? twin : undefined;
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
  return info?.setBy === "user" && info.file !== SURFACES;
}

/** What the editor is told of each variable. It has the page's two colours even where they are not set. */
export function variablesForEditor(theme: Theme, variables: Variables): Variable[] {
  const { light, dark } = variables;
  const ownDark = darkExpressions(theme.pieces());
  return [...new Set([...light.keys(), ...PAGE_COLORS.keys()])].flatMap((name): Variable[] => {
    const info = light.get(PAGE_COLORS.get(name) ?? name);
    if (!info) return [];
    const twin = twinOf(name, variables);
    const darkValue = (dark.get(twin ?? name) ?? info).value;
    // Bootstrap gives many colours as `var()`, which Sass takes for a string.
    const isColor = (info.type === "color" || /-(color|bg)$/.test(name)) && !isTwin(name, variables);
    // A dark preset has only the one mode.
    const canSplit = ownDark.has(name) || (isColor && theme.mode === "light");
    return [
      {
        name,
        value: { light: info.value.slice(0, MAX_SHOWN_VALUE), dark: darkValue.slice(0, MAX_SHOWN_VALUE) },
        darkName: canSplit ? name + DARK : name,
        hasDark: ownDark.has(name),
        isSplit: ownDark.has(name) || (twin !== undefined && darkValue !== info.value),
        setBy: light.get(name)?.setBy ?? "bootstrap",
        editable: isEditable(name, info) && info.value.length <= MAX_SHOWN_VALUE,
      },
    ];
  });
}
