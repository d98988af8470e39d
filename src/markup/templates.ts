// Finds classes and data attributes in HTML, JSX, Vue, Svelte and server templates. No parser reads all of those,
// so this reads what they share: a `class` with a value. A name that is put together at run time is passed over.
import { shorthandsIn } from "./indented.js";
import { MarkupTags } from "./tags.js";

/** A name, and where it starts in the text. */
export interface Use {
  readonly name: string;
  readonly offset: number;
}

export interface ClassUse extends Use {
  /** Where the attribute or call starts. The classes of one element share it. */
  readonly owner: number;
  /** What stands between two classes here. Absent where there is room for only one. */
  readonly separator?: " " | ".";
}

const MAX_VALUE = 4000;
const NAME = /^[a-z][\w-]*[a-z\d]$/i;

/** How a template language starts and ends code within a value. Code in braces or after `@` is found by its brackets. */
const CODE = [
  ["{%", "%}"],
  ["{{#", "}}"],
  ["{{/", "}}"],
  ["{{else", "}}"],
  ["<%", "%>"],
  ["<?", "?>"],
  // JSP, FreeMarker, and Smarty or Latte.
  ["<c:", ">"],
  ["</c:", ">"],
  ["<#", ">"],
  ["</#", ">"],
  ["{if ", "}"],
  ["{else", "}"],
  ["{/if", "}"],
] as const;
const CLOSERS: Record<string, string> = { "{": "}", "(": ")", "[": "]" };
const QUOTES = "\"'`";

/** Reads one value. Each method adds the classes that it passes, and returns where it stopped. */
class ValueReader {
  readonly uses: Use[] = [];
  readonly #text: string;
  readonly #limit: number;
  readonly #known: ReadonlySet<string> | undefined;

  constructor(text: string, start: number, known?: ReadonlySet<string>) {
    this.#known = known;
    this.#text = text;
    this.#limit = Math.min(text.length, start + MAX_VALUE);
  }

