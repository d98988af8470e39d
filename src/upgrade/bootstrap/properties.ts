// Reads of Bootstrap 4's custom properties, such as `var(--primary)`.
import { lookUp } from "../../bootstrap/renamed.js";
import { blankComments } from "../../sass/syntax/scan.js";
import type { UpgradeDraft } from "./draft.js";
import { globalAssigned, type Clause } from "./sheet.js";
import type { SiteFiles } from "./site.js";

const READ = /(?<=(?:var\(\s{0,9}|getPropertyValue\(["'])--)[\w-]+(?![\w#{-])/g;
const DEFINED = /(?<=--)[\w-]+(?=["']?\s*:|["']\s*,)/g;
const PREFIX = /^\$?(?:variable-)?prefix$/;

/** `built` is the CSS of each of the project's old builds, with whether that is on Bootstrap 4. */
export function upgradeProperties(
  { templates, sheets }: SiteFiles,
  built: readonly { css: string; isOnFour: boolean }[],
  draft: UpgradeDraft,
): void {
  const texts = [
    ...templates,
    ...sheets.flatMap(({ file, text, start }) => (start === 0 ? { file, text: blankComments(text) } : [])),
  ];
  const defined = new Set(texts.flatMap(({ text }) => text.match(DEFINED) ?? []));
  // Only the CSS shows what `--#{$name}: ...` or `$prefix: ""` defines. Bootstrap 4 itself defines each name once.
  for (const { css, isOnFour } of built) {
    const seen = new Set<string>();
    for (const name of css.match(/(?<=[\s{;]--)[\w-]+(?=:)/g) ?? [])
      (isOnFour && !seen.has(name) ? seen : defined).add(name);
  }
  const hasPrefix = sheets.some(({ clauses }) => clauses.some(setsPrefix));
  for (const { file, text } of texts) {
    for (const { 0: name, index: offset } of text.matchAll(READ)) {
      const to = defined.has(name) ? undefined : lookUp("properties", name);
      if (to === undefined) continue;
      const message = `Bootstrap 5 calls this \`--${to}\`, but the project sets \`$prefix\`. Write that prefix in place of \`bs-\`.`;
      if (hasPrefix) draft.list(file, offset, message);
      else draft.rename(file, { name, offset }, to);
    }
  }
}

const setsPrefix = (clause: Clause): boolean =>
  PREFIX.test(globalAssigned(clause) ?? "") ||
  (clause.tokens[0]?.text === "@use" &&
    clause.tokens.some(({ kind, text }) => kind === "variable" && PREFIX.test(text)));
