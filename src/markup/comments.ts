// The comments and code samples of a template. What looks like a comment of another language is ordinary text:
// in `<p>Routes under /* are cached.</p>`, nothing is hidden.
import { blocksIn } from "./indented.js";

const SCRIPT = /\.[cm]?[jt]sx?$/i;

/** A mark that starts a comment. One that is never closed starts none. */
interface Opener {
  readonly open: RegExp;
  /** Default: the end of the line. */
  readonly close?: string;
  /** Without it, the mark counts everywhere. */
  readonly applies?: (file: string, isCode: boolean) => boolean;
}

const inCode = (_file: string, isCode: boolean): boolean => isCode;

const OPENERS: readonly Opener[] = [
  {
    open: /<(?<!(?:["'`]|<textarea[^<>]{0,200}>)<)!--/,
    close: "-->",
    applies: (file, isCode) => !isCode || SCRIPT.test(file),
  },
  { open: /\{#[\s-]/, close: "#}" },
  { open: /\{\{!?--/, close: "--}}" },

  { open: /\{\{!/, close: "}}" },
  { open: /\{%-?\s{0,9}comment\b/, close: "endcomment" },
  { open: /<%(?:#|--)/, close: "%>" },
  { open: /(?<![\w*])@\*/, close: "*@", applies: (file) => /\.(?:cshtml|razor)$/i.test(file) },
  { open: /\{\*/, close: "*}", applies: (file) => /\.(?:tpl|latte)$/i.test(file) },
  // JSX and Go's templates.
  { open: /\{-? ?\/\*/, close: "*/" },
  // After a word, it may be the text of a JSX element.
  { open: /(?<=(?:^|[;,=(){}\]])[ \t]{0,80})\/\*/, close: "*/", applies: inCode },
  {
    open: /(?<=(?:^|[;,=(){}\]])[ \t]{0,80})\/\//,
    applies: (file, isCode) => isCode || /\.(?:pug|jade)$/i.test(file),
  },
];

const MARKS = new RegExp(
  [
    ...OPENERS.map(({ open }) => `(${open.source})`),
    String.raw`(?<sample>&lt;[a-z](?:(?!&[lg]t;)[^<>])*|(?<=<code\b[^<>]{0,200}>)[^<]+|(?<=<textarea\b[^<>]{0,200}>)(?:(?!</?textarea)[^]){1,4000})`,
    String.raw`(?<value>="[^"\n]{0,200}<!--[^"\n]{0,200}")`,
    String.raw`(?<starts><script\b|<style\b|<\?(?:php|=)|<%)`,
    String.raw`</script|</style|[?%]>|^---`,
  ].join("|"),
  "gim",
);

/** The text with spaces for its comments and code samples. `file` says what language it is in. */
export function withoutComments(source: string, file: string): string {
  let text = source;
  for (const { kind, start, end } of blocksIn(source, file))
    if (kind === "comment") text = text.slice(0, start) + " ".repeat(end - start) + text.slice(end);
  const [marks, isScript] = [new RegExp(MARKS), SCRIPT.test(file)];
  const [ended, missing] = [`${text}\n`, new Set<string>()];
  let [result, isCode] = ["", isScript];
  for (let match; (match = marks.exec(text));) {
    const opener = OPENERS.find((_, index) => match[index + 1] !== undefined);
    if (opener) {
      const { close = "\n", applies } = opener;
      if (applies?.(file, isCode) === false || missing.has(close)) continue;
      const at = ended.indexOf(close, marks.lastIndex);
      if (at === -1) {
        missing.add(close);
        continue;
      }
      marks.lastIndex = at + (close === "\n" ? 0 : close.length);
    } else if (match.groups?.value) continue;
    else if (!match.groups?.sample) {
      // Astro's script stands between two `---` at the top.
      isCode =
        isScript || match.groups?.starts !== undefined || (match.index === 0 && /\.astro$/i.test(file));
      continue;
    }
    result += text.slice(result.length, match.index) + " ".repeat(marks.lastIndex - match.index);
  }
  return result + text.slice(result.length);
}
