// `--to 5.3`, from Bootstrap 4, or from 5.0 to 5.2.
import * as path from "node:path";
import { adviceOn, renamedClass, STEPS } from "../../bootstrap/renamed.js";
import { readBanners } from "../../check/banners.js";
import { isOldAttribute } from "../../check/template.js";
import { isSass } from "../../project/init/project-files.js";
import { BootlaceError, displayPath, usageError } from "../../support/errors.js";
import { findPackage, isFile, readText } from "../../support/files.js";
import { groupsOf } from "../../support/groups.js";
import { linesOf } from "../changes.js";
import { compileEntry } from "../compile.js";
import type { Target } from "../types.js";
import { listPluginCalls, upgradeAttributes } from "./attributes.js";
import { hasUpperBound } from "./breakpoints.js";
import { buildOf, type Build } from "./builds.js";
import { upgradeClasses } from "./classes.js";
import { UpgradeDraft } from "./draft.js";
import { upgradeElements } from "./elements.js";
import { upgradeProperties } from "./properties.js";
import { orError, prove } from "./prove.js";
import { upgradeSass } from "./sass.js";
import { upgradeScriptSelectors } from "./selectors.js";
import { callsIn } from "./sheet.js";
import { classesOf, readSite, type SiteFiles } from "./site.js";
import { isBefore, Versions } from "./versions.js";
import { isSix } from "../../bootstrap/six/marks.js";

/** Where package.json cannot tell a second run that a file's breakpoints are already those of 5, this does. */
const MARK = "// Written for Bootstrap 5.3.";

export const upgrade: Target = async (project, { from, signal }) => {
  if (from !== undefined && !/^(?:4(?:\.\d+){0,2}|5\.[0-2](?:\.\d+)?)$/.test(from))
    throw usageError(`--from takes a version from 4 to 5.2, such as 4.6, but it is \`${from}\`.`);
  const site = readSite(project);
  const builds = project.entries.flatMap((entry) => buildOf(project, entry) ?? []);
  const versions = new Versions(site, builds);
  const version = from ?? versions.of(project.root);
  if (version === undefined && builds.length > 0)
    throw new BootlaceError(
      "Nothing here says which Bootstrap the Sass is written for. Pass it, as in --from 4.6.",
    );
  if (version !== undefined && isBefore(version, "4"))
    throw new BootlaceError(
      `This project is on Bootstrap ${version}, and an upgrade starts from 4. \`bootlace check --markup\` lists the old classes. If the project is on 4, pass --from 4.`,
    );
  if (isSix(version))
    throw new BootlaceError(
      `This project is on Bootstrap ${version}, which is past 5.3. \`bootlace check --markup\` lists markup that is older.`,
    );
  const versionOf = (file: string): string =>
    file !== project.root && project.read(file).includes(MARK) ? "5.3" : (from ?? versions.of(file) ?? "4");

  const before = new Map<Build, string | BootlaceError | undefined>();
  // Naming only the templates is the way out for Sass that only another tool can build.
  for (const build of builds.filter(({ files }) => [...files].some((file) => project.chosen.has(file)))) {
    const result =
      build.dir === undefined ? undefined : await orError(compileEntry(project, build.entry, { signal }));
    before.set(build, result instanceof BootlaceError ? result : result?.css);
  }
  const oldClasses = classesOf([...before.values()].filter((css) => typeof css === "string").join("\n"));

  const draft = new UpgradeDraft();
  upgradeClasses(site, builds, oldClasses, (file) => !isBefore(versionOf(file), "5"), draft);
  upgradeAttributes(site, draft);
  const built = [...before].flatMap(([build, css]) =>
    typeof css === "string" ? { css, isOnFour: isBefore(build.version ?? "4", "5") } : [],
  );
  upgradeProperties(site, built, draft);
  const withOldMarkup = new Set(draft.edits.map(({ file }) => file));
  for (const template of site.templates) {
    if (!withOldMarkup.has(template.file) && !isBefore(versionOf(template.file), "5")) continue;
    upgradeElements(template, draft);
    listPluginCalls(template, draft);
  }
  for (const sheet of site.sheets)
    if (isBefore(versionOf(sheet.file), "5")) upgradeScriptSelectors(sheet, draft);
  listOthers(site, draft);
  const created = upgradeSass(site, builds, versionOf, draft);
  const isDoubtful = withOldMarkup.size > 0 && !isBefore(version ?? "4", "5");
  if (isDoubtful) listUpperBounds(site, version as string, draft);

  const leftOut = draft.edits.map(({ file }) => file).filter((file) => !project.chosen.has(file));
  const blocker = leftOut.find((file) => isSass(file) || draft.once.has(file));
  for (const file of draft.once) {
    if (from === undefined && leftOut.length === 0 && versions.isRecorded(file)) continue;
    const { start = 0, text = "" } = site.sheets.find((sheet) => sheet.file === file) ?? {};
    // A comment may not stand before a file's `@charset` or front matter.
    const at = start + (/^(?:---\n[^]*?---\n|@charset.*\n|\n)?/.exec(text.slice(start))?.[0].length ?? 0);
    draft.edit(file, at, at, `${MARK}\n`);
  }
  const edits = draft.edits.filter(({ file }) => project.chosen.has(file));
  const manifests = new UpgradeDraft();
  versions.upgrade(manifests, blocker && displayPath(blocker));

  const changes = { edits: [...edits, ...manifests.edits], created };
  const hint = isBefore(version ?? "4", "5") ? "" : " If the Sass is written for Bootstrap 4, pass --from 4.";
  const finished = builds.length === 0 ? finishedBootstrap(site) : undefined;
  const result = await prove(site, changes, { before, finished, hint, signal }, draft);
  // A rule outside the paths may be why a class inside them stays.
  const pages = new Set([...site.templates, ...site.others].map(({ file }) => file));
  const notes = [
    ...draft.notes.filter(({ file }) => project.chosen.has(file) || !pages.has(file)),
    ...manifests.notes,
  ];
  const manual = groupsOf(notes, ({ file }) => [file]).flatMap((group) => {
    const lineOf = linesOf(project.read(group[0].file));
    const steps = group.map(({ file, offset, message }) => ({ file, line: lineOf(offset), message }));
    return groupsOf(steps, ({ line, message }) => [line, message]).map(([first]) => first);
  });
  const install =
    manifests.edits.length > 0 ? "Nothing is installed: run your package manager after the edits.\n" : "";
  const unknown =
    version === undefined ? "No file here states a version of Bootstrap. See that the pages load 5.3.\n" : "";
  return { ...changes, manual, ...result, proof: install + unknown + result.proof };
};

