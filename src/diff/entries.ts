// A stylesheet as a flat list of declarations, one for each selector of each rule.
import { OPAQUE, stepsOf } from "../css/scan.js";
import { tidy } from "../finish/write/spelling.js";
import { BootlaceError } from "../support/errors.js";
import { doubtsAbout, spellSelector } from "./selectors.js";
import { spellAtRule, spellValue } from "./values.js";

/** A text as it is written, and as it is compared. */
export interface Spelt {
  readonly text: string;
  readonly key: string;
}

export interface RuleContext extends Spelt {
  /** Order counts only between declarations that share this: a cascade layer, or a definition such as `@font-face`. */
  readonly arena: string;
  /** Set inside a style rule, whose specificity is then part of each selector's. */
  readonly isNested?: boolean;
  readonly isDefinition?: boolean;
}

export interface DiffEntry {
  readonly context: RuleContext;
  readonly selector: Spelt;
  readonly property: string;
  readonly value: string;
  readonly important: boolean;
  /** Its declaration's place in the stylesheet. */
  readonly order: number;
}

interface Node {
  readonly code: string;
  readonly children?: Node[];
}

const MAX_LENGTH = 16 * 1024 * 1024;
const MAX_DEPTH = 50;
const MAX_ENTRIES = 1_000_000;
const NONE: Spelt = { text: "", key: "" };
const TOP: RuleContext = { ...NONE, arena: "" };
const GROUP = /^@(?:media|supports|container|layer|scope|starting-style|(?:-moz-)?document)(?![\w-])/i;
const IMPORTANT = / ?! ?important$/i;
const LIST_SYNTAX = new RegExp(String.raw`${OPAQUE}|[,()[\]]`, "g");

/** Unlike the method, it keeps a no-break space, which makes a name another. */
const trim = (text: string): string =>
  text.slice(Number(text[0] === " "), text.endsWith(" ") ? -1 : undefined);

function treeOf(css: string, tooLarge: (what: string) => Error): Node[] {
  if (css.length > MAX_LENGTH) throw tooLarge("is larger than the limit of 16 MB. Split it");
  const open: Node[][] = [[]];
  // To a browser, what is left over between two rules is a part of the second one's selector.
  let stray = "";
  for (const step of stepsOf(css)) {
    const { stop, depth } = step;
    const code = stray + tidy(step.code);
    const siblings = open[depth] as Node[];
    stray = depth === 0 && stop !== "{" && !code.startsWith("@") ? code + stop : "";
    if (stop === "{") siblings.push({ code, children: (open[depth + 1] = []) });
    else if (code && !stray) siblings.push({ code });
    if (depth > MAX_DEPTH) throw tooLarge(`nests blocks more than ${MAX_DEPTH} deep. Flatten it`);
  }
  return open[0] as Node[];
}

function splitList(list: string): string[] {
  if (!list.includes(",")) return [list];
  const items: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of list.matchAll(LIST_SYNTAX)) {
    depth += Number(mark === "(" || mark === "[") - Number(mark === ")" || mark === "]");
    if (mark !== "," || depth > 0) continue;
    items.push(trim(list.slice(start, index)));
    start = index + 1;
  }
  return [...items, trim(list.slice(start))];
}

const joined = (list: readonly Spelt[]): Spelt => ({
  text: list.map(({ text }) => text).join(", "),
  key: list
    .map(({ key }) => key)
    .sort()
    .join(),
});

/** A browser drops a whole rule for one selector that it does not know, so such a list stays in one piece. */
function selectorsOf(list: string): Spelt[] {
  const selectors = splitList(list).map((text) => ({ text, key: spellSelector(text) }));
  if (selectors.length === 1) return selectors;
  return new Set(selectors.map(({ key }) => doubtsAbout(key))).size > 1 ? [joined(selectors)] : selectors;
}

function offsetsOf(list: string): Spelt[] {
  const offsets = splitList(list).map((text) => ({
    text,
    key: spellValue("", text).replace(/^(?:from|to)$/, (word) => (word === "to" ? "100%" : "0%")),
  }));
  return offsets.every(({ key }) => /^(?:100|\d\d?(?:\.\d+)?)%$/.test(key)) ? offsets : [joined(offsets)];
}

const inside = (outer: RuleContext, { text, key }: Spelt, rest?: Partial<RuleContext>): RuleContext => ({
  ...outer,
  text: `${outer.text} ${text}`.trim(),
  key: `${outer.key}{${key}`,
  ...rest,
});

