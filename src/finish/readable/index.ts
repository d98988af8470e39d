// The `readable` option: measures every text pair, and changes the colours of those that fail.
import { MagicString } from "magic-string";
import { nameOfKind } from "../../bootstrap/surfaces.js";
import { Cascade } from "../../contrast/cascade.js";
import { ownModesOf } from "../../contrast/own-modes.js";
import { type Declaration, readStylesheet, type Stylesheet } from "../../contrast/stylesheet.js";
import { groupsOf } from "../../support/groups.js";
import type { Pass } from "../draft.js";
import { IF_DARK, switchesCss } from "../modes/switches.js";
import { DRAFT_NAME } from "../types.js";
import { Mender } from "./mender.js";
import { OWN_MARK, OwnRules } from "./own-rules.js";
import type { Nest } from "./pins.js";
import { reachesOf } from "./reach.js";
import { subjectsFor } from "./subjects.js";
import type { Readable } from "./types.js";
import { rulesOf, type Verified, verify } from "./verify.js";
import { ROOT_DARK, ROOT_SWITCHES, Writer } from "./writer.js";

// It edits the text, because parsing and printing the whole stylesheet would take longer than all the rest.
export const pass: Pass = async (draft, { colorMode }, context) => {
  const { level, adjusted, left } = context.readable as Readable;
  const { css, map } = await draft.text();
  const stylesheet = readStylesheet(css, context.darkSelector);
  const own = await OwnRules.find(css, stylesheet, context);
  const { darkMode } = stylesheet;
  const switches = darkMode && !css.includes(`${IF_DARK}:`) ? switchesCss(darkMode) : "";
  const owns = own.subjects();
  const rules = [...stylesheet.rules, ...rulesOf(switches + ROOT_SWITCHES)];
  const subjects = subjectsFor(stylesheet, owns, await own.surfaces(rules, level));
  const { pairs } = subjects;
  const cascade = Cascade.of(subjects.page, level, rules);
  const writer = new Writer(cascade, darkMode !== undefined);
  const mender = new Mender({ level, adjusted, follow: context.follow, cascade, writer, own });
  pairs.forEach((subject, index) => {
    if (index % 100 === 0) draft.deadline.check();
    mender.mend(subject);
  });
  // A change to one of several stacked backgrounds can leave a pair just short.
  const unsettled = pairs.filter((subject) => !mender.passes(subject));
  for (const subject of unsettled) mender.mend(subject);

  const { before } = mender;
  const verified = verify(reachesOf(subjects, [before, cascade], writer), {
    ...subjects,
    stylesheet,
    rules,
    before,
    after: cascade,
    writer,
    hasDarkMode: darkMode !== undefined,
    ownModes: ownModesOf(stylesheet),
    settable: context.settable ?? [],
    isOwn: (placed) => own.has(placed),
  });
  verified.unmended.forEach(left);

  const mended = edited(css, stylesheet, cascade, writer, verified);
  const values = [...cascade.edits.values(), ...verified.values.values(), verified.first];
  if (values.some((value) => value.includes(IF_DARK))) mended.append(switches);
  if (values.some((value) => value.includes(ROOT_DARK))) mended.append(ROOT_SWITCHES);
  const steps = (): string => mended.generateMap({ source: DRAFT_NAME, hires: "boundary" }).toString();
  draft.replace({
    css: mended.toString(),
    map: map && (await import("../source-map.js")).mergeMaps(steps(), map),
  });
  await own.warn(mender.failures(unsettled.length > 0 ? pairs : []), mender.failures(owns), () =>
    mender.inksOnFills(pairs),
  );
  await own.warnUnmeasured(mender.unmeasured(unsettled));
  await own.warnOfOtherPages(colorMode);
  for (const nests of groupsOf(verified.unheld, ({ outer }) => [!outer]))
    context.warn({ message: messageOf(nests) });
};

function messageOf(unheld: readonly Nest[]): string {
  const [kinds, places] = [
    unheld.map(({ kind }) => nameOfKind(kind)),
    unheld.map(({ place }) => place.selector),
  ].map((list) => {
    const names = [...new Set(list)].map((name) => `\`${name}\``);
    return names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");
  });
  if (unheld[0]?.outer)
    return `Other surfaces show through ${places}, and no one colour suits them all, so with \`readable\` ${kinds} may have less contrast there than before. Check such nests in a browser, or make these fills opaque.`;
  return `\`readable\` had to change the fill of ${places}, and no one colour suits all its shades, so ${kinds} may have less contrast there than before. Check such text in a browser, or choose a darker or lighter fill.`;
}

function edited(
  css: string,
  { top }: Stylesheet,
  { edits }: Cascade,
  { added, changed }: Writer,
  { values, first, last, readers }: Verified,
): MagicString {
  const text = new MagicString(css);
  const written = (each: Declaration): string =>
    `${each.property}: ${values.get(each) ?? edits.get(each)}${each.important ? " !important" : ""};`;
  for (const [declaration, placed] of changed) {
    if (!added.has(placed))
      text.update(placed.offset + declaration.start, placed.offset + declaration.end, written(declaration));
  }
  for (const [placed, rules] of readers)
    if (!added.has(placed)) text.appendLeft(placed.offset + placed.rule.end, rules);
  text.appendLeft(top, first).append(`\n${last}`);
  for (const [placed, after] of added) {
    const { selector, standard, custom } = placed.rule;
    const body = [...new Set([...standard.values(), ...custom.values()])].map(written).join(" ");
    const rules = `${selector} { ${body} }${readers.get(placed) ?? ""}`;
    if (after) text.appendLeft(after.offset + after.rule.end, `\n${rules}`);
    else text.appendLeft(top, `${rules}\n`);
  }
  for (const { index, 0: mark } of css.matchAll(OWN_MARK)) text.update(index, index + mark.length, "");
  return text;
}
