// Many of Bootstrap 5.3's variables hold a `var()`, which Sass cannot compute with: `$card-bg` is `var(--bs-body-bg)`.
import * as path from "node:path";
import { ownBootstrapDir, ownSource } from "../../sass/loader/own.js";
import { variableOf } from "../../sass/syntax/expressions.js";
import { declarationsIn } from "../../sass/syntax/statements.js";
import { nameOf, type Token } from "../../sass/syntax/tokens.js";
import { callsIn, globalAssigned, type Clause, type Sheet } from "./sheet.js";

/** These pass a `var()` on to the browser. */
const PASSES =
  /^(?:calc|var|if|add|subtract|min|max|clamp|map-.*|.*gradient|translate.*|@(?!.*-variant$).*)$/;

/** The variables that the clause computes with, or passes to one that `computed` has. */
export function operandsIn(clause: Clause, computed: ReadonlySet<string>): Token[] {
  const { tokens } = clause;
  const calls = callsIn(clause);
  const isOperator = (token?: Token): boolean => /^[-+*/<>]$/.test(token?.text ?? "");
  return tokens.filter((token, index) => {
    if (token.kind !== "variable" || tokens[index + 1]?.text === ":") return false;
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    // In `$a -$b`, the sign is the second's.
    const isSign = after?.text === "-" && after.start > token.end && after.end === tokens[index + 2]?.start;
    const around = calls.filter(({ start, end }) => start < token.start && token.end < end);
    return (
      computed.has(globalAssigned(clause) ?? "") ||
      around.some(({ name }) => !PASSES.test(name)) ||
      ((isOperator(before) || (isOperator(after) && !isSign)) && around.at(-1)?.name !== "calc")
    );
  });
}

/** Whether Sass computes with the variable in a clause that has a sum or a difference. */
export function addsTo(variable: string, clause: Clause): boolean {
  const { tokens } = clause;
  // In `0 -$a`, the sign is the variable's.
  const isSum = ({ text, end }: Token, index: number): boolean =>
    text === "+" || (text === "-" && end !== tokens[index + 1]?.start);
  return tokens.some(isSum) && operandsIn(clause, new Set()).some(({ text }) => text === variable);
}

/** The variables whose values the project computes with, also by way of others. */
export function computedIn(sheets: readonly Sheet[]): Set<string> {
  const computed = new Set<string>();
  let clauses = sheets.flatMap((sheet) => sheet.clauses);
  for (let size = -1; size < computed.size; clauses = clauses.filter(globalAssigned)) {
    size = computed.size;
    for (const clause of clauses)
      for (const token of operandsIn(clause, computed)) computed.add(nameOf(token));
  }
  return computed;
}

let defaults: Map<string, string> | undefined;

/** If the variable holds a `var()`: the variable that gives that its value, or `""` if there is no such one. */
export function sassValueOf(name: string, isAssigned: (name: string) => boolean): string | undefined {
  defaults ??= declarationsIn([ownSource(path.join(ownBootstrapDir(), "_variables.scss"))]);
  const value = isAssigned(name) ? undefined : defaults.get(name);
  const other = value && variableOf(value);
  if (other) return sassValueOf(other, isAssigned);
  if (!value?.includes("var(") || value.startsWith("(")) return undefined;
  const property = /^var\(--#\{\$prefix\}([\w-]+)\)$/.exec(value)?.[1];
  return [`${property}`, `body-${property}`].find((each) => defaults?.has(each)) ?? "";
}
