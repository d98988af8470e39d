// The ways to write a tab's changes into the project's Sass files, the smallest first.
import * as path from "node:path";
import { THEME_COLORS } from "../../program/theme-colors.js";
import { parseLayerFile } from "../../theme/layer-file.js";
import { optionsLine } from "../../theme/layer-text.js";
import { textOf } from "../../upgrade/saved.js";
import { forcing, valuePieces } from "../changes.js";
import { draftsOf } from "../drafts.js";
import { LayerLines } from "../exports/layer-lines.js";
import { append } from "../exports/sections.js";
import type { Shown } from "../show.js";
import { resolved, type Values } from "../variables.js";
import { placeValues, type Reach } from "./placing.js";

/** The new text of each file that changes. */
export type Texts = Readonly<Record<string, string>>;

export async function* sassDrafts(shown: Shown, mayWrite: (file: string) => boolean): AsyncGenerator<Texts> {
  const { saved, base, values } = shown;
  const known = await saved.variables();
  const { own } = known;
  const main = own.main?.file as string;

  function draft(placed: Values, reach: Reach, forced: Values = new Map()): Texts {
    const { edits, rest } = placeValues(placed, known, reach, mayWrite);
    const texts = draftsOf(own, [...shown.edits.filter(({ file }) => mayWrite(file)), ...edits]);
    if (own.isPlain) return texts;
    const start = withHeader(texts[main] ?? textOf(own.files.get(main)?.bytes as Buffer), main, shown);
    const { text, rest: homeless } = new LayerLines(start, main).write(rest);
    const sections = [
      ...valuePieces(homeless, "defaults"),
      ...forcing(forced, base.pieces()),
      ...shown.fonts,
    ];
    return { ...texts, [main]: append(text, sections, main, base) };
  }

  // Bootstrap 4 reads a theme colour only from the map.
  const isOnlyInMap = (name: string): boolean =>
    THEME_COLORS.includes(name) &&
    own.mapEntries(name).length > 0 &&
    !own.sites.some((site) => site.name === name);
  yield draft(new Map([...values].filter(([name]) => !isOnlyInMap(name))), "one");
  for (const reach of ["one", "all", "above"] as const) {
    yield draft(values, reach);
    yield draft(await resolved(values, shown.theme), reach);
  }
  if (!own.isPlain) yield draft(new Map(), "one", values);
}

/** A layer file's text, with the preset and the level of `readable` that the tab has chosen. */
function withHeader(text: string, file: string, { changes, base }: Shown): string {
  const { options } = parseLayerFile(text, file);
  const set = (old: string, pattern: RegExp, line: string): string =>
    pattern.test(old) ? old.replace(pattern, () => line) : line + old;
  let result = text;
  if ("--readable" in changes) {
    const recipe = { loadPaths: [], ...options, preset: base.preset, root: path.dirname(file), pieces: [] };
    const line = optionsLine({ ...recipe, readable: base.options.readable });
    result = set(result, /^[ \t]*\/\/ *bootlace *: *\{.*\n?/im, line);
  }
  if ("--preset" in changes)
    result = set(result, /^[ \t]*\/\/ *preset *: *\S+ *$\n?/im, `// preset: ${base.preset}\n`);
  return result;
}
