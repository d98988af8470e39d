// Compares two stylesheets, declaration by declaration. Where it is in doubt, it reports a change.
import { closure } from "../sass/syntax/scan.js";
import { normalizeText } from "../support/files.js";
import { digest } from "../support/hash.js";
import { hashingUrls } from "./assets.js";
import { componentOf } from "./components.js";
import { entriesOf, type DiffEntry } from "./entries.js";
import { flipsIn, type KeptEntry } from "./order.js";
import type { DeclarationChange, DiffStylesheet } from "./types.js";
import { type ReadAs, spellAtRule, spellValue, takesNames } from "./values.js";

/** The declarations of one property, under one context and selector. */
interface Slot {
  readonly from: DiffEntry[];
  readonly to: DiffEntry[];
  kept?: KeptEntry[];
}

const keyOf = ({ context, selector }: DiffEntry, property: string): string =>
  `${context.key}\n${selector.key}\n${property}`;
const written = ({ value, important }: DiffEntry): string => (important ? `${value} !important` : value);

/** What differs between two stylesheets, in the order of the new one. Spelling does not. */
export function compareCss(old: DiffStylesheet | string, next: DiffStylesheet | string): DeclarationChange[] {
  const slots = new Map<string, Slot>();
  /** The values that name a file, with its hash in the place of its name. */
  const hashed = new Map<DiffEntry, string>();
  const sides = (["to", "from"] as const).map((side) => {
    const given = side === "to" ? next : old;
    const sheet = typeof given === "string" ? { css: given } : given;
    const entries = entriesOf(normalizeText(sheet.css), side === "to" ? "new" : "old");
    const hash = hashingUrls(sheet);
    for (const entry of entries) {
      const key = keyOf(entry, entry.property);
      let slot = slots.get(key);
      if (!slot) slots.set(key, (slot = { from: [], to: [] }));
      slot[side].push(entry);
      const value = entry.property === "@import" ? `@import ${entry.value}` : entry.value;
      if (/url\(|image-set|^@import/i.test(value)) hashed.set(entry, hash(value));
    }
    return entries;
  });

  const textOf = (entry: DiffEntry): string => hashed.get(entry) ?? entry.value;
  const spell = speller(sides);
  const spelt = (entry: DiffEntry): string => `${entry.important} ${spell(entry, textOf(entry))}`;
  const isSame = (a: DiffEntry, b: DiffEntry): boolean =>
    a.property === b.property &&
    a.important === b.important &&
    (textOf(a) === textOf(b) || spelt(a) === spelt(b));
  /** Without repeats, and with the winner last. The others are fallbacks, for a browser that cannot read it. */
  const settled = (list: DiffEntry[]): DiffEntry[] =>
    list.length < 2 || list[0]?.property.startsWith("@")
      ? list
      : [...new Map(list.map((entry) => [spelt(entry), entry])).values()].sort(
          (a, b) => Number(a.important) - Number(b.important) || a.order - b.order,
        );

  const changes: DeclarationChange[] = [];
  const report = (entry: DiffEntry, values: Pick<DeclarationChange, "from" | "to" | "moved">): void => {
    const { context, selector, property } = entry;
    changes.push({
      context: context.text,
      selector: selector.text,
      property,
      ...values,
      component: componentOf(entry),
    });
  };
  const relayered = joinAcrossLayers(slots);
  for (const slot of slots.values()) {
    const from = settled(slot.from);
    const to = settled(slot.to);
    if (from.length === to.length && from.every((entry, index) => isSame(entry, to[index] as DiffEntry))) {
      if (relayered.has(slot)) {
        const [before, now] = [from.at(-1), to.at(-1)] as [DiffEntry, DiffEntry];
        report(now, { from: written(before), to: written(now), moved: "now in another cascade layer" });
        continue;
      }
      slot.kept = from.map((entry, index) => ({ from: entry, to: to[index] as DiffEntry }));
      continue;
    }
    const lost = from.at(-1);
    const won = to.at(-1);
    const entry = (won ?? lost) as DiffEntry;
    const showsAll =
      !lost || !won || (from.length + to.length > 2 && isSame(lost, won)) || entry.property.startsWith("@");
    const show = (list: DiffEntry[], text: (entry: DiffEntry) => string): string | null =>
      list.length === 0 ? null : (showsAll ? list : list.slice(-1)).map(text).join("; ");
    const withHash = (each: DiffEntry): string =>
      `${written(each)} /* content ${digest(textOf(each)).slice(0, 8)} */`;
    const values = { from: show(from, written), to: show(to, written) };
    report(
      entry,
      values.from === values.to ? { from: show(from, withHash), to: show(to, withHash) } : values,
    );
  }

  const kept = [...slots.values()].flatMap((slot) => slot.kept ?? []);
  const keptIn = (entry: DiffEntry, property: string): KeptEntry[] =>
    slots.get(keyOf(entry, property))?.kept ?? [];
  for (const [{ from, to }, { to: rival }] of flipsIn(kept, { isSame, keptIn })) {
    const place = `${rival.context.text} ${rival.selector.text}`.trim();
    const moved = `now ${to.order > rival.order ? "after" : "before"} ${place} { ${rival.property}: ${written(rival)} }`;
    report(to, { from: written(from), to: written(to), moved });
  }
  return changes;
}

/** A declaration that left one cascade layer and came to another is one change, so that it shows both values. */
function joinAcrossLayers(slots: Map<string, Slot>): Set<Slot> {
  const unlayered = ({ context, selector, property }: DiffEntry): string =>
    `${context.text.replace(/@layer [^@]*|\s/g, "")}\n${selector.key}\n${property}`;
  const lost = new Map<string, string>();
  for (const [key, { from, to }] of slots) if (from[0] && !to[0]) lost.set(unlayered(from[0]), key);
  const joined = new Set<Slot>();
  for (const slot of lost.size > 0 ? slots.values() : []) {
    const [key, [entry]] = [
      slot.from[0] ? undefined : slot.to[0] && lost.get(unlayered(slot.to[0])),
      slot.to,
    ];
    const old = slots.get(key ?? "");
    if (!old || !`${entry?.context.text}${old.from[0]?.context.text}`.includes("@layer")) continue;
    slot.from.push(...old.from);
    slots.delete(key ?? "");
    joined.add(slot);
  }
  return joined;
}

/** Returns the spelling of a value. That of a custom property depends on what reads it. */
function speller(sides: readonly DiffEntry[][]): (entry: DiffEntry, value: string) => string {
  const known = new Map<string, string>();
  let readings: Map<string, ReadAs> | undefined;
  const readingOf = ({ context, property }: DiffEntry): ReadAs | undefined => {
    if (property.startsWith("--")) return (readings ??= readingsIn(sides.flat())).get(property);
    // Such as the `symbols` of a `@counter-style`.
    return context.isDefinition && !/keyframes/i.test(context.text) ? "name" : undefined;
  };
  return (entry, value) => {
    const { property } = entry;
    if (property.startsWith("@")) return property === "@import" ? spellAtRule(value) : value;
    const reading = readingOf(entry);
    const key = `${reading} ${property}:${value}`;
    if (!known.has(key)) known.set(key, spellValue(property, value, reading));
    return known.get(key) as string;
  };
}

function readingsIn(entries: readonly DiffEntry[]): Map<string, ReadAs> {
  const reads = new Map<string, string[]>([
    ["name", []],
    ["text", []],
  ]);
  const note = (reader: string, text: string): void => {
    if (!reads.has(reader)) reads.set(reader, []);
    for (const name of text.match(/--[^\s:,()]+/g) ?? []) reads.get(reader)?.push(name);
  };
  for (const { context, property, value } of entries) {
    if (context.text.includes("style(")) note("text", context.text);
    if (context.isDefinition && /@property/i.test(context.text)) note("name", context.text);
    if (value.includes("--"))
      note(value.includes("style(") ? "text" : takesNames(property, value) ? "name" : property, value);
  }
  return new Map(
    (["name", "text"] as const).flatMap((reading) =>
      Array.from(
        closure([reading as string], (name) => reads.get(name)),
        (name) => [name, reading] as const,
      ),
    ),
  );
}
