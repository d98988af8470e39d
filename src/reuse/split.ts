// Splits a framework into declarations, which always run, and rules, whose CSS can be reused.
import { callOf, variableOf } from "../sass/syntax/expressions.js";
import { moduleOf } from "../sass/syntax/loads.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { isDefinition, type Statement } from "../sass/syntax/statements.js";
import { codeTokens, isSign } from "../sass/syntax/tokens.js";
import { usageOf } from "../sass/syntax/usage.js";
import type { BaselinePart, Refusal, Rule } from "./baseline.js";
import type { Outline } from "./outline.js";

export interface Split {
  readonly parts: readonly BaselinePart[];
  /** For each part. */
  readonly statements: ReadonlyMap<BaselinePart, readonly Statement[]>;
  readonly uses: readonly string[];
}

export function split({ order, visits }: Outline): Split | Refusal {
  const parts: BaselinePart[] = [];
  const statements = new Map<BaselinePart, Statement[]>();
  const uses = new Map<string, string>();
  let hasRules = false;
  for (const stretch of order) {
    if ("chunks" in stretch) continue;
    const { visit } = stretch;
    const all = statementsIfKnown(visits[visit]!);
    if (!all) return { reason: "this file cannot be split into statements", visit };
    let isAdjacent = false;
    for (const statement of all.filter(({ start }) => start >= stretch.start && start < stretch.end)) {
      const { kind, code, start, end } = statement;
      if (kind === "use") {
        const { url, namespace = "*" } = moduleOf(code) ?? {};
        const rule = `@use "${url}" as ${namespace};\n`;
        if (namespace === "*" || (uses.get(namespace) ?? rule) !== rule)
          return { reason: "this module of Sass's has no namespace of its own", visit, start };
        uses.set(namespace, rule);
        isAdjacent = false;
        continue;
      }
      // Sass moves a CSS import up to the comments that start the stylesheet. A cut among those would stop it earlier.
      hasRules ||=
        kind === "rule" &&
        !["@include", "@charset"].some((word) => code.startsWith(word)) &&
        !code.includes("@import");
      const last = parts.at(-1);
      if (hasRules && (kind === "rule" || kind === "comment")) {
        parts.push({
          kind: "rule",
          visit,
          start,
          end,
          loop: kind === "rule" ? loopOf(statement) : undefined,
        });
        statements.set(parts.at(-1)!, [statement]);
      } else if (isAdjacent && last?.kind === "declarations") {
        const merged = { ...last, end, onlyDefine: last.onlyDefine && isDefinition(statement) };
        const inside = statements.get(last)!;
        inside.push(statement);
        statements.delete(last);
        statements.set((parts[parts.length - 1] = merged), inside);
      } else {
        parts.push({ kind: "declarations", visit, start, end, onlyDefine: isDefinition(statement) });
        statements.set(parts.at(-1)!, [statement]);
      }
      isAdjacent = true;
    }
  }
  return hasRules
    ? { parts, statements, uses: [...uses.values()] }
    : { reason: "the framework has no rules to reuse" };
}

/** Of an `@each` over a variable or its keys, in which no round leaves a value for the next. */
function loopOf({ code, start, assignments }: Statement): Rule["loop"] {
  if (!code.startsWith("@each")) return undefined;
  const tokens = codeTokens(code.slice(0, code.indexOf("{") + 1));
  const [from, block] = [tokens.find(({ text }) => text === "in"), tokens.at(-1)];
  if (!from || !block || !isSign(block, "{")) return undefined;
  const list = code.slice(from.end, block.start).trim();
  const call = callOf(list);
  const variable = call?.name === "map-keys" ? call.args.join() : list;
  const carriesOver = assignments.some(
    ({ name, guard }) => guard !== undefined || usageOf(code).reads.has(name),
  );
  return variable.startsWith("$") && variableOf(variable) && !carriesOver
    ? { list, body: start + block.end }
    : undefined;
}
