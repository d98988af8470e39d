// CSS is reused only for Sass whose every way of reaching the framework's rules is known. The rest compiles whole.
import { isHelperFile } from "../sass/loader/own.js";
import { Document, whole, type Chunk, type Source, type Span } from "../sass/syntax/document.js";
import { withBraces } from "../sass/syntax/indented.js";
import { computesLoad, moduleOf } from "../sass/syntax/loads.js";
import { closure } from "../sass/syntax/scan.js";
import { outlineOf as statementsIn, syntaxOf } from "../sass/syntax/sources.js";
import { isDefinition, type Statement } from "../sass/syntax/statements.js";
import { codeTokens } from "../sass/syntax/tokens.js";
import { usageOf, type Usage } from "../sass/syntax/usage.js";
import type { Analysis, Dependencies, BaselinePart } from "./baseline.js";
import { joinTies, sharePlaceholder, tiesOf, type Ties } from "./families.js";
import type { OutlineItem, Outline } from "./outline.js";
import { BUILT_INS } from "./probe.js";
import { extendTargets, selectorTest } from "./selectors.js";
import { partsIn } from "./script.js";
import { CannotReuse } from "./whole.js";

/** The project's Sass, as far as it can be told without the framework's analysis. */
export interface ProjectUsage {
  /** What runs before the framework's last rule. Only that can change a value or a mixin for it. */
  readonly early: readonly Chunk[];
  readonly usages: { readonly early: readonly Usage[]; readonly all: readonly Usage[] };
  /** The variables that the early Sass may assign, and the functions and mixins that it defines. */
  readonly assigned: ReadonlySet<string>;
  readonly overrides: ReadonlySet<string>;
  /** The variables that these items may assign. */
  assignedBy(items: readonly OutlineItem[]): string[];
  /** The first of its statements for which `test` holds, for a message. */
  find(test: (usage: Usage, statement: Statement) => boolean): Span | undefined;
}

function usageIn(chunks: readonly Chunk[]): Usage {
  const source = chunks[0]?.from?.source;
  // Our own functions assign only their locals.
  const { text } = new Document(chunks.filter(({ from }) => !from || !isHelperFile(from.source.file)));
  const syntax = source && syntaxOf(source);
  return usageOf(
    syntax === "indented"
      ? withBraces(text)
      : syntax === "css" && chunks.length === 1 && text === source?.text
        ? ""
        : text,
  );
}

export function projectOf(
  outline: Outline,
  parts: readonly BaselinePart[],
  uses: readonly string[],
): ProjectUsage {
  const { order, visits, ownFiles } = outline;
  const inStretch = partsIn(parts);
  const last = order.findLastIndex(
    (item) => "visit" in item && !item.isAbsent && inStretch(item).some(({ kind }) => kind === "rule"),
  );
  const pieces = order.map((item): readonly Chunk[] => {
    if ("chunks" in item) return item.chunks;
    // What is left out changes the values as much as what is added.
    const left = item.isAbsent ? inStretch(item).filter(({ kind }) => kind === "declarations") : [];
    return left.map(({ start, end }) => ({
      text: `${visits[item.visit]!.text.slice(Math.max(start, item.start), Math.min(end, item.end))};`,
    }));
  });
  const all = pieces.map((chunks) => usageIn(chunks));
  const early = all.slice(0, Math.max(0, last));
  const sources = new Set<Source>([...ownFiles, ...pieces.flat().flatMap(({ from }) => from?.source ?? [])]);
  const find: ProjectUsage["find"] = (test) => {
    for (const source of sources) {
      const found = isHelperFile(source.file)
        ? undefined
        : statementsIn(source)?.find((each) => test(usageOf(each.code), each));
      if (found) return found;
    }
    return undefined;
  };
  const refuse = (reason: string, usages: readonly Usage[], test: (usage: Usage) => boolean): void => {
    if (usages.some(test)) throw new CannotReuse(reason, find(test));
  };

  const overrides = new Set(early.flatMap(({ defines }) => [...defines]));
  refuse(
    "this assigns a module's variable before the framework's rules",
    early,
    ({ assignsMember }) => assignsMember,
  );
  refuse("this replaces a function of Sass's own", early, ({ defines }) =>
    BUILT_INS.some((name) => defines.has(name)),
  );
  refuse("this extends a selector that it computes", all, (usage) => !extendTargets(usage.extends));
  const before = pieces.slice(0, Math.max(0, last)).flat();
  const earlySources = new Set(before.map(({ from }) => from?.source));
  for (const source of sources) {
    if (computesLoad(source.text))
      throw new CannotReuse(
        "this loads a file whose name it computes",
        find(({ words }) => words.has("load-css")) ?? whole(source),
      );
    const hasModules =
      earlySources.has(source) &&
      !isHelperFile(source.file) &&
      (source.text.includes("@use") || source.text.includes("@forward"));
    const hidden =
      hasModules &&
      statementsIn(source)?.find((each) => each.kind === "use" && hidesNames(each, uses.length > 0));
    if (hidden) throw new CannotReuse("this module brings in names that its text does not show", hidden);
  }
  // A mixin may be defined in one place and included in any other.
  const globals = early.flatMap((usage) => usage.globals.map(({ name }) => name));
  const usageAt = new Map(order.map((item, index) => [item, all[index] as Usage]));
  const assignedBy = (items: readonly OutlineItem[]): string[] =>
    items.length === 0
      ? []
      : [...new Set([...globals, ...items.flatMap((item) => [...(usageAt.get(item)?.assigns ?? [])])])];
  const assigned = new Set(early.flatMap(({ assigns }) => [...assigns]));
  return {
    early: before,
    usages: { early, all },
    assigned,
    overrides,
    assignedBy,
    find,
  };
}

