// Builds the result on Bootlace's own Bootstrap, checks its markup, and compares its CSS with the old.
import * as path from "node:path";
import { adviceOn } from "../../bootstrap/renamed.js";
import { MarkupCheck } from "../../check/markup.js";
import { diff } from "../../diff/index.js";
import { summarize } from "../../diff/summary.js";
import { someOf } from "../../project/init/project-files.js";
import { lineStarts } from "../../sass/syntax/document.js";
import { BootlaceError, displayPath, locate } from "../../support/errors.js";
import { groupsOf } from "../../support/groups.js";
import { ownVersion } from "../../support/own-files.js";
import { changedTexts, offsetBefore } from "../changes.js";
import { compileEntry } from "../compile.js";
import type { Changes, Upgrade } from "../types.js";
import { ONLY_IN_FOUR, type Build } from "./builds.js";
import type { UpgradeDraft } from "./draft.js";
import { classesOf, type SiteFiles } from "./site.js";

export interface Evidence {
  /** Each build's CSS today, or why there is none. */
  readonly before: ReadonlyMap<Build, string | BootlaceError | undefined>;
  /** For a site without Sass: the Bootstrap that it has today. */
  readonly finished?: string;
  /** What to add to the error of a build. */
  readonly hint: string;
  readonly signal?: AbortSignal;
}

export const NOT_OWN =
  " This file counts as vendored. If it is your own, name its folder too among the paths.";
const NEEDS_NO_RULES = /^(?:navbar-light|modal-open|focus|hide|width|arrow)$/;

export const orError = <T>(work: Promise<T>): Promise<T | BootlaceError> =>
  work.catch((error: unknown) => {
    if (error instanceof BootlaceError && error.code !== "aborted") return error;
    throw error;
  });

export async function prove(
  site: SiteFiles,
  changes: Changes,
  evidence: Evidence,
  draft: UpgradeDraft,
): Promise<Pick<Upgrade, "proof" | "failure">> {
  const { project } = site;
  const [texts, version] = [changedTexts(project, changes), ownVersion("bootstrap")];
  const lines: string[] = [];
  const pairs: { name: string; old?: string; css: string }[] = [];
  let failure: BootlaceError | undefined;
  for (const [build, old] of evidence.before) {
    const { entry, folders } = build.next;
    const name = displayPath(entry.input);
    const result = await orError(compileEntry(project, entry, { texts, folders, signal: evidence.signal }));
    const kit = kitIn(build, result instanceof BootlaceError ? result.message : result.css);
    if (!kit && !(result instanceof BootlaceError)) {
      pairs.push({ name, old: typeof old === "string" ? old : undefined, css: result.css });
      lines.push(`${name} builds on Bootstrap ${version}.`);
    } else if (kit) {
      const message = `${name} loads ${kit}, which is written for an older Bootstrap. Install its version for 5.3 first, and then pass --from with the version of Bootstrap that you came from.`;
      failure ??= new BootlaceError(`Nothing is written: ${message}`);
      draft.list(entry.input, 0, message);
    } else if (old instanceof BootlaceError && texts.size > 0 && build.version?.startsWith("5.3") === false)
      throw old;
    else if (result instanceof BootlaceError) {
      const { reason, file = entry.input, line = 1, column = 1 } = result;
      const edited = texts.get(file) ?? project.read(file);
      const offset = offsetBefore(changes, file, (lineStarts(edited)[line - 1] ?? 0) + column - 1);
      const install =
        build.dir || !reason.startsWith("Undefined")
          ? ""
          : " If the old Bootstrap had it, install that, and it is copied from there.";
      const message = `On Bootstrap ${version}, this does not build: ${reason}${project.foreign.includes(file) ? NOT_OWN : evidence.hint || install}`;
      const isNew = changes.created?.some((each) => each.file === file);
      draft.list(isNew ? entry.input : file, isNew ? 0 : offset, message);
      failure ??= new BootlaceError(
        `Nothing is written. ${message}\nMend that and run the command again, or apply the patch yourself.`,
        isNew ? { file, line } : locate({ file, text: project.read(file) }, offset),
      );
    }
  }
  if (evidence.before.size === 0) {
    lines.push(`No Sass among these files loads Bootstrap, so the stock stylesheet of ${version} stands in.`);
    pairs.push({ name: "Bootstrap", old: evidence.finished, css: site.stockCss });
  }
  listProblems(site, changes, texts, pairs, draft);
  const pages = project.foreign.filter((file) => /\.html?$/i.test(file));
  const folders = pages.map((file) => path.relative(project.root, file).split(path.sep)[0] ?? "");
  if (folders.length > 0) lines.push(`Pages in ${someOf(folders)} are left alone, as built or vendored.`);
  lines.push("In the project's own files, `check --markup` finds nothing that is not listed.");
  for (const { name, old, css } of texts.size > 0 ? pairs : []) {
    const report =
      old === undefined
        ? undefined
        : await orError(diff({ css: old }, { css }, { signal: evidence.signal, mode: "light" }));
    const summary = report instanceof BootlaceError ? report.reason : report && summarize(report);
    const darkened = darkenedButtons(old ?? "", css);
    if (darkened.length > 0)
      lines.push(
        `${name}: The white text of ${someOf(darkened)} is now dark. A lower \`$min-contrast-ratio\` keeps it white.`,
      );
    lines.push(
      `${name}: ${summary ?? "There is no old build to compare with. For a summary, run this with the old Bootstrap installed."}`,
    );
  }
  return { proof: lines.join("\n"), failure };
}

