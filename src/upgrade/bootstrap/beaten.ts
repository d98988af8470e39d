// An old class had an ordinary rule, which others could override. The utility in its place is `!important`.
import { BEATS, rowOf } from "../../bootstrap/renamed.js";
import type { Template } from "../../check/template.js";
import { groupsOf } from "../../support/groups.js";
import type { Selected } from "./selectors.js";

/** What hides an element by its `display`. */
const HIDES = /(?<=[\s"':])(?:[vx]-show|ng-(?:show|hide)|hidden|collapse|tab-pane)(?=[\s"'=>])/;

type Finder = (template: Template, use: Template["classes"][number], utility: string) => string | undefined;

/** `own` are the project's own classes. The result says what a utility would override on an element, if anything. */
export function beatenIn(own: readonly Selected[]): Finder {
  const styled = own.filter(({ role }) => role === "defines" || role === "styles");
  const rules = new Map(groupsOf(styled, ({ name }) => [name]).map((group) => [group[0].name, group]));
  return ({ text, tags }, { offset, list }, utility) => {
    const properties = rowOf(BEATS, utility);
    if (properties === undefined) return undefined;
    const tag = tags.around(offset);
    const element = tag ? text.slice(tag.start, tag.end) : "";
    const other = list.find((name) => rules.get(name)?.some((rule) => sets(rule, properties)));
    const rival = new RegExp(`style=["'](?:[^"']*[\\s;])?(?:${properties})\\s*:`).test(element)
      ? "this element's `style`"
      : other
        ? `your rule for \`${other}\``
        : utility === "d-flex" && HIDES.test(element) && "what hides this element";
    return rival
      ? `\`${utility}\` is \`!important\`, so it overrides ${rival}. Remove one of the two.`
      : undefined;
  };
}

const sets = ({ clause }: Selected, properties: string): boolean =>
  !!clause.children?.some(
    ({ tokens, children }) =>
      !children &&
      properties.split("|").includes(tokens[0]?.text ?? "") &&
      tokens.at(-1)?.text !== "important",
  );

/** What a rule for an old class no longer does, once its selector has the new name. */
export function lostBy(rule: Selected, to: string): string | undefined {
  if (rule.role !== "styles") return undefined;
  if (to === "btn-close" && sets(rule, "color"))
    return "The cross of `btn-close` is an image, which `color` does not reach. For a white one, add the class `btn-close-white`.";
  const properties = rowOf(BEATS, to);
  return properties !== undefined && sets(rule, properties)
    ? `\`${to}\` is \`!important\`, so it overrides this rule. Make the rule \`!important\` too.`
    : undefined;
}
