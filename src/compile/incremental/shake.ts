// Once the values are known, only those of Bootstrap's declarations need to run that the rest can reach.
import type { Framework } from "../../bootstrap/framework.js";
import { copy, Document, type Chunk, type Source } from "../../sass/syntax/document.js";
import { closure } from "../../sass/syntax/scan.js";
import { statementsOf } from "../../sass/syntax/statements.js";
import { usageOf, type Usage } from "../../sass/syntax/usage.js";

interface Declaration {
  readonly chunks: readonly Chunk[];
  /** Undefined for a statement that must stay. */
  readonly declares?: readonly string[];
  readonly uses: readonly string[];
}

/** Every word counts as a name of any kind, which also covers a function that is passed by its name. */
function namesIn({ mentions, words }: Usage): string[] {
  return [...mentions.keys(), ...words];
}

const known = new WeakMap<Chunk, Declaration[]>();

/** The statements in a chunk of Bootstrap's. */
function declarationsIn(chunk: Chunk, framework: Framework): Declaration[] | undefined {
  const { from, copied } = chunk;
  if (!from || !copied || framework.sources.get(from.source.file) !== from.source) return undefined;
  let found = known.get(chunk);
  if (found) return found;
  found = statementsOf(from.source)
    .filter(({ start, end }) => start >= from.start && end <= from.end)
    .map((statement) => {
      const { kind, code, assignments, open } = statement;
      const usage = usageOf(code);
      // The assertions had nothing to say when these values were first seen.
      const stays = kind === "comment" || (kind === "rule" && !code.startsWith("@include _assert"));
      const defines = Array.from(usage.defines, (name) => name.replace("@", ""));
      return {
        chunks: [...copy(statement), { text: open ? ";\n" : "\n" }],
        declares: stays
          ? undefined
          : [
              ...assignments.map(({ name }) => name),
              ...defines,
              ...(kind === "function" ? ["get-function"] : []),
            ],
        uses: namesIn(usage),
      };
    });
  known.set(chunk, found);
  return found;
}

/** `head` without the declarations of Bootstrap's that neither the rest of it, nor `rest`, nor `added` can reach. */
export function shake(
  head: readonly Chunk[],
  framework: Framework,
  rest: readonly Chunk[],
  added: readonly Source[],
): Chunk[] {
  const all = head.flatMap(
    (chunk) =>
      declarationsIn(chunk, framework) ?? { chunks: [chunk], uses: [] as string[], declares: undefined },
  );
  const usesOf = new Map<string, (readonly string[])[]>();
  for (const { declares = [], uses } of all) {
    for (const name of declares) if (!usesOf.get(name)?.push(uses)) usesOf.set(name, [uses]);
  }
  const others = head.filter((chunk) => !declarationsIn(chunk, framework));
  const roots = [
    ...[...added, new Document(others), new Document(rest)].flatMap(({ text }) => namesIn(usageOf(text))),
    ...all.flatMap(({ declares, uses }) => (declares ? [] : uses)),
  ];
  const reached = closure(roots, (name) => usesOf.get(name)?.flat());
  return all.flatMap(({ declares, chunks }) =>
    (declares?.some((name) => reached.has(name)) ?? true) ? chunks : [],
  );
}
