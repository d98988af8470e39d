// The markup that a selector stands for, with what its rules need around it: `.card-header` gets its `.card`.
import type { Selector } from "postcss-selector-parser";
import { BY_ATTRIBUTE, darkModeOf } from "../../bootstrap/dark-mode.js";
import type { Mode } from "../../bootstrap/modes.js";
import { STATES } from "../../contrast/page.js";
import { type Placed, type Rule, SCREEN_WIDTH } from "../../contrast/stylesheet.js";
import { parseSelectors } from "../../css/selectors.js";
import { tag, type Child } from "../../html/index.js";
import { BootlaceError, usageError } from "../../support/errors.js";
import { excerpt } from "../../support/excerpt.js";
import { didYouMean } from "../../support/suggest.js";
import { Looks, MARK, stateAttribute } from "./look.js";
import type { Spot } from "./messages.js";

const MOST_ANCESTORS = 3;
const VARIANT = /-(?:primary|secondary|success|info|warning|danger|light|dark|sm|lg)$/;

interface Step {
  name: string;
  readonly classes: string[];
  readonly attributes: Record<string, string>;
  /** Whether it follows the step before it, and is not inside it. */
  readonly isSibling: boolean;
}

const newStep = (isSibling = false): Step => ({ name: "div", classes: [], attributes: {}, isSibling });

function stepsOf(selector: Selector): Step[] | undefined {
  const steps = [newStep()];
  for (const node of selector.nodes) {
    const step = steps.at(-1) as Step;
    if (node.type === "combinator") steps.push(newStep(/[+~]/.test(node.value)));
    else if (node.type === "tag") step.name = node.value.toLowerCase();
    else if (node.type === "class") step.classes.push(node.value);
    else if (node.type === "id") step.attributes.id = node.value;
    else if (node.type === "attribute") step.attributes[node.attribute] = node.value ?? "";
    else if (node.type !== "pseudo" || /^:(?:not|first-child|last-child)$/.test(node.value)) continue;
    else if (node.value === ":root") step.name = "html";
    else if (node.value === ":disabled") step.attributes.disabled = "";
    else if (STATES.includes(node.value.slice(1))) step.attributes[stateAttribute(node.value.slice(1))] = "";
    else return undefined;
  }
  return steps;
}

/** The spot of `selector` in light or dark mode, on a desktop screen. */
export function spotFor(selector: string, css: string, mode: Mode, darkSelector?: string): Spot {
  const [only, second] = parseSelectors(selector.trim()) ?? [];
  const given = only && !second && only.length > 0 ? stepsOf(only) : undefined;
  if (!given)
    throw usageError(
      `\`${excerpt(selector)}\` is not the selector of one element. Write one such as ".card-header" or ".navbar a:hover", without a pseudo-element.`,
    );
  const [dark = ""] = mode === "dark" ? (darkModeOf(css, darkSelector) ?? BY_ATTRIBUTE).selectors : [];
  const spotOf = (steps: readonly Step[]): Spot => ({
    markup: markupOf(steps, dark),
    width: SCREEN_WIDTH,
    mode,
  });
  const rules = new Looks(spotOf(given)).rulesOf(css);
  const ofClass = new Map<string, Rule[]>();
  for (const { rule } of rules)
    for (const each of rule.selectors.filter((text) => /^\.[\w-]+$/.test(text)))
      ofClass.set(each.slice(1), [...(ofClass.get(each.slice(1)) ?? []), rule]);

  let steps = withContext(given, selector.trim(), rules, new Looks(spotOf(given)), css);
  for (const step of steps) step.classes.push(...step.classes.flatMap((name) => basesOf(name, ofClass)));
  for (let added = 0; added < MOST_ANCESTORS; added++) {
    const looks = new Looks(spotOf(steps));
    const style = looks.styleUnder(rules);
    const lacking = rules
      .filter((placed) => looks.styles(placed))
      .flatMap(({ rule }) => readsOf(rule, /var\((--[\w-]+)\)/g))
      .filter((name) => style.customProperty(name) === undefined);
    const used = steps.flatMap(({ classes }) => classes);
    const [owner] =
      [...ofClass].find(
        ([name, own]) =>
          !used.includes(name) &&
          own.some(({ custom }) => lacking.some((each) => custom.has(each)) && custom.size > 2) &&
          !basesOf(name, ofClass).length,
      ) ?? [];
    if (owner === undefined) break;
    steps = [{ ...newStep(), classes: [owner] }, ...steps];
  }
  return spotOf(steps);
}

const readsOf = ({ standard }: Rule, pattern = /var\((--[\w-]+)/g): string[] =>
  [...standard.values()].flatMap(({ value }) => Array.from(value.matchAll(pattern), ([, name = ""]) => name));

/** `btn` for `btn-primary`, which is named as a variant, or sets the properties that `.btn` reads. */
function basesOf(name: string, ofClass: ReadonlyMap<string, readonly Rule[]>): string[] {
  const defines = (property: string): boolean =>
    ofClass.get(name)?.some(({ custom }) => custom.has(property)) ?? false;
  return Array.from(name.matchAll(/-/g), ({ index }) => name.slice(0, index)).filter((base) =>
    ofClass
      .get(base)
      ?.some(
        (rule) =>
          (VARIANT.test(name) && !/^(?:text|bg|link|border|col|d)\b/.test(base)) ||
          readsOf(rule).some(defines),
      ),
  );
}

/** A class that is styled only inside another element gets the first rule that ends with it. */
function withContext(
  steps: Step[],
  selector: string,
  rules: readonly Placed[],
  looks: Looks,
  css: string,
): Step[] {
  const unknown = steps
    .flatMap(({ classes }) => classes)
    .find((name) => !new RegExp(`\\.${name.replace(/[^\w-]/g, "\\\\?\\$&")}(?![\\w-])`).test(css));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, new Set(css.match(/(?<=\.)[a-z][\w-]*/gi)), ".");
    throw new BootlaceError(
      `The stylesheet has no rule for \`.${excerpt(unknown)}\`.${hint || " Check its name."}`,
    );
  }
  const last = steps.at(-1)?.classes.at(-1);
  if (
    last === undefined ||
    rules.some((placed) => placed.rule.selector.includes(`.${last}`) && looks.styles(placed))
  )
    return steps;
  const longer = rules.flatMap(({ rule }) => rule.selectors).find((each) => each.endsWith(selector));
  const [parsed] = parseSelectors(longer ?? "") ?? [];
  return (longer && parsed && stepsOf(parsed)) || steps;
}

function markupOf(given: readonly Step[], dark: string): string {
  const [root] = parseSelectors(dark.replace(/^(?![a-z:])/, "html")) ?? [];
  const all = [...((root && stepsOf(root)) ?? []), ...given];
  const merged = (name: string): Step => ({
    ...newStep(),
    name,
    classes: all.flatMap((step) => (step.name === name ? step.classes : [])),
    attributes: Object.assign(
      {},
      ...all.flatMap((step) => (step.name === name ? [step.attributes] : [])),
    ) as Step["attributes"],
  });
  const inner = given.filter(({ name }) => name !== "html" && name !== "body");
  const steps = [merged("html"), ...(given.at(-1)?.name === "html" ? [] : [merged("body")]), ...inner];
  const markup = steps.reduceRight<Child>((content, { name, classes, attributes }, index) => {
    const own = {
      ...(name === "a" && { href: "#" }),
      ...attributes,
      class: classes,
      [MARK]: index === steps.length - 1,
    };
    return steps[index + 1]?.isSibling ? [tag(name, own), content] : tag(name, own, content);
  }, undefined);
  return String(markup);
}
