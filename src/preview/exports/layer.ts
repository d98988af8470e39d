// The theme on screen as a layer file that can take the place of the user's own.
import * as path from "node:path";
import type { Piece } from "../../program/recipe.js";
import { blankComments } from "../../sass/syntax/scan.js";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { readBytes, readText } from "../../support/files.js";
import { FINISH_OPTIONS } from "../../support/option-table.js";
import { parseLayerFile } from "../../theme/layer-file.js";
import { optionsLine } from "../../theme/layer-text.js";
import { Theme } from "../../theme/theme.js";
import { textOf } from "../../upgrade/saved.js";
import { applyChanges, forcing, valuePieces } from "../changes.js";
import { planSave } from "../save/plan.js";
import type { Shown } from "../show.js";
import { isOwn, resolved, type Values } from "../variables.js";
import { commandFor, listed, type Exported } from "./exported.js";
import { LayerLines } from "./layer-lines.js";
import { append, endingInRules, recipeAt } from "./sections.js";

const COMMAND = "// In the project's folder, run: ";
/** The lines at the top of a file that each export writes anew. */
const HEADER_LINES =
  /^(?:\/\/ In the project's folder, run: |[ \t]*\/\/ *(?:preset *: *\S+ *$|bootlace *: *\{)).*\n?/gim;

export async function exportLayer(shown: Shown): Promise<Exported> {
  const { saved, base, name } = shown;
  const [first] = base.pieces();
  const input = saved.job?.input ?? saved.job?.files.find((file) => file === first?.file);
  const original = input !== undefined && /\.scss$/i.test(input) ? input : undefined;
  const file = original ?? path.join(base.root, `${name}.scss`);
  const { command, notes } = commandFor(file, shown, FINISH_OPTIONS);
  const { own, values, notes: unplain, isProven } = await startOf(original, shown);
  notes.push(...unplain);
  const { preset = "bootstrap" } = parseLayerFile(own, file);

  const isOther = (piece: Piece): boolean => piece.file !== original;
  const others = saved.theme.pieces().filter(isOther);
  const places = new Set(others.map((piece) => (path.isAbsolute(piece.file) ? displayPath(piece.file) : "")));
  if (preset !== saved.theme.preset && base.preset !== saved.theme.preset) places.add("");
  if (original !== undefined && places.size > 0) {
    const names = listed([...places].map((place) => place || "your flags or config"));
    notes.push(`The file now holds what came from ${names}. Build it without that, which would beat it.`);
  }

  const recipe = recipeAt(file, base);
  const named = base.preset === "bootstrap" && preset === "bootstrap" ? "" : `// preset: ${base.preset}\n`;
  const top = `${blankComments(own)};`.search(/\S/);
  const bare = own.slice(0, top).replace(HEADER_LINES, "") + own.slice(top);
  const body = append(bare, base.pieces().filter(isOther), file, base);
  const start = `${COMMAND}${command}\n${named}${optionsLine(recipe)}${body}`;
  const written =
    isProven && others.length === 0
      ? { text: start, notes: [] }
      : await withValues(start, file, values, shown);
  const ended = endingInRules(written.text, file);
  const isCrlf = original !== undefined && readBytes(original).includes("\r\n");
  const text = isCrlf ? ended.replaceAll("\n", "\r\n") : ended;
  return { filename: path.basename(file), text, notes: [...notes, ...written.notes] };
}

/** The file's text, and the values that it still lacks. An entry takes as plain Sass all that it can. */
async function startOf(
  file: string | undefined,
  shown: Shown,
): Promise<{ own: string; values: Values; notes: string[]; isProven?: boolean }> {
  const { saved, base, values } = shown;
  const { own: sass } = await saved.variables();
  const own = file === undefined ? "" : (base.recipe().drafts?.[file] ?? readText(file));
  if (!sass.isPlain || file === undefined || sass.main?.file !== file) return { own, values, notes: [] };
  const { files, saved: placed, unsaved } = await planSave({ ...shown, rejected: [] }, file);
  const done = (await applyChanges(saved, placed)).values;
  return {
    isProven: unsaved.length === 0,
    own: files[0] ? textOf(files[0].after) : own,
    values: new Map([...values].filter(([key]) => !done.has(key))),
    notes: unsaved.map(({ reason }) => `${reason} From this file, \`sass\` does not give that edit.`),
  };
}

/** Writes the changed values in the plainest way that builds to the stylesheet on screen. */
async function withValues(
  start: string,
  file: string,
  values: Values,
  shown: Shown,
): Promise<Omit<Exported, "filename">> {
  const { saved, theme, base } = shown;
  const lines = new LayerLines(start, file);
  const before = await saved.variables();
  const placeOf = (key: string): string | undefined => {
    const info = before.light.get(key);
    if (!isOwn(info) || !path.isAbsolute(info.file ?? "")) return undefined;
    return `$${key} at ${displayPath(info.file ?? "")}:${info.line}`;
  };
  const only = (from: Values, keep: (key: string) => boolean): Values =>
    new Map([...from].filter(([key]) => keep(key)));
  const literal = await resolved(values, theme);
  const isInPartial = (key: string): boolean => !lines.has(key) && placeOf(key) !== undefined;
  const tries: [Values, needsForce: (key: string) => boolean][] = [
    [values, isInPartial],
    [literal, isInPartial],
    [literal, (key) => !lines.has(key)],
    [shown.values, () => true],
  ];

  let written = { text: start, notes: [] as string[] };
  for (const [spelt, needsForce] of tries) {
    const { text, rest } = lines.write(only(spelt, (key) => !needsForce(key)));
    const forced = only(shown.values, (key) => spelt.has(key) && needsForce(key));
    const more = [...valuePieces(rest, "defaults"), ...forcing(forced, parseLayerFile(text, file).pieces)];
    const beaten = [...forced.keys()].flatMap((key) => placeOf(key) ?? []);
    written = {
      text: append(text, more, file, base),
      notes: beaten.length > 0 ? [`The file's scss:set section now beats ${listed(beaten)}.`] : [],
    };
    if (await buildsTheSame(written.text, file, shown)) return written;
  }
  written.notes.push("The file does not build to exactly the stylesheet on screen. The CSS export does.");
  return written;
}

async function buildsTheSame(
  text: string,
  file: string,
  { theme, options, compiled }: Shown,
): Promise<boolean> {
  try {
    const { css } = await new Theme(undefined, { root: theme.root })
      .addLayerText(text, { file })
      .compile(options);
    return css === compiled.css;
  } catch (error) {
    if (error instanceof BootlaceError && error.code === "input") return false;
    throw error;
  }
}
