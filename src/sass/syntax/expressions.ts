// The shapes of an expression that can be told from its tokens.
import { codeTokens, isSign, nameOf, plainString, type Token } from "./tokens.js";

/** The one token that `code` is, such as the word `null` or the variable `$blue`. */
function onlyToken(code: string): Token | undefined {
  const [token, more] = codeTokens(code);
  return more ? undefined : token;
}

/** Whether `code` is one of these words and nothing else. */
export function isWord(code: string, ...words: string[]): boolean {
  const token = onlyToken(code);
  return token?.kind === "word" && words.includes(token.text);
}

/** The name of the variable that `code` is, with or without a namespace. */
export function variableOf(code: string): string | undefined {
  const tokens = codeTokens(code);
  const token = tokens.length === 3 && isSign(tokens[1], ".") ? tokens[2] : onlyToken(code);
  return token?.kind === "variable" ? nameOf(token) : undefined;
}

/** What is between the quotes, if `code` is one string. */
export function stringOf(code: string): string | undefined {
  const tokens = codeTokens(code);
  return tokens.length === 1 ? plainString(tokens, 0) : undefined;
}

/** If `code` is a number such as `-1.5rem`: its value, and its unit or `""`. */
export function numberOf(code: string): { value: number; unit: string } | undefined {
  const [, value, unit = ""] = /^(-?(?:\d+|\d*\.\d+))([a-z]+|%)?$/i.exec(code) ?? [];
  return value === undefined ? undefined : { value: Number(value), unit };
}

export const isHexColor = (code: string): boolean => /^#(?:[\da-f]{3,4}){1,2}$/i.test(code);

/** If `code` is one call such as `color.mix($a, $b)`: the function without its namespace, and each argument. */
export function callOf(code: string): { name: string; args: string[] } | undefined {
  const tokens = codeTokens(code);
  if (tokens[0]?.kind === "url") return { name: "url", args: [] };
  const at = isSign(tokens[1], ".") ? 2 : 0;
  const [name, open] = [tokens[at], tokens[at + 1]];
  if (name?.kind !== "word" || !isSign(open, "(") || name.end !== open?.start) return undefined;
  const { items, next } = listAt(tokens, at + 1);
  const args = items.map((item) => code.slice(item[0]?.start, item.at(-1)?.end));
  return next === tokens.length ? { name: nameOf(name), args } : undefined;
}

/** The variables of a `@use ... with (...)`, and the offsets of their values. */
export function configurationOf(code: string): { name: string; start: number; end: number }[] {
  const tokens = codeTokens(code);
  const at = tokens.findIndex((token, index) => token.text === "with" && isSign(tokens[index + 1], "("));
  return (at === -1 ? [] : listAt(tokens, at + 1).items).flatMap(([name, , ...value]) =>
    name?.kind === "variable" && value[0]
      ? { name: nameOf(name), start: value[0].start, end: (value.at(-1) as Token).end }
      : [],
  );
}

/** The entries of the maps in `code` whose keys are words or strings, and the offsets of their values. */
export function pairsOf(code: string): { key: string; start: number; end: number }[] {
  const tokens = codeTokens(code);
  return tokens
    .flatMap((token, index) => (isSign(token, "(") ? listAt(tokens, index).items : []))
    .flatMap((item) => {
      const [name, colon, value] = item;
      const key = name?.kind === "word" ? name.text : plainString(item, 0);
      return key !== undefined && isSign(colon, ":") && value
        ? { key, start: value.start, end: (item.at(-1) as Token).end }
        : [];
    });
}

/** The comma-separated items in the brackets that open at `index`, and the index after them. */
function listAt(tokens: readonly Token[], index: number): { items: Token[][]; next: number } {
  const items: Token[][] = [[]];
  for (let depth = 1, token; (token = tokens[++index]);) {
    depth +=
      Number(isSign(token, "([") || token.kind === "#{") - Number(isSign(token, ")]") || token.kind === "#}");
    if (depth === 0) break;
    if (depth === 1 && isSign(token, ",")) items.push([]);
    else items.at(-1)?.push(token);
  }
  return { items: items.filter((item) => item.length > 0), next: index + 1 };
}
