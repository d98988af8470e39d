// `readable` on Bootstrap 6. Its text takes its colour from tokens, so those are changed, each with `light-dark()`.
import { MagicString } from "magic-string";
import { type Mode, MODES } from "../../bootstrap/modes.js";
import { sample } from "../../bootstrap/samples.js";
import { sixTextSamples } from "../../bootstrap/six/samples.js";
import { contrast } from "../../color/contrast.js";
import { Cascade } from "../../contrast/cascade.js";
import { measure, pageOf, subjectsOf, type Subject, themeColors } from "../../contrast/measure.js";
import { readStylesheet } from "../../contrast/stylesheet.js";
import type { Pass } from "../draft.js";
import { DRAFT_NAME } from "../types.js";
import { colorOf, TokenMender } from "./token-mender.js";
import type { Readable } from "./types.js";
import { withScheme } from "../../contrast/values.js";

export const pass: Pass = async (draft, _plan, context) => {
  const { level, adjusted } = context.readable as Readable;
  const { css, map } = await draft.text();
  const stylesheet = readStylesheet(css, context.darkSelector);
  const colors = themeColors(stylesheet);
  const subjects = subjectsOf(stylesheet, sixTextSamples(colors)).filter(({ own }) => !own);
  const paths = [
    ...[...colors, "fg", "white", "black"].map((name) => `.bg-${name}`),
    ...colors.map((name) => `.theme-contrast.theme-${name}`),
  ];
  const fills = subjectsOf(
    stylesheet,
    paths.flatMap((path) => sample(path, path)),
  ).filter(({ own }) => !own);
  const cascade = Cascade.of(pageOf([...subjects, ...fills], stylesheet), level, stylesheet.rules);
  const before = cascade.unedited();
  const mender = new TokenMender(cascade, subjects, adjusted);
  for (const subject of subjects) {
    draft.deadline.check();
    mender.mend(subject);
  }

  const text = new MagicString(css);
  for (const { declaration, placed } of mender.changed.values()) {
    const { property, start, end, important } = declaration;
    const written = `${property}: ${cascade.edits.get(declaration)}${important ? " !important" : ""};`;
    text.update(placed.offset + start, placed.offset + end, written);
  }
  text.append(keptOnFills(fills, mender.textTokens(), before, cascade));
  const steps = (): string => text.generateMap({ source: DRAFT_NAME, hires: "boundary" }).toString();
  draft.replace({
    css: text.toString(),
    map: map && (await import("../source-map.js")).mergeMaps(steps(), map),
  });

  const left = [...new Set(subjects.filter((each) => !mender.passes(each)).map(({ sample }) => sample.id))];
  if (left.length === 0) return;
  const more = left.length > 5 ? ` and ${left.length - 5} more` : "";
  context.warn({
    message: `\`readable\` found no colour that brings ${left.slice(0, 5).join(", ")}${more} to ${level}. \`bootlace audit\` shows their colours. Change those in your Sass.`,
  });
};

/** Text that was made darker for the page is harder to read on a dark fill, so there it keeps its old colour. */
function keptOnFills(
  fills: readonly Subject[],
  tokens: readonly string[],
  before: Cascade,
  after: Cascade,
): string {
  const rules = [...new Set(fills.map(({ sample }) => sample))].flatMap((sample) => {
    const declarations = tokens.flatMap((token) => {
      const inMode = (mode: Mode): { css: string; isKept: boolean } | undefined => {
        const painted = measure(after, { sample, mode });
        const values = [before, after].map((each) =>
          each.style(each.page.bodies[mode]).customProperty(token),
        );
        const [old, now] = values.map((value) => colorOf(value, mode));
        if (typeof painted === "string" || !old || !now) return undefined;
        const [was, is] = [old, now].map((color) => contrast(color, painted.background)) as [number, number];
        const isKept = is < Math.min(was, after.level === "AA" ? 4.5 : 7);
        return { css: withScheme(values[isKept ? 0 : 1]?.text ?? "", mode === "dark").trim(), isKept };
      };
      const [light, dark] = MODES.map(inMode);
      return light && dark && (light.isKept || dark.isKept)
        ? `${token}: light-dark(${light.css}, ${dark.css});`
        : [];
    });
    return declarations.length > 0 ? `:where(${sample.path}) { ${declarations.join(" ")} }\n` : [];
  });
  return rules.length > 0 ? `\n@layer root {\n${rules.join("")}}\n` : "";
}
