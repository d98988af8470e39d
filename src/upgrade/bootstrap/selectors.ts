// The classes that a stylesheet's selectors name, and what each rule does with them.
import { rowOf, STEMS } from "../../bootstrap/renamed.js";
import { isSign, type Token } from "../../sass/syntax/tokens.js";
import { commaSeparated, type Clause, type Sheet } from "./sheet.js";

export interface Selected {
  readonly name: string;
  readonly offset: number;
  /**
   * - `defines`: the class alone is a top-level rule's selector, and the rule has declarations.
   * - `styles`: the rule is for elements with the class, in some context.
   * - `names`: the rule is for other elements.
   */
  readonly role: "defines" | "styles" | "names" | "extends";
  /** The name is only the start, as in `.badge-#{$color}`. */
  readonly isStem?: boolean;
  /** An `&-suffix` makes or continues the name, so it cannot be rewritten. */
  readonly isJoined?: boolean;
  /** The end of an `@extend` that fails without its target. */
  readonly requiredAt?: number;
}

/** `isStock` tells the classes that Bootstrap still has. A rule that is also for one of those only adjusts Bootstrap. */
export function selectedIn(sheet: Sheet, isStock: (name: string) => boolean): Selected[] {
  const found: Selected[] = [];
  /** For each rule, the classes that end its selectors. */
  const endings = new Map<Clause | undefined, (Selected & { readonly isAlone: boolean })[]>();
  for (const clause of sheet.clauses) {
    const { tokens, parent, children } = clause;
    const isExtend = tokens[0]?.text === "@extend";
    if (!isExtend && (!children || (tokens[0]?.kind === "at" && tokens[0].text !== "@at-root"))) {
      if (children) endings.set(clause, endings.get(parent) ?? []);
      continue;
    }
    const selectors = commaSeparated(tokens);
    const requiredAt = isExtend && tokens.at(-1)?.text !== "optional" ? tokens.at(-1)?.end : undefined;
    const declares =
      children?.some((child) => !child.children) &&
      !selectors.some((each) => each.length === 2 && isStock(each[1]?.text ?? ""));
    const own: (Selected & { isAlone: boolean })[] = [];
    for (const selector of selectors) {
      const touches = (index: number): boolean => selector[index]?.end === selector[index + 1]?.start;
      const lastGap = selector.slice(0, -1).findLastIndex((_, index) => !touches(index));
      selector.forEach((token: Token, index) => {
        const mark = selector[index - 1];
        if (token.kind !== "word" || !isSign(mark, ".&") || !touches(index - 1)) return;
        const isStem = selector[index + 1]?.kind === "#{" && touches(index);
        const isSubject = index > lastGap;
        const isWhole = index === 1 && (isStem ? isSubject : selector.length === 2);
        const starts =
          mark?.text === "&" ? (endings.get(parent) ?? []) : [{ name: "", isAlone: isTop(clause, isStem) }];
        for (const start of starts.slice(0, 100)) {
          const [name, isAlone] = [start.name + token.text, start.isAlone && isWhole];
          if (isStem && rowOf(STEMS, name) === undefined) continue;
          const role = isExtend
            ? "extends"
            : isAlone && declares
              ? "defines"
              : isSubject
                ? "styles"
                : "names";
          const each = {
            name,
            offset: token.start,
            role,
            isStem,
            isJoined: start.name !== "",
            isAlone,
            requiredAt,
          } as const;
          found.push(each);
          if ("offset" in start) found.push({ ...start, role: "names", isJoined: true });
          if (index === selector.length - 1) own.push(each);
        }
      });
    }
    endings.set(clause, own);
  }
  return found;
}

/** A loop may make the rules of a stem. Any other block around a rule, such as `@media`, is a context. */
function isTop({ parent }: Clause, isStem: boolean): boolean {
  return !parent || (isStem && /^@(?:each|for)$/.test(parent.tokens[0]?.text ?? "") && isTop(parent, true));
}
