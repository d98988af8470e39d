// The parts of the showcase that a change reaches, and stand-ins for the rules that it has no markup for.
import { entriesOf } from "../diff/entries.js";
import { codeOf } from "../diff/values.js";
import { type Child, tagList, tagify, tags } from "../html/index.js";
import { showcaseSections } from "../preview/showcase.js";
import { closure } from "../sass/syntax/scan.js";
import { groupsOf } from "../support/groups.js";
import type { Compared } from "./diff-report.js";

const MOST_STAND_INS = 12;
const ONLY_CLASSES = /^(?:\.[\w-]+)+(?: (?:\.[\w-]+)+)*$/;

/** The classes and tags that a selector needs. */
const needsOf = (selector: string): string[] =>
  codeOf(selector)
    .replace(/\[[^\]]*\]|\([^()]*\)|::?[\w-]+/g, "")
    .match(/[.#]?[\w-]+/g) ?? [];

/** The selectors that changed. A custom property of the whole page stands for those that read it. */
function reached({ old, next, report }: Compared): string[] {
  const isGlobal = ({ selector, property }: { selector: string; property: string }): boolean =>
    property.startsWith("--") && needsOf(selector).length === 0;
  const reads = [...entriesOf(old.css, "old"), ...entriesOf(next.css, "new")].flatMap(
    ({ selector, property, value }) =>
      (value.match(/--[\w-]+/g) ?? []).map((name) => ({ name, selector: selector.text, property })),
  );
  const readers = new Map(groupsOf(reads, ({ name }) => [name]).map((group) => [group[0].name, group]));
  const properties = closure(
    report.declarations.filter(isGlobal).map(({ property }) => property),
    (name) =>
      readers
        .get(name)
        ?.filter(isGlobal)
        .map(({ property }) => property),
  );
  const all = [...report.declarations, ...[...properties].flatMap((name) => readers.get(name) ?? [])];
  return [...new Set(all.filter((each) => !isGlobal(each)).map(({ selector }) => selector))];
}

/** Each with its heading and its markup. */
export function changedSamples(theme: Compared): [heading: string, markup: string][] {
  if (!theme.report.changed) return [];
  const selectors = reached(theme);
  const shown = new Set<string>();
  const sections = showcaseSections(theme.next.css).flatMap(([id, heading, content]): [string, string][] => {
    const markup = String(tagify(content));
    const classes = [...markup.matchAll(/class="([^"]*)"/g)].flatMap(([, list = ""]) =>
      list.split(" ").map((name) => `.${name}`),
    );
    const has = new Set([
      "html",
      "body",
      ...needsOf(theme.next.darkSelector ?? ""),
      ...classes,
      ...(markup.match(/(?<=<)\w+/g) ?? []),
    ]);
    // The overview repeats the other sections.
    const matching =
      id === "overview"
        ? []
        : selectors.filter((selector) => needsOf(selector).every((name) => has.has(name)));
    for (const selector of matching) shown.add(selector);
    return matching.length > 0 ? [[heading, markup]] : [];
  });
  const others = [...new Set(theme.report.declarations.map(({ selector }) => selector))]
    .filter((selector) => !shown.has(selector) && ONLY_CLASSES.test(selector))
    // A project's own rules come last.
    .slice(-MOST_STAND_INS)
    .map((selector) =>
      tags.div(
        { class: "bootlace-stand-in" },
        selector
          .split(" ")
          .reduceRight<Child>(
            (inner, step) => tags.div({ class: step.slice(1).split(".") }, inner),
            selector,
          ),
      ),
    );
  return others.length > 0 ? [...sections, ["Other rules", String(tagList(others))]] : sections;
}
