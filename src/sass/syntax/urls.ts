import { codeTokens, isSign, unescape, type Token } from "./tokens.js";

/** A URL in SCSS: a `url()`, an image of `image-set()`, or the string of an import that has a condition. */
export interface UrlCall {
  /** Where its argument starts, after the quote if it has one. */
  readonly start: number;
  /** The text that is known, with something computed between each two parts. */
  readonly parts: readonly string[];
}

/** A text that has only `data:` URIs is not read. */
export function findUrlCalls(text: string): UrlCall[] {
  const tokens = /url\((?!["']?data:[^"')]|%23)|image-set\(|\.css["']\s*[^\s;]/i.test(text)
    ? codeTokens(text)
    : [];
  return tokens.flatMap((token, index): UrlCall[] => {
    if (token.text === "@import" && tokens[index + 1]?.kind === "string") {
      const { next, call } = stringAt(tokens, index + 1);
      return next === undefined || next.kind === "at" || isSign(next, ",;}") ? [] : [call];
    }
    if (/image-set$/i.test(token.text) && token.kind === "word" && isSign(tokens[index + 1], "("))
      return imagesAt(tokens, index + 2);
    if (token.kind === "url" && /^url\(/i.test(token.text) && tokens[index - 1]?.kind !== "#}") {
      const opening = (/^url\(\s*/i.exec(token.text) as RegExpExecArray)[0].length;
      const parts = trim(partsAt(tokens, index).parts, opening, /\s*\)$/);
      return [{ start: token.start + opening, parts }];
    }
    const [bracket, argument] = [tokens[index + 1], tokens[index + 2]];
    const isCall = /^url$/i.test(token.text) && bracket?.text === "(" && bracket.start === token.end;
    if (!isCall || !argument) return [];
    const { call, next } = stringAt(tokens, index + 2);
    if (argument.kind === "string" && next?.text === ")") return [call];
    return isSign(argument, ")") ? [] : [{ start: argument.start, parts: ["", ""] }];
  });
}

function stringAt(tokens: readonly Token[], index: number): { call: UrlCall; next?: Token } {
  const { parts, next } = partsAt(tokens, index);
  return { call: { start: (tokens[index] as Token).start + 1, parts: trim(parts, 1, /["']$/) }, next };
}

/** The images without `url()` among the arguments that start at `index`. */
function imagesAt(tokens: readonly Token[], index: number): UrlCall[] {
  const calls: UrlCall[] = [];
  for (let depth = 0, token; depth >= 0 && (token = tokens[index]) && !isSign(token, ";{}"); index++) {
    const startsImage = depth === 0 && isSign(tokens[index - 1], "(,");
    if (startsImage && !/^url\b|gradient$/i.test(token.text)) {
      const { call, next } = stringAt(tokens, index);
      const isWrittenOut = token.kind === "string" && !isSign(next, "+");
      calls.push(isWrittenOut ? call : { start: token.start, parts: ["", ""] });
    }
    depth +=
      Number(isSign(token, "(") || token.kind === "#{") - Number(isSign(token, ")") || token.kind === "#}");
  }
  return calls;
}

/** The parts of the string or bare URL that starts at `index`, and the token after it. */
function partsAt(tokens: readonly Token[], index: number): { parts: string[]; next?: Token } {
  const parts = [tokens[index++]?.text ?? ""];
  while (tokens[index]?.kind === "#{" && tokens[index]?.start === tokens[index - 1]?.end) {
    for (let depth = 0; index < tokens.length && (depth > 0 || tokens[index]?.kind === "#{"); index++)
      depth += Number(tokens[index]?.kind === "#{") - Number(tokens[index]?.kind === "#}");
    parts.push(tokens[index++]?.text ?? "");
  }
  return { parts, next: tokens[index] };
}

function trim(parts: readonly string[], opening: number, closing: RegExp): string[] {
  return parts.map((part, index) => {
    const rest = index === 0 ? part.slice(opening) : part;
    return unescape(index === parts.length - 1 ? rest.replace(closing, "") : rest);
  });
}

/** What the call must have computed to give `url`, or undefined if it cannot give it. */
export function computedIn({ parts }: UrlCall, url: string): string | undefined {
  const [first = "", ...middle] = parts;
  const last = middle.pop();
  if (last === undefined) return url === first ? "" : undefined;
  if (!url.startsWith(first) || !url.slice(first.length).endsWith(last)) return undefined;
  const between = url.slice(first.length, url.length - last.length);
  let at = 0;
  for (const part of middle) {
    at = between.indexOf(part, at);
    if (at === -1) return undefined;
    at += part.length;
  }
  return between;
}