/** Old markup in files that are not rewritten, such as the forms of a Django site. */
function listOthers({ others }: SiteFiles, draft: UpgradeDraft): void {
  for (const { file, classes, attributes } of others) {
    for (const { name, offset } of classes.filter((use) => renamedClass(use.name, STEPS) !== undefined))
      draft.list(
        file,
        offset,
        `\`${name}\` does nothing in Bootstrap 5. ${adviceOn(name)} To have this file edited, name it.`,
      );
    for (const { name, offset } of attributes.filter(isOldAttribute))
      draft.list(
        file,
        offset,
        `\`data-${name}\` does nothing in Bootstrap 5. Write \`data-bs-${name}\`. To have this file edited, name it.`,
      );
  }
}

function listUpperBounds({ sheets }: SiteFiles, version: string, draft: UpgradeDraft): void {
  const message = `The project asks for Bootstrap ${version}, so this breakpoint stays, but its markup is older. If the Sass is written for 4, pass --from 4.`;
  for (const { file, clauses, text } of sheets) {
    for (const call of text.includes(MARK) ? [] : clauses.flatMap(callsIn))
      if (hasUpperBound(call)) draft.list(file, call.start, message);
  }
}

/** The stylesheet of a site that has no Sass: a copy among its files, or else the installed one. */
function finishedBootstrap({ project, built }: SiteFiles): string | undefined {
  const installed = findPackage("bootstrap", project.root);
  const files = [
    ...built.filter((file) => /^bootstrap(?:\.min)?\.css$/.test(path.basename(file))),
    ...(installed ? [path.join(installed, "dist/css/bootstrap.css")].filter(isFile) : []),
  ];
  return files
    .map((file) => readText(file))
    .find((css) => isBefore(readBanners(css)[0]?.version ?? "5.3", "5.3"));
}
