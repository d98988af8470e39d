// The classes that a stylesheet has, and those that a name may be a slip for.
import { distance } from "fastest-levenshtein";
import { selectorListsIn } from "../css/scan.js";
import { parseSelectors } from "../css/selectors.js";

/** For each selector, the classes that it needs, and all that it names. It is lenient, for a `<style>` may hold Sass. */
export function selectorsIn(css: string): { needs: string[]; names: string[] }[] {
  return selectorListsIn(css)
    .flatMap((list) => parseSelectors(list) ?? [])
    .map((selector) => {
      const found = { needs: [] as string[], names: [] as string[] };
      selector.walkClasses(({ value, parent }) => {
        found.names.push(value);
        if (parent?.parent?.value !== ":not") found.needs.push(value);
      });
      return found;
    });
}

/** One slip of the finger. A changed letter in a short word, or an added `s`, usually gives another word. */
function isSlip(word: string, right: string): boolean {
  if (!/^[a-z]{2,}$/i.test(word) || word === `${right}s`) return false;
  if (word.toLowerCase() === right) return true;
  const at = [...right].findIndex((letter, index) => letter !== word[index]);
  const isSwap = at !== -1 && word === right.slice(0, at) + right[at + 1] + right[at] + right.slice(at + 2);
  return isSwap
    ? right.length >= 3
    : right.length >= (word.length === right.length ? 6 : 4) && distance(word, right) === 1;
}

/** Returns a search for the class that differs from a name by one slip in one of its words. */
export function slipFinder(known: Iterable<string>): (name: string) => string | undefined {
  const gapsOf = (name: string): [key: string, word: string][] =>
    name.split("-").map((word, at, words) => [words.with(at, "*").join("-"), word]);
  const index = new Map<string, string[]>();
  for (const name of known) {
    // A short word on its own is near too many others.
    if (!name.includes("-") && name.length < 6) continue;
    for (const [key, word] of gapsOf(name)) index.set(key, [...(index.get(key) ?? []), word]);
  }
  return (name) => {
    // A capital starts the name of a component, such as `Navbar`.
    if (name.length > 80 || /^[A-Z][^-]*$/.test(name)) return undefined;
    for (const [key, word] of gapsOf(name)) {
      // A `layer` may well stand among `layers`.
      const right = index.get(key)?.find((each) => isSlip(word, each) && each !== `${name}s`);
      if (right !== undefined) return key.replace("*", right);
    }
    return undefined;
  };
}
