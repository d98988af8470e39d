import * as path from "node:path";
import { withPaths, type Row } from "../../support/option-rows.js";
import type { Shown } from "../show.js";

const MAX_LISTED = 20;

export interface Exported {
  readonly filename: string;
  readonly text: string;
  /** What a person must know to get from the file what was on screen. */
  readonly notes: string[];
}

export function listed(names: readonly string[]): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

const quoted = (word: string): string => (/^[\w.,/-]+$/.test(word) ? word : JSON.stringify(word));

/** The command that builds `file` with those of the options on screen that are in `rows`. */
export function commandFor(
  file: string,
  { base: theme, options }: Shown,
  rows: Record<string, Row>,
): { command: string; notes: string[] } {
  const given: Record<string, unknown> = { ...theme.options, ...options };
  const fromRoot = (to: string): string => path.relative(theme.root, to).replaceAll(path.sep, "/") || ".";
  const flags = Object.entries(rows).flatMap(([key, row]) => {
    const value = given[key];
    const names = Object.keys(row.flags ?? {}).flatMap((flag) => /--[\w-]+/.exec(flag) ?? []);
    const flag = names.find((name) => name.startsWith("--no-") === (value === false));
    if (flag === undefined || value === undefined || value === row.default) return [];
    if (typeof value === "boolean") return [flag];
    const shown = withPaths(value, row, fromRoot);
    const isPairs = typeof shown === "object" && !Array.isArray(shown);
    const words = isPairs ? Object.entries(shown as object).map((pair) => pair.join("=")) : [shown].flat();
    return words.flatMap((word) => [flag, String(word)]);
  });
  const command = `bootlace build ${[fromRoot(file), ...flags].map(quoted).join(" ")}`;
  const notes = [];
  if (flags.length > 0) notes.push(`The file cannot hold every option. Build it with: ${command}`);
  if (options.postcss?.length) notes.push("For your PostCSS plugins, add --config and your config file.");
  return { command, notes };
}
