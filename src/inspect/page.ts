import { selectAll } from "css-select";
import { DomUtils, parseDocument } from "htmlparser2";
import selectorParser from "postcss-selector-parser";
import type { ColorMode } from "./types.js";

export type Element = ReturnType<typeof DomUtils.findAll>[number];

/** The elements that one selector styles. */
export interface Match {
  readonly elements: readonly Element[];
  /** Whether it styles their `::placeholder`, and not the elements themselves. */
  readonly placeholder: boolean;
  readonly specificity: number;
}

// A page that nobody points at carries its states as attributes.
const STATES = {
  hover: "[data-hover]",
  active: "[data-active]",
  focus: "[data-focus]",
  "focus-visible": "[data-focus]",
  "focus-within": ":is([data-focus], :has([data-focus]))",
  "placeholder-shown": "[placeholder]:not([value])",
};

const NO_MATCH: Match = { elements: [], placeholder: false, specificity: 0 };
const MAX_SELECTOR_LENGTH = 1000;
const MAX_REMEMBERED = 10_000;

/** A small HTML document. It remembers what selectors match, since themes share most of them. */
export class Page {
  readonly root: Element;
  readonly #classes = new Set<string>();
  readonly #matches = new Map<string, Match>();

  constructor(
    body: string,
    readonly mode: ColorMode,
  ) {
    const attribute = mode === "dark" ? ' data-bs-theme="dark"' : "";
    const document = parseDocument(`<html${attribute}><head></head><body>${body}</body></html>`);
    this.root = document.children[0] as Element;
    for (const element of this.find("class")) {
      for (const name of element.attribs.class?.split(" ") ?? []) this.#classes.add(name);
    }
  }

  /** The elements that have this attribute, in order. */
  find(attribute: string): Element[] {
    return DomUtils.findAll((element) => attribute in element.attribs, [this.root]);
  }

  match(selector: string): Match {
    let match = this.#matches.get(selector);
    if (match === undefined) {
      if (this.#matches.size >= MAX_REMEMBERED) this.#matches.clear();
      this.#matches.set(selector, (match = this.#search(selector)));
    }
    return match;
  }

  #search(selector: string): Match {
    if (selector.length > MAX_SELECTOR_LENGTH) return NO_MATCH;
    // Most selectors need a class that the page lacks, which is much quicker to see than to search for.
    const required = selector.split(/[([\\]/, 1)[0]?.match(/(?<=\.)[\w-]+(?=[\s.:>+~]|$)/g) ?? [];
    if (!selector.includes("\\") && required.some((name) => !this.#classes.has(name))) return NO_MATCH;
    const placeholder = selector.endsWith("::placeholder");
    const subject = placeholder ? selector.replace(/(^|[\s>+~])?::placeholder$/, anyElement) : selector;
    try {
      const elements = selectAll(subject, this.root.parent, { pseudos: STATES, relativeSelector: false });
      if (elements.length === 0) return NO_MATCH;
      const specificity = specificityOf(selectorParser().astSync(subject));
      return { elements: elements as Element[], placeholder, specificity };
    } catch {
      // css-select refuses other pseudo-elements and states, and none of those apply to the page.
      return NO_MATCH;
    }
  }
}

const anyElement = (_: string, combinator?: string): string =>
  combinator === undefined ? "" : `${combinator}*`;

const [ID, CLASS, TAG] = [1e6, 1e3, 1];

function specificityOf(node: selectorParser.Node): number {
  const highest = (nodes: selectorParser.Node[]): number => Math.max(0, ...nodes.map(specificityOf));
  switch (node.type) {
    case "root":
      return highest(node.nodes);
    case "selector":
      return node.nodes.reduce((sum, child) => sum + specificityOf(child), 0);
    case "pseudo":
      if (node.value === ":where") return 0;
      return /^:(is|not|has)$/.test(node.value) ? highest(node.nodes) : CLASS;
    case "id":
      return ID;
    case "class":
    case "attribute":
      return CLASS;
    case "tag":
      return TAG;
    default:
      return 0;
  }
}
