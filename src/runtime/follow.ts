import type { Declaration, Root, Rule } from "postcss";
import { MODE_ATTRIBUTE } from "../bootstrap/modes.js";
import type { Pass } from "../finish/draft.js";
import { queriedIn } from "../finish/guards.js";
import { isPageWide } from "../finish/modes/switches.js";
import { declares, placeOf } from "../finish/places.js";
import { declarationsOf, replaceSlots, slotsOf } from "./declarations.js";
import { warnOfMissed } from "./missed.js";
import type { Properties } from "./properties.js";
import type { Following, RuntimeColors } from "./types.js";

/** Makes each colour that depends on a run-time colour read the property that has its formula. */
export const following =
  (colors: RuntimeColors, properties: Properties): Pass =>
  async (draft, _plan, context) => {
    const rivals = new Map<string, Declaration>();
    const missed = new Set(colors.flatMap((mode) => mode.missed ?? []));
    for (const [index, mode] of draft.modes.entries()) {
      const { root } = await mode.tree();
      const following = withoutQueried(colors[index]!, root, missed);
      for (const each of follow(root, following, properties))
        rivals.set(`${(each.parent as Rule).selector} ${each.prop}`, each);
    }
    await warnOfMissed([...missed], draft, context);
    for (const { prop, parent } of rivals.values()) {
      context.warn({
        message: `Under \`runtime\`, this ${prop} recolours all that follows the colour, as a page's choice would. Remove it, or take the colour out of \`runtime\`.`,
        ...(await placeOf(declares((parent as Rule).selector, prop), draft, context)),
      });
    }
    context.settable = Object.keys(colors[0]!.colors);
    if (context.readable) context.follow = (await import("./legible.js")).keepingLegible(colors, properties);
  };

/** A property that a style query compares has to keep its text, and so is added to `missed`. */
function withoutQueried({ colors, formulas }: Following, root: Root, missed: Set<string>): Following {
  const hasQueries = root.walkAtRules(/^container$/i, ({ params }) =>
    params.includes("style(") ? false : undefined,
  );
  const queried = queriedIn(hasQueries === false ? root.toString() : "");
  const kept = Object.entries(formulas).filter(([key]) => {
    const property = /\{ (\S+) \} *$/.exec(key)?.[1] ?? "";
    return !queried.has(property) || property.replace(/-rgb$/, "") in colors || !missed.add(key);
  });
  return { colors, formulas: Object.fromEntries(kept) };
}

/** A selector whose element may be one on which the formulas are computed. */
const MAY_COMPUTE = new RegExp(String.raw`(?::root|\bhtml\b|${MODE_ATTRIBUTE}[=\]])[^\s>+~]*$`);

/** Returns the declarations that give a run-time colour another value on such an element. */
function follow(root: Root, { colors, formulas }: Following, properties: Properties): Declaration[] {
  const defaults = new Map<string, string>();
  const [rivals, owned]: [Declaration[], Declaration[]] = [[], []];
  for (const [key, declaration] of declarationsOf(root)) {
    const [own, { prop, value }, rule] = [formulas[key], declaration, declaration.parent as Rule];
    if (prop.replace(/-rgb$/, "") in colors && rule.type === "rule" && value !== "inherit") {
      const isDefault = own !== undefined && isPageWide(rule) && value === (defaults.get(prop) ?? value);
      if (isDefault && !defaults.has(prop)) makeDefault(declaration);
      if (isDefault) defaults.set(prop, value);
      else if (!(prop in colors)) owned.push(declaration);
      else if (
        value !== (defaults.get(prop) ?? value) &&
        rule.selectors.some((each) => MAY_COMPUTE.test(each))
      )
        rivals.push(declaration);
    }
    if (own === undefined || prop in colors) continue;
    declaration.value = replaceSlots(
      value,
      slotsOf(value),
      ({ start, end, color, alpha, isTriple }, index) => {
        const formula = own[index]!;
        if (formula.is === "fixed") return value.slice(start, end);
        return isTriple ? properties.triple(formula, color) : properties.color(formula, color, alpha);
      },
    );
  }
  for (const each of owned) each.cloneAfter({ prop: `${each.prop}-own` });
  return rivals;
}

/**
 * Bootstrap declares a theme colour again on each light element, which would undo the page's choice.
 * Declared on `:root` alone, it is inherited instead.
 */
function makeDefault(declaration: Declaration): void {
  const rule = declaration.parent as Rule;
  const previous = rule.prev();
  if (previous?.type === "rule" && previous.selector === ":root") previous.append(declaration);
  else rule.cloneBefore({ selector: ":root", nodes: [] }).append(declaration);
}
