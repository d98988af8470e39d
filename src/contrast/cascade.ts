// Which declaration wins on each element of a page, and what its value comes to.
import type { PageElement, Page } from "./page.js";
import { BITS, type Declaration, type Placed, UNLAYERED } from "./stylesheet.js";
import { MAX_DEPTH, templateOf, tooLarge } from "./values.js";

export type Level = "AA" | "AAA";

/** A declaration, on an element where it wins. */
export interface Winner {
  readonly declaration: Declaration;
  readonly placed: Placed;
  readonly element: PageElement;
}

/** A value with each `var()` replaced. */
export interface Value {
  readonly text: string;
  /** The declaration whose value it is. */
  readonly from: Winner | undefined;
  /** Each custom property that it reads directly, with its value where it has one. */
  readonly reads: readonly (readonly [name: string, value: Value | undefined])[];
  /** Whether it came through a declaration that has been given another value. */
  readonly isEdited: boolean;
}

interface Applied {
  readonly placed: Placed;
  readonly specificity: number;
}

// Custom properties that each use the next one twice grow exponentially.
const MAX_VALUE_LENGTH = 1_000_000;

/** The value and all that it came through, outermost first. */
export function chainOf(value: Value, found = new Set<Value>()): Set<Value> {
  found.add(value);
  for (const [, inner] of value.reads) if (inner && !found.has(inner)) chainOf(inner, found);
  return found;
}

/** The custom properties that were looked up for a value, outermost first. */
export function namesIn(value: Value | undefined): string[] {
  return value ? [...chainOf(value)].flatMap(({ reads }) => reads.map(([name]) => name)) : [];
}

/** The declarations that win on one element. A build makes thousands of these, so each is kept small. */
export class Style {
  /** What `paint.ts` has worked out from it. */
  look: unknown;
  readonly #applied: readonly Applied[];
  readonly #edits: ReadonlyMap<Declaration, string>;
  /** The bits of the standard properties that it declares. */
  readonly #declares: number = 0;
  readonly #hasCustom: boolean = false;
  #known: Map<string, Value | undefined> | undefined;

  constructor(
    applied: readonly Applied[],
    edits: ReadonlyMap<Declaration, string>,
    readonly element: PageElement,
    readonly parent: Style | undefined,
    readonly previous: Style | undefined,
  ) {
    this.#applied = applied;
    this.#edits = edits;
    for (const { placed } of applied) {
      this.#declares |= placed.rule.declares;
      this.#hasCustom ||= placed.rule.custom.size > 0;
    }
  }

  /** Whether it declares no standard property. */
  get isPlain(): boolean {
    return this.#declares === 0;
  }

  winner(property: string, isCustom = property.startsWith("--")): Winner | undefined {
    let found: Declaration | undefined;
    let best: Placed | undefined;
    let bestRank = -1;
    for (const { placed, specificity } of this.#applied) {
      const { custom, standard, layer } = placed.rule;
      const declaration = (isCustom ? custom : standard).get(property);
      if (declaration === undefined) continue;
      // `!important` reverses the order of layers.
      const rank = (declaration.important ? 2 * UNLAYERED + 1 - layer : layer) * 1e9 + specificity;
      if (rank < bestRank || (best && rank === bestRank && placed.order < best.order)) continue;
      found = declaration;
      best = placed;
      bestRank = rank;
    }
    return found && best && { declaration: found, placed: best, element: this.element };
  }

