// The rules of a stylesheet that bear on colour and on the size of text.
import { type ChildNode, type Container, CssSyntaxError, parse, type Rule as RuleNode } from "postcss";
import { BY_ATTRIBUTE, BY_SYSTEM, type DarkMode, darkModeOf, plainSelector } from "../bootstrap/dark-mode.js";
import { type Mode, MODE_ATTRIBUTE, modeSelector, MODES } from "../bootstrap/modes.js";
import { BootlaceError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { ownFile } from "../support/own-files.js";
import { remembering } from "../support/lru.js";
import { plainRule } from "../css/plain-rule.js";
import { blocksOf } from "../css/scan.js";
import { isSixCss } from "../bootstrap/six/marks.js";
import type { Range } from "../support/strings.js";

/** Its offsets, like those of a rule, count from the start of the top-level block, which stylesheets share. */
export interface Declaration extends Range {
  readonly property: string;
  readonly value: string;
  readonly important: boolean;
}

export interface Rule extends Range {
  readonly selector: string;
  readonly selectors: readonly string[];
  /** By longhand. */
  readonly standard: ReadonlyMap<string, Declaration>;
  /** The {@link BITS} of those. */
  readonly declares: number;
  readonly custom: ReadonlyMap<string, Declaration>;
  /** The modes in which its media queries hold. */
  readonly modes: readonly Mode[];
  /** Its cascade layer's place in the order of layers. Unlayered rules come last. */
  readonly layer: number;
}

/** A rule in one stylesheet. */
export interface Placed {
  readonly rule: Rule;
  /** Its place among the rules. Those of the page functions come before the theme's, and are negative. */
  readonly order: number;
  /** Where its block starts. */
  readonly offset: number;
}

/** What applies on a desktop screen. */
export interface Stylesheet {
  readonly rules: readonly Placed[];
  /** Every class that a selector mentions, with its dot, and the attribute of modes if one does. */
  readonly names: ReadonlySet<string>;
  /** What turns on dark mode, if there is one. */
  readonly darkMode: DarkMode | undefined;
  /** The first place for a rule, which is after any `@import`. */
  readonly top: number;
  /** Whether it is one of Bootstrap 6. */
  readonly isSix: boolean;
}

interface ParsedBlock extends Omit<Stylesheet, "rules" | "names" | "top" | "isSix"> {
  readonly rules: readonly Rule[];
  readonly names: readonly string[];
  readonly top: number | undefined;
}

export const UNLAYERED = 1000;
const MAX_NESTING = 50;
export const SCREEN_WIDTH = 1280;
const DARK_ROOTS = ["", ":root", "html"].map((root) => root + modeSelector("dark"));
const NAMES = new RegExp(String.raw`\.[\w\u0080-\uffff-]+|${MODE_ATTRIBUTE}`, "g");
/** The standard properties that count, each with a bit of its own. */
export const BITS = new Map(
  `color color-scheme background-color background-image box-shadow text-shadow text-decoration-color opacity
  position font-size font-weight border-color outline-color`
    .split(/\s+/)
    .map((property, index) => [property, 1 << index]),
);
const LONGHANDS: readonly (readonly [RegExp, string[]])[] = [
  [/^background$/, ["background-color", "background-image"]],
  [/^border(-bottom)?(-color)?$/, ["border-color"]],
  [/^outline(-color)?$/, ["outline-color"]],
];

/** The names that a selector or a path needs the stylesheet to have. */
export const namesOf = (selector: string): string[] => selector.match(NAMES) ?? [];

/** What is read of a stylesheet. */
export interface View {
  /** That of the screen, in pixels. */
  readonly width: number;
  /** The standard properties that count among those which this one sets. */
  longhandsOf(property: string): readonly string[] | undefined;
}

const FOR_CONTRAST: View = {
  width: SCREEN_WIDTH,
  longhandsOf: (property) =>
    BITS.has(property) ? [property] : LONGHANDS.find(([pattern]) => pattern.test(property))?.[1],
};

/** A new colour leaves most of a theme's blocks as they were. */
const known = new WeakMap<View, (css: string) => ParsedBlock | null>();

function knownBlock(css: string, view: View): ParsedBlock | null {
  const read = (text: string): ParsedBlock | null => {
    try {
      return readBlock(text, view);
    } catch {
      return null;
    }
  };
  if (!known.has(view)) known.set(view, remembering(read));
  return known.get(view)?.(css) ?? null;
}
let pageRules: Placed[] | undefined;

/** Reads CSS as a desktop browser would apply it, after the CSS of the page functions. */
export function readStylesheet(css: string, darkSelector?: string, view = FOR_CONTRAST): Stylesheet {
  pageRules ??= readBlock(["frame", "sidebar"].map(pageCss).join(""), FOR_CONTRAST).rules.map(
    (rule, index, all) => ({
      rule,
      order: index - all.length,
      offset: 0,
    }),
  );
  const rules = [...pageRules];
  const names = new Set<string>();
  let [darkMode, top]: [DarkMode?, number?] = [darkModeOf(css, darkSelector)];
  for (const [offset, block] of readBlocks(css, view)) {
    for (const rule of block.rules) rules.push({ rule, order: rules.length, offset });
    for (const name of block.names) names.add(name);
    darkMode ??= block.darkMode;
    if (block.top !== undefined) top ??= offset + block.top;
  }
  return { rules, names, darkMode, top: top ?? css.length, isSix: isSixCss(css) };
}

const pageCss = (name: string): string => readText(ownFile("assets/pages", `${name}.css`));

function readBlocks(css: string, view: View): [offset: number, block: ParsedBlock][] {
  // The order of layers is the whole stylesheet's.
  if (css.includes("@layer")) return [[0, readBlock(css, view)]];
  const blocks: [number, ParsedBlock][] = [];
  let start = 0;
  for (const text of blocksOf(css)) {
    const block = knownBlock(text, view);
    // Only the whole text gives an error its line.
    if (!block) return [[0, readBlock(css, view)]];
    blocks.push([start, block]);
    start += text.length;
  }
  return blocks;
}

/** A rule of these declarations, in their order. */
export function ruleOf(
  declarations: readonly Declaration[],
  rest: Omit<Rule, "standard" | "custom" | "declares">,
  view = FOR_CONTRAST,
): Rule {
  const [standard, custom] = [new Map<string, Declaration>(), new Map<string, Declaration>()];
  for (const declaration of declarations) {
    const { property, important } = declaration;
    const found = property.startsWith("--") ? custom : standard;
    const longhands = found === custom ? [property] : view.longhandsOf(property);
    for (const name of longhands ?? [])
      if (important || !found.get(name)?.important) found.set(name, declaration);
  }
  const declares = [...standard.keys()].reduce((bits, property) => bits | (BITS.get(property) ?? 0), 0);
  const { selector, selectors, modes, layer, start, end } = rest;
  return { selector, selectors, modes, layer, start, end, standard, custom, declares };
}

const rangeOf = ({ source }: ChildNode): Range => ({
  start: source?.start?.offset ?? 0,
  end: source?.end?.offset ?? 0,
});

function readRule(node: RuleNode, modes: readonly Mode[], layer: number, view: View): Rule {
  const declarations = node.nodes.flatMap((child) => {
    if (child.type !== "decl") return [];
    const property = child.prop.startsWith("--") ? child.prop : child.prop.toLowerCase();
    return { property, value: child.value.trim(), important: child.important === true, ...rangeOf(child) };
  });
  return ruleOf(
    declarations,
    {
      selector: node.selector,
      selectors: node.selector.includes(",") ? node.selectors : [node.selector],
      modes,
      layer,
      ...rangeOf(node),
    },
    view,
  );
}

function readBlock(css: string, view: View): ParsedBlock {
  const rules: Rule[] = [];
  const selectors: string[] = [];
  const layers: string[] = [];
  const layerIndex = (name: string): number =>
    name !== "" && layers.includes(name) ? layers.indexOf(name) : layers.push(name) - 1;

  function visit(container: Container, modes: readonly Mode[], layer: number, depth: number): void {
    if (depth > MAX_NESTING) {
      throw new BootlaceError(`The CSS nests at-rules more than ${MAX_NESTING} deep. Flatten it.`, {
        code: "limit",
      });
    }
    for (const node of container.nodes ?? []) {
      if (node.type === "rule") {
        const rule = readRule(node, modes, layer, view);
        selectors.push(node.selector);
        if (rule.standard.size + rule.custom.size > 0) rules.push(rule);
      }
      if (node.type !== "atrule") continue;
      const name = node.name.toLowerCase();
      if (name === "media") {
        const matching = modes.filter((mode) => mediaMatches(node.params.toLowerCase(), mode, view.width));
        if (matching.length > 0) visit(node, matching, layer, depth + 1);
      } else if (name === "supports") {
        // Colours that are worked out in the browser start as the ones that were compiled.
        if (!/^not\b|\(from\b/i.test(node.params)) visit(node, modes, layer, depth + 1);
      } else if (name === "layer") {
        const [first = layer] = node.params.split(",").map((each) => layerIndex(each.trim()));
        visit(node, modes, layer === UNLAYERED ? first : layer, depth + 1);
      }
    }
  }

  const root = parseCss(css);
  visit(root, MODES, UNLAYERED, 0);
  const first = root.nodes?.find((node) => "nodes" in node && node.nodes !== undefined);
  const dark = rules.find((rule) => !rule.modes.includes("light") || rule.selectors.some(isDarkRoot));
  // A stylesheet without the rule that Bootstrap writes for its dark mode may still have one.
  const darkMode = dark && (dark.modes.includes("light") ? BY_ATTRIBUTE : BY_SYSTEM);
  return { rules, names: namesOf(selectors.join()), darkMode, top: first && rangeOf(first).start };
}

const isDarkRoot = (selector: string): boolean => DARK_ROOTS.includes(plainSelector(selector));

function parseCss(css: string): Container {
  try {
    // Without `prev: false`, PostCSS reads the file that a sourceMappingURL comment names.
    return plainRule(css) ?? parse(css, { map: { prev: false } });
  } catch (cause) {
    if (!(cause instanceof CssSyntaxError)) throw cause;
    throw new BootlaceError(`Cannot read the CSS at line ${cause.line}: ${cause.reason}.`, { cause });
  }
}

function mediaMatches(queries: string, mode: Mode, screen: number): boolean {
  return queries.split(",").some((query) => {
    const negated = /^\s*not\b/.test(query);
    const terms = query.replace(/^\s*(not|only)\b/, "").split(/\band\b/);
    return terms.every((term) => termMatches(term.replace(/[\s()]/g, ""), mode, screen)) !== negated;
  });
}

function termMatches(term: string, mode: Mode, screen: number): boolean {
  const width = /^(min-width:|max-width:|width[<>]=?)([\d.]+)(px|r?em)?$/.exec(term);
  if (width) {
    const limit = Number(width[2]) * (width[3]?.endsWith("em") ? 16 : 1);
    return /min|>/.test(width[1] ?? "") ? screen >= limit : screen <= limit;
  }
  return (
    term === `prefers-color-scheme:${mode}` ||
    /^(all|screen|(any-)?hover(:hover)?|(any-)?pointer:fine|forced-colors:none|[a-z-]+:no-preference)$/.test(
      term,
    )
  );
}