export function entriesOf(css: string, side: "old" | "new"): DiffEntry[] {
  const tooLarge = (what: string): Error => new BootlaceError(`The ${side} side ${what}.`, { code: "limit" });
  const entries: DiffEntry[] = [];
  const definitions: { node: Node; context: RuleContext }[] = [];
  const layers = new Set<string>();
  const imports: string[] = [];
  let [order, anonymous, hasRules] = [0, 0, false];

  function add(context: RuleContext, selectors: readonly Spelt[], property: string, text: string): void {
    const value = text.includes("!") ? text.replace(IMPORTANT, "") : text;
    order++;
    for (const selector of selectors)
      entries.push({ context, selector, property, value, important: value !== text, order });
    if (entries.length > MAX_ENTRIES) throw tooLarge(`has more than ${MAX_ENTRIES} declarations. Split it`);
  }

  /** Notes where a layer is first named, and returns its whole name. */
  function layer(context: RuleContext, name: string): string {
    let whole = context.arena;
    const conditions = context.text.replace(/@layer [^@]*/gi, "").replace(/ /g, "");
    for (const part of name.split(".")) {
      whole += `${whole && "."}${part}`;
      if (!layers.has(whole)) layers.add(conditions ? `${whole} (${conditions})` : whole);
    }
    return whole;
  }

  function statement(code: string, context: RuleContext): void {
    const [, name = "", rest = ""] = /^(@[\w-]*) ?(.*)/s.exec(code) ?? [];
    const property = name.toLowerCase();
    if (property === "@layer") {
      for (const each of splitList(rest)) layer(context, each);
      hasRules ||= imports.length > 0;
    } else if (property !== "@charset" || !/utf-?8/i.test(rest)) {
      // An imported file may name layers too. After a rule, a browser ignores the statement.
      if (property === "@import") layers.add(`@import ${imports.push(rest)}`);
      add(
        hasRules ? inside(context, { text: "(after a rule)", key: "late" }) : context,
        [NONE],
        property,
        rest,
      );
    }
  }

  function visit(nodes: readonly Node[], context: RuleContext, selectors?: readonly Spelt[]): void {
    for (const node of nodes) {
      const { code, children } = node;
      hasRules ||= children !== undefined;
      if (children === undefined) {
        const colon = code.indexOf(":");
        const name = trim(code.slice(0, colon === -1 ? undefined : colon));
        const value = colon === -1 ? "(no colon)" : trim(code.slice(colon + 1));
        if (code.startsWith("@")) statement(code, context);
        else add(context, selectors ?? [NONE], name.startsWith("--") ? name : name.toLowerCase(), value);
      } else if (context.isDefinition) {
        visit(children, context, offsetsOf(code));
      } else if (!code.startsWith("@")) {
        const outer = selectors ? inside(context, joined(selectors), { isNested: true }) : context;
        visit(children, outer, selectorsOf(code));
      } else if (/^@layer(?![\w-])/i.test(code)) {
        const name = code.slice("@layer".length).trim() || `(unnamed ${++anonymous})`;
        visit(
          children,
          inside(context, { text: code, key: name }, { arena: layer(context, name) }),
          selectors,
        );
      } else if (GROUP.test(code)) {
        visit(children, inside(context, { text: code, key: spellAtRule(code) }), selectors);
      } else definitions.push({ node, context });
    }
  }

  visit(treeOf(css, tooLarge), TOP);
  // A later definition replaces one of the same name, or is tried before it. So each is known by how many follow it.
  const names = definitions.map(({ node }) => nameOf(node));
  const left = new Map<string, number>();
  for (const { rivals } of names) left.set(rivals, (left.get(rivals) ?? 0) + 1);
  definitions.forEach(({ node: { children = [] }, context }, index) => {
    const { text, key, rivals } = names[index] as (typeof names)[number];
    const later = (left.get(rivals) as number) - 1;
    left.set(rivals, later);
    const name = { text: later > 0 ? `${text} (${later} more follow)` : text, key: `${key} ${later}` };
    const own = inside(context, name, { isDefinition: true, arena: `${rivals} ${later}` });
    const before = entries.length;
    visit(children, own);
    if (entries.length === before) add(own, [NONE], "(empty)", "");
  });
  if (layers.size > imports.length) add(TOP, [NONE], "@layer", [...layers].join(", "));
  return entries;
}

function nameOf({ code, children = [] }: Node): Spelt & { rivals: string } {
  const family =
    /^@font-face$/i.test(code) && children.findLast((each) => /^font-family ?:/i.test(each.code));
  const name = family ? ` ${family.code.replace(/^[^:]*: ?|["']/g, "")}` : "";
  const key = spellAtRule(code) + name.toLowerCase();
  // All `@page` rules cascade together.
  return { text: code + name, key, rivals: key.replace(/^@-\w+-/, "@").replace(/^@page.*/, "@page") };
}
