// Decides what becomes of each old class, and rewrites it in templates, scripts and selectors alike.
import {
  adviceOn,
  lookUp,
  PARTS,
  renamedClass,
  rowOf,
  STEMS,
  STEPS,
  stillNeeded,
} from "../../bootstrap/renamed.js";
import { stylesIn, type Template } from "../../check/template.js";
import type { Use } from "../../markup/templates.js";
import { groupsOf } from "../../support/groups.js";
import { beatenIn, lostBy } from "./beaten.js";
import type { Build } from "./builds.js";
import type { UpgradeDraft } from "./draft.js";
import { crossIn, unwrap } from "./elements.js";
import { selectedIn } from "./selectors.js";
import type { SiteFiles } from "./site.js";

type Listed = Template["classes"][number];

/** `built` has the classes of the project's old build. */
export function upgradeClasses(
  site: SiteFiles,
  builds: readonly Build[],
  built: ReadonlySet<string>,
  isOnFive: (file: string) => boolean,
  draft: UpgradeDraft,
): void {
  const { templates, sheets, stock, project } = site;
  const renamed = (name: string): string | undefined => {
    const [to, sibling = ""] = lookUp("generatedClasses", name)?.split(" ") ?? [];
    return lookUp("classes", name) ?? (built.has(name) && built.has(sibling) ? to : undefined);
  };
  const known = new Map<string, string | undefined>();
  const successor = (name: string): string | undefined => {
    if (!known.has(name)) known.set(name, renamedClass(name, STEPS) ?? renamed(name));
    return known.get(name);
  };
  const isOld = (name: string): boolean => (successor(name) ?? lookUp("droppedClasses", name)) !== undefined;

  const fixFor = (name: string): string => adviceOn(name) ?? `Write \`${successor(name)}\`.`;
  const doubtful = (name: string): string =>
    `If this \`${name}\` is a class, it does nothing in Bootstrap 5. ${fixFor(name)}`;

  const selected = sheets.flatMap((sheet) =>
    selectedIn(sheet, (name) => stock.has(name)).map((each) => ({ ...each, sheet })),
  );
  const rules = selected.filter(({ name, isStem }) => isStem || isOld(name));
  const beatenBy = beatenIn(selected.filter(({ name }) => !stock.has(name) && !isOld(name)));
  // On version 5, any rule for a `form-group` is all that the class has, and a utility would override it.
  const definitions = rules.filter(({ name, role, sheet }) =>
    role === "styles"
      ? isOnFive(sheet.file) && lookUp("replacedClasses", name) !== undefined
      : role === "defines" && !PARTS.test(name),
  );
  /** A template's own `<style>` speaks only for that template. */
  const definitionOf = (name: string, file: string): (typeof rules)[number] | undefined =>
    definitions.find(
      (each) =>
        (each.isStem ? name.startsWith(each.name) : name === each.name) &&
        (each.sheet.start === 0 || each.sheet.file === file),
    );

  // The classes that a rule or script looks for, and those that some place has to keep.
  const sought = new Set(rules.flatMap(({ name, role }) => (role === "extends" ? [] : name)));
  const pinned = new Set<string>();
  for (const rule of rules) {
    const { name, isJoined, sheet } = rule;
    if (
      definitions.includes(rule) ||
      isJoined ||
      sheet.language === "less" ||
      !project.chosen.has(sheet.file)
    )
      pinned.add(name);
  }
  for (const template of templates) {
    const { file, classes, lookups } = template;
    for (const { name } of lookups) sought.add(name);
    if (!project.chosen.has(file)) for (const { name } of [...classes, ...lookups]) pinned.add(name);
    for (const use of classes)
      if (isOld(use.name) && obstacle(template, use, successor(use.name))) pinned.add(use.name);
    for (const use of looseNames(template, isOld).filter(({ name }) => !definitionOf(name, file))) {
      pinned.add(use.name);
      if (template.text[use.offset - 1] === ".") sought.add(use.name);

      draft.list(file, use.offset, doubtful(use.name));
    }
    for (const { name, offset } of stemsIn(template)) {
      if (!definitionOf(name, file)) draft.list(file, offset, stemAdvice(name));
    }
  }
  const stems = rules.filter(({ isStem }) => isStem).map(({ name }) => name);
  const hasStem = (name: string): boolean => stems.some((stem) => name.startsWith(stem));
  /** Whether selectors and scripts get the new name too. Otherwise an element has both, and they still find it. */
  const follows = (name: string): boolean =>
    renamed(name) !== undefined && !pinned.has(name) && !hasStem(name);
  const isKept = (name: string): boolean => (sought.has(name) || hasStem(name)) && !follows(name);
  const stays = (name: string, file: string): boolean => {
    const rule = definitionOf(name, file);
    if (!rule) return false;

    const message = `\`${name}\` stays, since this rule defines it. If the rule only adds to Bootstrap 4's, those are gone. ${fixFor(name)}`;
    draft.list(rule.sheet.file, rule.offset, message);
    return true;
  };
  const gone = (name: string): string => `\`${name}\` does nothing in Bootstrap 5. ${fixFor(name)}`;

  for (const template of templates) {
    const { file, classes, lookups } = template;
    const added = new Map<number, string[]>();
    for (const use of classes) {
      const { name, list, owner, separator } = use;
      if (!isOld(name) || stays(name, file)) continue;
      const to = successor(name);
      if (!sought.has(name) && unwrap(template, use, draft)) continue;
      if (to === undefined || obstacle(template, use, to)) {
        draft.list(file, use.offset, (mayBeData(template, use) ? doubtful : gone)(name));
        continue;
      }
      // `custom-control custom-radio` are one class now. The same name twice may be in two branches of code.
      const given = name.startsWith("custom-") && to === "form-check" ? (added.get(owner) ?? []) : [];
      const needed = stillNeeded(to, [...list, ...given]);
      added.set(owner, [...(added.get(owner) ?? []), ...needed]);
      const names = isKept(name) ? [name, ...needed] : needed;
      if (names.length === 1 || (names.length > 1 && separator))
        draft.rename(file, use, names.join(separator));
      else if (!separator) draft.list(file, use.offset, gone(name));
      else draft.edit(file, ...removal(template.text, use), "");
      for (const message of needed.flatMap((each) => beatenBy(template, use, each) ?? []))
        draft.list(file, use.offset, message);
      const cross = name === "close" && crossIn(template, use.offset);
      if (cross && cross.end > cross.start) draft.edit(file, cross.start, cross.end, "");
    }
    for (const use of lookups) {
      const { name, offset } = use;
      if (follows(name)) draft.rename(file, use, renamed(name) as string);
      else if (!isOld(name) || definitionOf(name, file)) continue;
      else if (!successor(name)) draft.list(file, offset, gone(name));
      else if (use.isChange)
        draft.list(
          file,
          offset,
          `This changes \`${name}\`, but Bootstrap 5 acts on \`${successor(name)}\`. Change both.`,
        );
    }
  }

  for (const [{ name, offset, sheet }] of groupsOf(selected, (each) => [each.name])) {
    const kind = isOnFive(sheet.file) ? undefined : lookUp("addedClasses", name);
    if (kind)
      draft.list(
        sheet.file,
        offset,
        `Bootstrap 5 has \`${name}\` too, as ${kind}. Rename yours, or its rules apply as well.`,
      );
  }

  for (const rule of rules) {
    const { name, offset, role, sheet } = rule;
    const to = successor(name);
    const own = definitionOf(name, sheet.file)?.sheet.file;
    // The rule that defines it may belong to another entry.
    const isMissing = own ? builds.some(({ files }) => files.has(sheet.file) && !files.has(own)) : !to;
    if (rule.requiredAt && isMissing && !rule.isStem) {
      draft.edit(sheet.file, rule.requiredAt, rule.requiredAt, " !optional");
      draft.list(sheet.file, offset, gone(name));
    }
    if (own) continue;
    const lost = follows(name) && lostBy(rule, to as string);
    if (lost) draft.list(sheet.file, offset, lost);
    if (rule.isStem) draft.list(sheet.file, offset, stemAdvice(name));
    else if (role === "extends" && to) draft.rename(sheet.file, rule, to.replaceAll(" ", ", ."));
    else if (follows(name)) draft.rename(sheet.file, rule, to as string);
    else if (!to) draft.list(sheet.file, offset, gone(name));
    else if (role === "styles" && !/^(?:form|btn)-/.test(to)) {
      const message = `Elements keep \`${name}\` for this rule, and gain \`${to}\`. Utilities are \`!important\`, so check that the rule still wins.`;
      draft.list(sheet.file, offset, message);
    }
  }
}

