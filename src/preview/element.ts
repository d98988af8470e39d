// What the Inspect tab shows.
import { decidingVariables } from "../inspect/element/index.js";
import { displayPath } from "../support/errors.js";
import { isPlainObject } from "../support/values.js";
import type { Picked } from "./messages.js";
import type { Shown } from "./show.js";

export async function inspectElement(
  { theme, options }: Shown,
  sent: unknown,
  signal: AbortSignal,
): Promise<Picked[]> {
  const { markup, before, after, width, mode } = isPlainObject(sent) ? sent : ({} as Record<string, unknown>);
  const text = (value: unknown): string => (typeof value === "string" ? value : "");
  const spot = {
    markup: text(markup),
    before: text(before),
    after: text(after),
    width: Number(width),
    mode: mode === "dark" ? "dark" : "light",
  } as const;
  const found = await decidingVariables(theme, () => spot, { ...options, signal });
  return found.map(({ property, variables, rule }) => ({
    property,
    variables: variables.map(({ name }) => name),
    rule: rule && { selector: rule.selector, place: rule.file && `${displayPath(rule.file)}:${rule.line}` },
  }));
}
