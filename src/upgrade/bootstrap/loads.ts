// The imports of Bootstrap's files, and what has to come before and after them.
import * as path from "node:path";
import { lookUp } from "../../bootstrap/renamed.js";
import type { Step } from "../../bootstrap/steps/types.js";
import { THEME_COLORS } from "../../program/theme-colors.js";
import type { Link, Loader } from "../../sass/loader/loader.js";
import type { Source } from "../../sass/syntax/document.js";
import { groupsOf } from "../../support/groups.js";
import type { UpgradeDraft } from "./draft.js";
import { readsItself } from "./members.js";
import { globalAssigned, keysOf, type Clause, type Sheet } from "./sheet.js";

/** An import of one of Bootstrap's files, and the statements that are to stand in its place. */
interface Import {
  readonly sheet: Sheet;
  readonly link: Link;
  readonly clause: Clause;
  /** Such as `mixins/grid`. */
  readonly partial: string;
  /** What a URL has before such a name. */
  readonly prefix: string;
  /** The assignments that have run since the last import. */
  readonly assignments: Clause[];
  readonly before: string[];
  partials: string[];
  readonly after: string[];
}

export interface LoadOptions {
  readonly sheets: ReadonlyMap<string, Sheet>;
  stepsOf(sheet: Sheet): readonly Step[];
  /** The statements that have to come before Bootstrap's variables. */
  readonly settings: readonly string[];
  /** A file that has to come after them. */
  leftovers?(dir: string): string;
}

const WRITES_NO_CSS = /^(?:functions|variables|variables-dark|maps|mixins.*|vendor\/.*)$/;
const BUNDLE = /^bootstrap(?:-\w+)?$/;

/** `loader` leads to Bootstrap 5.3. */
export function upgradeLoads(entry: Source, loader: Loader, options: LoadOptions, draft: UpgradeDraft): void {
  const imports = importsOf(entry, loader, options, draft);
  const loaded = new Set(imports.map(({ partial }) => partial));
  const loadsVariables = [...loaded].some((name) => name === "variables" || BUNDLE.test(name));
  const seen = new Set<string>();
  const isBundled = (): boolean => [...seen].some((name) => BUNDLE.test(name));
  let [pending, hasVariables] = [[] as Clause[], false];
  for (const each of imports) {
    const { sheet, link, partial } = each;
    const steps = options.stepsOf(sheet);
    const row = lookUp("partials", partial, steps);
    if (row !== undefined) {
      each.partials = (row.match(/\S+/g) ?? []).filter(
        (name) => (name === partial || !loaded.has(name)) && !seen.has(name),
      );
      if (row === "" && !partial.includes("/"))
        draft.list(
          sheet.file,
          link.start,
          `Bootstrap 5 has no \`${partial}\`, so its import is removed. Write the rules that you need.`,
        );
    }
    if (row !== "" && !WRITES_NO_CSS.test(partial) && !BUNDLE.test(partial) && !isBundled()) {
      const needed = steps.flatMap(({ neededPartials = [] }) => neededPartials);
      // Version 5 imports `utilities`, which writes no CSS there, before the root.
      const isLater = (name: string): boolean => name === "root" && loaded.has(name);
      each.partials.unshift(...needed.filter((name) => !seen.has(name) && !isLater(name)));
    }
    // A project may have had its own copy of the variables in place of Bootstrap's. It lacks the new ones.
    const hasCopy = each.assignments.some((clause) => globalAssigned(clause) === "theme-colors");
    const addsVariables =
      !hasVariables &&
      !loadsVariables &&
      steps.length > 0 &&
      (hasCopy || each.partials.includes("maps")) &&
      partial !== "functions";
    if (addsVariables) each.partials.unshift("variables");
    for (const name of each.partials) seen.add(name);

    pending.push(...each.assignments);
    if (!addsVariables && partial !== "variables" && !BUNDLE.test(partial)) continue;
    if (!hasVariables) each.before.push(...options.settings);
    if (!hasVariables && options.leftovers)
      each.after.push(`@import "${options.leftovers(path.dirname(sheet.file))}"`);
    if (!addsVariables && mergeMaps(each, pending, steps)) draft.once.add(sheet.file);
    [pending, hasVariables] = [[], true];
  }
  for (const group of groupsOf(imports, ({ sheet, clause }) => [sheet.file, clause.tokens[0]?.start]))
    rewrite(group, draft);
}

