// Sass that compiles, but comes too late or too early to do what its author most likely meant.
import * as path from "node:path";
import type { Warning } from "../support/errors.js";
import { MAX_WARNINGS } from "./sass-messages.js";
import type { Program } from "../program/program.js";
import { outlineOf } from "../sass/syntax/sources.js";
import { type Statement, isDefinition } from "../sass/syntax/statements.js";
import { assignedBy } from "../program/order.js";
import { isInPackage } from "../sass/loader/resolve.js";
import { locationOf, type Source, type Span } from "../sass/syntax/document.js";
import {
  countMentions,
  globalAssignments,
  mayAssign,
  calls,
  closure,
  definitions,
} from "../sass/syntax/scan.js";

const isWritten = ({ author = "user", literalUrls }: Source): boolean => author === "user" && !literalUrls;

/** A rule that Bootstrap's can override. Fonts, imports and the like work anywhere. */
export const isStyleRule = ({ kind, code }: Statement): boolean =>
  kind === "rule" && (!code.startsWith("@") || code.startsWith("@media") || code.startsWith("@supports"));

export function misplaced(program: Program): Warning[] {
  const { layers, loader, facts, profile, entry } = program;
  const found: [Span, string][] = [];
  const fixed = new Set(layers.set.flat().flatMap(assignedBy));
  const isSet = new Set([...fixed, ...layers.defaults.flat().flatMap(assignedBy)]);
  const isBootstraps = (name: string): boolean => facts.declared.has(name) && !fixed.has(name);
  const loadedBy = (statement: Statement): Statement[] =>
    [...loader.reachable(loader.linksIn(statement).flatMap(({ target }) => target ?? []))].flatMap(
      (source) => (isWritten(source) && outlineOf(source)) || [],
    );
  const isOwn = ({ source }: Statement): boolean => isWritten(source) && !isInPackage(source.file);

  const inPlace = new Set(layers.inPlace);
  const ofPlainFiles = new Set(layers.inPlace.filter(({ kind }) => kind === "import").flatMap(loadedBy));

  for (const { statement, name, obstacle } of layers.stuck) {
    const assignment = statement.assignments.findLast((each) => `$${each.name}` === name);
    const isPackage = statement.kind === "import" && !loadedBy(statement).some(isOwn);
    if (isPackage || fixed.has(assignment?.name ?? "")) continue;
    const { file = "", line } = locationOf(obstacle);
    const reason =
      obstacle === statement
        ? "This cannot run before Bootstrap without changing what else it does"
        : `This cannot run before the statement at ${path.basename(file)}:${line} without changing the result`;
    found.push([
      assignment ? { ...statement, start: assignment.start, end: assignment.start + name.length } : statement,
      `${assignment ? `${name} is set` : `${name.replace("@", "")}() is defined`} after Bootstrap has read it, so the theme does not follow. ${reason}. Declare it on its own, at the top of the file.`,
    ]);
  }

  /** Under these two markers, whether nothing that has run by then reads the variable or has given it a value. */
  const isInTime = (name: string, isGuarded: boolean, layer: string): boolean => {
    const isMaps = (source: Source): boolean => source === profile?.maps;
    const earlier = facts.declaring.filter(
      (source) =>
        source !== profile?.utilities &&
        !source.text.includes("@mixin") &&
        (layer === "maps" || !isMaps(source)),
    );
    const usages = earlier.map(({ text }) => countMentions(text).get(name) ?? 0);
    const count = usages.reduce((sum, each) => sum + each, 0);
    return count <= (isGuarded && facts.declared.get(name) !== "null" ? 0 : 1);
  };

  const checkAssignments = (
    statements: readonly Statement[],
    layer: "variables" | "maps" | "mixins" | "rules",
  ): void => {
    const imported = new Set(statements.filter(({ kind }) => kind === "import").flatMap(loadedBy));
    for (const statement of [...statements, ...imported].filter(isOwn)) {
      const direct = (inPlace.has(statement) ? [] : statement.assignments).filter(
        ({ name, guard }) =>
          guard === undefined ||
          !imported.has(statement) ||
          (ofPlainFiles.has(statement) && !isSet.has(name)),
      );
      const globals = globalAssignments(statement.code).map(({ name, start }) => ({
        name,
        start: statement.start + start,
        guard: undefined,
      }));
      for (const { name, start, guard } of [...direct, ...globals]) {
        if (
          !isBootstraps(name) ||
          found.some(([span]) => span.source === statement.source && span.start === start) ||
          (layer === "mixins" && statement.kind !== "mixin" && !facts.feedsVariables(name)) ||
          ((layer === "variables" || layer === "maps") && isInTime(name, guard !== undefined, layer))
        )
          continue;
        found.push([
          { source: statement.source, start, end: start + name.length + 1 },
          `$${name} is set after Bootstrap has read it, so the theme does not follow. Make it a default, at the top level, or use another name.`,
        ]);
      }
    }
  };
  checkAssignments(layers.variables, "variables");
  checkAssignments(layers.maps, "maps");
  checkAssignments(layers.mixins, "mixins");
  checkAssignments(layers.rules, "rules");
  // A function is declared in time, but what it sets with `!global` is set when a rule calls it.
  const withLoaded = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((each) => [each, ...loadedBy(each)]);
  const callables = withLoaded([layers.functions, ...layers.defaults, layers.mixins].flat()).filter(
    isDefinition,
  );
  if (callables.some(({ kind, code }) => kind === "function" && code.includes("!global"))) {
    const definitionsOf = (name: string): Statement[] =>
      callables.filter(({ code }) => definitions(code).has(name));
    const callsIn = (statements: readonly Statement[]): string[] =>
      statements.flatMap(({ code }) => [...calls(code)]);
    const called = closure(callsIn(withLoaded(layers.rules)), (name) => callsIn(definitionsOf(name)));
    checkAssignments([...called].flatMap(definitionsOf), "rules");
  }

  // Only in a file without markers does an import among the rules know what it loads.
  for (const statement of layers.inPlace.filter(({ imported }) => imported !== undefined)) {
    const names = loadedBy(statement)
      .filter(({ source }) => isInPackage(source.file))
      .flatMap(assignedBy);
    const name = names.find((each) => isBootstraps(each) && !isSet.has(each));
    if (name === undefined) continue;
    found.push([
      statement,
      `This package has rules, so it comes after Bootstrap, and its $${name} does not reach the theme. If it is a theme, add its file as a layer. If not, import it under /*-- scss:rules --*/.`,
    ]);
  }

  const early = [
    layers.uses,
    layers.functions,
    ...layers.defaults,
    layers.variables,
    layers.maps,
    layers.mixins,
  ]
    .flat()
    .filter(isOwn);
  for (const statement of early) {
    const loaded = statement.kind === "use" || statement.kind === "import" ? loadedBy(statement) : [];
    const name = [...mayAssign(loaded.map(({ code }) => code).join("\n"))].find(
      (each) => isBootstraps(each) && !isSet.has(each),
    );
    if (isStyleRule(statement)) {
      found.push([
        statement,
        "This rule comes before Bootstrap's, which can override it. Move it to the rules.",
      ]);
    } else if (!entry.piece && loaded.filter(isOwn).some(isStyleRule)) {
      found.push([
        statement,
        "The rules in this file come before Bootstrap's, which can override them. Load it with @import, among the rules.",
      ]);
    } else if (statement.code.startsWith("@forward") && name !== undefined) {
      found.push([statement, `@forward does not pass $${name} on to Bootstrap. Use @import.`]);
    }
  }
  return found.slice(0, MAX_WARNINGS).map(([span, message]) => ({ message, ...locationOf(span) }));
}
