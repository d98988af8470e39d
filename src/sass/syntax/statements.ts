import { BootlaceError } from "../../support/errors.js";
import { locationOf, type Source, type Span } from "./document.js";
import { blankComments } from "./scan.js";
import { isSign, MAX_DEPTH, nameOf, tokenize, type Token } from "./tokens.js";

/** An assignment to a global variable. Its offsets are into the source. */
export interface Assignment {
  readonly name: string;
  readonly start: number;
  readonly valueStart: number;
  readonly valueEnd: number;
  /** Where its flags end, or else its value. */
  readonly end: number;
  /** Where its `!default` starts, if it has one. */
  readonly guard?: number;
}

/** A top-level statement. `control` is control flow that only assigns, `rule` anything that may write CSS. */
export interface Statement extends Span {
  readonly kind: "use" | "import" | "function" | "mixin" | "variable" | "control" | "comment" | "rule";
  /** Its text, with comments blanked. */
  readonly code: string;
  readonly assignments: readonly Assignment[];
  /** Whether it lacks its closing semicolon, as a file's last statement may. */
  readonly open: boolean;
  /** Set on an import that Sass itself is left to follow: the text of all that it loads. */
  readonly imported?: string;
}

/** Whether it defines a function or a mixin. */
export const isDefinition = ({ kind }: Statement): boolean => kind === "function" || kind === "mixin";

/** Whether it writes no CSS, and leaves alone every variable that has a value. */
export const isDefault = ({ kind, assignments }: Statement): boolean =>
  kind !== "rule" && assignments.length > 0 && assignments.every(({ guard }) => guard !== undefined);

const CONTROL = new Set(["if", "else", "elseif", "each", "for", "while"]);
const KINDS: ReadonlyMap<string, Statement["kind"]> = new Map([
  ["use", "use"],
  ["forward", "use"],
  ["import", "import"],
  ["function", "function"],
  ["mixin", "mixin"],
  ["debug", "control"],
  ["warn", "control"],
  ["error", "control"],
]);

const UNCLOSED: Readonly<Record<string, string>> = {
  "{": "This block is never closed. Add its `}`.",
  "(": "This bracket is never closed. Add its `)`.",
  "[": "This bracket is never closed. Add its `]`.",
  "#{": "This interpolation is never closed. Add its `}`.",
  string: "This string is never closed. Add its closing quote.",
  comment: "This comment is never closed. Add its `*/`.",
};
const OPENERS: Readonly<Record<string, string>> = { "}": "{", ")": "(", "]": "[" };

/**
 * Splits SCSS into its top-level statements, leaving out `//` comments. What is never closed is refused
 * here, because in a program it would swallow the Sass that follows. The offsets must lie between statements.
 */
export function parseStatements(source: Source, begin = 0, end = source.text.length): Statement[] {
  const tokens = tokenize(source.text.slice(0, end), begin).filter(({ kind }) => kind !== "silent");
  const closers = pairUp(source, tokens, true);
  return split(tokens, closers, 0, tokens.length).map(({ from, to, kind, assignments }) => {
    const [{ start }, last] = [tokens[from] as Token, tokens[to - 1] as Token];
    const text = source.text.slice(start, last.end);
    const code = text.includes("/*") || text.includes("//") ? blankComments(text) : text;
    const open = kind !== "comment" && !isSign(last, ";}");
    return { source, start, end: last.end, kind, code, assignments, open };
  });
}

const parsed = new WeakMap<Source, Statement[]>();

/** As {@link parseStatements}, but reads each source once. */
export function statementsOf(source: Source): Statement[] {
  let statements = parsed.get(source);
  if (statements === undefined) parsed.set(source, (statements = parseStatements(source)));
  return statements;
}

/** The expression of a variable declaration, with comments blanked. */
export function expressionOf({ code, start, assignments: [first] }: Statement): string {
  return first ? code.slice(first.valueStart - start, first.valueEnd - start) : "";
}

/** The declared expression of each top-level variable, by name. The first declaration counts. */
export function declarationsIn(sources: readonly Source[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const statement of sources.flatMap(statementsOf)) {
    const name = statement.kind === "variable" ? statement.assignments[0]?.name : undefined;
    if (name !== undefined && !found.has(name)) found.set(name, expressionOf(statement));
  }
  return found;
}

/** Refuses nesting that would exhaust a parser's stack. */
export function checkDepth(source: Source): void {
  pairUp(source, tokenize(source.text), false);
}