  /** A list of classes up to `quote`, with any code in it. */
  list(start: number, quote: string): number {
    const text = this.#text;
    // `\0` stands for code that prints something, and `\x01` for code that does not.
    let plain = "";
    let at = start;
    while (at < this.#limit && !text.startsWith(quote, at)) {
      const [open, close] = CODE.find(([mark]) => text.startsWith(mark, at)) ?? [];
      const bracket = /^(?:[$#@]?\{|@[\w.]*\()/.exec(text.slice(at, at + 60))?.[0];
      const before = this.uses.length;
      let end = at + (text[at] === "\\" ? 2 : 1);
      const prints = open
        ? /^(?:<[%?][=-]|<\?php\s+echo|<c:out)/.test(text.slice(at, at + 12))
        : bracket !== undefined;
      // A statement may open a block that a later one closes, so its brackets are not counted.
      if (open && !prints) end = at + `${text.slice(at, this.#limit)}${close}`.indexOf(close) + close.length;
      else if (open) end = this.code(at + open.length, close);
      else if (bracket) end = this.code(at + bracket.length, CLOSERS[bracket.slice(-1)] as string);
      const isGlued = /[\w-]/.test(`${text[at - 1]}${text[end] ?? ""}`);
      // The strings in Razor's `@Html.IsActive("media")` are arguments.
      if (isGlued || (bracket?.length ?? 0) > 2) this.uses.length = before;
      plain += open || bracket ? (prints ? "\0" : "\x01").repeat(end - at) : text.slice(at, end);
      at = end;
    }
    if (at >= this.#limit) this.uses.length = 0;
    else this.#addWords(plain, start);
    return at + quote.length;
  }

  #addWords(plain: string, start: number): void {
    for (const { 0: word, index } of plain.matchAll(/\S+/g)) {
      const parts = word.split("\x01");
      if (!parts.every((part) => part === "" || NAME.test(part) || this.#known?.has(part))) continue;
      let offset = start + index;
      for (const name of parts) {
        if (name) this.uses.push({ name, offset });
        offset += name.length + 1;
      }
    }
  }

  /** An expression up to `close`. Its strings are lists of classes, unless it compares them or passes them on. */
  code(start: number, close: string): number {
    const text = this.#text;
    let at = start;
    while (at < this.#limit && !text.startsWith(close, at)) {
      const char = text[at] as string;
      const before = this.uses.length;
      const left = text.slice(Math.max(start, at - 20), at);
      if (QUOTES.includes(char)) {
        at = this.list(at + 1, char);
        const isCompared =
          /(?:[=!]=|\b(?:eq|ne|is|in)|-["'`]\s*\+)\s*$/.test(left) ||
          /^\s*(?:[=!]=|in\b)/.test(text.slice(at, at + 6));
        if (isCompared) this.uses.length = before;
      } else if (char in CLOSERS) {
        at = this.code(at + 1, CLOSERS[char] as string);
        const callee = char === "{" ? undefined : /[\w$]+$/.exec(left)?.[0];
        const isSuffix = /-["'`]\s*\+\s*$/.test(left) || text.startsWith(".includes", at);
        if (isSuffix || (callee && !(char === "(" && /^(?:cl|c[nxv]|tw)/i.test(callee))))
          this.uses.length = before;
      } else at++;
    }
    return at + close.length;
  }
}

const CLASS = new RegExp(
  [
    // An attribute or a key. After a colon or in brackets, as in Vue and Angular, its value is an expression.
    /(?<![\w-])(?<bound>(?:\b(?:[vx]-bind|th))?:|\[|ng-)?(?!data-class)(?:[a-z][\w-]{0,20})?class(?:es|_?Name|append|_)?(?:\]|\\?["'])?\s{0,9}(?<sign>=>|\+?=(?!=)|:(?=[\s"'`[{]))\s{0,40}/,
    /(?<call>classList\.add|\.addClass|@class|(?<![\w.])(?:clsx|classNames))\(/,
    /(?<![\w-])(?:class:|\[class\.)(?<single>[\w-]+)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);

/**
 * The classes in a text without comments. `file` says what language it is in. A name that is no plain word, such as
 * `w-1/2`, counts only if it is `known`.
 */
export function classesIn(text: string, file: string, known?: ReadonlySet<string>): ClassUse[] {
  const uses: ClassUse[] = [];
  const pattern = new RegExp(CLASS);
  for (let match; (match = pattern.exec(text));) {
    const { bound, sign, call, single } = match.groups ?? {};
    const [owner, at] = [match.index, pattern.lastIndex];
    const reader = new ValueReader(text, at, known);
    const [, helper = "", first = ""] =
      /^((?:cl|c[nx])\w*(?=\())?(\\?["'`]|[{[(])/i.exec(text.slice(at, at + 20)) ?? [];
    const inside = at + helper.length + first.length;
    if (single) uses.push({ name: single, offset: at - single.length, owner });
    else if (call) pattern.lastIndex = reader.code(at, ")");
    else if (first in CLOSERS) pattern.lastIndex = reader.code(inside, CLOSERS[first] as string);
    else if (first)
      pattern.lastIndex = bound && sign === "=" ? reader.code(inside, first) : reader.list(inside, first);
    else if (/\.html?$/i.test(file) && match[0].endsWith("=")) {
      const [name] = /^[\w-]+(?=[\s>])/.exec(text.slice(at, at + 100)) ?? [];
      if (name) uses.push({ name, offset: at, owner });
    }
    const separator = call?.toLowerCase() === "classlist.add" ? undefined : " ";
    for (const use of reader.uses) uses.push({ ...use, owner, separator });
  }
  return [...uses, ...shorthandsIn(text, file)];
}

export interface DataAttribute extends Use {
  /** Empty unless it is one plain word. */
  readonly value: string;
  /** How it is spelt, such as `data-toggle`, `data_toggle` or, in a hash called `data`, `toggle`. */
  readonly written: string;
  /** The text of the element around it, with each attribute spelt as in HTML. */
  tag(): string;
}

const VALUE = String.raw`["'\]]?\s{0,9}(?:=>?(?!=)|:)\s{0,9}[{\\:]?["'\x60]?(?:([\w-]{1,20})(?![\w{<$.(-]| +[?&|]))?`;
const ATTRIBUTE = new RegExp(
  String.raw`(?<=[\s"'(:,{}]|\[attr\.|[%?]>)(data[-_]([a-z_-]{1,20}))${VALUE}`,
  "gi",
);
const HASH =
  /(?<=\bdata["']?(?::| {0,9}=>?) {0,9}\{)(?:#\{[^{}]*\}|[^{}]){1,1000}(?=\})|(?<=\bdata: \[)[^[\]]{1,1000}(?=\])/g;
const KEY = new RegExp(String.raw`(?<=(?:^|,)\s*[:"']?)(([a-z_-]{1,20}))${VALUE}`, "g");
// Where helpers make `data-toggle` of `data: { toggle: }`, and where of `data_toggle`. Elsewhere those are plain data.
const HAS_HASHES = /\.(?:erb|haml|slim|rb|h?eex)$/i;
const HAS_UNDERSCORES = /\.(?:cshtml|razor|h?eex)$/i;

/** The `data-` attributes, without that prefix, in a text without comments. */
export function dataAttributesIn(
  text: string,
  file = "",
  tags = new MarkupTags(text, file),
): DataAttribute[] {
  const read = (match: RegExpExecArray, start: number, hash = ""): DataAttribute => ({
    name: (match[2] as string).toLowerCase().replaceAll("_", "-"),
    value: match[3] ?? "",
    written: match[1] as string,
    offset: start + match.index,
    tag: () =>
      `${tags.elementAt(hash ? start - 1 : match.index)} ${hash.replace(KEY, "data-$&")}`
        .replaceAll("_", "-")
        .replace(/\bDATA-[A-Z-]+/g, (name) => name.toLowerCase()),
  });

  return [
    ...[...text.matchAll(ATTRIBUTE)].flatMap((match) =>
      HAS_UNDERSCORES.test(file) || match[0][4] === "-" ? read(match, 0) : [],
    ),
    ...[...(HAS_HASHES.test(file) ? text.matchAll(HASH) : [])].flatMap(({ 0: hash, index }) =>
      Array.from(hash.matchAll(KEY), (match) => read(match, index, hash)),
    ),
  ];
}
