// A document made of the samples' paths, and the elements of it that each selector styles.
import { compile, type Options } from "css-select";
import selectorParser from "postcss-selector-parser";
import { type Mode, MODE_ATTRIBUTE } from "../bootstrap/modes.js";
import { selectorSpecificity } from "@csstools/selector-specificity";
import { shapeOf } from "../css/selectors.js";
import { Lru, remembering } from "../support/lru.js";
import { detached } from "../support/strings.js";

/** An element, or a pseudo-element, whose parent is then its host. */
export interface PageElement {
  /** The part of a path that made it. */
  readonly step: string;
  readonly name: string;
  /** A state is an attribute too, under a name such as `:hover`. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The mode of the whole page. */
  readonly mode: Mode;
  /** 0 for `<html>`. */
  readonly depth: number;
  /** Its place among the page's elements. */
  readonly index: number;
  readonly parent?: PageElement;
  readonly previous?: PageElement;
  /** By step. Paths share ancestors, so to selectors these are not siblings: each has its parent to itself. */
  readonly children: Map<string, PageElement>;
}

/** An element that one selector of a list styles. */
export interface Match {
  readonly element: PageElement;
  readonly specificity: number;
}

export const STATES = [
  "hover",
  "active",
  "focus",
  "focus-visible",
  "focus-within",
  "checked",
  "placeholder-shown",
];
const IMPLIED: Record<string, string[]> = {
  ":active": [":hover"],
  ":focus": [":focus-visible", ":focus-within"],
  ":focus-visible": [":focus", ":focus-within"],
};
const PART = /([.#]?)([\w-]+)|\[([\w-]+)=?["']?([\w-]*)["']?\]|:[\w-]+/g;
const STEP = new RegExp(
  String.raw`^(?:[a-z][\w-]*(?![\w-]))?(?:[.#][\w-]+|\[[\w-]+(?:=["']?[\w-]*["']?)?\]|:(?:${STATES.join("|")}))*(?:::placeholder)?$`,
);

export const PSEUDO_ELEMENT = /::(?:placeholder|file-selector-button)$/;
const MAX_SELECTOR_LENGTH = 1000;
/** It is quick to match however long it is, and `readable` writes such lists. */
const CLASS_LIST = /:where\((?:[\w.#=[\]-]+(?:(?: ?> ?| )[\w.#=[\]-]+){0,3}(?:, ?|(?=\)))){1,999}\)/g;
/** The plain selectors of a `:where()` on the element that is styled. */
const LAST_LIST = /:where\(([^()"']+)\)(?::where\(:not\([^()]*\)\)|\[[\w-]+\])*$/;
const MAX_REMEMBERED = 10_000;

const OPTIONS: Options<PageElement, PageElement> = {
  relativeSelector: false,
  pseudos: Object.fromEntries(STATES.map((state) => [state, String.raw`[\:${state}]`])),
  adapter: {
    isTag: (node): node is PageElement => "name" in node,
    getName: ({ name }) => name,
    getAttributeValue: ({ attributes }, name) => attributes[name],
    hasAttrib: ({ attributes }, name) => Object.hasOwn(attributes, name),
    getParent: ({ parent }) => parent ?? null,
    getSiblings: (element) => (element.previous ? [element.previous, element] : [element]),
    getChildren: () => [],
    getText: () => "Text",
    removeSubsets: (elements) => elements,
  },
};

/** Whether a selector is so plain that it can be a path. */
export function isPath(selector: string): boolean {
  const steps = selector.split(" ");
  return selector.length < 200 && steps.every((step) => step !== "" && STEP.test(step));
}

/** A light and a dark document. It remembers what selectors match, since themes share most of them. */
export class Page {
  readonly bodies: Readonly<Record<Mode, PageElement>>;
  readonly #all: PageElement[] = [];
  /** By tag name, and by class with its dot. */
  readonly #index = new Map<string, PageElement[]>();
  readonly #matches = new Lru<Match[]>(MAX_REMEMBERED);
  /** Quicker to ask, and themes share most rule objects too. */
  readonly #ofRule = new WeakMap<object, Match[]>();
  readonly #elements = { light: new Map<string, PageElement>(), dark: new Map<string, PageElement>() };

  /** `dark` is the selector of dark mode, which the dark document's `html` or `body` is made to match. */
  constructor(
    paths: readonly string[],
    readonly dark: string,
  ) {
    const body = (mode: Mode, selector: string): PageElement => {
      const [onHtml, onBody = ""] = selector.replace(/^(?:html|:root)/, "").split(/(?:^|[\s>]+)body\b/);
      const root = this.#add(`html${onHtml}`, { mode, parent: undefined, previous: undefined });
      root.children.set(
        "body",
        this.#add("body", { mode, parent: root, previous: undefined }, `body${onBody}`),
      );
      return root.children.get("body") as PageElement;
    };
    this.bodies = { light: body("light", ""), dark: body("dark", dark) };
    for (const start of Object.values(this.bodies)) {
      for (const path of paths) {
        const steps = path.split(/ |(?=::)/);
        this.#elements[start.mode].set(
          path,
          steps.reduce((parent, step) => this.#child(parent, step), start),
        );
      }
    }
  }

  get size(): number {
    return this.#all.length;
  }

  has(path: string): boolean {
    return this.#elements.light.has(path);
  }

  /** The element at the end of one of the paths. */
  at(path: string, mode: Mode): PageElement {
    return this.#elements[mode].get(path) as PageElement;
  }

  #child(parent: PageElement, step: string): PageElement {
    let element = parent.children.get(step);
    if (element) return element;
    const previous = step.includes("+")
      ? this.#child(parent, step.slice(0, step.lastIndexOf("+")))
      : undefined;
    element = this.#add(step, { mode: parent.mode, parent, previous });
    // What changes the sibling may change what lies on it.
    for (const above of [parent, previous]) above?.children.set(step, element);
    return element;
  }

  #add(step: string, place: Pick<PageElement, "mode" | "parent" | "previous">, tag = step): PageElement {
    const depth = (place.parent?.depth ?? -1) + 1;
    // Spreading these would take longer than the rest of making a page.
    const { name: tagName, attributes } = tagOf(tag);
    const { mode, parent, previous } = place;
    const element = {
      name: tagName,
      attributes,
      step,
      depth,
      index: this.#all.length,
      children: new Map(),
      mode,
      parent,
      previous,
    };
    this.#all.push(element);
    for (const name of [
      element.name,
      ...(element.attributes.class?.split(" ").map((each) => `.${each}`) ?? []),
    ]) {
      if (!this.#index.get(name)?.push(element)) this.#index.set(name, [element]);
    }
    return element;
  }

  /** What a rule with this list of selectors styles. */
  match(rule: { readonly selector: string; readonly selectors: readonly string[] }): Match[] {
    let matches = this.#ofRule.get(rule);
    if (matches) return matches;
    matches = this.#matches.get(rule.selector);
    if (matches === undefined) {
      matches = rule.selectors.flatMap((selector) => this.#search(selector));
      this.#matches.set(detached(rule.selector), matches);
    }
    this.#ofRule.set(rule, matches);
    return matches;
  }

  #search(selector: string): Match[] {
    if (selector.replace(CLASS_LIST, "").length > MAX_SELECTOR_LENGTH) return [];
    const pseudo = PSEUDO_ELEMENT.exec(selector)?.[0];
    const host = hostOf(selector);
    const candidates = pseudo ? this.#index.get(pseudo) : this.#candidates(host);
    if (!candidates?.length) return [];
    try {
      // The index has answered for a lone class.
      const matches = !pseudo && /^\.[a-z][\w-]*$/.test(host) ? () => true : compile(host, OPTIONS);
      const elements = candidates.filter((each) =>
        pseudo ? matches(each.parent as PageElement) : !each.name.startsWith("::") && matches(each),
      );
      if (elements.length === 0) return [];
      const specificity = specificityOf(shapeOf(host));
      return elements.map((element) => ({ element, specificity }));
    } catch {
      // css-select refuses other pseudo-elements and states, and none of those apply to the page.
      return [];
    }
  }

  /** Most selectors need a class that the page lacks, which is much quicker to see than to search for. */
  #candidates(selector: string): PageElement[] | undefined {
    if (selector.includes("\\")) return this.#all;
    let outside = selector.replace(/\[[^\]]*\]/g, "");
    for (let last; last !== outside;) [last, outside] = [outside, outside.replace(/\([^()]*\)/g, "")];
    if (outside.match(/\.[\w-]+/g)?.some((name) => !this.#index.has(name))) return [];
    const key = /\.[\w-]+(?!.*\.)|^[a-z][\w-]*(?!.*\.)/i.exec(outside.split(/[\s>+~]/).at(-1) ?? "")?.[0];
    if (key !== undefined) return this.#index.get(key[0] === "." ? key : key.toLowerCase());
    const list = LAST_LIST.exec(selector)?.[1]
      ?.split(",")
      .map((each) => this.#candidates(each.trim()) ?? []);
    return !list || list.includes(this.#all) ? this.#all : [...new Set(list.flat())];
  }
}

/** The selector without its pseudo-element. */
export function hostOf(selector: string): string {
  return selector.replace(PSEUDO_ELEMENT, "").replace(/(^|[\s>+~])$/, "$1*");
}

function tagOf(step: string): Pick<PageElement, "name" | "attributes"> {
  const attributes: Record<string, string> = {};
  let name = step.startsWith("::") ? step : "div";
  const own = name === step ? "" : step.slice(step.lastIndexOf("+") + 1);
  for (const [all, sign, word = "", attribute, value = ""] of own.matchAll(PART)) {
    if (sign === "") name = word;
    else if (sign === "#") attributes.id = word;
    else if (sign === ".") attributes.class = `${attributes.class ?? ""} ${word}`.trim();
    else if (attribute) attributes[attribute] = value;
    else for (const state of [all, ...(IMPLIED[all] ?? [])]) attributes[state] = "";
  }
  if (name === "a") attributes.href = "#";
  return { name, attributes };
}

/** The element and its ancestors, outermost first. */
export function lineOf(element: PageElement): PageElement[] {
  return element.parent ? [...lineOf(element.parent), element] : [element];
}

/** Whether the element is in a part of the page that sets a mode of its own. */
export function isInIsland(element: PageElement): boolean {
  return lineOf(element).some(({ depth, attributes }) => depth > 1 && MODE_ATTRIBUTE in attributes);
}

/** A selector's specificity as one number. */
export const specificityOf = remembering((selector): number => {
  const { a, b, c } = selectorSpecificity(selectorParser().astSync(selector).first);
  return a * 1e6 + b * 1e3 + c;
});
