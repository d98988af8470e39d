// Takes the project's Sass through the steps: first its names, and then its imports, which depend on those.
import * as path from "node:path";
import { NEGATIVE_MARGIN, renamedClass, STEPS } from "../../bootstrap/renamed.js";
import type { Step } from "../../bootstrap/steps/types.js";
import { definitions } from "../../sass/syntax/scan.js";
import { isFile } from "../../support/files.js";
import type { Changes } from "../types.js";
import { hasUpperBound } from "./breakpoints.js";
import type { Build } from "./builds.js";
import { addsTo } from "./computed.js";
import type { UpgradeDraft } from "./draft.js";
import { leftoversFrom } from "./leftovers.js";
import { upgradeLoads } from "./loads.js";
import { Members } from "./members.js";
import { NOT_OWN } from "./prove.js";
import { callsIn, globalAssigned, keysOf, readSheet, type Sheet } from "./sheet.js";
import type { SiteFiles } from "./site.js";
import { isBefore } from "./versions.js";

/** Returns the new files. */
export function upgradeSass(
  site: SiteFiles,
  builds: readonly Build[],
  versionOf: (file: string) => string,
  draft: UpgradeDraft,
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
  const stock = new Set(
    builds.flatMap(({ next }) => next.bootstrap).flatMap(({ text }) => [...definitions(text)]),
  );
  for (const sheet of sheets) {
    if (isBefore(versionOf(sheet.file), "5")) listReplacements(sheet, stock, draft);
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
  // The default is in `rem` now, and Sass cannot add pixels to that.
  const addsToGutter = sheets.some(
    ({ file: each, clauses }) =>
      isBefore(versionOf(each), "5") && clauses.some((clause) => addsTo("$grid-gutter-width", clause)),
  );
  const options = {
    sheets: new Map(sheets.flatMap((sheet) => (sheet.start === 0 ? [[sheet.file, sheet] as const] : []))),
    stepsOf,
    settings: [
      ...(hasNegativeMargins ? ["$enable-negative-margins: true"] : []),
      ...(addsToGutter ? ["$grid-gutter-width: 30px"] : []),
    ].filter((setting) => !members.assigned.has(setting.slice(1, setting.indexOf(":")))),
    leftovers: text === undefined ? undefined : leftovers,
  };
  for (const { entry, next } of builds)
    upgradeLoads(next.loader.open(entry.input), next.loader, options, draft);
  const isImported = draft.edits.some(
    (edit) => project.chosen.has(edit.file) && edit.text.includes("old-bootstrap"),
  );
  return text && file && isImported ? [{ file, text }] : [];
}

/** Bootstrap's own rules call a project's mixin in place of one that has its name. */
function listReplacements({ file, clauses }: Sheet, stock: ReadonlySet<string>, draft: UpgradeDraft): void {
  for (const {
    tokens: [keyword, name],
  } of clauses) {
    if (!name || !/^(?:@mixin|=)$/.test(keyword?.text ?? "") || !stock.has(`@${name.text}`)) continue;
    const message = `Bootstrap 5.3 has a mixin \`${name.text}\` too, and may call this one in its place. Rename this, or write it again from the new one.`;
    draft.list(file, name.start, message);
  }
}
