// How pins are written. Text reads one as in `color: var(--readable-t3, its colour)`, and every surface sets or clears
// it, so the nearest surface decides at any depth. A translucent one takes what the nearest opaque one has for it.
import { DARK } from "../../bootstrap/modes.js";
import { PAGE, type Surface } from "../../bootstrap/surfaces.js";
import { toCss } from "../../color/rgba.js";
import type { Cascade, Winner } from "../../contrast/cascade.js";
import { lineOf } from "../../contrast/page.js";
import type { Placed } from "../../contrast/stylesheet.js";
import { groupsOf } from "../../support/groups.js";
import { switched } from "../modes/switches.js";
import { PLAIN_PIN } from "./inks.js";
import { anyOf } from "./old-values.js";
import type { Pin, Pins } from "./pins.js";
import { type Subjects, textAt } from "./subjects.js";
import { pathsFor } from "./texts.js";

/** Nothing sets it, so a property that reads it is cleared. */
const NONE = "var(--readable-none)";
// A utility's fill is another colour under `.bg-opacity-10`.
const SOLID = ":where(:not([class*=bg-opacity-]))";

const nameOf = (kind: string, kinds: readonly string[]): string =>
  kind === "p" ? PLAIN_PIN : `--readable-t${kinds.indexOf(kind)}`;

/** A pin in both modes. */
interface Setting extends Pick<Pin, "place" | "outer"> {
  readonly name: string;
  readonly value: string;
}

/** One declaration, for a surface or for a translucent one in another. */
interface Line extends Pick<Pin, "place" | "outer"> {
  readonly text: string;
}

/** The rules by which surfaces set their pins. A mode of the user's has a set of its own, which comes later. */
export function pinRules({ pins, translucent }: Pins, { places, kinds, views }: Subjects): string {
  if (pins.length === 0) return "";
  const names = [...new Set(pins.map(({ kind }) => nameOf(kind, kinds)))];
  const sets = groupsOf(views, ({ own }) => [own?.name]).map((modes) => {
    const settings = groupsOf(
      pins.filter(({ view }) => modes.includes(view)),
      ({ kind, place, outer }) => [kind, place.selector, outer?.selector],
    ).map((group): Setting => {
      const [light = NONE, dark = light] = modes.map((mode) => {
        // A dark navbar is in dark mode on a light page too.
        const pin =
          group.find(({ view }) => view === mode) ?? group.find(({ place }) => place.selector.includes(DARK));
        return pin ? toCss(pin.color) : NONE;
      });
      return { ...group[0], name: nameOf(group[0].kind, kinds), value: switched({ light, dark }) };
    });
    const { lines, onPage, handed } = linesOf(settings, translucent);
    const root = `:where(${modes[0].own?.selector ?? ":root"})`;
    const start = modes[0].own ? `${root} ` : "";
    const cleared = (list: readonly Surface[], properties: readonly string[]): string =>
      list.length > 0 && properties.length > 0
        ? `${start}${anyOf(list)} { ${properties.map((name) => `${name}: initial; `).join("")}}\n`
        : "";
    const byRank = groupsOf(places, ({ rank }) => [rank]).flatMap((ranked) => [
      cleared(ranked, names),
      cleared(
        ranked.filter((place) => place !== PAGE && !translucent.includes(place)),
        handed,
      ),
      ...rulesOf(lines.filter(({ place }) => ranked.includes(place))).map((rule) => start + rule),
    ]);
    return (onPage && `${root} { ${onPage}}\n`) + byRank.join("");
  });
  return (
    (names.includes(PLAIN_PIN) ? `${anyOf(places.slice(1))} { color: var(${PLAIN_PIN}); }\n` : "") +
    sets.join("")
  );
}

