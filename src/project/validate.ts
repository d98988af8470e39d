import { BootlaceError, displayPath, type SourceLocation, type Warning } from "../support/errors.js";
import { variables, type Row } from "../support/option-rows.js";
import { OPTIONS } from "../support/option-table.js";
import { mustBe } from "../support/options.js";
import { didYouMean } from "../support/suggest.js";
import { describe, isObject } from "../support/values.js";
import { isTheme } from "../theme/theme.js";
import { toSassValue, variableName } from "../theme/values.js";
import type { SassValue } from "../theme/types.js";
import type { Config, ThemeConfig } from "./types.js";

/** Where a config's data came from. */
export interface ConfigSource {
  file: string;
  /** The place of the key at this path, as nearly as it is known. */
  locate(keys: readonly string[]): SourceLocation;
}

const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";

const ROWS: Record<keyof ThemeConfig, Row> = {
  ...OPTIONS,
  theme: {
    rule: [
      (value) => isTheme(value) || typeof value === "function",
      "a Theme, or a function that returns one (name a preset with `preset`)",
    ],
  },
};
const KEYS = Object.entries(ROWS).flatMap(([key, row]) => (row.libraryOnly ? [] : key));

/** What other tools call our options. */
const SYNONYMS = new Map([
  ...["out", "outDir", "outdir", "outFile", "outfile", "dest"].map((key) => [key, "output"] as const),
  ...["entry", "src", "file", "brand"].map((key) => [key, "input"] as const),
  ["variables", "set"],
  ["includePaths", "loadPaths"],
  ["plugins", "postcss"],
  ["browserslist", "targets"],
]);

/** Whether `name` can be a file's name on any system. */
function isThemeName(name: string): boolean {
  return name.length <= 120 && /^[^.\s][^]*$/.test(name) && !/[\\/:*?"<>|\p{Cc}]/u.test(name);
}

const MAX_PROBLEMS = 50;

/** Returns `data` as a config, or throws with all that is wrong in it. */
export function validateConfig(data: unknown, source: ConfigSource): Config {
  const problems: Warning[] = [];
  const report = (keys: string[], message: string): void => {
    if (problems.length < MAX_PROBLEMS) problems.push({ message, ...source.locate(keys) });
  };
  const checkName = (keys: string[], name: string): void => {
    if (isThemeName(name)) return;
    report(keys, `${describe(name)} cannot name a theme, because it is not a plain file name.`);
  };

  function checkValues(keys: string[], values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) {
      try {
        toSassValue((value ?? null) as SassValue, variableName(name));
      } catch (error) {
        if (!(error instanceof BootlaceError)) throw error;
        report([...keys, name], error.reason);
      }
    }
  }

  function checkTheme(keys: string[], theme: Record<string, unknown>, known: string[]): void {
    for (const [key, value] of Object.entries(theme)) {
      const at = [...keys, key];
      if (!known.includes(key)) {
        const synonym = SYNONYMS.get(key);
        const hint = synonym ? ` Did you mean \`${synonym}\`?` : didYouMean(key, known);
        report(at, `Unknown option \`${key}\`.${hint || " The options are listed in docs/cli.md."}`);
        continue;
      }
      const rule = (ROWS[key as keyof ThemeConfig] as Row | undefined)?.rule;
      if (rule === undefined || value === undefined) continue;
      if (!rule[0](value)) report(at, `\`${key}\` ${mustBe(rule, value)}`);
      else if (rule === variables.rule) checkValues(at, value as Record<string, unknown>);
      else if (key === "name") checkName(at, value as string);
    }
    if (theme.input !== undefined && theme.theme !== undefined) {
      report([...keys, "theme"], "Give `input` or `theme`, not both. Add files to a theme with `layers`.");
    }
  }

  function checkThemes(themes: unknown): void {
    if (!isObject(themes) || Object.keys(themes).length === 0) {
      return report(["themes"], '`themes` must hold themes by name, such as { "acme": "acme.scss" }.');
    }
    const known = KEYS.filter((key) => key !== "name");
    for (const [name, theme] of Object.entries(themes)) {
      const at = ["themes", name];
      checkName(at, name);
      if (isTheme(theme)) report(at, `Write \`${name}: { theme }\` to build a Theme.`);
      else if (isObject(theme)) checkTheme(at, theme, known);
      else if (!isText(theme))
        report(at, `\`${name}\` must be a file or options, but it is ${describe(theme)}.`);
    }
  }

  if (isTheme(data)) report([], "Write `export default { theme }` to build a Theme.");
  else if (!isObject(data)) report([], `A config must be an object of options, but it is ${describe(data)}.`);
  else {
    checkTheme([], data, [...KEYS, "themes", "$schema"]);
    if (data.themes !== undefined) checkThemes(data.themes);
    if (data.themes !== undefined && data.name !== undefined) {
      report(["name"], "The keys of `themes` name the themes. Remove `name`.");
    }
  }

  const [first] = problems;
  if (first === undefined) return data as Config;
  if (problems.length === 1) throw new BootlaceError(first.message, first);
  const amount = problems.length === MAX_PROBLEMS ? `${MAX_PROBLEMS} or more` : problems.length;
  throw new BootlaceError(`${displayPath(source.file)} has ${amount} problems.`, { problems });
}
