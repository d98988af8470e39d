import type Parser from "postcss-selector-parser";
import type { Selector } from "postcss-selector-parser";
import { requireOwn } from "../support/own-files.js";

// Most builds never need it.
let loaded: typeof Parser | undefined;
const parser = (): typeof Parser => (loaded ??= requireOwn("postcss-selector-parser") as typeof Parser);

/** The selectors of a list, or undefined where it cannot be read, so that the rule is left alone. */
export function parseSelectors(list: string): Selector[] | undefined {
  const processor = parser()();
  try {
    return processor.astSync(list).nodes;
  } catch {
    return undefined;
  }
}

/** With one name for all its classes. Selectors of one shape have one specificity, and there are few shapes. */
export const shapeOf = (selector: string): string => selector.replace(/\.[\w-]+/g, ".a");

/** The selector with `condition`, a pseudo-class, added to the element that it styles. */
export function withCondition(selector: Selector, condition: string): string {
  const parts = selector.nodes.map(String);
  const pseudoElement = selector.nodes.findIndex((node) => parser().isPseudoElement(node));
  const at = pseudoElement === -1 ? parts.length : pseudoElement;
  const before = parts.slice(0, at).join("");
  const trimmed = selector.nodes[at - 1]?.type === "combinator" ? before : before.trimEnd();
  return (trimmed + condition + parts.slice(at).join("")).trim();
}
