// In Sass 2 a slash always makes a list. These rewrites keep what each one meant in Sass 1.
import type { Range } from "../../support/strings.js";
import type { Note } from "./notes.js";
import { headsOf, type IsDefined, type BracketLevel, type Rewrite } from "./levels.js";

const NAME = String.raw`(?:[\w\u00a8-\uffff-]|\\.)`;
/** A number, a value that only Sass can tell, or text. A sign belongs to it unless it follows an operand. */
const TERM = new RegExp(
  String.raw`(?:(?<![\w)%§"])-)?(?:(?<number>\d*\.?\d+(?:e[+-]?\d+)?(?:%|[a-z]+)?(?![\w§]))|` +
    String.raw`(?<value>(?:[a-z_]${NAME}*\.)?(?:\$${NAME}+|(?!(?:var|env|calc|url)\()(?:[a-z_]${NAME}*)?\(_*\)))|` +
    String.raw`(?:[\w§"#]|\\.)(?:${NAME}|[§"])*(?:\(_*\))?)`,
  "gi",
);
const OPERATOR = /^\s*[*/%]\s*$/;
/** Both versions divide in these, unless Sass 1 says otherwise. */
const CALCULATION =
  /^(?:calc|calc-size|clamp|min|max|round|hypot|a?sin|a?cos|a?tan|atan2|sqrt|exp|sign|mod|rem|pow|log)$/i;
/** Where CSS has a slash of its own, one that Sass 1 was not seen to divide by stays. */
const COLOR = /^(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color)$/i;
const SLASHED_PROPERTY =
  /^\s*(?:-\w+-)?(?:font|grid(?:-area|-row|-column|-template)?|mask-(?:border|box-image)|border-image|aspect-ratio|content|container)\s*:/i;
/** In these a length follows the slash, so `/ 2` divides. */
const SLASHED_LENGTHS = /^\s*(?:-\w+-)?(?:background|mask|border-radius|offset)\s*:/i;
/** Sass divides an argument such as `1/2`, unless the function is one of CSS. */
const TAKES_VALUES =
  /^(?:percentage|ceil|floor|abs|if|unit|unitless|append|rgba?|hsla?|map-\w+|[@+=].*|.*\..*)?$/;
const MAY_NOT_RUN = /^(?:@(?:mixin|function|if|else|each|for|while|include)|[=+])/;

interface Term extends Range {
  readonly code: string;
  readonly kind: "number" | "value" | "text";
  /** The operator before it, and where that is. */
  readonly operator?: { readonly sign: string; readonly at: number };
}

export function slashRewrites(
  levels: readonly BracketLevel[],
  notes: readonly Note[],
  isDefined: IsDefined,
): Rewrite[] {
  const divisorEnds = new Set(notes.flatMap(({ id, end }) => (id === "slash-div" ? end : [])));
  const signs = notes.flatMap((note) => (note.id === "strict-unary" ? binarySign(levels, note) : []));
  return [
    ...signs.map((at): Rewrite => ({
      start: at,
      end: at + 1,
      write: (part) => `${part({ start: at, end: at + 1 })} `,
    })),
    ...levels.flatMap((level) =>
      chainsIn(level, signs).flatMap((terms) => rewriteChain(level, terms, divisorEnds, isDefined) ?? []),
    ),
  ];
}

/**
 * The slashes that divide if their operands turn out to be numbers, as in `font: $size/$height`. In a file that was
 * built, only those in code that may not have run.
 */
export function doubtfulSlashes(levels: readonly BracketLevel[], isBuilt: boolean): Range[] {
  return levels.flatMap((level) =>
    (isCalculation(level) ? [] : chainsIn(level, []).map(operandsOf)).flatMap((terms) =>
      hasSlash(terms) &&
      terms.some(({ kind }) => kind === "value") &&
      (!isBuilt || headsOf(level, (terms[0] as Term).start).some((head) => MAY_NOT_RUN.test(head)))
        ? (terms[0] as Term)
        : [],
    ),
  );
}

