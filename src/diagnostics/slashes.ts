// Finds where a slash that was meant to divide has reached the CSS, as it does under Sass 2.
import type { Source, Span } from "../sass/syntax/document.js";
import { codeTokens, isSign, type Token } from "../sass/syntax/tokens.js";

/** In these a slash divides under both versions, or comes before an alpha. */
const FUNCTION =
  /^(?:(?:-\w+-)?calc(?:-size)?|clamp|min|max|round|hypot|a?(?:sin|cos|tan)2?|sqrt|exp|sign|abs|mod|rem|pow|log|rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color)$/i;
/** These have a slash of their own, and a plain number may follow it. */
const SLASHED =
  /(?:^|-)(?:font|grid(?:-area|-row|-column|-template)?|mask-(?:border|box-image)|border-image|ratio|content|container)$/i;
/** In these a length follows it. */
const SLASHED_LENGTHS = /(?:^|-)(?:background|mask|border-radius|offset)$/i;
const NUMBER = /^-?[\d.]/;

interface Slash extends Span {
  /** The property, variable or media feature whose value has it, or else its at-rule. */
  readonly name: string;
  /** The operands, as far as they touch it. */
  readonly left: string;
  readonly right: string;
}

function slashesIn(source: Source): Slash[] {
  const { text } = source;
  const tokens = text.includes("/") ? codeTokens(text) : [];
  const slashes: Slash[] = [];
  const callees: string[] = [];
  let name = "";
  tokens.forEach((token, index) => {
    const before = tokens[index - 1] as Token | undefined;
    const { start, end } = token;
    if (token.kind === "at") name = token.text;
    else if (token.kind === "#{") callees.push("");
    else if (isSign(token, ":")) name = before?.text ?? "";
    else if (isSign(token, "("))
      callees.push(before?.kind === "word" && before.end === start ? before.text : (callees.at(-1) ?? ""));
    else if (token.kind === "#}" || isSign(token, ")")) callees.pop();
    else if (isSign(token, "/") && !FUNCTION.test(callees.at(-1) ?? "")) {
      const left = /[\w$.%)-]*(?=\s*$)/.exec(text.slice(Math.max(0, start - 50), start))?.[0] ?? "";
      const right = /^\s*([\w$.%(-]*)/.exec(text.slice(end, end + 50))?.[1] ?? "";
      if (left && right) slashes.push({ source, start, end, name, left, right });
    }
  });
  return slashes;
}

function isStray({ name, left, right }: Slash): boolean {
  if (!NUMBER.test(left) || !NUMBER.test(right) || name.startsWith("@") || SLASHED.test(name)) return false;
  if (name.startsWith("--")) return /[a-z%]$/i.test(left) && Number(right) > 0;
  return !SLASHED_LENGTHS.test(name) || Number(right) > 0;
}

/** Each slash between two numbers where CSS has none, at the likeliest places in `sources`. */
export function straySlashes(css: string, sources: readonly Source[]): { at: Span; printed: string }[] {
  // With a sign in front, a custom property's value is read as code.
  const strays = slashesIn({ file: "", text: css.replace(/^(\s*)--/gm, "$1*--") }).filter(isStray);
  const written = strays.length > 0 ? sources.flatMap(slashesIn) : [];
  const found = new Map<Span, string>();
  for (const { name, left, right } of strays) {
    // It is written in that declaration, or comes from a variable, a function, an argument or `#{$property}:`.
    const rank = (each: Slash): number => {
      const isHere = each.name !== "" && name.endsWith(each.name);
      const isPassed = /^[$@}]/.test(each.name) && !SLASHED.test(each.name);
      const likeness = Number(each.right === right) + Number(each.left === left || !NUMBER.test(each.left));
      return isHere ? 4 + likeness : isPassed ? 1 + likeness : 0;
    };
    // A custom property may hold anything, so it takes more than a guess.
    const best = written.reduce((most, each) => Math.max(most, rank(each)), name.startsWith("--") ? 3 : 1);
    for (const each of written)
      if (rank(each) === best && !found.has(each)) found.set(each, `${name}: ${left} / ${right}`);
  }
  return Array.from(found, ([at, printed]) => ({ at, printed }));
}