function linesOf(
  settings: readonly Setting[],
  translucent: readonly Surface[],
): { lines: Line[]; onPage: string; handed: string[] } {
  const lines: Line[] = [];
  let onPage = "";
  // Translucent surfaces that need the same share a property.
  const handed = new Map<string, string>();
  const hand = (key: string, declare: (property: string) => void): string => {
    if (!handed.has(key)) {
      handed.set(key, `--readable-u${handed.size}`);
      declare(handed.get(key) as string);
    }
    return handed.get(key) as string;
  };
  const read = (property: string, fallback?: string): string =>
    `var(${property}${fallback ? `, ${fallback}` : ""})`;

  for (const group of groupsOf(settings, ({ name, place }) => [name, place.selector])) {
    const [{ name, place }] = group;
    let usual = group.find(({ outer }) => !outer)?.value;
    const onOpaque = group.filter(({ outer }) => outer && !translucent.includes(outer));
    if (onOpaque.length > 0) {
      const property = hand(onOpaque.map(({ outer, value }) => outer?.selector + value).join(), (made) => {
        for (const { outer, value } of onOpaque)
          lines.push({ place: outer as Surface, text: `${made}: ${value}; ` });
      });
      usual = read(property, usual);
    }
    if (usual) lines.push({ place, text: `${name}: ${usual}; ` });
    // These are for two translucent surfaces on the page, so an opaque one clears them.
    for (const { outer, value } of group.filter(({ outer }) => outer && translucent.includes(outer))) {
      const property = hand(value, (made) => (onPage += `${made}: ${value}; `));
      lines.push({ place, outer, text: `${name}: ${read(property, usual)}; ` });
    }
  }
  return { lines, onPage, handed: [...handed.values()] };
}

/** Surfaces with the same declarations share a rule. Those for two surfaces come last. */
function rulesOf(lines: readonly Line[]): string[] {
  const nests = groupsOf(lines, ({ place, outer }) => [place.selector, outer?.selector])
    .map((group) => ({ ...group[0], text: group.map(({ text }) => text).join("") }))
    .sort((one, other) => Number(!!one.outer) - Number(!!other.outer));
  const rules = groupsOf(nests, ({ place, outer, text }) => [place.selector, !outer, text]).map((group) => ({
    ...group[0],
    around: group[0].outer ? `${anyOf(group.map(({ outer }) => outer))} ` : "",
  }));
  return groupsOf(rules, ({ around, text }) => [around, text]).map(
    (group) => `${group[0].around}${anyOf(group.map(({ place }) => place))}${SOLID} { ${group[0].text}}\n`,
  );
}

/** For each rule that colours a pinned kind of text, the rules that follow it and read the pin. */
export function pinReaders(
  { pins }: Pins,
  { places, kinds, views }: Subjects,
  cascade: Cascade,
  mayChange: (winner: Winner) => boolean,
): Map<Placed, string> {
  const readers = new Map<Placed, Set<string>>();
  for (const kind of new Set(pins.map((pin) => pin.kind))) {
    const paths = places
      .filter(({ isLeaf }) => !isLeaf || kind !== "p")
      .flatMap((place) => pathsFor(kind, place));
    const winners = new Map<Placed, Winner>();
    for (const view of views)
      for (const path of paths) {
        const { sample } = textAt(path, view, kind);
        if (!cascade.page.has(sample.path)) continue;
        const element = cascade.page.at(sample.path, view.mode);
        // Plain text has its colour from one of the surface's elements.
        for (const each of kind === "p" ? lineOf(element).slice(view.own ? 4 : 2, -1) : [element]) {
          const winner = cascade.style(each).winner("color");
          if (winner && mayChange(winner)) winners.set(winner.placed, winner);
        }
      }
    // One rule colours all buttons, and a link whether or not it is hovered.
    const state = kinds.includes(`${kind}:hover`) ? ":not(:hover)" : "";
    const only = kind.replace(/^(?:.* )?\w*/, "") + state;
    for (const [placed, { declaration }] of winners) {
      const selectors = placed.rule.selectors.filter((each) => !/::|:(?:before|after)$/.test(each));
      const value = cascade.edits.get(declaration) ?? declaration.value;
      const body = `color: var(${nameOf(kind, kinds)}, ${value})${declaration.important ? " !important" : ""};`;
      const rule = `\n${selectors.map((each) => each + (only && `:where(${only})`)).join(", ")} { ${body} }`;
      readers.set(placed, (readers.get(placed) ?? new Set<string>()).add(rule));
    }
  }
  return new Map(Array.from(readers, ([placed, rules]) => [placed, [...rules].join("")]));
}
