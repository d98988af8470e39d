// A stylesheet as nested clauses of tokens, in any of Sass's syntaxes.
import { checkDepth } from "../../sass/syntax/statements.js";
import { isSign, nameOf, tokenize, type Token } from "../../sass/syntax/tokens.js";

/** A statement, or the heading of a block. */
export interface Clause {
  readonly tokens: Token[];
  readonly parent?: Clause;
  /** Present for a block. */
  children?: Clause[];
}

/** A file, or one `<style>` of a template. */
export interface Sheet {
  readonly file: string;
  /** The file's text, as far as the sheet's end. */
  readonly text: string;
  readonly start: number;
  /** As a file's extension. */
  readonly language: string;
  /** At any depth, in order. */
  readonly clauses: readonly Clause[];
}

/** 1 where a token opens a bracket, and -1 where it closes one. */
const depthChange = (token: Token): number =>
  Number(token.kind === "#{" || isSign(token, "([")) - Number(token.kind === "#}" || isSign(token, ")]"));

export function readSheet(file: string, text: string, language: string, start = 0): Sheet {
  checkDepth({ file, text: text.slice(0, start).replace(/./g, " ") + text.slice(start) });
  const clauses: Clause[] = [];
  const indentOf = ({ start: at }: Token): number => at - text.lastIndexOf("\n", at);
  let [depth, end] = [0, start];
  let parent: Clause | undefined;
  let clause: Clause | undefined;
  for (const token of tokenize(text, start)) {
    if (token.kind === "silent" || token.kind === "comment") continue;
    const startsLine = depth === 0 && text.slice(end, token.start).includes("\n");
    if (language === "sass" && startsLine && clause && !isSign(clause.tokens.at(-1), ",")) {
      for (parent = clause; parent && indentOf(parent.tokens[0] as Token) >= indentOf(token);)
        parent = parent.parent;
      clause = undefined;
    }
    end = token.end;
    if (depth === 0 && isSign(token, "{};")) {
      if (token.text === "{") (parent = clause ?? { tokens: [], parent }).children = [];
      if (token.text === "}") parent = parent?.parent;
      clause = undefined;
      continue;
    }
    depth = Math.max(0, depth + depthChange(token));
    if (!clause) {
      clauses.push((clause = { tokens: [], parent }));
      if (parent) (parent.children ??= []).push(clause);
    }
    clause.tokens.push(token);
  }
  return { file, text, start, language, clauses };
}

/** Splits at the commas outside brackets. */
export function commaSeparated(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && isSign(token, ",")) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** The variable that the clause assigns, unless that is local to a rule, mixin or function. */
export function globalAssigned({ tokens: [first, colon], parent }: Clause): string | undefined {
  for (let outer = parent; outer; outer = outer.parent)
    if (!/^@(?:if|else|each|for)$/.test(outer.tokens[0]?.text ?? "")) return undefined;
  return first?.kind === "variable" && isSign(colon, ":") ? nameOf(first) : undefined;
}

/** The keys of the map that the clause assigns, if it writes one out. */
export function keysOf({ tokens }: Clause): string[] | undefined {
  if (!isSign(tokens[2], "(")) return undefined;
  const close = tokens.findLastIndex((token) => isSign(token, ")"));
  return commaSeparated(tokens.slice(3, close)).map(([key]) => key?.text.replace(/["']/g, "") ?? "");
}

export interface Argument {
  readonly keyword?: string;
  /** Those of its value. */
  readonly tokens: readonly Token[];
  readonly start: number;
  readonly end: number;
}

export interface SassCall {
  /** A mixin's has `@` in front. */
  readonly name: string;
  readonly token: Token;
  /** With its dot, or empty. */
  readonly namespace: string;
  readonly args: readonly Argument[];
  /** These take in the `@include`, the namespace and the brackets. */
  readonly start: number;
  readonly end: number;
}

export function callsIn({ tokens }: Clause): SassCall[] {
  const [first] = tokens;
  return tokens.flatMap((token, index): SassCall[] => {
    if (token.kind !== "word") return [];
    const head = isSign(tokens[index - 1], ".") ? index - 2 : index;
    const isMixin =
      head === 1 && (first?.text === "@include" || (first?.text === "+" && first.end === tokens[1]?.start));
    const hasArguments =
      isSign(tokens[index + 1], "(") && (isMixin || tokens[index + 1]?.start === token.end);
    if (!isMixin && (!hasArguments || (index === 1 && /^(?:@mixin|@function|=)$/.test(first?.text ?? ""))))
      return [];
    let last = index;
    for (let depth = 0; hasArguments && last + 1 < tokens.length;)
      if ((depth += depthChange(tokens[++last] as Token)) === 0) break;
    const args = commaSeparated(tokens.slice(index + 2, last)).map((part) => {
      const keyword = part.length > 2 && isSign(part[1], ":") ? nameOf(part[0] as Token) : undefined;
      const value = part.slice(keyword ? 2 : 0);
      return { keyword, tokens: value, start: (value[0] as Token).start, end: (value.at(-1) as Token).end };
    });
    const namespace = head === index ? "" : `${tokens[head]?.text}.`;
    const [start, end] = [(tokens[isMixin ? 0 : head] ?? token).start, (tokens[last] as Token).end];
    return [{ name: (isMixin ? "@" : "") + nameOf(token), token, namespace, args, start, end }];
  });
}
