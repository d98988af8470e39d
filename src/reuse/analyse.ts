// What each of a framework's statements depends on, read from its Sass. It may name too much, but never too little.
import { closure } from "../sass/syntax/scan.js";
import { isDefinition } from "../sass/syntax/statements.js";
import { usageOf, type Usage } from "../sass/syntax/usage.js";
import type { Analysis, Dependencies, BaselinePart, Refusal } from "./baseline.js";
import { tiesOf, type Ties } from "./families.js";
import { extendTargets } from "./selectors.js";
import type { Split } from "./split.js";

/** What no list of variables can describe. */
const UNPREDICTABLE = [
  "call",
  "get-function",
  "@apply",
  "function-exists",
  "mixin-exists",
  "random",
  "unique-id",
];

/** In `feeds`, it stands for what can differ from one build to the next. */
export const ANYTHING = "(anything)";

const callsOf = ({ calls, memberCalls }: Usage): string[] => [...calls, ...memberCalls];

/** `pause` is awaited now and then, so that Sass, which runs meanwhile, gets the files that it asks for. */
export async function analyse(
  { parts, statements }: Split,
  pause: () => Promise<void>,
): Promise<
  | (Analysis & { rules: ReadonlyMap<BaselinePart, Dependencies>; ties: ReadonlyMap<BaselinePart, Ties> })
  | Refusal
> {
  // Every definition of a name counts, whichever is in force.
  const definitions = new Map<string, Usage[]>();
  for (const statement of [...statements.values()].flat().filter(isDefinition)) {
    const usage = usageOf(statement.code);
    const [name = ""] = usage.defines;
    definitions.set(name, [...(definitions.get(name) ?? []), usage]);
    await pause();
  }
  const behindName = new Map<string, Usage[]>();
  /** The usage, and those of all that it can call. A word may be a function's name on its way to `get-function()`. */
  const reach = (usage: Usage, byWords: boolean): Usage[] => {
    const behind = (name: string): Usage[] => {
      if (!behindName.has(name)) {
        const names = closure([name], (each) => definitions.get(each)?.flatMap(callsOf));
        behindName.set(
          name,
          [...names].flatMap((each) => definitions.get(each) ?? []),
        );
      }
      return behindName.get(name) as Usage[];
    };
    const usages = new Set([usage, ...callsOf(usage).flatMap(behind)]);
    if (byWords && [...usages].some(({ computesNames }) => computesNames))
      for (const { words } of usages)
        for (const word of words) for (const each of behind(word)) usages.add(each);
    return [...usages];
  };
  const variablesOf = (usages: readonly Usage[]): string[] => [
    ...new Set(usages.flatMap(({ reads, tests, guarded }) => [...reads, ...tests, ...guarded])),
  ];

  const feeds = new Map<string, Set<string>>();
  const declared = new Set<string>();
  const indexes = new Map<string, number>();
  const indexOf = (name: string): number => indexes.get(name) ?? indexes.set(name, indexes.size).size - 1;
  const ties = new Map<BaselinePart, Ties>();
  const rules = new Map<BaselinePart, Dependencies>();
  for (const part of parts) {
    for (const { code, kind, assignments, start } of statements
      .get(part)
      ?.filter((each) => !isDefinition(each)) ?? []) {
      await pause();
      const usages = reach(usageOf(code), part.kind === "declarations");
      const calls = [...new Set(usages.flatMap(callsOf))];
      const { targets: extended, placeholders } = tiesOf(usages);
      const targets = extendTargets(extended);
      if (!targets)
        return { reason: "the framework extends a selector that it computes", visit: part.visit, start };
      if (part.kind === "rule") ties.set(part, { targets, placeholders });
      else if (extended.length > 0 && kind === "rule")
        return { reason: "the framework has an @extend before its first rule", visit: part.visit, start };
      const assigns = [...new Set(assignments.map(({ name }) => name))];
      if (part.kind === "declarations") {
        const computes = usages.some(({ computesNames }) => computesNames);
        // `map-loop($map, to-rgb)` names its function. Where only a variable does, it could be any.
        const passed = computes
          ? usages.flatMap(({ words }) => [...words].filter((word) => definitions.has(word)))
          : [];
        const isOpen = calls.some(
          (name) =>
            ["random", "unique-id"].includes(name) ||
            (computes && (name.endsWith("exists") || passed.length === 0)),
        );
        for (const name of [
          ...variablesOf(usages),
          ...[...calls, ...passed].map((each) => `${each}()`),
          ...(isOpen ? [ANYTHING] : []),
        ])
          for (const fed of assigns) feeds.set(name, (feeds.get(name) ?? new Set()).add(fed));
        for (const name of assigns) declared.add(name);
        continue;
      }
      const { loop } = part;
      // The rounds depend on the list only through their items.
      const rounds =
        loop &&
        reach(
          usageOf(
            `${code.slice(0, code.lastIndexOf(loop.list, loop.body - start))}() {${code.slice(loop.body - start)}`,
          ),
          false,
        );
      rules.set(part, {
        reads: variablesOf(rounds ?? usages).map(indexOf),
        calls,
        assigns,
        always:
          usages.some(({ atRules, computesNames }) => computesNames || atRules.has("import")) ||
          UNPREDICTABLE.some((name) => calls.includes(name)),
      });
    }
  }

  const extenders = [...definitions].flatMap(([name, usages]) => {
    const all = name.startsWith("@") ? usages.flatMap((usage) => reach(usage, false)) : [];
    const found = tiesOf(all);
    return found.targets.length + found.placeholders.length > 0 ? [[name, found] as const] : [];
  });
  return {
    rules,
    ties,
    names: [...indexes.keys()],
    feeds: Object.fromEntries(Array.from(feeds, ([name, fed]) => [name, [...fed]])),
    declared: [...declared],
    extenders: Object.fromEntries(extenders),
  };
}