/** In the order in which Sass comes to them. */
function importsOf(
  entry: Source,
  loader: Loader,
  { sheets, stepsOf }: LoadOptions,
  draft: UpgradeDraft,
): Import[] {
  const imports: Import[] = [];
  const visited = new Set<Source>();
  let assignments: Clause[] = [];
  const plain = (name: string): string => name.replaceAll(path.sep, "/").replace(/(?<=^|\/)_|\.scss$/g, "");
  const isBootstraps = (source?: Source): string | undefined =>
    source && loader.resolver.bootstrapOf(source.file);
  (function visit(source: Source): void {
    const sheet = sheets.get(source.file);
    if (visited.has(source) || !sheet) return;
    visited.add(source);
    const links = loader.links(source);
    for (const clause of sheet.clauses) {
      if (globalAssigned(clause)) assignments.push(clause);
      const [start = 0, end = 0] = [clause.tokens[0]?.start, clause.tokens.at(-1)?.end];
      for (const link of links.filter((each) => start <= each.start && each.start < end)) {
        const [{ target }, url] = [link, plain(link.url)];
        const dir = isBootstraps(target);
        if (target && !dir) visit(target);
        // A partial that is gone is known by what lies beside it.
        const [, head = "", tail = ""] = /^(.*?)((?:(?:mixins|utilities)\/)?[^/]+)$/.exec(url) ?? [];
        const isBeside = isBootstraps(loader.find(`${head}functions`, source, true)) !== undefined;
        if (!dir && (target || !isBeside)) continue;
        const partial = dir && target ? plain(path.relative(dir, target.file)) : tail;
        const prefix = isBeside ? head : `${link.url}/scss/`;
        if (link.rule === "import") {
          imports.push({
            sheet,
            link,
            clause,
            partial,
            prefix,
            assignments,
            before: [],
            partials: [partial],
            after: [],
          });
          assignments = [];
        }
        for (const { text, start: offset } of link.rule === "import" ? [] : clause.tokens) {
          if (stepsOf(sheet).some(({ mergedMaps }) => mergedMaps?.some((name) => text === `$${name}`)))
            draft.list(
              sheet.file,
              offset,
              `Bootstrap 5 does not merge \`${text}\` with its defaults. Give it every key.`,
            );
        }
      }
    }
  })(entry);
  return imports;
}

/** Sets each map aside while Bootstrap declares its own, and then merges the two, as version 4 did. */
function mergeMaps(at: Import, assignments: readonly Clause[], steps: readonly Step[]): boolean {
  const lastOf = (name: string): Clause | undefined =>
    assignments.findLast((clause) => globalAssigned(clause) === name && !readsItself(clause));
  const maps = steps.flatMap(({ mergedMaps = [] }) => mergedMaps).filter(lastOf);
  if (maps.length === 0) return false;
  const colors = lastOf("theme-colors");
  at.before.push(
    "// Bootstrap 5 no longer merges maps with its defaults.",
    ...maps.flatMap((name) => [`$own-${name}: $${name}`, `$${name}: null`]),
    // Links and active items took their colour from the map, and now take it from the variable.
    ...((colors && keysOf(colors)) ?? []).flatMap((key) =>
      THEME_COLORS.includes(key) && !lastOf(key) ? `$${key}: map-get($own-theme-colors, "${key}")` : [],
    ),
  );
  const merges = maps.map((name) => `$${name}: map-merge($${name}, $own-${name})`);
  if (at.partial === "variables") at.after.unshift(...merges);
  else at.before.push(`@import "${at.prefix}functions"`, `@import "${at.prefix}variables"`, ...merges);
  return true;
}

/** Writes one `@import` again, with a statement for each of its URLs. */
function rewrite(group: readonly [Import, ...Import[]], draft: UpgradeDraft): void {
  if (
    group.every(
      (each) => each.partials.join() === each.partial && each.before.length + each.after.length === 0,
    )
  )
    return;
  const { sheet, clause } = group[0];
  const { file, text } = sheet;
  const [start = 0, end = 0] = [clause.tokens[0]?.start, clause.tokens.at(-1)?.end];
  const urls = clause.tokens
    .slice(1)
    .map((token) => token.text)
    .join("")
    .split(",");
  const statements = urls.flatMap((written) => {
    const each = group.find(({ link }) => text.slice(link.start, link.end) === written);
    if (!each) return `@import ${written}`;
    const quote = written.startsWith("'") ? "'" : '"';
    const urlOf = (name: string): string =>
      name === each.partial ? written : quote + each.prefix + name + quote;
    return [...each.before, ...each.partials.map((name) => `@import ${urlOf(name)}`), ...each.after];
  });
  const indent = /[ \t]*$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
  const stop = end + (/^[ \t]*;/.exec(text.slice(end, end + 20))?.[0].length ?? 0);
  const lines = statements.map((each) =>
    sheet.language === "sass" || each.startsWith("//") ? each : `${each};`,
  );
  if (lines.length > 0) draft.edit(file, start, stop, lines.join(`\n${indent}`));
  else draft.edit(file, start - indent.length, stop + Number(text[stop] === "\n"), "");
}
