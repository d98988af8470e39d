// The classes that scripts look elements up by, in a text without comments.
import type { Use } from "./templates.js";

const STRING = String.raw`(?:"(?:[^"\\\n]|\\.){0,300}"|'(?:[^'\\\n]|\\.){0,300}'|\x60[^\x60]{0,300}\x60)`;
const BY_SELECTOR =
  "querySelector(?:All)?|closest|matches|find|children|parents?|siblings|next|prev|not|is|has|filter|get|locator|css|\\$|jQuery";
const BY_NAME = String.raw`classList\.(?:remove|toggle|contains|replace)|(?:remove|toggle|has)Class|getElementsByClassName`;
const CALL = new RegExp(
  String.raw`(?<![\w$])(?:(?:${BY_SELECTOR})\(\s*|(?:on|one|off)\(\s*${STRING}\s*,\s*)(?<selector>${STRING})` +
    String.raw`|(?:${BY_NAME})\((?<names>(?:\s*${STRING}\s*,?){1,9})`,
  "g",
);

export interface ScriptLookup extends Use {
  /** Whether the call adds or removes the class. */
  readonly isChange: boolean;
}

export function lookupsIn(text: string): ScriptLookup[] {
  return [...text.matchAll(CALL)].flatMap(({ 0: call, index, groups: { selector, names = "" } = {} }) => {
    const start = index + call.length - (selector ?? names).length;
    // What is in brackets is an attribute's value or code, and a text with a slash is a path.
    const plain = selector?.replace(/\[[^\]]*\]|\$\{[^}]*\}/g, (each) => "$".repeat(each.length));
    const found = plain?.includes("/")
      ? []
      : (plain?.matchAll(/(?<=\.)[a-z][\w-]*/gi) ?? names.matchAll(/(?<=["'`\s])[a-z][\w-]*(?=["'`\s])/gi));
    const isChange = /^(?:classList\.)?(?:remove|toggle|replace)/.test(call);
    return Array.from(found, (match) => ({ name: match[0], offset: start + match.index, isChange }));
  });
}
