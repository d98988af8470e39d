/** A function or, with `@`, a mixin that looks an argument up and goes on if it is not there. */
export interface MapLookup {
  readonly name: string;
  /** Variables that Bootstrap's definition names, which tell it from another of that name. */
  readonly names: readonly string[];
  /** Sass for the list of what it looks up, and for the map in which it looks. */
  readonly keys: string;
  readonly map: string | ((words: ReadonlySet<string>) => string);
  readonly what: string;
}

const keyIn = (name: string, map: string, key: string, what: string): MapLookup => ({
  name,
  names: [map, key],
  keys: `($${key},)`,
  map: `$${map}`,
  what,
});

export const LOOKUPS: readonly MapLookup[] = [
  keyIn("breakpoint-min", "breakpoints", "name", "a breakpoint"),
  keyIn("breakpoint-max", "breakpoints", "name", "a breakpoint"),
  // Version 4 has these three.
  keyIn("theme-color", "theme-colors", "key", "a theme colour"),
  keyIn("color", "colors", "key", "a colour of $colors"),
  keyIn("gray", "grays", "key", "a key of $grays"),
  {
    name: "map-get-multiple",
    names: ["map", "values"],
    keys: "$values",
    map: "$map",
    what: "a key of this map",
  },
  {
    name: "@caret",
    names: ["direction", "enable-caret"],
    keys: "($direction,)",
    // Version 5 renamed left and right.
    map: (words) =>
      `(${["down", "up", "right", "left", "end", "start"]
        .filter((each) => words.has(each) && !(words.has("end") && /right|left/.test(each)))
        .map((each) => `${each}: 0`)
        .join()})`,
    what: "a direction",
  },
];
