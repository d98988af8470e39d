import * as path from "node:path";
import type { CompileOptions } from "../compile/types.js";
import { BootlaceError, type SourceLocation, type Warning } from "../support/errors.js";
import { readText } from "../support/files.js";
import { joined, placed, type Row } from "../support/option-rows.js";
import { FINISH_OPTIONS, RUN_OPTIONS, THEME_OPTIONS } from "../support/option-table.js";
import { isTheme, Theme } from "../theme/theme.js";
import type { ThemeOptions } from "../theme/types.js";
import { checkLayerFile, isBrandFile, isTokenFile, STDIN } from "./inputs.js";
import type { ThemeConfig } from "./types.js";

/** Options from one place: the config's top, one of its themes, or the flags. A later level wins. */
export interface ConfigLevel {
  /** Where its relative paths start. */
  dir: string;
  options: ThemeConfig;
  locate?: (keys: readonly string[]) => SourceLocation;
  /** A doubt about the encoding of the config, or of stdin. */
  warning?: Warning;
}

interface ThemePlan {
  name: string;
  root: string;
  levels: readonly ConfigLevel[];
  input?: string;
  source?: ThemeConfig["theme"];
  configFile?: string;
  stdin?: string;
}

export async function loadTheme(plan: ThemePlan): Promise<{ theme: Theme; options: CompileOptions }> {
  const { levels } = plan;
  const theme = await baseTheme(plan);
  const presetLevel = levels.findLast(({ options }) => options.preset !== undefined);
  const preset = presetLevel?.options.preset;
  if (presetLevel && preset !== undefined) at(presetLevel, ["preset"], () => (theme.preset = preset));

  for (const level of levels) {
    const { layers = [], defaults, colors, set } = level.options;
    if (level.warning) theme.addWarning(level.warning);
    if (level.options.tokenMap && !isTokenFile(plan.input ?? "")) {
      const message = "`tokenMap` does nothing here, since the input is not a file of design tokens.";
      theme.addWarning({ message, ...level.locate?.(["tokenMap"]) });
    }
    for (const file of layers) at(level, ["layers"], () => addFile(theme, path.resolve(level.dir, file)));
    if (defaults) at(level, ["defaults"], () => theme.addDefaults(defaults));
    if (colors) at(level, ["colors"], () => theme.addColors(colors));
    if (set) at(level, ["set"], () => theme.set(set));
  }
  return { theme, options: compileOptions(plan) };
}

async function baseTheme(plan: ThemePlan): Promise<Theme> {
  const { input, source, name, root } = plan;
  const options = merged(plan.levels, THEME_OPTIONS);
  if (source !== undefined) return givenTheme(plan, options);
  if (input !== undefined && isBrandFile(input)) return Theme.fromBrand(input, { ...options, name, root });
  if (input !== undefined && isTokenFile(input))
    return tokenTheme(input, plan.levels, { ...options, name, root });
  const theme = new Theme(undefined, { ...options, name, root });
  if (input === STDIN) theme.addLayerText(plan.stdin ?? "", { file: "stdin" });
  else if (input !== undefined) addFile(theme, input);
  return theme;
}

async function tokenTheme(
  input: string,
  levels: readonly ConfigLevel[],
  options: ThemeOptions,
): Promise<Theme> {
  const mapping = levels.filter((level) => level.options.tokenMap !== undefined);
  const last = mapping.at(-1);
  if (last === undefined) return Theme.fromTokens(input, options);
  const tokenMap = Object.fromEntries(mapping.flatMap((level) => Object.entries(level.options.tokenMap!)));
  return Theme.fromTokens(input, { ...options, tokenMap }).catch((error: unknown) =>
    at(last, ["tokenMap"], () => {
      throw error;
    }),
  );
}

async function givenTheme({ source, configFile: file }: ThemePlan, options: ThemeOptions): Promise<Theme> {
  const ignored = Object.keys(options).find((key) => key !== "name");
  if (ignored !== undefined) {
    throw new BootlaceError(`\`${ignored}\` cannot change a \`theme\`. Pass it to \`new Theme()\`.`, {
      file,
    });
  }
  let theme: unknown;
  try {
    theme = await (typeof source === "function" ? source() : source);
  } catch (cause) {
    if (file === undefined) throw cause;
    throw await (await import("./script.js")).scriptError(file, readText(file), cause);
  }
  if (isTheme(theme)) return theme.clone();
  throw new BootlaceError("The `theme` function must return a Theme.", { file });
}

function addFile(theme: Theme, file: string): void {
  checkLayerFile(file);
  theme.addLayerFile(file);
}

/** Points an error that has no place of its own at the config's key. */
function at<T>(level: ConfigLevel, keys: string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof BootlaceError) || level.locate === undefined) throw error;
    if (error.file !== undefined && path.isAbsolute(error.file)) throw error;
    throw new BootlaceError(error.reason, { ...level.locate(keys), problems: error.problems, cause: error });
  }
}

/** The options of these rows that any level gives. */
export function merged(levels: readonly ConfigLevel[], rows: Record<string, Row>): ThemeConfig {
  const result: Record<string, unknown> = {};
  for (const { dir, options } of levels) {
    for (const [key, given] of Object.entries(options)) {
      const row = rows[key];
      if (row === undefined || given === undefined) continue;
      const value = placed(given, row, dir);
      result[key] = row.joins ? joined(value, result[key]) : value;
    }
  }
  return result;
}

function compileOptions({ levels, root }: ThemePlan): CompileOptions {
  const result = merged(levels, { ...FINISH_OPTIONS, ...RUN_OPTIONS });
  const dir = levels.findLast(({ options }) => options.content !== undefined)?.dir ?? root;
  if (result.content) result.content = [result.content].flat().map((glob) => rebaseGlob(glob, dir, root));
  return result;
}

/** A glob that starts at `from`, rewritten to start at `to`. */
function rebaseGlob(pattern: string, from: string, to: string): string {
  if (pattern.startsWith("!")) return `!${rebaseGlob(pattern.slice(1), from, to)}`;
  if (from === to || path.isAbsolute(pattern)) return pattern;
  return path.posix.join(from.replaceAll(path.sep, "/"), pattern);
}
