// The one place that knows how SCSS is spelt. All else that reads Sass text reads these tokens.

/**
 * - `string`, `url` (one without quotes) and `comment` come in parts where they have interpolation, which
 *   stands between the parts as `#{`, its own tokens, and `#}`.
 * - `silent` is a `//` comment, and `raw` is text in a custom property's value, where Sass reads no code.
 * - `word` is a name or a run of digits, `at` an at-rule's name, and `sign` any other character.
 */
export type TokenKind =
  "word" | "variable" | "at" | "sign" | "string" | "url" | "raw" | "comment" | "silent" | "#{" | "#}";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Set on the first part of a string, comment or interpolation that never ends. */
  unclosed?: boolean;
}

/** The deepest nesting of blocks, brackets and interpolation that is read. */
export const MAX_DEPTH = 100;

const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}[ \t\n]?|[^])`;
const NAME = String.raw`(?:[\w\u0080-\uffff-]+|${ESCAPE})+`;
const NEXT = new RegExp(String.raw`[ \t\n\r\f]*(?:([$@]?${NAME})|(//[^\n\r\f]*|/\*|#\{|[^ \t\n\r\f]))`, "y");
const STRING_PART: Readonly<Record<string, RegExp>> = {
  '"': /[^"\\#\n]+|\\[^]|#(?!\{)/y,
  "'": /[^'\\#\n]+|\\[^]|#(?!\{)/y,
};
const COMMENT_END = /\*\/|#\{/g;
const URL_NAME = /^(?:(?:-\w+-)?url|url-prefix|domain)$/i;
const URL_PART = new RegExp(String.raw`[!%&*-[\]-~\u0080-\uffff]+|${ESCAPE}|#(?!\{)`, "y");
const SPACE = /[ \t\n\r\f]*/y;

/** The tokens of `text`, without its white space. It refuses nothing: whether Sass is valid is for Sass to say. */
export function tokenize(text: string, start = 0): Token[] {
  const reader = new Reader(text, start);
  reader.code(false);
  return reader.tokens;
}

class Reader {
  readonly tokens: Token[] = [];
  readonly #text: string;
  #at: number;
  #depth = 0;
  /** The `url(`s that turned out to be calls. Trying each just once keeps nested ones linear. */
  readonly #calls = new Set<number>();

  constructor(text: string, start: number) {
    this.#text = text;
    this.#at = start;
  }

  /** Reads to the end of the text or of an interpolation, and tells whether it was the latter. */
  code(isInterpolation: boolean): boolean {
    let startsStatement = !isInterpolation;
    // Where the name of a custom property ends so far, and how many brackets its value has open.
    let nameEnd: number | undefined;
    let brackets: number | undefined;
    for (;;) {
      NEXT.lastIndex = this.#at;
      const match = NEXT.exec(this.#text);
      if (match === null) return false;
      const name = match[1];
      const text = name ?? (match[2] as string);
      const start = (this.#at = NEXT.lastIndex) - text.length;
      if (text === "/*") {
        this.#comment(start, startsStatement);
        continue;
      }
      if (text.startsWith("//")) {
        if (brackets !== undefined) this.#at = start + 2;
        this.#add(brackets === undefined ? "silent" : "raw", start);
        continue;
      }
      const continuesName = nameEnd === start || (startsStatement && text.startsWith("--"));
      if (name !== undefined) {
        if (!(this.#text[this.#at] === "(" && URL_NAME.test(name) && this.#url(start))) {
          const kind = name[0] === "$" ? "variable" : name[0] === "@" ? "at" : "word";
          this.#add(brackets === undefined ? kind : "raw", start);
        }
      } else if (text === "#{") this.#interpolation(start);
      else if (text === '"' || text === "'") this.#string(start, text);
      else if (text === "}" && isInterpolation) return true;
      else if (brackets !== undefined && (brackets > 0 || (text !== ";" && text !== "}"))) {
        brackets += "([{".includes(text) ? 1 : ")]}".includes(text) && brackets > 0 ? -1 : 0;
        this.#add("raw", start);
      } else {
        this.#add("sign", start);
        brackets = text === ":" && nameEnd !== undefined ? 0 : undefined;
      }
      nameEnd = continuesName && (name !== undefined || text === "#{") ? this.#at : undefined;
      startsStatement = brackets === undefined && (text === ";" || text === "{" || text === "}");
    }
  }

  #add(kind: TokenKind, start: number): Token {
    const token = { kind, text: this.#text.slice(start, this.#at), start, end: this.#at };
    this.tokens.push(token);
    return token;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.#text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #interpolation(start: number): void {
    this.#at = start + 2;
    const open = this.#add("#{", start);
    // What is deeper is left unread, and refused by `checkDepth`.
    if (this.#depth++ <= MAX_DEPTH && this.code(true)) this.#add("#}", this.#at - 1);
    else [open.unclosed, this.#at] = [true, this.#text.length];
    this.#depth--;
  }

  /** Reads parts of one kind and the interpolation between them. Gives the start of the last, which is not added. */
  #parts(kind: TokenKind, start: number, readPart: () => void): number {
    for (readPart(); this.#text.startsWith("#{", this.#at); readPart()) {
      this.#add(kind, start);
      this.#interpolation(this.#at);
      start = this.#at;
    }
    return start;
  }

  #close(kind: TokenKind, first: number, start: number, closer: string): void {
    const isClosed = this.#text.startsWith(closer, this.#at);
    if (isClosed) this.#at += closer.length;
    this.#add(kind, start);
    if (!isClosed) (this.tokens[first] as Token).unclosed = true;
  }

  #string(start: number, quote: string): void {
    const first = this.tokens.length;
    const last = this.#parts("string", start, () => {
      while (this.#skip(STRING_PART[quote] as RegExp));
    });
    this.#close("string", first, last, quote);
  }

  /** Only a comment that is a statement has interpolation. */
  #comment(start: number, isStatement: boolean): void {
    const first = this.tokens.length;
    const last = this.#parts("comment", start, () => {
      COMMENT_END.lastIndex = this.#at;
      const end = isStatement ? COMMENT_END.exec(this.#text)?.index : this.#text.indexOf("*/", this.#at);
      this.#at = end === undefined || end === -1 ? this.#text.length : end;
    });
    this.#close("comment", first, last, "*/");
  }

  /** Reads `url(...)` if it has a bare URL. Otherwise it is a call like any other. */
  #url(start: number): boolean {
    if (this.#calls.has(start)) return false;
    const [first, nameEnd] = [this.tokens.length, this.#at++];
    this.#skip(SPACE);
    const last = this.#parts("url", start, () => {
      while (this.#skip(URL_PART));
    });
    this.#skip(SPACE);
    if (this.#text[this.#at] === ")") {
      this.#close("url", first, last, ")");
      return true;
    }
    this.#calls.add(start);
    [this.tokens.length, this.#at] = [first, nameEnd];
    return false;
  }
}

/** `text` with each escape turned into its character. */
export function unescape(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\(?:([\da-f]{1,6})[ \t\n]?|\n|([^]))/gi, (_all, hex?: string, char = "") => {
    const code = hex === undefined ? undefined : parseInt(hex, 16);
    return code === undefined ? char : String.fromCodePoint(code > 0 && code <= 0x10ffff ? code : 0xfffd);
  });
}

/** Sass treats `_` and `-` in names as the same, and an escape as its character. */
export function canonical(name: string): string {
  return unescape(name).replaceAll("_", "-");
}

/** The name in a word, variable or at-rule, without its `$` or `@`. */
export function nameOf({ kind, text }: Token): string {
  return canonical(kind === "word" ? text : text.slice(1));
}

export function isSign(token: Token | undefined, signs: string): boolean {
  return token?.kind === "sign" && signs.includes(token.text);
}

/** What is between the quotes, if the token at `index` is a whole string without interpolation. */
export function plainString(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index];
  if (token?.kind !== "string" || token.unclosed) return undefined;
  const isPart = tokens[index + 1]?.kind === "#{" || tokens[index - 1]?.kind === "#}";
  return isPart ? undefined : unescape(token.text.slice(1, -1));
}

/** The tokens that Sass acts on. Those in a comment's interpolation are among them. */
export function codeTokens(text: string): Token[] {
  return tokenize(text).filter(({ kind }) => kind !== "silent" && kind !== "comment");
}
