// The components of a stylesheet that no sample reaches.
import type { Page } from "../contrast/page.js";
import type { Stylesheet } from "../contrast/stylesheet.js";

/** Classes of a state or a mode, which say nothing of the component. */
const STATE = /^(?:active|disabled|show|open|focus|hover|dark|light|selected|was|is|has|theme)$/;

/** A component is the first word of a class whose rule gives text a colour, as `carousel` is of `.carousel-caption`. */
export function unmeasuredComponents(
  { rules }: Stylesheet,
  page: Page,
  isUsed: (sample: { path: string }) => boolean = () => true,
): string[] {
  const [colored, measured] = [new Set<string>(), new Set<string>()];
  for (const { rule, order } of rules) {
    const color = rule.standard.get("color")?.value;
    const isMatched = page.match(rule).length > 0;
    for (const selector of order < 0 ? [] : rule.selectors) {
      const outside = selector.replace(/\[[^\]]*\]|:not\([^()]*\)|[\w-]+\\:/g, "");
      const words = Array.from(outside.matchAll(/\.([a-z][a-z\d]*)/gi), ([, word = ""]) => word);
      const name = words.find((word) => !STATE.test(word));
      if (name === undefined) continue;
      if (isMatched) measured.add(name);
      else if (color && !/^(?:inherit|currentcolor|transparent)$/i.test(color) && isUsed({ path: outside }))
        colored.add(name);
    }
  }
  return [...colored].filter((name) => !measured.has(name)).sort();
}
