// The classes that a stylesheet's selectors name, and what each rule does with them.
import { rowOf, SCRIPT_SELECTORS, STEMS } from "../../bootstrap/renamed.js";
import { isSign, type Token } from "../../sass/syntax/tokens.js";
import type { UpgradeDraft } from "./draft.js";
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
  /** The rule, or the `@extend`. */
  readonly clause: Clause;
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
    // A CSS module's classes are its own, and get other names when it is built.
    if (/\.module\.\w+$/.test(sheet.file) && !/:global|@extend/.test(contextOf(clause))) continue;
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
            clause,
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

/** The clause after the headings of the blocks around it, without spaces. */
export const contextOf = ({ tokens, parent }: Clause): string =>
  `${parent ? contextOf(parent) : ""} ${tokens.map(({ text }) => text).join("")}`;

/** Version 4 gave `show` to the parent of an open menu too. This finds the same elements, and is as specific. */
const SHOWN = ":is(.show, :has(> :where(.dropdown-menu).show))";

/** Selectors for what Bootstrap 4's script did to a page. */
export function upgradeScriptSelectors({ file, clauses }: Sheet, draft: UpgradeDraft): void {
  for (const clause of clauses.filter(({ children }) => children)) {
    const { tokens, children = [] } = clause;
    tokens.forEach(({ text, start, end }, index) => {
      if (!/^(?:arrow|show|x-placement)$/.test(text)) return;
      const before = contextOf({ ...clause, tokens: tokens.slice(0, index + 1) });
      const advice = SCRIPT_SELECTORS.find(([pattern]) => pattern.test(before))?.[1];
      if (advice) draft.list(file, start, advice);
      const [rest = ""] = contextOf({ tokens: tokens.slice(index + 1) }).split(",");
      const after = rest + children.map((child) => contextOf({ tokens: child.tokens })).join("");
      if (isMenuParent(before, after)) draft.edit(file, start - 1, end, SHOWN);
    });
  }
}

/** Takes what stands as far as a `.show`, and what follows it or is nested in its rule. */
function isMenuParent(before: string, after: string): boolean {
  const [, owner] = /([\w-]*|:is\(|menu\))(?: &)?\.show$/.exec(before) ?? [];
  if (
    owner === undefined ||
    /[()]|^(?:dropdown-|modal|fade|tab-pane)|collapse$/.test(owner) ||
    /&[\w-]/.test(after)
  )
    return false;
  return /^(?:drop\w+|nav-item|btn-group)$/.test(owner) || /\.dropdown-(?:menu|toggle)\b/.test(after);
}

/** A loop may make the rules of a stem. Any other block around a rule, such as `@media`, is a context. */
function isTop({ parent }: Clause, isStem: boolean): boolean {
  return !parent || (isStem && /^@(?:each|for)$/.test(parent.tokens[0]?.text ?? "") && isTop(parent, true));
}
