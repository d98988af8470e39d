// Finds files that build to the stylesheet on screen, and names the edits for which there are none.
import * as path from "node:path";
import { diffLines } from "diff";
import { isBrandFile } from "../../project/inputs.js";
import { isInPackage } from "../../sass/loader/resolve.js";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { decodeText, readBytes, readText, realPath } from "../../support/files.js";
import type { Theme } from "../../theme/theme.js";
import type { ChangedFile } from "../../upgrade/changes.js";
import { editedBytes, textOf } from "../../upgrade/saved.js";
import type { Edit } from "../../upgrade/types.js";
import { applyChanges } from "../changes.js";
import { brandDraft } from "../exports/brand.js";
import type { Changes, Unsaved } from "../messages.js";
import { show, type Shown } from "../show.js";
import { sift } from "../sift.js";
import { DARK, withoutMode } from "../variables.js";
import { sassDrafts } from "./sass.js";

const CHANCE = /(?<![\w.-]|@(?:function|mixin|include) +)(?:math\.|string\.)?(?:random|unique-id)\(/g;

export interface Plan {
  readonly files: readonly ChangedFile[];
  /** The changes that the files hold. */
  readonly saved: Changes;
  readonly unsaved: readonly Unsaved[];
}

/** With `only`, no other file is changed. */
export async function planSave(shown: Shown, only?: string): Promise<Plan> {
  const { saved, options } = shown;
  const { own } = await saved.variables();
  const input = saved.job?.input ?? "";
  const brand = isBrandFile(input) && !isInPackage(realPath(input)) ? saved.theme.brand?.file : undefined;
  if (!brand && !own.main) {
    throw new BootlaceError(
      "This theme has no Sass file or brand file of your own to save in. Export a layer file, and preview that.",
    );
  }

  const unsaved: Unsaved[] = shown.rejected
    .filter(({ kept }) => kept === undefined)
    .map(({ name }) => ({ name, reason: `${labelOf(name)} does not compile, so it is left out.` }));
  const wanted: Record<string, string> = {};
  for (const [name, value] of Object.entries(shown.changes)) {
    if (!own.isPlain || !(await needsBootlace(shown, name, value))) wanted[name] = value;
    else unsaved.push({ name, reason: `${labelOf(name)} needs Bootlace, and your files are plain Sass.` });
  }

  const { outcome, accepted, rejected } = await sift(wanted, {}, async (changes) => {
    const count = Object.keys(changes).length;
    if (count === 0) return [];
    const isAll = count === Object.keys(shown.changes).length;
    const target = isAll ? shown : await show(saved, changes, { rtl: options.rtl });
    const files = await (brand ? provenBrand(target, brand) : provenSass(target, only));
    if (files && Object.keys(target.changes).length === count) return files;
    throw new BootlaceError("No files build to this.");
  });
  for (const { name } of rejected) unsaved.push({ name, reason: await whyNot(shown, name, only) });
  return { files: outcome, saved: accepted, unsaved };
}

async function provenSass(shown: Shown, only?: string): Promise<ChangedFile[] | undefined> {
  const { own } = await shown.saved.variables();
  const pinned = withoutChance(shown);
  const wanted = pinned ? await cssOf(pinned(shown.theme), shown) : unindented(shown.compiled.css);
  const tried = new Set<string>();
  for await (const texts of sassDrafts(shown, (file) => file === (only ?? file))) {
    if (tried.size === tried.add(JSON.stringify(texts)).size) continue;
    const files = Object.entries(texts).flatMap(([file, text]) =>
      changed(file, own.files.get(file)?.bytes as Buffer, text),
    );
    const drafts = Object.fromEntries(files.map(({ file, after }) => [file, decodeText(after)]));
    const theme = shown.saved.theme.withDrafts(drafts);
    if (wanted !== undefined && (await cssOf(pinned?.(theme) ?? theme, shown)) === wanted) return files;
  }
  return undefined;
}

/** Two builds that call `random()` never agree. For such a theme, this gives a copy in which the calls are constant. */
function withoutChance({ compiled }: Shown): ((theme: Theme) => Theme) | undefined {
  const pin = (text: string): string =>
    text.replace(CHANCE, (call) => (call.includes("random") ? "min(1, " : "inspect(id"));
  const files = compiled.files.filter(
    (file) => /\.s[ac]ss$/i.test(file) && readText(file).search(CHANCE) !== -1,
  );
  if (files.length === 0) return undefined;
  return (theme) => {
    const { drafts = {} } = theme.recipe();
    const texts = files.map((file) => [file, pin(drafts[file] ?? readText(file))]);
    return theme.withDrafts({ ...drafts, ...Object.fromEntries(texts) });
  };
}

async function provenBrand(shown: Shown, file: string): Promise<ChangedFile[] | undefined> {
  const before = readBytes(file);
  const { text, theme, unloaded } = await brandDraft(shown, true);
  // The screen still loads a font that the edits have replaced.
  const withoutStale = (css?: string): string | undefined =>
    css?.replace(/@import ?(?:url\()?"[^"]*family=([^:&"]+)[^"]*"\)?;\n*/g, (rule, family: string) =>
      unloaded.includes(family.replaceAll("+", " ")) ? "" : rule,
    );
  const isSame = withoutStale(await cssOf(theme, shown)) === withoutStale(unindented(shown.compiled.css));
  return isSame ? changed(file, before, text) : undefined;
}

/** Sass indents a comment by where it stands, which a build that reuses statements may change. */
const unindented = (css: string): string => css.replace(/\n[ \t]+/g, "\n");

async function cssOf(theme: Theme, { options }: Shown): Promise<string | undefined> {
  try {
    return unindented((await theme.compile({ ...options, cache: false })).css);
  } catch (error) {
    if (error instanceof BootlaceError && ["input", "usage"].includes(error.code)) return undefined;
    throw error;
  }
}

/** The file with this text, if that is new. The lines that stay keep their bytes. */
function changed(file: string, before: Buffer, text: string): ChangedFile[] {
  const edits: Edit[] = [];
  let end = 0;
  for (const { value, added, removed } of diffLines(textOf(before), text)) {
    const start = end;
    if (!added) end += value.length;
    if (!added && !removed) continue;
    const open = edits.at(-1)?.end === start ? edits.pop() : undefined;
    edits.push({ file, start: open?.start ?? start, end, text: (open?.text ?? "") + (added ? value : "") });
  }
  return edits.length > 0 ? [{ file, before, after: editedBytes(before, edits) }] : [];
}

/** An option does, and so does a dark value for which Bootstrap has no variable. */
async function needsBootlace({ saved }: Shown, name: string, value: string): Promise<boolean> {
  if (!name.endsWith(DARK)) return name.startsWith("--");
  const { values } = await applyChanges(saved, { [name]: value });
  return [...values.keys()].some((key) => key.endsWith(DARK));
}

export function labelOf(name: string): string {
  const label = { "--preset": "The preset", "--readable": "Readable text" }[name];
  return label ?? `$${withoutMode(name)}${name.endsWith(DARK) ? " in dark mode" : ""}`;
}

async function whyNot({ saved }: Shown, name: string, only?: string): Promise<string> {
  const { own, light } = await saved.variables();
  const { file = "", line, setBy } = light.get(withoutMode(name)) ?? {};
  const [label, place] = [labelOf(name), `${displayPath(file)}:${line}`];
  const isGiven = name.startsWith("--") || (setBy === "user" && !path.isAbsolute(file));
  if (isGiven && !saved.theme.brand) return `${label} comes from your flags or config. Change it there.`;
  if (only && file !== only && own.files.has(file))
    return `${label} is set at ${place}. Save writes it there.`;
  const hint = setBy === "user" && path.isAbsolute(file) ? ` It is set at ${place}.` : "";
  return `${label} cannot be written so that your files build to what is on screen.${hint}`;
}
