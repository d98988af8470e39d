// How pins are written. Text reads one as in `color: var(--readable-t3, its colour)`, and every surface sets or clears
// it, so the nearest surface decides at any depth. A translucent one takes what the nearest opaque one has for it.
import type { Surface } from "../../bootstrap/surfaces.js";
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

/** The rules by which surfaces set their pins. */
export function pinRules({ pins, translucent }: Pins, { places, kinds, views }: Subjects): string {
  if (pins.length === 0) return "";
  const hasDark = views.some(({ mode }) => mode === "dark");
  const plain = pins.some(({ kind }) => kind === "p") ? `${anyOf(places)} { color: var(${PLAIN_PIN}); }\n` : "";
  const names = [...new Set(pins.map(({ kind }) => nameOf(kind, kinds)))];

  return [...new Set(views.map(({ own }) => own))].reduce((css, own) => {
    const valueOf = (group: readonly Pin[]): string => {
      const inMode = (mode: string): string => {
        const pin = group.find(({ view }) => view.mode === mode);
        return pin ? toCss(pin.color) : NONE;
      };
      return hasDark && !own ? switched({ light: inMode("light"), dark: inMode("dark") }) : inMode("light");
    };
    const settings = groupsOf(
      pins.filter(({ view }) => view.own === own),
      ({ kind, base, through }) => [kind, base?.selector, ...through.map(({ selector }) => selector)],
    ).map((group) => ({ ...group[0], name: nameOf(group[0].kind, kinds), value: valueOf(group) }));

    const bodies = new Map<Surface | undefined, string>();
    const add = (place: Surface | undefined, name: string, value: string): unknown =>
      bodies.set(place, `${bodies.get(place) ?? ""}${name}: ${value}; `);
    for (const { base, through, name, value } of settings) if (through.length === 0) add(base, name, value);
    // Translucent surfaces that need the same of every base share a property.
    const [handed, taken] = [new Map<string, string>(), new Map<string, string>()];
    const pairs: { inner: Surface; outer: Surface; body: string }[] = [];
    const columns = groupsOf(
      settings.filter(({ through }) => through.length > 0).sort((a, b) => a.through.length - b.through.length),
      ({ name, through }) => [name, ...through.map(({ selector }) => selector)],
    );
    for (const column of columns) {
      const [{ name, through }] = column;
      const [inner, outer] = through as [Surface, Surface?];
      const key = column.map(({ base, value }) => `${base?.selector} ${value}`).join();
      if (!handed.has(key)) {
        handed.set(key, `--readable-u${handed.size}`);
        for (const { base, value } of column) add(base, handed.get(key) as string, value);
      }
      const usual = taken.get(name + inner.selector);
      const value = `var(${handed.get(key)}${usual ? `, ${usual}` : ""})`;
      if (outer) pairs.push({ inner, outer, body: `${name}: ${value}; ` });
      else {
        taken.set(name + inner.selector, value);
        add(inner, name, value);
      }
    }

    const start = own ? `:where(${own.selector}) ` : "";
    const cleared = (list: Iterable<string>): string => Array.from(list, (name) => `${name}: initial; `).join("");
    const rule = (selector: string, body = ""): string => (body ? `${selector} { ${body}}\n` : "");
    const byRank = groupsOf(places, ({ rank }) => [rank]).flatMap((ranked) => {
      const opaque = ranked.filter((place) => !translucent.includes(place));
      return [
        rule(start + anyOf(ranked), cleared(names)),
        rule(start + anyOf(opaque), opaque.length > 0 ? cleared(handed.values()) : ""),
        ...groupsOf(ranked, (place) => [bodies.get(place)]).map((group) =>
          rule(start + anyOf(group) + SOLID, bodies.get(group[0])),
        ),
        ...pairRules(pairs.filter(({ inner }) => ranked.includes(inner))).map((each) => start + each),
      ];
    });
    const onPage = (own ? cleared([...names, ...handed.values()]) : "") + (bodies.get(undefined) ?? "");
    return css + rule(start.trim() || ":where(:root)", onPage) + byRank.join("");
  }, plain);
}

/** The rules for one translucent surface in another. */
function pairRules(pairs: readonly { inner: Surface; outer: Surface; body: string }[]): string[] {
  const nests = groupsOf(pairs, ({ inner, outer }) => [inner.selector, outer.selector]).map((group) => ({
    ...group[0],
    body: group.map(({ body }) => body).join(""),
  }));
  const rules = groupsOf(nests, ({ inner, body }) => [inner.selector, body]).map((group) => ({
    ...group[0],
    around: anyOf(group.map(({ outer }) => outer)),
  }));
  return groupsOf(rules, ({ around, body }) => [around, body]).map(
    (group) => `${group[0].around} ${anyOf(group.map(({ inner }) => inner))} { ${group[0].body}}\n`,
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
    const paths = [undefined, ...places.filter(({ isLeaf }) => !isLeaf || kind !== "p")].flatMap((place) => pathsFor(kind, place));
    const winners = new Map<Placed, Winner>();
    for (const view of views)
      for (const path of paths) {
        const element = cascade.page.at(textAt(path, view, kind).sample.path, view.mode);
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
