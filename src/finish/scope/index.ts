import postcss, { type AtRule, type Declaration, type Node, type Root, type Rule } from "postcss";
import type { Selector } from "postcss-selector-parser";
import { modeSelector } from "../../bootstrap/modes.js";
import { isFontService } from "../../fonts/services.js";
import { BootlaceError } from "../../support/errors.js";
import { digest } from "../../support/hash.js";
import type { Pass } from "../draft.js";
import { parseSelectors, withCondition } from "../../css/selectors.js";
import { isKeyframes, isPreamble, type Tree } from "../tree.js";
import type { FinishContext } from "../types.js";
import { forAppended } from "./appended.js";
import { compoundsOf, has } from "./compounds.js";
import { renameShared } from "./names.js";
import { isInherited, resetsFor } from "./resets.js";
import { WEIGHT, Widget } from "./widget.js";

const PAGE_WIDE =
  /^(?:import|page|property|counter-style|font-feature-values|font-palette-values|view-transition)$/i;

/** Makes the stylesheet style one element and its content, or one shadow root, as it would style a page. */
export const pass: Pass = async (draft, { scope = "", rtl }, context) => {
  const widget = new Widget(scope);
  const tree = await draft.tree();
  const { root } = tree;
  const layered = hasLayers(root);
  if (layered) unregister(root);
  const rules = styleRules(tree);
  warnOfPageWide(tree, rules, context);
  // Two widgets of one page may have one selector, as all shadow roots do, and other fonts.
  renameShared(root, `-${digest(scope + sharedRules(root)).slice(0, 6)}`);
  const settableOf = (name: string): string | undefined =>
    context.settable?.find((each) => name.replace(/-rgb$/, "") === each);
  const resets = resetsFor(root, widget, {
    rtl,
    layered,
    isSettable: (name) => settableOf(name) !== undefined,
  });
  const contested = new Set(declaredOnHtml(rules).map(({ prop }) => prop));

  for (const [rule, selectors] of rules) {
    draft.deadline.check();
    const outer = outerOf(rule);
    if (outer) {
      // These are relative to another rule, so only the element that they style can be tied.
      const condition = widget.condition("both", outer.type !== "rule");
      rule.selector = selectors.map((selector) => withCondition(selector, condition)).join(",");
      continue;
    }
    if (selectors.every(subjectOf)) stopInheriting(rule);
    // On a page, what the body declares covers what it inherits from `html`, whatever their specificities.
    const onSelf = (selector: Selector): string =>
      widget.confine(selector) + (subjectOf(selector) === "body" ? `:is(:host,*,${WEIGHT})` : "");
    const onBody = selectors.filter((selector) => subjectOf(selector) === "body");
    repeat(rule, onBody.map(onSelf), (name) => contested.has(name));
    const texts = selectors.map((selector) => widget.confine(selector));
    if (widget.selectors) {
      const appended = selectors.flatMap((selector) => forAppended(widget, selector) ?? []);
      texts.push(...appended.filter(({ inherits }) => !inherits).map(({ text }) => text));
      const heirs = appended.filter(({ inherits }) => inherits).map(({ text }) => text);
      repeat(rule, heirs, isInherited);
    } else if (!layered) {
      // The page's rules for the host, such as its own Bootstrap's for a colour mode, give way only to these.
      const onHost = selectors.filter(mayStyleHost).map((selector) => `${onSelf(selector)}:where(:host)`);
      repeat(rule, onHost, (name) => isInherited(name) && !settableOf(name), { important: true });
      // The page may set a run-time colour on the host. Its Bootstrap does so too, but only on a host that has a mode.
      for (const color of context.settable ?? []) {
        const unset = onHost.map(
          (each) => `${each}:where(:host(${modeSelector()}:not([style*="${color}"])))`,
        );
        repeat(rule, unset, (name) => settableOf(name) === color, { important: true });
      }
    }
    rule.selector = texts.join(",\n");
  }

  putFirst(root, resets);
};

/**
 * Bootstrap 6 registers some properties only so that they are not inherited. A shadow root ignores `@property`, and
 * under a selector it would reach the page, so a rule beneath all others takes its place.
 */