  /** The element's own value of a standard property, unless it has none or a `var()` in it is undefined. */
  declared(property: string): Value | undefined {
    const winner = this.#declares & (BITS.get(property) ?? 0) ? this.winner(property, false) : undefined;
    return winner && this.substitute(this.#edits.get(winner.declaration) ?? winner.declaration.value, winner);
  }

  /** Replaces each `var()` in `text`, or gives `undefined` where one has neither a value nor a fallback. */
  substitute(text: string, from?: Winner, depth = 0): Value | undefined {
    const reads: Value["reads"][number][] = [];
    let isEdited = from !== undefined && text !== from.declaration.value;
    if (!text.includes("(")) return { text: text.trim(), from, reads, isEdited };
    let result = "";
    for (const part of templateOf(text)) {
      if (typeof part === "string") {
        result += part;
        continue;
      }
      let value = this.customProperty(part.name, depth + 1);
      reads.push([part.name, value]);
      if (value === undefined && part.fallback !== undefined) {
        value = this.substitute(part.fallback, undefined, depth + 1);
        for (const read of value?.reads ?? []) reads.push(read);
      }
      if (value === undefined) return undefined;
      isEdited ||= value.isEdited;
      if ((result += value.text).length > MAX_VALUE_LENGTH) throw tooLarge(part.name);
    }
    return { text: result.trim(), from, reads, isEdited };
  }

  customProperty(name: string, depth = 0): Value | undefined {
    if (depth > MAX_DEPTH) throw tooLarge(name);
    if (!this.#hasCustom) return this.parent?.customProperty(name, depth);
    const found = this.#known?.get(name);
    if (found !== undefined || this.#known?.has(name)) return found;
    const winner = this.winner(name, true);
    const text = winner ? (this.#edits.get(winner.declaration) ?? winner.declaration.value) : "inherit";
    // A property that comes back to itself finds this entry, and so is undefined, as CSS says.
    const known = (this.#known ??= new Map<string, Value | undefined>()).set(name, undefined);
    if (text === "inherit" || text === "unset") known.set(name, this.parent?.customProperty(name, depth));
    else if (text !== "initial") known.set(name, this.substitute(text, winner, depth));
    return known.get(name);
  }
}

/** Applies rules to a page, and follows changes to them. */
export class Cascade {
  readonly #applied: (readonly Applied[])[];
  readonly #styles: (Style | undefined)[];

  private constructor(
    readonly page: Page,
    /** What the page is measured for. */
    readonly level: Level,
    applied: (readonly Applied[])[],
    /** The values that stand in for those that are written. */
    readonly edits = new Map<Declaration, string>(),
  ) {
    this.#applied = applied;
    this.#styles = new Array<Style | undefined>(page.size).fill(undefined);
  }

  static of(page: Page, level: Level, rules: readonly Placed[], edits?: Map<Declaration, string>): Cascade {
    const applied = new Array<Applied[]>(page.size);
    for (const placed of rules) {
      const { modes } = placed.rule;
      for (const { element, specificity } of page.match(placed.rule)) {
        if (modes.length > 1 || modes[0] === element.mode)
          (applied[element.index] ??= []).push({ placed, specificity });
      }
    }
    return new Cascade(page, level, applied, edits);
  }

  /** A copy that later changes do not reach. */
  unedited(): Cascade {
    return new Cascade(this.page, this.level, this.#applied.slice());
  }

  /** Of rules with one `order`, the one that was added last wins. */
  add(placed: Placed): void {
    for (const { element, specificity } of this.page.match(placed.rule)) {
      if (!placed.rule.modes.includes(element.mode)) continue;
      this.#applied[element.index] = [...(this.#applied[element.index] ?? []), { placed, specificity }];
      this.#forget(element);
    }
  }

  /** `reaches` tells the elements on which the value comes to something else than before. */
  edit(
    { rule }: Placed,
    declaration: Declaration,
    value: string,
    reaches: (element: PageElement) => boolean,
  ): void {
    this.edits.set(declaration, value);
    for (const { element } of this.page.match(rule)) {
      if (this.#styles[element.index] && reaches(element)) this.#forget(element);
    }
  }

  /** It is the same object for as long as nothing that reaches the element changes. */
  style(element: PageElement): Style {
    const { index, parent, previous } = element;
    return (this.#styles[index] ??= new Style(
      this.#applied[index] ?? [],
      this.edits,
      element,
      parent && this.style(parent),
      previous && this.style(previous),
    ));
  }

  #forget(element: PageElement): void {
    if (this.#styles[element.index] === undefined) return;
    this.#styles[element.index] = undefined;
    for (const child of element.children.values()) this.#forget(child);
  }
}
