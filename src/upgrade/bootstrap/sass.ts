// Takes the project's Sass through the steps: first its names, and then its imports, which depend on those.
import * as path from "node:path";
import { NEGATIVE_MARGIN, renamedClass, STEPS } from "../../bootstrap/renamed.js";
import type { Step } from "../../bootstrap/steps/types.js";
import { isFile } from "../../support/files.js";
import type { Changes } from "../types.js";
import { hasUpperBound } from "./breakpoints.js";
import type { Build } from "./builds.js";
import type { Draft } from "./draft.js";
import { leftoversFrom } from "./leftovers.js";
import { upgradeLoads } from "./loads.js";
import { Members } from "./members.js";
import { NOT_OWN } from "./prove.js";
import { callsIn, globalAssigned, keysOf, readSheet, type Sheet } from "./sheet.js";
import type { Site } from "./site.js";
import { isBefore } from "./versions.js";

/** Returns the new files. */
export function upgradeSass(
  site: Site,
  builds: readonly Build[],
  versionOf: (file: string) => string,
  draft: Draft,
): Changes["created"] {
  const { project } = site;
  const sheets = site.sheets.filter(({ language }) => /^s[ac]ss$/.test(language));
  const stepsOf = ({ file }: Sheet): readonly Step[] =>
    STEPS.filter((step) => isBefore(versionOf(file), step.version));
  const libraries = builds
    .flatMap((build) => build.libraries)
    .map(({ file, text }) => readSheet(file, text, path.extname(file).slice(1)));
  const members = new Members(sheets, libraries);
  for (const { file, clauses } of isBefore(versionOf(project.root), "5") ? libraries : []) {
    const call = project.foreign.includes(file) && clauses.flatMap(callsIn).find(hasUpperBound);
    if (call)
      draft.list(
        file,
        call.start,
        `Upper bounds such as this end one breakpoint earlier on Bootstrap 5.${NOT_OWN}`,
      );
  }
  for (const sheet of sheets) {
    if (isBefore(versionOf(sheet.file), "5.3")) members.upgrade(sheet, stepsOf(sheet), draft);
    for (const clause of members.assigned.has("container-max-widths") ? [] : sheet.clauses) {
      if (globalAssigned(clause) !== "grid-breakpoints" || keysOf(clause)?.includes("xxl") !== false)
        continue;
      const message =
        "This has no `xxl`, so every container would get the width of `xxl`. Add it, or set `$container-max-widths`.";
      draft.list(sheet.file, clause.tokens[0]?.start ?? 0, message);
    }
  }

  const text = leftoversFrom(builds.find(({ dir }) => dir)?.bootstrap ?? [], members);
  let file: string | undefined;
  const leftovers = (dir: string): string => {
    for (let name = "_old-bootstrap"; file === undefined || isFile(file); name += "-more")
      file = path.join(dir, `${name}.scss`);
    return path
      .relative(dir, file)
      .replaceAll(path.sep, "/")
      .replace(/_(?=[^/]*$)|\.scss$/g, "");
  };
  const hasNegativeMargins = site.templates.some(
    ({ file: each, classes }) =>
      isBefore(versionOf(each), "5") &&
      classes.some(({ name }) => NEGATIVE_MARGIN.test(renamedClass(name) ?? name)),
  );
  const options = {
    sheets: new Map(sheets.flatMap((sheet) => (sheet.start === 0 ? [[sheet.file, sheet] as const] : []))),
    stepsOf,
    setting:
      hasNegativeMargins && !members.assigned.has("enable-negative-margins")
        ? "$enable-negative-margins: true"
        : undefined,
    leftovers: text === undefined ? undefined : leftovers,
  };
  for (const { entry, next } of builds)
    upgradeLoads(next.loader.open(entry.input), next.loader, options, draft);
  const isImported = draft.edits.some(
    (edit) => project.chosen.has(edit.file) && edit.text.includes("old-bootstrap"),
  );
  return text && file && isImported ? [{ file, text }] : [];
}