/** Version 5 asks for more contrast than 4 did, which is the change that shows most. */
function darkenedButtons(old: string, css: string): string[] {
  const white = old.match(/(?<=\.)btn-[\w-]+(?= ?\{\s*color: ?#fff;)/g) ?? [];
  return white.filter((name) => new RegExp(`\\.${name} \\{\\s*--bs-btn-color: #[0-3]`).test(css));
}

/** The package whose Sass fails on 5.3, or that still writes the rules of version 4. */
function kitIn({ libraries, bootstrap }: Build, outcome: string): string | undefined {
  const isFour = (css: string): boolean =>
    css.includes(ONLY_IN_FOUR) &&
    css.includes(".custom-control-input") &&
    // A finished stylesheet is listed with the other copies, and can be replaced afterwards.
    !libraries.some(({ file, text }) => file.endsWith(".css") && text.includes(ONLY_IN_FOUR));
  const { file } =
    (isFour(outcome)
      ? [...libraries, ...bootstrap].find(({ text }) => text.includes(ONLY_IN_FOUR))
      : libraries.find(
          (each) =>
            /\bbootstrap\b/i.test(each.text + each.file) &&
            outcome.includes(`(in ${displayPath(each.file)}:`),
        )) ?? {};
  const name = file && /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(path.sep, "/"))?.[1];
  return (
    name ??
    (file ? displayPath(path.dirname(file)) : isFour(outcome) ? "a copy of Bootstrap 4's rules" : undefined)
  );
}

/** Lists what `check --markup` finds in the result, and the classes in use that lose their rules. */
function listProblems(
  site: SiteFiles,
  changes: Changes,
  texts: ReadonlyMap<string, string>,
  pairs: readonly { old?: string; css: string }[],
  draft: UpgradeDraft,
): void {
  const { project, templates, sheets } = site;
  const textOf = (file: string): string => texts.get(file) ?? project.read(file);
  const listed = groupsByFile(draft);
  const list = (file: string, offset: number, name: string, message: string): void => {
    if (!listed.get(file)?.some((note) => note.offset === offset && note.message.includes(name)))
      draft.list(file, offset, message);
  };
  const check = new MarkupCheck();
  for (const { file } of templates) check.add(file, textOf(file));
  for (const { file, start } of sheets) if (start === 0) check.add(file, textOf(file));
  const css = pairs.map((each) => each.css).join("\n");
  check.add("built.css", css);
  const starts = new Map<string, number[]>();
  for (const { file = "", line = 1, column = 1, name, message } of check.problems(5, () => false)) {
    if (!starts.has(file)) starts.set(file, lineStarts(textOf(file)));
    list(file, offsetBefore(changes, file, (starts.get(file)?.[line - 1] ?? 0) + column - 1), name, message);
  }

  // Version 5.3 takes these from custom properties that only its own colours have.
  const classes = classesOf(css);
  const old = classesOf(pairs.map((each) => each.old ?? "").join("\n"));
  for (const { file, classes: uses } of templates) {
    for (const { name, offset } of uses.filter((use) => old.has(use.name) && !site.stock.has(use.name))) {
      const color = /^(?:alert|list-group-item)-(.+)/.exec(name)?.[1];
      const property = `-${color}-bg-subtle`;
      if (color && css.includes(`${property})`) && !css.includes(`${property}:`))
        list(
          file,
          offset,
          name,
          `\`${name}\` has no colours in 5.3. Add \`${color}\` to \`$theme-colors-text\`, \`$theme-colors-bg-subtle\` and \`$theme-colors-border-subtle\`.`,
        );
      const isLost = !classes.has(name) && !NEEDS_NO_RULES.test(name) && !adviceOn(name);
      if (isLost && !changes.edits.some((edit) => edit.file === file && edit.start === offset))
        list(
          file,
          offset,
          name,
          `\`${name}\` had rules on the old Bootstrap, and has none on 5.3. Write them, or remove it.`,
        );
    }
  }
}

const groupsByFile = ({ notes }: UpgradeDraft): Map<string, UpgradeDraft["notes"]> =>
  new Map(groupsOf(notes, ({ file }) => [file]).map((group) => [group[0].file, group]));
