// The names that a site's files can produce. They are read as words, not parsed, so that any template language works.
// Where the words leave a doubt, a name counts as used.
import { remembering } from "../../support/lru.js";
import { requireOwn } from "../../support/own-files.js";

const LETTERS = String.raw`\p{L}\p{M}\p{N}_-`;
const WORD = new RegExp(`[${LETTERS}]+`, "gu");

/** What follows the `btn-` of a name that a template or script completes. */
const COMPLETION = /^(?:[$#%]?\{|<[%?]|[$@%][\w(]|["'`]\s{0,9}(?:[+.~,|&]|<>))/;
/** What follows the `h` of `"h" + level`. Any text that may come next is among the files' words, but a number is not. */
const COUNTING = /^["'`]\s{0,9}(?:[+~]|\.\s?\$|\.concat\(|<>)/;
/** Code that prints something straight after a word, as in `col{{ size }}`. */
const PRINTING = /^(?:\{\{(?![#/!]|else)|[$#]\{|\{\$|<%=|<\?(?:=|php\s+echo)|@\(|\{[\w.]+\})/;
/** The end of any code, and of code that may print. */
const [AFTER_CODE, AFTER_PRINTING] = [/(?:\}|[%?]>)$/, /(?:(?<!%)\}|[%?]>)$/];

/** As in `${name}-${kind}`, `name + "-" + kind` and `parts.join("-")`. */
const JOINING = /\}-[$#]?\{|%>-<%|["'`]-["'`]/;

const ESCAPE =
  /\\(?:u[\da-f]{4}|x[\da-f]{2}|[nrtf])|%[\da-f]{2}|&(?:#(?:x[\da-f]{1,8}|\d{1,8});?|[a-z\d]{2,32};)/gi;

const fromEntity = remembering((entity) => {
  const { DomUtils, parseDocument } = requireOwn("htmlparser2") as typeof import("htmlparser2");
  return DomUtils.textContent(parseDocument(entity));
});

/** `\u0022card\u0022` in JSON, `%22card` in a URL and `caf&eacute;` in an attribute, as a browser gets them. */
function unescaped(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    if (escape.startsWith("&")) return fromEntity(escape);
    const [hex] = /(?<=[ux%])[\da-f]+/i.exec(escape) ?? [];
    return hex ? String.fromCharCode(parseInt(hex, 16)) : " ";
  });
}

/** What `<transition name="slide">` adds to its name in Vue, and `classNames="slide"` in React. */
const TRANSITION = /^(.+)-(?:enter|leave|exit|appear|move)(?:-(?:from|to|active|done))?$/;

export class Mentions {
  readonly words = new Set<string>();
  /** Any text may follow one of these, or come before one of the suffixes. */
  readonly #prefixes = new Set<string>();
  readonly #suffixes = new Set<string>();
  /** Words that code may join to the one before, as both later ones in `btn{% if a %}-outline{% endif %}-primary`. */
  readonly #tails = new Set<string>();
  /** Words that code may follow with a number. */
  readonly #counted = new Set<string>();
  /** Whether code joins two values with a hyphen, so that any of the words may follow any other. */
  #joinsWords = false;

  add(text: string): void {
    this.#joinsWords ||= JOINING.test(text);
    for (const each of new Set([text, unescaped(text)])) {
      for (const { 0: word, index } of each.matchAll(WORD)) {
        this.words.add(word);
        const end = index + word.length;
        const [before, after] = [each.slice(Math.max(0, index - 2), index), each.slice(end, end + 14)];
        // The hyphen in `${year}-${month}` joins no classes, but that in `{% endif %}-{{ kind }}` may.
        if (!/[^_-]/.test(word) && before !== "%}") continue;
        if ((/[_-]$/.test(word) ? COMPLETION : PRINTING).test(after)) this.#prefixes.add(word);
        if (COUNTING.test(after)) this.#counted.add(word);
        const isJoint = /^[_-]/.test(word);
        if (AFTER_CODE.test(before) || (isJoint && /["'`]$/.test(before))) this.#tails.add(word);
        if (isJoint && AFTER_PRINTING.test(before)) this.#suffixes.add(word);
      }
    }
  }

  /** Whether the files can produce this name. One such as `md:wide` or `w-1/2` needs each of its words. */
  has(name: string): boolean {
    return (name.match(WORD) ?? []).every((word) => this.#hasWord(word));
  }

  #hasWord(word: string): boolean {
    // CSS Modules let a script write `icon-home` as `iconHome`.
    const camel = word.replace(/(?<=\w)-(\w)/g, (_all, letter: string) => letter.toUpperCase());
    if (this.words.has(word) || this.words.has(camel)) return true;
    if (this.#counted.has(word.replace(/(?<!\d)\d+$/, ""))) return true;
    const [, transition] = TRANSITION.exec(word) ?? [];
    if (transition !== undefined && (transition === "v" || this.#hasWord(transition))) return true;
    // The lengths of those starts of the word that the files can put together.
    const made: number[] = [];
    for (let end = 1; end <= word.length; end++) {
      const start = word.slice(0, end);
      if ((this.#prefixes.has(start) && start !== "-") || this.#suffixes.has(word.slice(end))) return true;
      const pieces = made.map((at) => word.slice(at, end));
      if (pieces.some((piece) => this.#tails.has(piece) && this.#prefixes.has(piece))) return true;
      const isTail = (piece: string): boolean =>
        this.#tails.has(piece) ||
        (this.#joinsWords && piece.startsWith("-") && this.words.has(piece.slice(1)));
      if (this.words.has(start) || pieces.some(isTail)) made.push(end);
    }
    return made.at(-1) === word.length;
  }
}
