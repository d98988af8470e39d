// Most of a stylesheet is plain rules, which take PostCSS several times as long to read as this.
import { Declaration, type Node, Root, Rule } from "postcss";

const MAX_LENGTH = 20_000;
/** Without a comment, an escape, an at-rule or a rare space, and with no more than one block. */
const PLAIN = /^[^{};]+\{[^{}]*\}$/;
const RARE = /\/\*|[\\@]|[^\n -~]/;
const STRING = /"[^";()\n]*"|'[^';()\n]*'/g;
const BRACKETS = /\([^()[\];"']*\)|\[[^()[\];:"']*\]/g;
const DECLARATION = /(\s*)(-{0,2}[a-z][\w-]*):\s*([^\s;!:](?:[^;!]*[^\s;!])?)(\s*!important)?(;|(?=\s*$))/y;

/** Whether each string and bracket is closed before the next semicolon, and each colon outside them is a declaration's. */
function isBalanced(text: string): boolean {
  let rest = text.replace(STRING, "");
  for (let last; last !== rest;) rest = (last = rest).replace(BRACKETS, "");
  return !/["'()[\]]|:[^;]*:/.test(rest);
}

const placed = <T extends Node>(node: T, start: number, end: number): T =>
  Object.assign(node, { source: { start: { offset: start }, end: { offset: end } } });

/** The tree of one such rule, with offsets but no lines or raw text. Undefined for any other CSS. */
export function plainRule(css: string): Root | undefined {
  if (css.length > MAX_LENGTH || !PLAIN.test(css) || RARE.test(css)) return undefined;
  const open = css.indexOf("{") + 1;
  const [selector, body] = [css.slice(0, open - 1).trim(), css.slice(open, -1)];
  if (/^(?:-|$)/.test(selector) || !isBalanced(selector.replaceAll(":", "")) || !isBalanced(body))
    return undefined;
  const rule = placed(new Rule({ selector }), css.indexOf(selector), css.length);
  const end = body.trimEnd().length;
  for (let at = 0; at < end; at = DECLARATION.lastIndex) {
    DECLARATION.lastIndex = at;
    const found = DECLARATION.exec(body);
    if (!found) return undefined;
    const node = new Declaration({
      prop: found[2] ?? "",
      value: found[3] ?? "",
      important: found[4] !== undefined,
    });
    rule.push(placed(node, open + at + (found[1] ?? "").length, open + DECLARATION.lastIndex));
  }
  return new Root().push(rule);
}
