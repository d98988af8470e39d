import postcss, { type ChildNode, type Root, type Rule } from "postcss";
import { BY_ATTRIBUTE, type DarkMode } from "../../bootstrap/dark-mode.js";
import { blocksOf } from "../../css/scan.js";
import { isInPackage } from "../../sass/loader/resolve.js";
import { groupsOf } from "../../support/groups.js";
import type { Draft, Pass } from "../draft.js";
import { queriedIn } from "../guards.js";
import { declares, placeOf } from "../places.js";
import type { FinishContext } from "../types.js";
import { align } from "./align.js";
import { heading, mergeDark } from "./merge.js";
import { overridden } from "./overridden.js";
import { PageWide } from "./page-wide.js";
import { keepingSetters } from "./setters.js";
import { addSwitches, switchesCss } from "./switches.js";

/** CSS that is the same in both modes, or a stretch of each mode's. */
type Stretch = string | readonly [light: Root, dark: Root];

/** What the merge acts on even where the modes agree. */
const CONCERNS_MODES = /:root|html|@(?!media|supports)/;

export const pass: Pass = async (draft, _plan, context) => {
  const { dark, darkMode = BY_ATTRIBUTE } = draft;
  if (!dark) return;
  const [lightCss, darkCss] = [draft.plainText, dark.plainText];
  const parsed =
    lightCss !== undefined &&
    darkCss !== undefined &&
    draft.deadline.interrupt(() => stretchesOf(lightCss, darkCss, darkMode));
  const stretches: Stretch[] = parsed || [[(await draft.tree()).root, (await dark.tree()).root]];
  const pairs = stretches.filter((each) => typeof each !== "string");
  const [lights, darks] = [pairs.map(([light]) => light), pairs.map(([, other]) => other)];

  for (const [name, { prop, value }] of overridden(context.darkValues ?? [], lights, darks, darkMode)) {
    const isIt = (node: ChildNode): boolean =>
      node.type === "decl" && node.prop === prop && node.value === value;
    const place = await placeOf(isIt, draft, context);
    const message = `This sets ${prop} in dark mode too, and so hides the dark value of ${name}. Remove one of the two.`;
    if (!isInPackage(place.file ?? "")) context.warn({ message, ...place });
  }
  const queried = queriedIn(lightCss ?? lights.join(""));
  const shared = stretches.filter((each) => typeof each === "string");
  const pageWide = new PageWide(lights, darks, shared, darkMode);
  await warnOfReaders(pageWide, draft, context);
  for (const name of mergeDark(lights, darks, { darkMode, pageWide, queried })) {
    context.warn({
      message: `${name} differs in dark mode, but a page can have only one, so the light one is used. Give it values that are the same in both modes.`,
      ...(await placeOf((node) => node.type === "atrule" && heading(node) === name, draft, context)),
    });
  }
  // Once merged, a rule has its value for both modes.
  const kept = keepingSetters(pageWide.setters.length > 0 ? pageWide.settersIn(lights) : [], darkMode);
  if (parsed) {
    const texts = parsed.map((each) => (typeof each === "string" ? each : `\n${each[0].toString()}`));
    draft.replace({ css: [...texts, ...kept].join("") + switchesCss(darkMode) });
  } else addSwitches((lights[0] as Root).append(kept), darkMode);
  draft.dark = undefined;
};

/** An element that changes the mode works out `:root { --y: var(--x) }` again, with the `--x` that it inherits. */
async function warnOfReaders(
  { setters, readers }: PageWide,
  draft: Draft,
  context: FinishContext,
): Promise<void> {
  const reading = setters.flatMap(({ declaration: { prop, parent } }) =>
    readers.get(prop)?.some((name) => !parent?.some((node) => node.type === "decl" && node.prop === name))
      ? { prop, selector: (parent as Rule).selector }
      : [],
  );
  for (const [{ prop, selector }] of groupsOf(reading, Object.values)) {
    const place = await placeOf(declares(selector, prop), draft, context);
    const message = `The page's ${readers.get(prop)?.[0]} is made from ${prop}, which has a dark value. An element that changes the mode inside this rule makes it from this value instead. Set both here, or give this one another name.`;
    if (!isInPackage(place.file ?? "")) context.warn({ message, ...place });
  }
}

/** Parses only the top-level blocks that need merging. Parsing all would take longer than Sass did. */
function stretchesOf(light: string, dark: string, { selectors }: DarkMode): Stretch[] | undefined {
  const stretches: (string | [string, string])[] = [];
  const keyOf = (block: string): string => block.slice(0, block.indexOf(":"));
  for (const [ours = "", theirs = ""] of align(blocksOf(light), blocksOf(dark), keyOf)) {
    const last = stretches.at(-1);
    const concernsModes = CONCERNS_MODES.test(ours) || selectors.some((each) => ours.includes(each));
    if (ours === theirs && !concernsModes) stretches.push(ours);
    else if (typeof last === "object") [last[0], last[1]] = [last[0] + ours, last[1] + theirs];
    else stretches.push([ours, theirs]);
  }
  const parse = (css: string): Root => postcss.parse(css, { map: { prev: false } });
  try {
    return stretches.map((each) => (typeof each === "string" ? each : [parse(each[0]), parse(each[1])]));
  } catch {
    // The whole text gives the error its line.
    return undefined;
  }
}
