// The tags of a template, found without a parser, since their attributes may hold the code of any language.
import { floorIndex } from "../sass/syntax/document.js";
import { isIndented } from "./indented.js";

export interface MarkupTag {
  /** In lower case, with `/` in front for an end tag. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** In these, code outside a `<script>` starts with a brace, a tag or an `@`. */
const IS_PAGE = /\.(?:x?html?|vue|twig|njk|liquid|hbs|handlebars|mustache|j2|jinja2?)$/i;
const IN_WORDS = /\s(?:title|alt|placeholder|aria-label|content|value)=(?:"[^"<{]*|'[^'<{]*)$/i;

const MAX_TAG = 4000;
const MAX_DEPTH = 20;
const MAX_GROUP = 1000;
const CODE_ENDS: Record<string, string> = { "<%": "%>", "<?": "?>", "{%": "%}", "{{": "}}" };

/** Where the tag ends whose name ends at `start`. */
function tagEnd(text: string, start: number): number | undefined {
  const rest = text.slice(start, start + MAX_TAG);
  let [quote, depth] = ["", 0];
  for (let at = 0; at < rest.length && depth < MAX_DEPTH; at++) {
    const char = rest[at] as string;
    const close = depth === 0 ? CODE_ENDS[rest.slice(at, at + 2)] : undefined;
    if (close && (quote || close !== "}}") && rest.includes(close, at)) at = rest.indexOf(close, at) + 1;
    else if (quote) quote = char === quote ? "" : quote;
    else if ("{(".includes(char)) depth++;
    else if ("})".includes(char)) depth = Math.max(0, depth - 1);
    else if (depth > 0) continue;
    else if (`"'`.includes(char) && rest[at - 1] === "=") quote = char;
    else if (char === ">") return start + at + 1;
    else if (char === "<") return undefined;
  }
  return undefined;
}

/** Takes a text without comments. */
export class MarkupTags {
  readonly all: MarkupTag[] = [];
  readonly #starts: number[];
  readonly #scripts: MarkupTag[];
  readonly #text: string;
  readonly #file: string;

  constructor(text: string, file: string) {
    for (const { 0: open, 1: name = "", index: start } of text.matchAll(
      /<(\/?[a-z][\w:.-]*)(?=[\s/>{<])/gi,
    )) {
      const end = tagEnd(text, start + open.length);
      if (end !== undefined) this.all.push({ name: name.toLowerCase(), start, end });
    }
    this.#starts = this.all.map(({ start }) => start);
    this.#scripts = this.all.filter(({ name }) => /^\/?script$/.test(name));
    [this.#text, this.#file] = [text, file];
  }

  /** The innermost tag that has the offset among its attributes. In JSX, an attribute may hold other tags. */
  around(offset: number): MarkupTag | undefined {
    const last = floorIndex(this.#starts, offset);
    return this.all
      .slice(Math.max(0, last - 20), last + 1)
      .findLast(({ start, end }) => start < offset && offset < end);
  }

  /** The tags after a start tag, as far as its end tag. Undefined if that is not near. */
  inside(tag: MarkupTag): MarkupTag[] | undefined {
    const next = floorIndex(this.#starts, tag.start) + 1;
    const after = this.all.slice(next, next + 200);
    let depth = 1;
    const last = after.findIndex(
      ({ name }) => (depth += Number(name === tag.name) - Number(name === `/${tag.name}`)) === 0,
    );
    return last === -1 ? undefined : after.slice(0, last + 1);
  }

  /** The text of the element that has an attribute here: its tag, else a helper's arguments, else the line. */
  elementAt(offset: number): string {
    const [text, tag] = [this.#text, this.around(offset)];
    if (tag) return text.slice(tag.start, tag.end);
    const from = Math.max(0, offset - MAX_GROUP);
    const [before, after] = [text.slice(from, offset), text.slice(offset, offset + MAX_GROUP)];
    const unpaired = (marks: RegExpExecArray[], deeper: string): number | undefined => {
      let depth = 0;
      return marks.find(([mark]) => (depth += deeper.includes(mark) ? 1 : -1) < 0)?.index;
    };
    const open = unpaired([...before.matchAll(/<%|%>|[()[\]{}]/g)].reverse(), ")]}%>");
    const close = unpaired([...after.matchAll(/<%|%>|[()[\]{}]/g)], "([{<%");
    const isGroup = open !== undefined && close !== undefined;
    const lineStart = before.lastIndexOf("\n", isGroup ? open : Infinity) + 1;
    const head = before.slice(isGroup && !isIndented(this.#file) ? open : lineStart);
    return head + (isGroup ? after.slice(0, close) : (after.split("\n")[0] ?? ""));
  }

  /** Whether the offset is in a page's own words, as in `<p>Write class="lead" for that.</p>`. */
  isProse(offset: number): boolean {
    if (isIndented(this.#file)) {
      const line =
        this.#text
          .slice(Math.max(0, offset - 200), offset)
          .split("\n")
          .at(-1) ?? "";
      return /^\s*(?:\||[%.#\w-]+ +[A-Za-z]+ )[^<({]*$/.test(line);
    }
    const [last, around] = [this.all[floorIndex(this.#starts, offset)], this.around(offset)];
    if (around) return IN_WORDS.test(this.#text.slice(around.start, offset));
    if (!last || offset < last.end || offset > last.end + MAX_GROUP) return false;
    const gap = this.#text.slice(last.end, offset).replace(/&#?\w+;|\{\{.*?\}\}|\{%.*?%\}|<%.*?%>/g, "");
    const isScript = this.#scripts.findLast(({ start }) => start < offset)?.name === "script";
    const code = IS_PAGE.test(this.#file) && !isScript ? /[{<]|(?<!\w)@\w/ : /[{([<@;`+]|^["']/;
    return last.name !== "script" && !code.test(gap);
  }
}