/** Where the `-` of `$a -$b` is. Sass 1 subtracts, and Sass 2 refuses it. */
function binarySign(levels: readonly BracketLevel[], { start, end }: Range): number[] {
  // An inner level comes before those around it.
  const level = levels.find((each) => each.start <= start && end <= each.end);
  const code = level?.code.slice(start - level.start, end - level.start) ?? "";
  return [...code.matchAll(/(?<=[^\s*/%+-]\s+|\d%\s+)[-+](?=\S)/g)]
    .slice(-1)
    .map(({ index }) => start + index);
}

/** The runs of operands that `*`, `/` and `%` join, and that have a slash. */
function chainsIn({ code, start: offset }: BracketLevel, signs: readonly number[]): Term[][] {
  const chains: Term[][] = [];
  let end = 0;
  for (const { 0: text, index, groups } of code.includes("/") ? code.matchAll(TERM) : []) {
    const start = index + Number(signs.includes(offset + index));
    const gap = code.slice(end, start);
    const operator = OPERATOR.test(gap)
      ? { sign: gap.trim(), at: offset + end + gap.search(/\S/) }
      : undefined;
    const kind = groups?.number ? "number" : groups?.value ? "value" : "text";
    end = index + text.length;
    const term = { start: offset + start, end: offset + end, code: code.slice(start, end), kind } as const;
    if (operator && chains.length > 0) chains.at(-1)?.push({ ...term, operator });
    else chains.push([term]);
  }
  return chains.filter(hasSlash);
}

const hasSlash = (terms: readonly Term[]): boolean => terms.some(({ operator }) => operator?.sign === "/");

/** The terms before the first that is no number. */
const operandsOf = (terms: readonly Term[]): Term[] =>
  terms.slice(0, (terms.findIndex(({ kind }) => kind === "text") + 1 || Infinity) - 1);

