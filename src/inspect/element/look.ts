// The values that one element of a document has under a stylesheet, and the declarations that they come through.
import { compile } from "css-select";
import { DomUtils, parseDocument } from "htmlparser2";
import { chainOf, Style, type Winner } from "../../contrast/cascade.js";
import { type PageElement, specificityOf, STATES } from "../../contrast/page.js";
import { type Placed, readStylesheet, type View } from "../../contrast/stylesheet.js";
import { withScheme } from "../../contrast/values.js";
import { BootlaceError } from "../../support/errors.js";
import { Lru } from "../../support/lru.js";
import { INHERITED, longhandsOf, partFor, SHOWN } from "./properties.js";
import type { Spot } from "./messages.js";

/** The attribute of the element that is asked about. */
export const MARK = "data-bootlace-picked";
/** A state is an attribute too. */
export const stateAttribute = (state: string): string => `data-bootlace-${state}`;

const PSEUDOS = Object.fromEntries(STATES.map((state) => [state, `[${stateAttribute(state)}]`]));

export interface Look {
  readonly value: string;
  /** From the element outwards, each longhand's apart. */
  readonly chains: readonly (readonly Winner[])[];
}

type Node = NonNullable<ReturnType<typeof DomUtils.findOne>>;

const views = new Lru<View>(4);

export class Looks {
  readonly #spot: Spot;
  readonly #view: View;
  /** From `html` to the element. */
  readonly #line: Node[] = [];
  /** The specificity with which a selector matches each of those, or -1. */
  readonly #matches = new Map<string, number[] | undefined>();

  constructor(spot: Spot) {
    this.#spot = spot;
    this.#view = views.get(`${spot.width}`) ?? { width: spot.width, longhandsOf };
    views.set(`${spot.width}`, this.#view);
    let node = DomUtils.findOne((each) => MARK in each.attribs, parseDocument(spot.markup).children);
    if (!node) throw new BootlaceError("No element was picked.", { code: "usage" });
    for (; node && "attribs" in node; node = node.parent as Node | null) this.#line.unshift(node);
  }

  rulesOf(css: string): readonly Placed[] {
    return readStylesheet(css, undefined, this.#view).rules.filter(({ order }) => order >= 0);
  }

  /** Whether a rule styles the element itself. */
  styles({ rule }: Placed): boolean {
    return rule.selectors.some((selector) => (this.#match(selector)?.at(-1) ?? -1) >= 0);
  }

  /** The element's style. A rule that is not of `rules` has a negative offset. */
  styleUnder(rules: readonly Placed[]): Style {
    const { before = "", after = "", mode } = this.#spot;
    const foreign = (css: string, start: number): Placed[] =>
      css ? this.rulesOf(css).map(({ rule, order }) => ({ rule, order: start + order, offset: -1 })) : [];
    const applied = this.#line.map((node) =>
      foreign(node.attribs.style ? `a{${node.attribs.style.replace(/[{}]/g, "")}}` : "", 0).map((placed) => ({
        placed,
        specificity: 1e8,
      })),
    );
    for (const placed of [...foreign(before, -1e6), ...rules, ...foreign(after, 1e6)]) {
      for (const selector of placed.rule.modes.includes(mode) ? placed.rule.selectors : [])
        this.#match(selector)?.forEach(
          (specificity, depth) => specificity >= 0 && applied[depth]?.push({ placed, specificity }),
        );
    }
    return applied.reduce<Style | undefined>(
      (parent, own, depth) => new Style(own, new Map(), { depth } as PageElement, parent, undefined),
      undefined,
    ) as Style;
  }

  /** Each property that a rule gives the element, or that it inherits. */
  under(rules: readonly Placed[]): Map<string, Look> {
    const style = this.styleUnder(rules);
    const looks = new Map<string, Look>();
    for (const [property, longhands] of SHOWN) {
      const found = longhands.map((longhand) =>
        this.#isDrawn(style, longhand) ? this.#longhand(style, longhand) : undefined,
      );
      const texts = found.map((each) => each?.text ?? (property.endsWith("color") ? "none" : "0"));
      const chains = found.flatMap((each) => (each ? [each.chain] : []));
      if (chains.length > 0) looks.set(property, { value: shortest(texts), chains });
    }
    return looks;
  }

  #isDrawn(style: Style, longhand: string): boolean {
    const side = /^(border-\w+)-(?:color|width)$/.exec(longhand)?.[1];
    return !side || !/^(?:none|hidden)$/i.test(this.#longhand(style, `${side}-style`)?.text ?? "none");
  }

  #longhand(style: Style | undefined, longhand: string): { text: string; chain: Winner[] } | undefined {
    if (!style) return undefined;
    const winner = style.winner(longhand, false);
    const value = winner && style.substitute(winner.declaration.value, winner);
    const chain = value ? [...chainOf(value)].flatMap(({ from }) => from ?? []) : [];
    const own =
      value?.text && winner
        ? partFor(
            longhand,
            winner.declaration.property,
            withScheme(value.text, this.#spot.mode === "dark"),
          ).trim()
        : "";
    const isCurrent = /^currentcolor$/i.test(own);
    if (own && !isCurrent && !/^(?:inherit|unset)$/i.test(own)) return { text: own, chain };
    const inherits = own === "inherit" || INHERITED.includes(longhand);
    const next =
      isCurrent && !inherits
        ? this.#longhand(style, "color")
        : inherits
          ? this.#longhand(style.parent, longhand)
          : undefined;
    if (!next) return chain.length > 1 ? { text: "none", chain } : undefined;
    return { text: next.text, chain: [...chain, ...next.chain] };
  }

  #match(selector: string): number[] | undefined {
    // Most selectors start with a class that the document lacks.
    if (!this.#spot.markup.includes(/^\.([\w-]+)/.exec(selector)?.[1] ?? "")) return undefined;
    if (!this.#matches.has(selector)) {
      let found: number[] | undefined;
      try {
        const matches = this.#line.map(
          compile<Node, Node>(selector, { pseudos: PSEUDOS, relativeSelector: false }),
        );
        if (matches.includes(true)) found = matches.map((each) => (each ? specificityOf(selector) : -1));
      } catch {
        // css-select refuses pseudo-elements and other states, and none of those is the element.
      }
      this.#matches.set(selector, found);
    }
    return this.#matches.get(selector);
  }
}

/** As a shorthand has its values. */
function shortest(texts: readonly string[]): string {
  const kept = [...texts];
  while (kept.length > 1 && kept.at(-1) === kept[Math.max(0, kept.length - 3)]) kept.pop();
  return kept.join(" ");
}
