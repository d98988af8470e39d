// Which rules Autoprefixer could change, by its own table of features. It is shown no others.
import { loadAutoprefixer } from "../autoprefixer.js";
import { isVendors, type Item } from "./items.js";

/** The features that need a prefix in some browsers, as plain data. */
export interface Features {
  readonly properties: readonly string[];
  /** Pseudo-classes, pseudo-elements and at-rules. */
  readonly headings: readonly string[];
  /** Keywords and functions, each with the properties in which it gets a prefix. `*` is any. */
  readonly values: readonly (readonly [word: string, properties: readonly string[]])[];
}

type Table = Record<string, { browsers: string[]; props?: string[] }>;

export const VENDOR = /-(?:webkit|moz|ms|o)-/i;

export function featuresOf(browsers: readonly string[]): Features {
  const wanted = new Set(browsers);
  const rows = Object.entries(loadAutoprefixer().data.prefixes as Table).filter(([, row]) =>
    // A note may follow the version, as in `safari 6 2009`.
    row.browsers.some((browser) => wanted.has(browser.split(" ", 2).join(" "))),
  );
  const names = rows.flatMap(([name, { props }]) => (props ? [] : name));
  return {
    properties: names.filter((name) => !/^[:@]/.test(name)),
    headings: names.filter((name) => /^[:@]/.test(name)).map((name) => name.replace("@res", "-res")),
    // The table has `display-flex` and `filter-function` for the values `flex` and `filter()`.
    values: rows.flatMap(([name, { props }]) =>
      props ? [[name.replace(/^display-|-function$/, ""), props]] : [],
    ),
  };
}

const TRANSITION = /^transition(?:-property)?$/;

const wordOf = (words: readonly string[]): RegExp =>
  new RegExp(String.raw`(?<![\w-])(?:${words.join("|") || "(?!)"})(?![\w-])`, "i");

interface OpenBlock {
  readonly start: number;
  readonly heading: string;
  /** Whether its heading or one of its own declarations has a feature. */
  hasFeature: boolean;
  holdsFeature: boolean;
  /** Where the vendors' blocks start that are its last children so far. */
  vendorsFrom?: number;
}

export class Finder {
  readonly #properties: ReadonlySet<string>;
  readonly #property: RegExp;
  readonly #heading: RegExp;
  readonly #value: RegExp;
  readonly #values: readonly (readonly [word: RegExp, properties: readonly string[]])[];

  constructor({ properties, headings, values }: Features) {
    this.#properties = new Set(properties);
    this.#property = wordOf(properties);
    this.#heading = new RegExp(headings.join("|") || "(?!)", "gi");
    this.#value = wordOf(values.map(([word]) => word));
    this.#values = values.map(([word, names]) => [wordOf([word]), names]);
  }

  inHeading(heading: string): boolean {
    if (!heading.startsWith("@supports")) return heading.search(this.#heading) !== -1;
    // Of two conditions, Autoprefixer may drop the prefixed one.
    if (VENDOR.test(heading) && /:.*:/s.test(heading)) return true;
    return this.#property.test(heading) || this.#value.test(heading);
  }

  /** The one feature of a selector, if each of the list's selectors with a pseudo-class has it once, and not as text. */
  onlyPseudoOf(selector: string): string | undefined {
    const found = selector
      .split(",")
      .filter((each) => /[:()[\]\\]/.test(each))
      .map((each) => each.match(this.#heading)?.join());
    const [first] = found;
    const isText = [..."\"'=:"].some((before) => selector.includes(before + first));
    return found.every((each) => each === first) && !isText ? first : undefined;
  }

  inDeclaration({ property, code }: Item, heading: string): boolean {
    // In a vendor's rule, a transition gets that vendor's prefix whatever the browsers.
    if (this.#properties.has(property) || (TRANSITION.test(property) && isVendors(heading))) return true;
    return this.inValue(property, code);
  }

  inValue(property: string, value: string): boolean {
    if (TRANSITION.test(property) && this.#property.test(value)) return true;
    return (
      this.#value.test(value) &&
      this.#values.some(
        ([word, properties]) =>
          word.test(value) &&
          (properties[0] === "*" || properties.includes(property) || VENDOR.test(property)),
      )
    );
  }

  /**
   * The runs of `items` to show to Autoprefixer. Each is a block with a feature, and all that it looks at from there:
   * the vendor's block around it, and before a heading with a feature the vendors' blocks that may be its copies.
   */
  runsIn(items: readonly Item[]): [start: number, end: number][] {
    const runs: [number, number][] = [];
    const open: OpenBlock[] = [{ start: 0, heading: "", hasFeature: false, holdsFeature: false }];
    items.forEach((item, index) => {
      const block = open.at(-1)!;
      if (item.kind === "open") {
        open.push({
          start: index,
          heading: item.code,
          hasFeature: this.inHeading(item.code),
          holdsFeature: false,
        });
      } else if (item.kind !== "close") {
        block.hasFeature ||= item.kind === "declaration" && this.inDeclaration(item, block.heading);
        block.vendorsFrom = undefined;
      } else {
        open.pop();
        const parent = open.at(-1)!;
        if (block.hasFeature || (block.holdsFeature && isVendors(block.heading))) {
          const start = (this.inHeading(block.heading) ? parent.vendorsFrom : undefined) ?? block.start;
          while ((runs.at(-1)?.[0] ?? -1) >= start) runs.pop();
          runs.push([start, index + 1]);
        }
        parent.holdsFeature ||= block.hasFeature || block.holdsFeature;
        parent.vendorsFrom = isVendors(block.heading) ? (parent.vendorsFrom ?? block.start) : undefined;
      }
    });
    return runs;
  }
}