/** For the index of each token that opens something, that of the one that closes it. */
function pairUp(source: Source, tokens: readonly Token[], isStrict: boolean): Int32Array {
  const fail = (message: string, { start }: Token, code?: "limit"): never => {
    throw new BootlaceError(message, { code, ...locationOf({ source, start, end: start + 1 }) });
  };
  const unclosed = (token: Token): never =>
    fail((UNCLOSED[token.text] ?? UNCLOSED[token.kind]) as string, token);
  const closers = new Int32Array(tokens.length);
  const open: number[] = [];
  const endsInInterpolation = tokens.some(({ kind, unclosed }) => unclosed && kind === "#{");
  let rawDepth = 0;
  tokens.forEach((token, index) => {
    if (token.kind === "#{" || isSign(token, "([{")) open.push(index);
    else if (token.kind === "#}" || isSign(token, ")]}")) {
      const at = open.pop();
      const opener = tokens[at ?? -1];
      if (at !== undefined) closers[at] = index;
      if (!isStrict || opener?.text === (token.kind === "#}" ? "#{" : OPENERS[token.text])) return;
      if (opener && token.text === "}") unclosed(opener);
      fail(`This \`${token.text}\` closes nothing. Remove it.`, token);
    } else if (token.kind === "raw") {
      rawDepth = Math.max(
        0,
        rawDepth + Number("([{".includes(token.text)) - Number(")]}".includes(token.text)),
      );
    } else if (token.unclosed && isStrict && !endsInInterpolation) unclosed(token);
    if (open.length + rawDepth > MAX_DEPTH)
      fail(`This Sass is nested more than ${MAX_DEPTH} levels deep. Flatten it.`, token, "limit");
  });
  const last = tokens[open.at(-1) ?? -1];
  if (last && isStrict) unclosed(last);
  return closers;
}

/** A statement as a range of tokens. */
interface TokenRun {
  readonly from: number;
  to: number;
  kind: Statement["kind"];
  readonly assignments: Assignment[];
}

function split(tokens: readonly Token[], closers: Int32Array, from: number, to: number): TokenRun[] {
  const ranges: TokenRun[] = [];
  for (let at = from; at < to;) {
    const first = tokens[at] as Token;
    const range: TokenRun = { from: at, to: at + 1, kind: "comment", assignments: [] };
    let block: number | undefined;
    if (first.kind === "comment") {
      while (tokens[at + 1]?.kind === "#{" && !/(?<!^\/)\*\/$/.test(tokens[at]?.text ?? ""))
        at = (closers[at + 1] as number) + 1;
    } else {
      for (; at < to && !isSign(tokens[at], ";"); at++) {
        if (isSign(tokens[at], "{")) block = at;
        at = closers[at] || at;
        if (block !== undefined) break;
      }
    }
    at = range.to = Math.min(at + 1, to);
    if (isSign(first, ";")) continue;
    const name = first.kind === "at" ? nameOf(first) : "";
    if (CONTROL.has(name)) {
      const inner = block === undefined ? [] : split(tokens, closers, block + 1, at - 1);
      range.kind = inner.every(({ kind }) => kind === "variable" || kind === "control" || kind === "comment")
        ? "control"
        : "rule";
      // In `@each $gap in ... { $gap: 1px }`, the assignment is to the loop's own variable.
      const header = name === "each" || name === "for" ? tokens.slice(range.from + 1, block) : [];
      const bound = header
        .slice(
          0,
          header.findIndex(({ kind }) => kind === "word"),
        )
        .map(nameOf);
      const isGlobal = ({ valueEnd, end }: Assignment): boolean =>
        end > valueEnd &&
        tokens.some((token) => token.start > valueEnd && token.end <= end && token.text === "global");
      for (const { assignments } of inner)
        for (const each of assignments)
          if (!bound.includes(each.name) || isGlobal(each)) range.assignments.push(each);
    } else if (first.kind !== "comment") describe(range, tokens, name);
    if (name.startsWith("else") && CONTROL.has(name)) continueIf(ranges, range);
    else ranges.push(range);
  }
  return ranges;
}

function continueIf(ranges: TokenRun[], branch: TokenRun): void {
  while (ranges.at(-1)?.kind === "comment") ranges.pop();
  const head = ranges.at(-1);
  if (head === undefined) return void ranges.push(branch);
  head.to = branch.to;
  if (branch.kind === "rule") head.kind = "rule";
  for (const each of branch.assignments) head.assignments.push(each);
}

function describe(range: TokenRun, all: readonly Token[], atRule: string): void {
  const [first, second, third] = all.slice(range.from, range.from + 3);
  const isMember = first?.kind === "word" && isSign(second, ".") && third?.kind === "variable";
  // A function whose name starts with `--` is one of CSS's.
  const isCss = atRule === "function" && second?.text.startsWith("--");
  range.kind = first?.kind === "variable" || isMember ? "variable" : (!isCss && KINDS.get(atRule)) || "rule";
  if (first?.kind !== "variable") return;

  const tokens = all.slice(range.from, range.to).filter(({ kind }) => kind !== "comment");
  if (isSign(tokens.at(-1), ";")) tokens.pop();
  const { end } = tokens.at(-1) as Token;
  let guard: number | undefined;
  while (isSign(tokens.at(-2), "!") && /^(?:default|global)$/.test(tokens.at(-1)?.text ?? "")) {
    const [mark, flag] = tokens.splice(-2);
    if (flag?.text === "default") guard = mark?.start;
  }
  const valueEnd = (tokens.at(-1) as Token).end;
  const valueStart = tokens[2]?.start ?? valueEnd;
  range.assignments.push({ name: nameOf(first), start: first.start, valueStart, valueEnd, end, guard });
}