const stemAdvice = (stem: string): string =>
  `Code completes this \`${stem}\`. If it makes one of Bootstrap's classes, start it with \`${rowOf(STEMS, stem)}\`.`;

/** Whether the use cannot simply take these classes. */
function obstacle(template: Template, use: Listed, to?: string): boolean {
  if (use.name === "close") return !crossIn(template, use.offset);
  return mayBeData(template, use) || (!use.separator && !/^\S+$/.test(to ?? ""));
}

/** An everyday word is surely a class only in a tag's own list, and not in `class="{{ active 'media' }}"`. */
function mayBeData({ text, tags }: Template, { name, offset, owner, separator }: Listed): boolean {
  if (name.includes("-") || separator !== " ") return false;
  const head = text
    .slice(owner - 1, offset)
    .replace(/\{\{.*?\}\}|\{%.*?%\}|<[%?].*?[%?]>|\$?\{[^{}]*\}/g, "");
  return !tags.around(offset) || !/^\sclass(?:Name)?\s*=\s*(?:\\?["']|\{`)[\w\s-]*$/i.test(head);
}

/** A class with the mark or the space beside it. */
function removal(text: string, { name, offset, separator }: Listed): [number, number] {
  const end = offset + name.length;
  // In Pug, a line that starts with a class is a `div`, and would be none without it.
  if (separator === ".")
    return /\s\./.test(text.slice(offset - 2, offset)) && text[end] !== "." ? [end, end] : [offset - 1, end];
  return /\S /.test(text.slice(offset - 2, offset))
    ? [offset - 1, end]
    : [offset, end + Number(text[end] === " ")];
}

/** Words in code that may be classes or selectors, as in `const kind = "badge-info"` or `%w[btn ml-2]`. */
function looseNames(
  { file, text, classes, lookups, tags }: Template,
  isOld: (name: string) => boolean,
): Use[] {
  const read = new Set([...classes, ...lookups].map(({ offset }) => offset));
  const styles = stylesIn(text, file);
  const words = text.matchAll(/(?<![\w#/<$@-]|\w:)[a-z]+(?:-\w+)+(?![\w:=/(-])/g);
  return Array.from(words, ({ 0: name, index: offset }) => ({ name, offset })).filter(({ name, offset }) => {
    if (read.has(offset) || !isOld(name) || tags.isProse(offset)) return false;
    if (styles.some(({ start, css }) => start <= offset && offset < start + css.length)) return false;
    const before = text.slice(Math.max(0, offset - 200), offset);
    const attribute = tags.around(offset) && /\s([\w-]+)=["'][^"'{<]*$/.exec(before)?.[1];
    return attribute ? /class/i.test(attribute) : !/\bcss\(["']$/.test(before);
  });
}

function stemsIn({ text }: Template): Use[] {
  return [...text.matchAll(/(?<=["'`\s])[a-z-]{2,12}-(?=[$#@]?\{|<[%?]|@\w|["'`]\s*[+~.|])/g)].flatMap(
    ({ 0: name, index: offset }) => (rowOf(STEMS, name) === undefined ? [] : { name, offset }),
  );
}
