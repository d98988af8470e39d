// Finds the declarations whose new place can change which one wins on an element.
import type * as Specificity from "@csstools/selector-specificity";
import { parseSelectors, shapeOf } from "../css/selectors.js";
import { groupsOf } from "../support/groups.js";
import { remembering } from "../support/lru.js";
import { requireOwn } from "../support/own-files.js";
import type { DiffEntry } from "./entries.js";
import { familiesOf, overlap } from "./properties.js";

/** A declaration that both sides have. */
export interface KeptEntry {
  readonly from: DiffEntry;
  readonly to: DiffEntry;
}

interface Comparison {
  /** Whether two declarations have one property and one value. */
  isSame(one: DiffEntry, other: DiffEntry): boolean;
  /** What is kept of a property, under the context and selector of `entry`. */
  keptIn(entry: DiffEntry, property: string): readonly KeptEntry[];
}

/** Each that moved, with one that it passed. */
export function flipsIn(kept: KeptEntry[], comparison: Comparison): Map<KeptEntry, KeptEntry> {
  const flips = new Map<KeptEntry, KeptEntry>();
  kept.sort((a, b) => a.from.order - b.from.order || a.to.order - b.to.order);
  if (isInOrder(kept)) return flips;
  for (const arena of groupsOf(kept, ({ to }) => [to.context.arena, to.important])) {
    const properties = [...new Set(arena.map(({ to }) => to.property))];
    const families = new Map<string, KeptEntry[]>(properties.flatMap(familiesOf).map((name) => [name, []]));
    for (const each of arena) {
      const names = each.to.property === "all" ? families.keys() : familiesOf(each.to.property);
      for (const name of names) families.get(name)?.push(each);
    }
    for (const list of families.values()) {
      if (isInOrder(list) || list.every(({ to }) => comparison.isSame(to, (list[0] as KeptEntry).to)))
        continue;
      for (const [moved, passed] of flipsAmong(list, (a, b) => canFlip(a, b, comparison)))
        flips.set(moved, passed);
    }
  }
  return flips;
}

const isInOrder = (list: readonly KeptEntry[]): boolean =>
  list.every(({ to }, index) => to.order >= (list[index - 1]?.to.order ?? 0));

/** `list` is in the old order. The search for what one has passed ends where nothing further can be out of order. */
function* flipsAmong(
  list: readonly KeptEntry[],
  matters: (a: KeptEntry, b: KeptEntry) => boolean,
): Generator<[KeptEntry, KeptEntry]> {
  const places = list.map(({ to }) => to.order);
  let [most, least] = [0, Infinity];
  const latestUpTo = places.map((place) => (most = Math.max(most, place)));
  const earliestFrom = places
    .toReversed()
    .map((place) => (least = Math.min(least, place)))
    .reverse();
  const stayed = longestRun(places);
  for (const [index, moved] of list.entries()) {
    if (stayed.has(index)) continue;
    const place = moved.to.order;
    let passed: KeptEntry | undefined;
    for (let at = index - 1; !passed && (latestUpTo[at] ?? 0) > place; at--)
      if ((places[at] as number) > place && matters(moved, list[at] as KeptEntry)) passed = list[at];
    for (let at = index + 1; !passed && (earliestFrom[at] ?? Infinity) < place; at++)
      if ((places[at] as number) < place && matters(moved, list[at] as KeptEntry)) passed = list[at];
    if (passed) yield [moved, passed];
  }
}

/** The indexes of a longest subsequence that never falls. The rest is what moved. */
function longestRun(numbers: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = numbers.map((number, index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((numbers[ends[middle] as number] as number) <= number) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    return ends[low - 1];
  });
  const run = new Set<number>();
  for (let at = ends.at(-1); at !== undefined; at = previous[at]) run.add(at);
  return run;
}

function canFlip(a: KeptEntry, b: KeptEntry, { isSame, keptIn }: Comparison): boolean {
  // Splitting `.a, .b { margin: 0; margin-top: 1px }` puts the `margin` of `.b` after the `margin-top` of `.a`.
  // It still cannot win there, since its own `margin-top` follows.
  const isShadowed = (one: KeptEntry, rival: KeptEntry): boolean =>
    keptIn(one.to, rival.to.property).some(
      ({ from, to }) => from.order > one.from.order && to.order > one.to.order && isSame(to, rival.to),
    );
  return (
    overlap(a.to.property, b.to.property) &&
    mayTie(a.to, b.to) &&
    !isSame(a.to, b.to) &&
    !isShadowed(a, b) &&
    !isShadowed(b, a)
  );
}

/** Whether one element may match both selectors, with the same specificity. */
function mayTie(one: DiffEntry, other: DiffEntry): boolean {
  if (one.context.isDefinition) return one.selector.key === other.selector.key;
  const [a, b] = [one, other].map(({ context, selector }) =>
    context.isNested ? null : subjectOf(shapeOf(selector.key)),
  );
  if (!a || !b) return true;
  const differ = (x?: string, y?: string): boolean => x !== undefined && y !== undefined && x !== y;
  return (
    a.specificity === b.specificity && !differ(a.part, b.part) && !differ(a.tag, b.tag) && !differ(a.id, b.id)
  );
}

let specificity: typeof Specificity | undefined;

const subjectOf = remembering((text) => {
  const [selector, ...others] = parseSelectors(text) ?? [];
  if (!selector || others.length > 0 || text.includes("&")) return null;
  const last = selector.nodes.slice(selector.nodes.findLastIndex(({ type }) => type === "combinator") + 1);
  const valueOf = (kind: string): string | undefined => last.find(({ type }) => type === kind)?.value;
  const part = last.find(({ value }) => /^::|^:(?:before|after|first-l)/.test(value ?? ""))?.value ?? "";
  // These two may be any element. `::-webkit-file-upload-button` is another name of `::file-selector-button`.
  const isOpen = /^::(?:part|slotted)$/.test(part);
  return {
    specificity: JSON.stringify(
      (specificity ??= requireOwn(
        "@csstools/selector-specificity",
      ) as typeof Specificity).selectorSpecificity(selector),
    ),
    tag: isOpen ? undefined : valueOf("tag")?.toLowerCase(),
    id: isOpen ? undefined : valueOf("id"),
    part: isOpen ? undefined : (/placeholder|file/.exec(part)?.[0] ?? part),
  };
});