function rewriteChain(
  level: BracketLevel,
  terms: Term[],
  divisorEnds: ReadonlySet<number>,
  isDefined: IsDefined,
): Rewrite | undefined {
  const [{ start }, { end }] = [terms[0] as Term, terms.at(-1) as Term];
  const { code, opener, callee } = level;
  const from = Math.max(...[";", "{", "}"].map((sign) => code.lastIndexOf(sign, start - level.start))) + 1;
  const before = code.slice(from, start - level.start);
  const after = code.slice(end - level.start, end - level.start + 100);
  const isAssigned = /(?:\$[\w-]+\s*:|@return)\s*$/.test(before) && /^\s*(?:[;}!,]|$)/.test(after);
  const isAlone = /^\s*$/.test(before + after);
  const isItem = opener !== "" && /(?:^|[,:])\s*$/.test(before) && /^\s*(?:[,:]|$)/.test(after);

  const operands = operandsOf(terms);
  const isCondition = (): boolean =>
    callee === "" &&
    /^@(?:media|supports|container|import|custom-media)/i.test(headsOf(level, start).at(-1) ?? "");
  // Between two plain numbers, a slash divides only if the result is used.
  const isComputed =
    operands.some(({ kind, operator }) => kind === "value" || (operator && operator.sign !== "/")) ||
    isAssigned ||
    (isItem && opener === "(" && (TAKES_VALUES.test(callee) || isDefined(callee)) && !isCondition()) ||
    /^\s*@for\s/.test(before) ||
    (/^\s*@each\s(?:[^]*,|[^]*\sin)\s*$/.test(before) && /^\s*[,{;]/.test(after)) ||
    /[\w)%]\s*(?:[+<>]|[=!<>]=|-\s)\s*$/.test(before) ||
    /^\s*(?:[+<>]|[=!]=|-\s)/.test(after);
  const isByNumber = terms.some(
    ({ code, operator }) => operator?.sign === "/" && /^[\d.]*[1-9][\d.]*$/.test(code),
  );
  // With commas, as in `rgba($ink, $n / 10)`, a colour has no slash of its own.
  const isColor = COLOR.test(callee) && !code.includes(",");
  const isCss =
    opener === ""
      ? SLASHED_PROPERTY.test(before) || (SLASHED_LENGTHS.test(before) && !isByNumber)
      : isColor || isCalculation(level);
  const isQuery = opener === "(" && /\baspect-ratio\b/.test(code) && isCondition();
  const seen = terms.findLastIndex((term) => divisorEnds.has(term.end)) + 1;
  const divided = terms.slice(0, Math.max(seen, isComputed && !isCss && !isQuery ? operands.length : 0));
  if (hasSlash(divided)) {
    const isBracketed = isAlone && opener === "(" && callee === "" && divided.length === terms.length;
    return division(divided, isBracketed ? level : undefined);
  }

  if (isColor) return alpha(level, terms);
  const isWords = terms.every(({ code, operator }) => !/["(]/.test(code) && (operator?.sign ?? "/") === "/");
  const isPath =
    operands.length < terms.length &&
    !/\s/.test(code.slice(start - level.start, end - level.start)) &&
    (isAssigned || isItem);
  const isInString =
    opener === "#{" && isAlone && level.parent?.code[level.start - level.parent.start - 3] === '"';
  return isWords && (isPath || isInString) ? unquoted(terms) : undefined;
}

function isCalculation(level: BracketLevel | undefined): boolean {
  return (
    level?.opener === "(" &&
    // A calculation cannot hold `-$a` or `$a % 2`, so that `max()` is the function of Sass.
    !/(?<![\w)%])-[$(]|\s%\s/.test(level.code) &&
    (level.callee === "" ? isCalculation(level.parent) : CALCULATION.test(level.callee))
  );
}

/** `brackets` is the level that has nothing but this division, and whose parentheses can go. */
function division(terms: readonly Term[], brackets: BracketLevel | undefined): Rewrite {
  const [first, last] = [terms[0] as Term, terms.at(-1) as Term];
  const outer = brackets?.parent;
  const around = outer && outer.code[brackets.start - outer.start - 2];
  const range =
    brackets && /^[\s:,]?$/.test(around ?? "")
      ? { start: brackets.start - 1, end: brackets.start + brackets.code.length + 1 }
      : undefined;
  return {
    ...(range ?? { start: first.start, end: last.end }),
    write(part, module) {
      const bare = (text: string): string => /^\(([^(),]*)\)$/.exec(text)?.[1] ?? text;
      // In `1-$a / 2`, the minus would become part of the function's name.
      const space = !range && part({ start: first.start - 1, end: first.start }) === "-" ? " " : "";
      let [result, end] = [part(first), first.end];
      for (const term of terms.slice(1)) {
        const { sign, at } = term.operator as NonNullable<Term["operator"]>;
        const [left, right] = [part({ start: end, end: at }), part({ start: at + 1, end: term.start })];
        // What is around the slash stays if it is a comment.
        result =
          sign === "/"
            ? `${module("math")}.div(${bare(result)}${left.trim() && left},${right.trim() ? right : " "}${bare(part(term))})`
            : result + left + sign + right + part(term);
        end = term.end;
      }
      return space + result;
    },
  };
}

/** In Sass 1, `img/icons` is one string. Sass 2 would put spaces into it, which breaks a URL. */
function unquoted(terms: readonly Term[]): Rewrite {
  return {
    start: (terms[0] as Term).start,
    end: (terms.at(-1) as Term).end,
    write(part, module) {
      const parts = terms.map((term) => (term.kind === "value" ? `#{${part(term)}}` : part(term)));
      return `${module("string")}.unquote("${parts.join("/")}")`;
    },
  };
}

/** Sass 1 reads the alpha of `rgb(1 2 3 / #{$a})` as a number, and Sass 2 refuses it. */
function alpha(level: BracketLevel, [channel, term, more]: readonly Term[]): Rewrite | undefined {
  if (!channel || !term || more || !/^§+$/.test(term.code) || /^\s*from\s/.test(level.code)) return undefined;
  const inside = { start: term.start + 2, end: term.end - 1 };
  // After a number, Sass 1 would divide.
  if (channel.kind === "text") return { ...term, write: (part) => part(inside) };
  const channels = { start: level.start, end: channel.end };
  return {
    start: level.start,
    end: term.end,
    write: (part, module) => `${module("list")}.slash(${part(channels)}, ${part(inside)})`,
  };
}
