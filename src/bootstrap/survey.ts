// Works out the facts about a copy of Bootstrap from its Sass. For our own copy, the package's build does it.
import type { Source } from "../sass/syntax/document.js";
import { closure } from "../sass/syntax/scan.js";
import { declarationsIn, isDefault, statementsOf } from "../sass/syntax/statements.js";
import { codeTokens, isSign, type Token } from "../sass/syntax/tokens.js";
import { usageOf, type Usage } from "../sass/syntax/usage.js";
import type { Framework } from "./framework.js";

/** The partials that declare global variables, in the order in which they run. */
export const DECLARING = ["variables", "variables-dark", "maps", "vendor/rfs", "utilities"];

/** Lists of names, as plain data. */
export interface Survey {
  readonly declared: readonly (readonly [name: string, expression: string])[];
  /** The statements that give defaults, other than the utilities': where each is in `DECLARING`, and what it assigns. */
  readonly defaults: readonly (readonly [partial: number, start: number, end: number, ...names: string[]])[];
  readonly maps: readonly string[];
  readonly read: readonly string[];
  readonly feeding: readonly string[];
  readonly scratch: readonly string[];
  readonly callables: readonly string[];
  readonly units: readonly (readonly [name: string, unit: string])[];
  readonly inCalc: readonly string[];
}

export function surveyFramework(framework: Framework): Survey {
  const declaring = DECLARING.map((name) => framework.source(name));
  const declared = declarationsIn(declaring);
  const usagesIn = (sources: readonly Source[]): Usage[] =>
    sources.flatMap(statementsOf).map(({ code }) => usageOf(code));
  const usages = usagesIn([...framework.sources.values()]);
  const feeding = usagesIn(declaring.filter((source) => source !== framework.source("vendor/rfs")));
  const assignedInLoops = framework.components
    .flatMap(({ source }) => framework.filesOf(source))
    .flatMap(statementsOf)
    .flatMap(({ assignments }) => assignments.map(({ name }) => name));
  const { sources, inCalc } = valueFlows(framework);

  const unitOf = (reference: string, depth: number): string | undefined => {
    if (depth > 10) return undefined;
    const value = reference.startsWith("$") ? declared.get(reference.slice(1)) : undefined;
    const literal = /^-?[\d.]+(px|rem|em)?$/.exec(value ?? "");
    if (literal) return literal[1] ?? (Number(value) === 0 ? "px" : undefined);
    const isComputed =
      /^[-(]?(?:\$|var\(|add\(|subtract\()/.test(value ?? "$") && !/divide|^[$\w-]+ [$\w]/.test(value ?? "");
    const from = value === undefined ? sources.get(reference) : referencesIn(tokensOf(value));
    return isComputed ? from?.map((other) => unitOf(other, depth + 1)).find(Boolean) : undefined;
  };
  const once = (names: string[]): string[] => [...new Set(names)];
  return {
    declared: [...declared],
    defaults: declaring.flatMap((source, partial) =>
      (source === framework.source("utilities") ? [] : statementsOf(source))
        .filter(isDefault)
        .map(
          ({ start, end, assignments }) =>
            [partial, start, end, ...assignments.map(({ name }) => name)] as const,
        ),
    ),
    maps: [...declarationsIn([framework.source("maps")]).keys()],
    read: once(
      usages.flatMap(({ reads, tests }) => [...[...reads].filter((name) => declared.has(name)), ...tests]),
    ),
    feeding: once(feeding.flatMap(({ reads }) => [...reads])).filter((name) => name !== "utilities"),
    scratch: once(assignedInLoops).filter((name) => !declared.has(name)),
    callables: once(usages.flatMap(({ defines }) => [...defines])),
    units: [...declared.keys()].flatMap((name) => {
      // RFS takes plain numbers too.
      const unit = name.startsWith("rfs-") ? undefined : unitOf(`$${name}`, 0);
      return unit === undefined ? [] : [[name, unit] as const];
    }),
    inCalc: [...declared.keys()].filter((name) => inCalc.has(`$${name}`)),
  };
}

const tokensOf = (code: string): Token[] => codeTokens(code.replaceAll("#{$prefix}", ""));

/** The Sass variables and custom properties among these tokens. */
function referencesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ kind, text }) => (kind === "variable" || text.startsWith("--") ? [text] : []));
}

/** Follows values through Sass variables and custom properties alike. */
function valueFlows(framework: Framework): { sources: Map<string, string[]>; inCalc: Set<string> } {
  const sources = new Map<string, string[]>();
  const seeds: string[] = [];
  for (const { text } of framework.sources.values()) {
    let declaration: Token[] = [];
    for (const token of tokensOf(text)) {
      if (!isSign(token, ";{}")) {
        declaration.push(token);
        continue;
      }
      const [target] = isSign(declaration[1], ":") ? referencesIn(declaration.slice(0, 1)) : [];
      const references = referencesIn(declaration.slice(target ? 2 : 0));
      if (target) sources.set(target, [...(sources.get(target) ?? []), ...references]);
      const isSum = (each: Token, at: number): boolean =>
        ["calc", "add", "subtract"].includes(each.text) && declaration[at + 1]?.text === "(";
      if (declaration.some(isSum)) seeds.push(...references);
      declaration = [];
    }
  }
  return { sources, inCalc: closure(seeds, (name) => sources.get(name)) };
}