function unregister(root: Root): void {
  const names: string[] = [];
  root.walkAtRules(/^property$/i, (rule) => {
    const descriptors = (rule.nodes ?? []).map((node) => String(node).replace(/[\s"']/g, "")).sort();
    if (descriptors.join() !== "inherits:false,syntax:*") return;
    names.push(rule.params);
    rule.remove();
  });
  if (names.length === 0) return;
  putFirst(root, `@layer { *, ::before, ::after { ${names.map((name) => `${name}: initial`).join(";")} } }`);
}

function putFirst(root: Root, css: string): void {
  const { nodes } = postcss.parse(css);
  const first = root.nodes.findLast(
    (node) => isPreamble(node) && node.type === "atrule" && !/^layer$/i.test(node.name),
  );
  if (first) first.after(nodes);
  else root.prepend(nodes);
}

function styleRules(tree: Tree): Map<Rule, Selector[]> {
  const rules = new Map<Rule, Selector[]>();
  tree.root.walkRules((rule) => {
    if (isKeyframes(rule.parent)) return;
    const selectors = parseSelectors(rule.selector);
    if (selectors === undefined)
      throw new BootlaceError(`Cannot scope the selector ${rule.selector}. Correct it.`, tree.locate(rule));
    rules.set(rule, selectors);
  });
  return rules;
}

/** The style rule or `@scope` that a rule is nested in. */
function outerOf({ parent }: Node): Node | undefined {
  if (parent === undefined) return undefined;
  return parent.type === "rule" || /^scope$/i.test((parent as AtRule).name ?? "") ? parent : outerOf(parent);
}

/** Which of the page's two elements the selector styles, if either. */
function subjectOf(selector: Selector): "html" | "body" | undefined {
  const [{ page, tail }] = compoundsOf(selector);
  if (tail !== "" || page.length === 0) return undefined;
  return page.includes("body") ? "body" : "html";
}

function mayStyleHost(selector: Selector): boolean {
  const [first] = compoundsOf(selector);
  return first.tail === "" && (first.page.length > 0 || !has(first, "class", "id", "tag"));
}

function hasLayers(root: Root): boolean {
  return root.walkAtRules(/^layer$/i, () => false) === false;
}

/** Where a page has nothing to inherit from, the widget would inherit from the page around. */
function stopInheriting(rule: Rule): void {
  for (const node of [...rule.nodes]) {
    if (node.type !== "decl" || node.variable || !isInherited(node.prop)) continue;
    if (/^(?:inherit|unset)$/i.test(node.value)) node.remove();
    else node.value = node.value.replace(/^(var\(--[\w-]+)\)$/, "$1, initial)");
  }
}

function declaredOnHtml(rules: Map<Rule, Selector[]>): Declaration[] {
  return [...rules]
    .filter(([, selectors]) => selectors.some((selector) => subjectOf(selector) === "html"))
    .flatMap(([rule]) => rule.nodes.filter((node) => node.type === "decl"));
}

/** Repeats some of a rule's declarations after it, under other selectors. */
function repeat(rule: Rule, selectors: string[], wanted: (property: string) => boolean, changes = {}): void {
  const nodes =
    selectors.length > 0 ? rule.nodes.filter((node) => node.type === "decl" && wanted(node.prop)) : [];
  if (nodes.length > 0)
    rule
      .cloneAfter({ selector: selectors.join(",\n"), nodes: [] })
      .append(nodes.map((node) => node.clone(changes)));
}

function sharedRules(root: Root): string {
  const texts: string[] = [];
  root.walkAtRules(/keyframes$|^font-face$/i, (rule) => void texts.push(String(rule)));
  return texts.join();
}

function warnOfPageWide(tree: Tree, rules: Map<Rule, Selector[]>, context: FinishContext): void {
  tree.root.walkAtRules(PAGE_WIDE, (rule) => {
    if (isFontService(/(?:https?:)?\/\/[^"')\s]+/.exec(rule.params)?.[0] ?? "")) return;
    context.warn({
      message: `@${rule.name} ${rule.params} is for a whole page, and scope cannot confine it. Leave it to the page's own stylesheet.`,
      ...tree.locate(rule),
    });
  });
  for (const size of declaredOnHtml(rules).filter(({ prop }) => prop === "font-size")) {
    context.warn({
      message:
        "In a scoped theme, rem follows the page's root, not this font size. Set $font-size-base instead.",
      ...tree.locate(size),
    });
  }
}
