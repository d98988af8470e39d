// Reads CSS as a browser's tokenizer does, without a tree. It takes any text, valid or not.

export const SPACE = String.raw`[ \t\n\r\f]`;
// Each of these also matches when it is left open, so that no scan starts over and none is quadratic.
export const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}${SPACE}?|[^]|$)`;
const quoted = (quote: string): string =>
  String.raw`${quote}[^${quote}\\\n\r\f]*(?:${ESCAPE}[^${quote}\\\n\r\f]*)*[^]?`;
const UNQUOTED_URL = String.raw`(?<![\w#@\x80-\uffff-])[uU][rR][lL]\((?!${SPACE}*["'])[^)\\]*(?:\\[^][^)\\]*)*\)?`;

/** A comment, string, unquoted URL or escaped name: what is in it is not code. It needs no flag `i`, which is slow. */
export const OPAQUE = [COMMENT, quoted('"'), quoted("'"), UNQUOTED_URL, String.raw`${ESCAPE}[\w-]*`].join(
  "|",
);

// The count bounds the engine's stack.
const TEXT = new RegExp(String.raw`(?:[^;{}()[\]"'\\/uU]+|${OPAQUE}|[/uU]){0,999}`, "y");
const CUSTOM_PROPERTY = /--[^:;{}]*:/y;
const CLOSERS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}" };

/** The offset of the `;`, `{` or `}` that ends the declaration or heading at `start`, else the text's end. */
export function endOfCode(css: string, start: number, isInBlock: boolean): number {
  const open: string[] = [];
  for (let at = start; at < css.length;) {
    TEXT.lastIndex = at;
    TEXT.test(css);
    at = TEXT.lastIndex;
    const char = css[at] ?? "";
    if (open.length === 0) {
      if (char === ";" || char === "}") return at;
      CUSTOM_PROPERTY.lastIndex = start;
      if (char === "{" && !(isInBlock && CUSTOM_PROPERTY.test(css))) return at;
    }
    const closer = CLOSERS[char];
    if (closer) open.push(closer);
    else if (char === open.at(-1)) open.pop();
    if (";{}()[]".includes(char)) at++;
  }
  return css.length;
}

const BLANK = new RegExp(`${SPACE}*`, "y");
const LICENCE = /^\/\*(?:!(?!\s*rtl:)|[^]*?@(?:license|preserve)\b)/i;

/** The offset of the next code from `start` on. Licence comments on the way are added to `licences`. */
export function startOfCode(css: string, start: number, licences: string[]): number {
  for (let at = start; ;) {
    BLANK.lastIndex = at;
    BLANK.test(css);
    const next = BLANK.lastIndex;
    if (!css.startsWith("/*", next)) return next;
    at = css.indexOf("*/", next + 2) + 2;
    if (at === 1) return css.length;
    if (LICENCE.test(css.slice(next, at))) licences.push(css.slice(next, at));
  }
}

/** A selector or at-rule before its `{`, a declaration or statement, or the `}` of a block. */
export interface ScanStep {
  readonly code: string;
  readonly stop: "{" | ";" | "}" | "";
  /** How many blocks are open around `code`. */
  readonly depth: number;
  /** The offset after `stop`. */
  readonly end: number;
}

/** Walks through `css` in the order in which it is written. */
export function* stepsOf(css: string): Generator<ScanStep> {
  for (let at = 0, depth = 0; (at = startOfCode(css, at, [])) < css.length;) {
    const end = endOfCode(css, at, depth > 0);
    const stop = css.charAt(end) as ScanStep["stop"];
    yield { code: css.slice(at, end), stop, depth, end: (at = end + stop.length) };
    depth = Math.max(0, depth + Number(stop === "{") - Number(stop === "}"));
  }
}

/** The selector lists of its rules, at any depth. */
export function selectorListsIn(css: string): string[] {
  return [...stepsOf(css)].flatMap(({ code, stop }) => (stop === "{" && !code.startsWith("@") ? code : []));
}

/** The custom properties of the first rule that declares some and whose selector list starts with `selector`. */
export function rootProperties(css: string, selector: string): Map<string, string> {
  const found = new Map<string, string>();
  let isInside = false;
  for (const { code, stop } of css.includes(selector) ? stepsOf(css) : []) {
    if (stop === "{") isInside = code.startsWith(selector);
    else if (isInside && code.startsWith("--")) {
      const colon = code.indexOf(":");
      found.set(code.slice(0, colon), code.slice(colon + 1).trim());
    }
    if (stop === "}" && found.size > 0) break;
  }
  return found;
}

const LITERALS = new RegExp(OPAQUE, "g");

/** Its strings and unquoted URLs, as they are written. */
export function literalsIn(css: string): string[] {
  return (css.match(LITERALS) ?? []).filter((text) => !text.startsWith("/*") && !text.startsWith("\\"));
}

// The count bounds the engine's stack.
const TO_BRACE = new RegExp(String.raw`(?:[^{}"'\\/uU]+|${OPAQUE}|[/uU]){0,999}`, "y");

/** `css`, cut after each top-level block. */
export function blocksOf(css: string): string[] {
  const blocks: string[] = [];
  let start = 0;
  for (let at = 0, depth = 0; at < css.length;) {
    TO_BRACE.lastIndex = at;
    TO_BRACE.test(css);
    const char = css[(at = TO_BRACE.lastIndex)];
    if (char !== "{" && char !== "}") continue;
    at++;
    depth += char === "{" ? 1 : -1;
    if (depth === 0) blocks.push(css.slice(start, (start = at)));
  }
  return [...blocks, css.slice(start)];
}
