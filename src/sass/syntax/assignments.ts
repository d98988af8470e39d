import type { Source } from "./document.js";
import { blankComments, canonical, globalAssignments } from "./scan.js";
import { statementsIfKnown, syntaxOf } from "./sources.js";
import type { Assignment } from "./statements.js";
import { codeTokens, isSign, nameOf } from "./tokens.js";
import { usageOf } from "./usage.js";

/** An assignment to a global variable, at the top level or with `!global`. */
export interface AssignmentSite extends Omit<Assignment, "guard"> {
  readonly flag?: "default" | "global";
  /** In the indented syntax, the white space before it. */
  readonly indent?: string;
}

/** In the indented syntax, a top-level statement starts in the first column. */
const INDENTED = /^(\$([\w-]+) *:)(.*?(?:\n[ \t)].*?)*?)( *!default)?[ ;]*$(?!\n[ \t]*\)|\n[ \t]+\S)/gm;

const colonNames = new WeakMap<Source, Set<string>>();

/** Every name that the file may assign. It is much faster than reading the file, and may name too many. */
export function namesBeforeColon(source: Source): ReadonlySet<string> {
  if (!colonNames.has(source))
    colonNames.set(
      source,
      new Set(source.text.match(/\$[\w-]+(?=\s*:)/g)?.map((each) => canonical(each.slice(1)))),
    );
  return colonNames.get(source) as Set<string>;
}

/** The global assignments to these variables or to all, in order. Most of a kit's files have none, and are not read. */
export function assignmentsOf(source: Source, names?: readonly string[]): AssignmentSite[] {
  if (names && !names.some((name) => namesBeforeColon(source).has(name))) return [];
  const sites: AssignmentSite[] = [];
  if (syntaxOf(source) === "indented") {
    for (const match of blankComments(source.text).matchAll(INDENTED)) {
      const { 1: head = "", 2: name = "", 3: value = "", 4: guard = "", index: start } = match;
      const [valueStart, valueEnd] = [start + head.length, start + head.length + value.length];
      const flag = guard ? "default" : undefined;
      sites.push({ name: canonical(name), start, valueStart, valueEnd, end: valueEnd + guard.length, flag });
    }
    sites.push(...nestedInIndented(blankComments(source.text)));
  } else {
    for (const each of statementsIfKnown(source)?.flatMap(({ assignments }) => assignments) ?? [])
      sites.push({ ...each, flag: each.guard === undefined ? undefined : "default" });
    for (const each of source.author === "framework" ? [] : globalAssignments(source.text)) {
      if (!sites.some(({ valueEnd }) => valueEnd === each.valueEnd))
        sites.push({ ...each, valueStart: source.text.indexOf(":", each.start) + 1, flag: "global" });
    }
  }
  return sites.filter(({ name }) => names?.includes(name) ?? true).sort((a, b) => a.valueEnd - b.valueEnd);
}

/** In the indented syntax: the one-line assignments that have `!global`, or only control flow around them. */
function nestedInIndented(code: string): AssignmentSite[] {
  const open: { indent: string; line: string }[] = [];
  return Array.from(code.matchAll(/^([ \t]*)(\S.*?)[ \t;]*$/gm)).flatMap(
    ({ 1: indent = "", 2: line = "", index }) => {
      while (open.length > 0 && open.at(-1)!.indent.length >= indent.length) open.pop();
      const [, head = "", name = "", value = "", flags = ""] =
        /^(\$([\w-]+) *:)(.*?)((?: *!\w+)*)$/.exec(line) ?? [];
      const isLoopVariable = (each: { line: string }): boolean =>
        /^@(?:each|for)\b/.test(each.line) &&
        !usageOf(`${each.line} { a: $${name} }`).reads.has(canonical(name));
      const isInControl = open.every(
        (each) => /^@(?:if|else|each|for|while)\b/.test(each.line) && !isLoopVariable(each),
      );
      open.push({ indent, line });
      const isOpen = value.split("(").length !== value.split(")").length;
      if (!head || indent === "" || isOpen || !(isInControl || flags.includes("global"))) return [];
      const start = index + indent.length;
      const flag = flags.includes("global") ? "global" : flags.includes("default") ? "default" : undefined;
      return {
        name: canonical(name),
        start,
        valueStart: start + head.length,
        valueEnd: start + head.length + value.length,
        end: start + line.length,
        flag,
        indent,
      };
    },
  );
}

/** The top-level assignments to a module's variable, such as `bs.$primary: red`. */
export function memberAssignmentsOf(source: Source): (AssignmentSite & { readonly namespace: string })[] {
  return (source.text.includes(".$") ? (statementsIfKnown(source) ?? []) : []).flatMap(
    ({ kind, code, start }) => {
      const [module, dot, variable, , ...rest] = kind === "variable" ? codeTokens(code) : [];
      const value = rest.filter((token) => !isSign(token, ";"));
      if (!module || !isSign(dot, ".") || !variable || !value[0]) return [];
      const end = start + value.at(-1)!.end;
      return {
        namespace: module.text,
        name: nameOf(variable),
        start,
        valueStart: start + value[0].start,
        valueEnd: end,
        end,
      };
    },
  );
}
