// A report as blocks of plain lines, the most important first. Each format dresses these.
import type { ContrastChange, DeclarationChange, DiffReport, VariableChange } from "../diff/types.js";
import { groupsOf } from "../support/groups.js";
import { formatBytes, modeName, reportPath } from "./print.js";

export interface Line {
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  readonly pair?: ContrastChange;
}

export interface OutlineSection {
  readonly kind: "error" | "warning" | "mended" | "set" | "detail";
  readonly title: string;
  readonly lines: readonly Line[];
}

const WIDTH = 60;

/** Control characters in a user's text must not reach a terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

function clip(text: string, from = 0, width = WIDTH): string {
  if (from === 0 && text.length <= width) return text;
  return `${from > 0 ? "…" : ""}${text.slice(from, from + width)}${from + width < text.length ? "…" : ""}`;
}

function some(items: Iterable<string>, most = 4): string {
  const all = [...new Set(items)].map((item) => clip(item, 0, 2 * WIDTH));
  return all.length > most + 1
    ? `${all.slice(0, most).join(", ")} and ${all.length - most} more`
    : all.join(", ");
}

/** Of long values, the part where they start to differ. */
function transition({ from, to }: Pick<VariableChange, "from" | "to">): string {
  if (from === null || to === null) return `${clip(from ?? to ?? "")} (${from === null ? "new" : "removed"})`;
  let same = 0;
  while (same < from.length && from[same] === to[same]) same++;
  const start = same > WIDTH / 2 && Math.max(from.length, to.length) > WIDTH ? same - 20 : 0;
  return `${clip(from, start)} → ${clip(to, start)}`;
}

/** Pairs with the same colours share a line, and so do modes with the same pairs. */
function pairLines(pairs: readonly ContrastChange[]): Line[] {
  const verdictOn = ({ foreground, background, ratio, required, passes, before }: ContrastChange): string =>
    `${foreground} on ${background} is ${ratio}:1${passes ? "" : `, below ${required}:1`}; ${before ? `it was ${before.ratio}:1` : "the pair is new"}`;
  const alike = groupsOf(pairs, (pair) => [modeName(pair), verdictOn(pair)]).map((group) => ({
    pair: group[0],
    ids: group.map(({ id }) => id),
  }));
  return groupsOf(alike, ({ pair, ids }) => [ids, verdictOn(pair)]).map((group) => {
    const [{ pair, ids }] = group;
    const modes = group.map((each) => modeName(each.pair)).join(" and ");
    return { text: `${some(ids, 6)} (${modes}): ${verdictOn(pair)}`, pair };
  });
}

const variableLines = (changes: readonly VariableChange[]): Line[] =>
  groupsOf(changes, ({ from, to, mode, file, line }) => [from, to, mode, file, line]).map((group) => {
    const [{ mode, file, line }] = group;
    const names = some(group.map(({ name }) => (name.startsWith("--") ? name : `$${name}`)));
    return { text: `${names}${mode ? " (dark)" : ""}: ${transition(group[0])}`, file, line };
  });

/** Properties with one change share a line, and so do selectors with the same properties. */
function declarationLines(changes: readonly DeclarationChange[]): Line[] {
  const rules = groupsOf(changes, ({ context, selector, from, to, moved }) => [
    context,
    selector,
    from,
    to,
    moved,
  ]).map((group) => {
    const [first] = group;
    const change = first.moved
      ? `${clip(first.to ?? "")}, ${clip(first.moved, 0, 2 * WIDTH)}`
      : transition(first);
    return { ...first, body: `${some(group.map(({ property }) => property))}: ${change}` };
  });
  // A changed value says more than one that came or went.
  const rank = ({ from, to }: DeclarationChange): number => Number(from === null || to === null);
  return groupsOf(
    rules.sort((a, b) => rank(a) - rank(b)),
    ({ context, body }) => [context, body],
  ).map((group) => {
    const [{ context, body }] = group;
    const place = `${clip(context, 0, 2 * WIDTH)} ${some(
      group.map(({ selector }) => selector),
      2,
    )}`.trim();
    return { text: place ? `${place} { ${body} }` : body };
  });
}

export function outlineOf({
  contrast,
  lostClasses,
  variables,
  declarations,
  notes,
}: DiffReport): OutlineSection[] {
  const block = <T>(
    kind: OutlineSection["kind"],
    title: string,
    items: readonly T[],
    lines: (items: readonly T[]) => Line[],
  ): OutlineSection[] =>
    items.length === 0
      ? []
      : [
          {
            kind,
            title: printable(`${title} (${items.length})`),
            lines: lines(items).map((line) => ({ ...line, text: printable(line.text) })),
          },
        ];
  return [
    ...block("error", "Text that newly fails contrast", contrast.broken, pairLines),
    ...block("warning", "Text that failed already, and got worse", contrast.worse, pairLines),
    ...block("mended", "Text that was mended", contrast.mended, pairLines),
    ...block("error", "Classes in use that are gone", lostClasses, (all) =>
      all.map(({ name, ...place }) => ({ text: `.${name}`, ...place })),
    ),
    ...block("warning", "Not compared", notes, (all) => all.map((text) => ({ text }))),
    ...block(
      "set",
      "Variables that were set",
      variables.filter(({ derived }) => !derived),
      variableLines,
    ),
    ...block(
      "detail",
      "Variables derived from them",
      variables.filter(({ derived }) => derived),
      variableLines,
    ),
    ...groupsOf(declarations, ({ component }) => [component]).flatMap((group) =>
      block("detail", `Declarations: ${clip(group[0].component)}`, group, declarationLines),
    ),
  ];
}

export const withPlace = ({ text, file, line }: Line): string =>
  file === undefined ? text : `${text}  ${printable(reportPath(file))}:${line}`;

export function sizeLine({ size: { from, to } }: DiffReport): string {
  const change = (a: number, b: number): string =>
    a === b
      ? formatBytes(b)
      : `${formatBytes(a)} → ${formatBytes(b)} (${b > a ? "+" : "-"}${formatBytes(Math.abs(b - a))})`;
  return `Size: ${change(from.bytes, to.bytes)}; gzipped, ${change(from.gzip, to.gzip)}.`;
}