/** A module of Sass's own without a namespace, or a prefix. The framework's own `@use` would hide any module's members. */
function hidesNames({ code }: Statement, hasUses: boolean): boolean {
  const module = moduleOf(code);
  return module
    ? module.namespace === "*" && (hasUses || module.url.startsWith("sass:"))
    : codeTokens(code)[2]?.text === "as";
}

/** What the project's Sass can do to the framework's rules, other than through the values of variables. */
export interface Reach {
  /** Set if it extends more than placeholders: tells whether CSS has a selector that it extends. */
  readonly isExtended?: (css: string) => boolean;
  /** Whether it may write or extend a placeholder of this family's, which no CSS would show. */
  sharesPlaceholder(family: Ties): boolean;
  /** Whether it seems to have a selector that this family extends. The CSS shows for sure. */
  namesTarget(family: Ties): boolean;
  /** Whether its text alone decides its values. */
  readonly isPredictable: boolean;
}

export function reachOf(
  project: ProjectUsage,
  { extenders, feeds }: Analysis,
  rules: readonly Dependencies[],
): Reach {
  const { usages, overrides, early } = project;
  const hasState = usages.early.some(({ globals }) => globals.length > 0);
  if (hasState) {
    const definitions = [...new Set(early.flatMap(({ from }) => from?.source ?? []))]
      .flatMap((source) => statementsIn(source)?.filter(isDefinition) ?? [])
      .map(({ code }) => usageOf(code));
    const namesOf = (test: (usage: Usage) => boolean): string[] =>
      definitions.filter(test).flatMap(({ defines }) => [...defines]);
    const changing = closure(
      namesOf(({ globals, computesNames }) => globals.length > 0 || computesNames),
      (name) =>
        namesOf(
          ({ calls, memberCalls }) =>
            calls.has(name) ||
            memberCalls.has(name) ||
            [...calls].some((each) => !overrides.has(each) && each.startsWith("@")),
        ),
    );
    const isCalled = (name: string): boolean =>
      Object.hasOwn(feeds, `${name}()`) ||
      rules.some(({ calls, always }) => calls.includes(name) || (always && calls.includes("call")));
    const name = [...changing].find(isCalled);
    if (name !== undefined) {
      throw new CannotReuse(
        `the framework calls ${name.replace("@", "")}(), which may set a variable with !global`,
        project.find(({ defines }) => defines.has(name)),
      );
    }
  }

  const called = new Set(usages.all.flatMap(({ calls, memberCalls }) => [...calls, ...memberCalls]));
  const included = [...called].filter((name) => Object.hasOwn(extenders, name));
  const ties = joinTies([tiesOf(usages.all), ...included.map((name) => extenders[name] as Ties)]);
  const own = extendTargets(ties.targets);
  if (!own)
    throw new CannotReuse(
      "this includes a mixin that extends a computed selector",
      project.find(({ calls }) => included.some((name) => calls.has(name))),
    );
  const hasWord = (name: string): boolean =>
    usages.all.some(({ words }) => words.has(name.replace(/^[.#]/, "")));
  return {
    isExtended: own.length > 0 ? selectorTest(own) : undefined,
    sharesPlaceholder: (family) => sharePlaceholder(family, ties),
    namesTarget: ({ targets }) => targets.some(hasWord),
    isPredictable: !usages.early.some(({ calls, memberCalls }) =>
      ["random", "unique-id"].some((name) => calls.has(name) || memberCalls.has(name)),
    ),
  };
}
