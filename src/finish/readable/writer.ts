// Gives one element a new colour without changing any that has been settled.
import { plainSelector } from "../../bootstrap/dark-mode.js";
import { DARK, type Mode, MODES } from "../../bootstrap/modes.js";
import { type Cascade, chainOf, type Style, type Value, type Winner } from "../../contrast/cascade.js";
import { type PageElement, isInIsland, lineOf } from "../../contrast/page.js";
import { type Declaration, type Placed, ruleOf, UNLAYERED } from "../../contrast/stylesheet.js";
import { IF_DARK, switched, unswitched } from "../modes/switches.js";
import { colorIn, companionsOf, isNear, narrowed, spelled } from "./spelling.js";

export const ROOT_DARK = "--readable-root";
/** A pair of switches that only the page's own mode sets, and no dark section. */
export const ROOT_SWITCHES = `
:root { ${ROOT_DARK}: ; ${ROOT_DARK}-off: initial; }
:root${DARK}, body${DARK} { ${ROOT_DARK}: initial; ${ROOT_DARK}-off: ; }`;

/** Whether it is for a component on a dark page, as `html[data-bs-theme=dark] .card` is, and not in a dark section. */
export const isForDarkRoot = ({ placed, element }: Winner): boolean =>
  element.depth > 1 &&
  placed.rule.selectors.every((selector) =>
    /^(?:html|:root|body)\[data-bs-theme=dark\]/.test(plainSelector(selector)),
  );

/** The order of a rule between the page functions' and the theme's. */
export const TOP = -0.5;

