// `set` beats every other assignment: each one is followed by another, which gives the variable the set value again.
// That works alike in a theme, and under `@import`, `@use ... with` and `load-css()`.
import type { Loader } from "../sass/loader/loader.js";
import { isOwnFile } from "../sass/loader/own.js";
import { assignmentsOf, memberAssignmentsOf, type AssignmentSite } from "../sass/syntax/assignments.js";
import { textOf, type Edit, type Source, type Span } from "../sass/syntax/document.js";
import { syntaxOf } from "../sass/syntax/sources.js";
import type { Statement } from "../sass/syntax/statements.js";
import { usageOf } from "../sass/syntax/usage.js";
import type { Facts } from "../bootstrap/facts.js";
import { judgeOf } from "./coerce.js";
import { filesOfEntry, type Entry } from "./entry.js";

/** The variable in which a theme's defaults leave a set value, once it is worked out and corrected. */
export const savedName = (name: string): string => `bootlace-set-${name}`;

/** The expression that each variable is set to. The last statement wins. */
export function setValues(statements: readonly Statement[]): Map<string, Span> {
  return new Map(
    statements.flatMap(({ source, assignments }) =>
      assignments.map(
        ({ name, valueStart: start, valueEnd: end }) => [name, { source, start, end }] as const,
      ),
    ),
  );
}

/** Returns the edits that make a file keep the values of these `set` statements. */
export function holdingSetValues(
  statements: readonly Statement[],
  entry: Entry,
  facts: Facts,
  loader: Loader,
): (source: Source) => Edit[] {
  const values = setValues(statements);
  if (values.size === 0) return () => [];
  const ofEntry = filesOfEntry(entry, loader);
  const saved = (name: string): string =>
    `if(global-variable-exists("${savedName(name)}"), $${savedName(name)}, `;

  return (source) => {
    // These files may run before any default has, so they work the value out themselves.
    const isEarly = entry.passesThrough || ofEntry.has(source);
    const isExempt = source.author === "generated" || statements.some((each) => each.source === source);
    if (isExempt || (!isEarly && isOwnFile(source.file))) return [];
    const separator = syntaxOf(source) === "indented" ? "\n" : "; ";
    const edits: Edit[] = [];
    let isJudged = false;
    const insert = (at: number, text: string, copyOf?: Span): number =>
      edits.push({ start: at, end: at, text, copyOf });
    const evaluate = (at: number, name: string, before: string, after: string): void => {
      const value = values.get(name) as Span;
      const [open, close] = (!loader.printing && judgeOf(name, value)) || ["(", ")"];
      isJudged ||= open !== "(";
      // Brackets would turn `12px/1.5` into a division.
      const isBare = open === "(" && before.endsWith(": ");
      edits.push({ start: at, end: at, text: before + (isBare ? "" : open), onBehalfOf: value });
      insert(at, textOf(value), value);
      insert(at, (isBare ? "" : close) + after);
    };

    if (source === entry.source && mayDeclareFirst(entry, loader))
      for (const [name, value] of values) if (isLiteral(value)) evaluate(0, name, `$${name}: `, separator);

    for (const site of assignmentsOf(source, [...values.keys()])) {
      const { name, end, flag } = site;
      if ((isEarly || source.author === "framework") && buildsOn(site, source)) continue;
      const [assign, global] = [
        `${separator}${site.indent ?? ""}$${name}: `,
        flag === "global" ? " !global" : "",
      ];
      if (!isEarly) {
        if (flag !== "default") insert(end, `${assign}${saved(name)}$${name})${global}`);
        continue;
      }
      const needs = [...usageOf(textOf(values.get(name) as Span)).reads];
      // Above the framework, what the value reads may not exist yet. The framework's own assignment follows.
      const comesAgain =
        facts.declared.has(name) &&
        source.author !== "framework" &&
        (flag !== "default" || !entry.passesThrough);
      const tests = comesAgain ? needs.map((each) => `variable-exists("${each}")`).join(" and ") : "";
      const [before, after] = entry.passesThrough ? ["", ""] : [saved(name), ")"];
      if (comesAgain && needs.includes(name)) insert(end, `${assign}${before}$${name}${after}${global}`);
      else if (tests) evaluate(end, name, `${assign}${before}if(${tests}, `, `, $${name})${after}${global}`);
      else evaluate(end, name, assign + before, after + global);
    }
    for (const site of isEarly ? memberAssignmentsOf(source) : []) {
      const { namespace, name, end } = site;
      if (values.has(name) && isLiteral(values.get(name) as Span))
        evaluate(end, name, `; ${namespace}.$${name}: `, "");
    }
    if (!isJudged) return edits;
    const url = loader.urlOf(loader.find("bootlace/strangers", undefined, false) as Source);
    return [{ start: 0, end: 0, text: `@use "${url}" as *${separator}` }, ...edits];
  };
}

/** Whether it needs nothing that the entry has yet to declare. */
function isLiteral(value: Span): boolean {
  const { mentions, namespaces, calls } = usageOf(textOf(value));
  return (
    mentions.size + namespaces.size === 0 &&
    [...calls].every((name) => ["rgb", "rgba", "hsl", "hsla"].includes(name))
  );
}

/** A global of the same name as a member of a module without a namespace is an error. */
function mayDeclareFirst(entry: Entry, loader: Loader): boolean {
  return [...loader.reachable([entry.source])].every((source) =>
    loader.links(source).every(({ as }) => as !== "*"),
  );
}

/** Whether it merges into the set map, as Bootstrap 4 does, or is the framework's own conversion of the value. */
function buildsOn({ name, valueStart, valueEnd }: AssignmentSite, source: Source): boolean {
  const { mentions, calls, memberCalls } = usageOf(source.text.slice(valueStart, valueEnd));
  return (
    mentions.has(name) &&
    (source.author === "framework" || calls.has("map-merge") || memberCalls.has("merge"))
  );
}
