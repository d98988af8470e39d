// In Bootstrap 4, `media-breakpoint-down(md)` took in all of `md`. In 5 it ends where `md` starts.
import type { UpgradeDraft } from "./draft.js";
import { globalAssigned, keysOf, type SassCall, type Sheet } from "./sheet.js";

/** The position and name of the argument that is an upper bound. */
const UPPER: Readonly<Record<string, readonly [number, string]>> = {
  "@media-breakpoint-down": [0, "name"],
  "@media-breakpoint-between": [1, "upper"],
  "@media-breakpoint-only": [0, "name"],
  "breakpoint-max": [0, "name"],
};
const STOCK = ["xs", "sm", "md", "lg", "xl"];

export const hasUpperBound = ({ name }: SassCall): boolean => Object.hasOwn(UPPER, name);

/** The names in the project's `$grid-breakpoints`. Undefined if only Sass can tell. */
export function breakpointsOf(sheets: readonly Sheet[]): readonly string[] | undefined {
  const [first, ...more] = sheets
    .flatMap(({ clauses }) => clauses.filter((clause) => globalAssigned(clause) === "grid-breakpoints"))
    .map((clause) => keysOf(clause) ?? []);
  if (!first) return STOCK;
  return first.length > 0 && more.every((keys) => keys.join() === first.join()) ? first : undefined;
}

/** Keeps the call's width. */
export function shiftBreakpoint(
  { file, text }: Sheet,
  call: SassCall,
  names: readonly string[] | undefined,
  draft: UpgradeDraft,
): void {
  const { name, token, args, namespace } = call;
  const argument = (position: number, keyword: string): SassCall["args"][number] | undefined =>
    args.find((each) => each.keyword === keyword) ?? (args[position]?.keyword ? undefined : args[position]);
  const [position, keyword] = UPPER[name] as [number, string];
  const [upper, map] = [argument(position, keyword), argument(position + 1, "breakpoints")];
  if (!upper) return;
  const [written, source] = [text.slice(upper.start, upper.end), map && text.slice(map.start, map.end)];
  const word = /^(["']?)([\w-]+)\1$/.exec(written)?.[2];
  const known = source && source !== "$grid-breakpoints" ? undefined : names;
  const at = known?.indexOf(word ?? "") ?? -1;
  const next = known?.[at + 1];
  const isOnly = name.endsWith("only");
  const rewrite = (start: number, end: number, to: string): void => {
    draft.edit(file, start, end, to);
    draft.once.add(file);
  };

  if (at !== -1 && !next) {
    // The last breakpoint had no upper bound. A project's own map gains no `xxl`.
    if (isOnly && known !== STOCK) return;
    if (!name.startsWith("@")) return rewrite(call.start, call.end, "null");
    const lower = isOnly ? upper : position === 1 ? argument(0, "lower") : undefined;
    rewrite(
      token.start,
      call.end,
      `media-breakpoint-up(${lower ? text.slice(lower.start, lower.end) : known?.[0]})`,
    );
  } else if (isOnly) return;
  else if (at !== -1) rewrite(upper.start, upper.end, written.replace(word as string, next as string));
  else if (known && word !== undefined) {
    const message = `\`${word}\` was no breakpoint in Bootstrap 4, so this had no upper bound. Name the breakpoint at which it ends.`;
    draft.list(file, upper.start, message);
  } else {
    rewrite(upper.start, upper.end, `${namespace}breakpoint-next(${written}${source ? `, ${source}` : ""})`);
    const message =
      "Only Sass knows this breakpoint, so `breakpoint-next()` keeps its width. If it can be `xl`, that now ends at `xxl`.";
    if (known === STOCK || !known) draft.list(file, upper.start, message);
  }
}