// A property such as `--bs-primary` or `--bs-white` colours other things too, so it is never changed.
const FOR_TEXT = /(color(-type|-state)?|text-emphasis)(-rgb)?$/;
const FOR_BACKGROUND = /-bg(-subtle)?(-rgb)?$/;
// What the browser works out from a colour that is set later hides all that lies behind it.
const SET_LATER = /var\(--bootlace-(?!light|dark)/;

/** Whether it is on `html`, or on the element that stands for that in a mode of the user's. */
export const isOnRoot = ({ element }: Winner): boolean => element.children.has("body");
const isPageWide = (winner: Winner): boolean => isOnRoot(winner) || winner.placed.order === TOP;
const isPageFunctions = ({ order }: Placed): boolean => order < TOP;

/**
 * A colour reaches an element through a chain of declarations. The most general one that no settled
 * pair reads is changed. Failing that, a rule is added that has no more specificity than the one that it
 * overrides, so states, utilities and later stylesheets still win over it.
 */
export class Writer {
  /** The rules that were added, each with the theme's rule that it follows. Without one, it goes first. */
  readonly added = new Map<Placed, Placed | undefined>();
  /** The rule of each declaration that was changed. Its value is among the cascade's edits. */
  readonly changed = new Map<Declaration, Placed>();
  /** The elements on which a settled pair reads a declaration, by the mode that they are in. */
  readonly #claims = {
    light: new Map<Declaration, PageElement[]>(),
    dark: new Map<Declaration, PageElement[]>(),
  };

  constructor(
    private readonly cascade: Cascade,
    private readonly hasDarkMode: boolean,
  ) {}

  /** Keeps later changes away from all that gives this value. */
  settle(value: Value | undefined): void {
    this.claim(value?.from);
    for (const [name, inner] of value?.reads ?? []) if (!name.startsWith("--bootlace-")) this.settle(inner);
  }

  claim(winner: Winner | undefined): void {
    if (winner === undefined) return;
    const { declaration, element } = winner;
    const claims = this.#claims[this.modeOf(element)];
    const readers = claims.get(declaration);
    if (readers === undefined) claims.set(declaration, [element]);
    else if (readers.at(-1) !== element) readers.push(element);
  }

  /**
   * Makes `css` the text colour in place of `value`. `surface` paints the text's background.
   * With `isForRoot`, a dark section keeps the old colour.
   */
  setText(value: Value, css: string, surface: PageElement, isForRoot: boolean): void {
    this.#set(value, css, FOR_TEXT, surface, isForRoot);
  }

  setBackground(value: Value, css: string): void {
    this.#set(value, css, FOR_BACKGROUND);
  }

  #set(value: Value, css: string, names: RegExp, surface?: PageElement, isForRoot = false): void {
    const outermost = value.from as Winner;
    const chain = [...chainOf(value)];
    const hiding = SET_LATER.test(css)
      ? chain.findIndex(({ from }) => from && SET_LATER.test(this.#valueOf(from.declaration)))
      : -1;
    const links = chain.slice(0, hiding + 1 || undefined).flatMap(({ from, text }) => {
      if (from === outermost || from === undefined) return from ?? [];
      const { property } = from.declaration;
      const carries =
        names.test(property) && (text === value.text || colorIn(property, text) === colorIn("", value.text));
      return carries && spelled(property, css) ? from : [];
    });
    const readers = ({ declaration, element }: Winner): PageElement[] | undefined =>
      this.#claims[this.modeOf(element)].get(declaration);

    const free = links.findLast(
      (link) =>
        !isPageFunctions(link.placed) && !readers(link) && !(isOnRoot(link) && link.element.depth > 0),
    );
    if (free) return this.#change(free, css, isForRoot);
    const above = surface && links.find(({ element }) => element.depth < surface.depth);
    if (above && (above === outermost || isPageWide(above))) {
      // Rules that name the page's text colour get the new one too, unless it only suits this surface.
      const named =
        above === outermost && isNear(value.text, css) ? links.slice(1).find(isPageWide) : undefined;
      for (const { declaration } of named ? [above, named] : [above])
        this.#change(this.#declare(surface, declaration.property), css, isForRoot);
      return;
    }
    const narrower = links.findLast(
      (link) => link.element.depth > 1 && !isOnRoot(link) && !readers(link)?.includes(link.element),
    );
    this.#change(this.#narrow(narrower ?? outermost), css, isForRoot);
  }

  #change({ declaration, placed, element }: Winner, css: string, isForRoot: boolean): void {
    const style = this.cascade.style(element);
    const mode = this.modeOf(element);
    const colorOf = (each: Declaration): string =>
      colorIn(each.property, style.substitute(this.#valueOf(each))?.text ?? "");
    const alike = companionsOf(declaration.property)
      .flatMap((name) => placed.rule.custom.get(name) ?? placed.rule.standard.get(name) ?? [])
      .filter((each) => !this.#claims[mode].has(each) && colorOf(each) === colorOf(declaration));
    for (const each of [declaration, ...alike]) {
      const values = unswitched(this.#valueOf(each));
      const plain = spelled(each.property, css, values[mode]);
      if (plain === undefined) continue;
      const isGated = isForRoot && !SET_LATER.test(css + values[mode]);
      const text = isGated ? `var(${ROOT_DARK}, ${plain}) var(${ROOT_DARK}-off, ${values[mode]})` : plain;
      const isShared = this.hasDarkMode && !this.#isOnlyIn(mode, { declaration: each, placed, element });
      const reaches = (other: PageElement): boolean => !isShared || this.modeOf(other) === mode;
      this.cascade.edit(placed, each, isShared ? switched({ ...values, [mode]: text }) : text, reaches);
      this.changed.set(each, placed);
    }
  }

  #isOnlyIn(mode: Mode, { declaration, placed, element }: Winner): boolean {
    if (this.#claims[mode === "light" ? "dark" : "light"].has(declaration)) return false;
    if (element.depth === 0)
      return this.mirror(element).winner(declaration.property)?.declaration !== declaration;
    return (
      mode === "dark" &&
      placed.rule.selectors.every((selector) => plainSelector(selector).startsWith(this.cascade.page.dark))
    );
  }

  /** Repeats a declaration for just the elements that are like the one on which it wins. */
  #narrow({ declaration, placed, element }: Winner): Winner {
    const copy = { ...declaration };
    this.cascade.edits.set(copy, this.#valueOf(declaration));
    return this.#add(
      narrowed(placed.rule.selectors, element, this.cascade.page.dark),
      [copy],
      element,
      isPageFunctions(placed) ? undefined : placed,
    );
  }

  /** Makes an element declare what it has been inheriting. */
  #declare(element: PageElement, name: string): Winner {
    const style = this.cascade.style(element);
    const own = style.winner(name);
    if (own) return this.#narrow(own);
    const mode = this.modeOf(element);
    const declarations = [name, ...companionsOf(name).slice(0, 1)].flatMap((property) => {
      const [here, there] = [style, this.mirror(element)].map((each) => each.customProperty(property)?.text);
      if (here === undefined && property !== "color") return [];
      const other = (this.hasDarkMode && there) || here || "inherit";
      const declaration = { property, value: "", important: false, start: 0, end: 0 };
      this.cascade.edits.set(declaration, switched({ light: other, dark: other, [mode]: here ?? other }));
      return declaration;
    });
    return this.#add(narrowed(undefined, element, this.cascade.page.dark), declarations, element);
  }

  #add(selectors: string[], declarations: Declaration[], element: PageElement, after?: Placed): Winner {
    const { modes = MODES, layer = UNLAYERED } = after?.rule ?? {};
    const rule = ruleOf(declarations, {
      selector: selectors.join(", "),
      selectors,
      modes,
      layer,
      start: 0,
      end: 0,
    });
    const placed = { rule, order: after?.order ?? TOP, offset: -1 };
    this.added.set(placed, after && this.added.has(after) ? this.added.get(after) : after);
    this.cascade.add(placed);
    // Each pair is settled on the light page first, and there it now reads this rule too.
    if (element.mode === "dark" && !isInIsland(element)) {
      for (const each of declarations) this.#claims.light.set(each, [this.mirror(element).element]);
    }
    return { declaration: declarations[0] as Declaration, placed, element };
  }

  #valueOf(declaration: Declaration): string {
    return this.cascade.edits.get(declaration) ?? declaration.value;
  }

  /** The same element on the page of the other mode. */
  mirror(element: PageElement): Style {
    const root = this.cascade.page.bodies[element.mode === "light" ? "dark" : "light"].parent as PageElement;
    const [, ...line] = lineOf(element);
    return this.cascade.style(
      line.reduce((parent, { step }) => parent.children.get(step) as PageElement, root),
    );
  }

  modeOf(element: PageElement): Mode {
    return this.hasDarkMode && this.cascade.style(element).customProperty(IF_DARK) === undefined
      ? "dark"
      : "light";
  }
}
