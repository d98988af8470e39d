// The report as one page that needs no other file. Each sample is a frame, which the page's script gives its stylesheet.
import { createHash } from "node:crypto";
import { lookup } from "mrmime";
import { darkModeOf } from "../bootstrap/dark-mode.js";
import { DARK, type Mode } from "../bootstrap/modes.js";
import { Page } from "../contrast/page.js";
import { replaceUrls } from "../css/urls.js";
import { assetAt } from "../diff/assets.js";
import { summarize } from "../diff/summary.js";
import type { ContrastChange, Side } from "../diff/types.js";
import { type Child, raw, tags } from "../html/index.js";
import { decodeText, readText } from "../support/files.js";
import { ownFile } from "../support/own-files.js";
import { type OutlineSection, outlineOf, sizeLine, withPlace } from "./diff-outline.js";
import type { Compared } from "./diff-report.js";
import { changedSamples } from "./diff-samples.js";

const {
  body,
  details,
  div,
  figcaption,
  figure,
  h1,
  h2,
  h3,
  head,
  html,
  iframe,
  li,
  meta,
  p,
  section,
  span,
  summary,
  title,
  ul,
} = tags;

const own = (name: string): string => readText(ownFile("assets", name));
const MAX_IMPORT_DEPTH = 4;

/** With its files inside it. A URL that leads elsewhere gets nothing. */
function selfContained(side: Side, css = side.css, from?: string, depth = 0): string {
  return replaceUrls(css, ({ url, isImport }) => {
    const { name = "", content = Buffer.of() } = (depth < MAX_IMPORT_DEPTH && assetAt(side, url, from)) || {};
    const bytes = Buffer.from(isImport ? selfContained(side, decodeText(content), name, depth + 1) : content);
    return ` url("data:${isImport ? "text/css" : (lookup(name) ?? "")};base64,${bytes.toString("base64")}")`;
  });
}

function frameFor(markup: string, side: Side, sheet: number, mode: Mode, label: string): Child {
  const [selector = DARK] = darkModeOf(side.css, side.darkSelector)?.selectors ?? [];
  const { attributes, parent } = new Page([], selector).bodies[mode];
  // Before Bootstrap 5.2, a badge or a card gets its colour from `.bg-primary`.
  const sample = side.css.includes(".text-bg-") ? markup : markup.replaceAll("text-bg-", "bg-");
  const srcdoc = `<!doctype html>${html({ ...parent?.attributes }, body({ ...attributes }, div({ class: "bootlace-samples" }, raw(sample))))}`;
  const caption = `${label}, ${mode}`;
  return figure(
    figcaption(caption),
    iframe({ class: mode, title: caption, sandbox: "allow-same-origin", "data-sheet": sheet, srcdoc }),
  );
}

const chip = ({ foreground, background }: Pick<ContrastChange, "foreground" | "background">): Child =>
  span({ class: "chip", style: `color:${foreground};background:${background}` }, "Aa");

const blockFor = ({ kind, title: text, lines }: OutlineSection): Child =>
  details(
    { class: kind, open: kind !== "detail" && (kind === "error" || lines.length <= 5) },
    summary(text),
    ul(
      lines.map((line) =>
        li(
          line.pair && [line.pair.before && chip(line.pair.before), chip(line.pair)],
          span({ class: "line" }, withPlace(line)),
        ),
      ),
    ),
  );

function themeFor(theme: Compared, index: number): Child {
  const { name, old, next, report } = theme;
  const hasDark = [old, next].some(
    ({ css, darkSelector }) =>
      darkModeOf(css, darkSelector) || /data-bs-theme|prefers-color-scheme/.test(css),
  );
  const modes: Mode[] = hasDark ? ["light", "dark"] : ["light"];
  const blocks = outlineOf(report);
  const rest = blocks.filter(({ kind }) => kind === "detail");
  return section(
    h1(name),
    p({ class: report.passes ? "mended" : "error" }, summarize(report)),
    p(sizeLine(report)),
    blocks.filter(({ kind }) => kind !== "detail").map(blockFor),
    changedSamples(theme).map(([heading, markup]) => [
      h3(heading),
      div(
        { class: "frames" },
        modes.map((mode) => [
          frameFor(markup, old, 2 * index, mode, "Before"),
          frameFor(markup, next, 2 * index + 1, mode, "After"),
        ]),
      ),
    ]),
    rest.length > 0 && [h2("Every change"), rest.map(blockFor)],
  );
}

export function pageFor(themes: readonly Compared[]): string {
  const layout = own("preview/showcase/showcase.css") + own("diff/frame.css");
  const sheets = themes.flatMap(({ old, next, report }) =>
    [old, next].map((side) => (report.changed ? selfContained(side) : "")),
  );
  const script = own("diff/report.js");
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline' data:; img-src data:; font-src data:; script-src 'sha256-${hash}'`;
  const page = html(
    { lang: "en" },
    head(
      meta({ charset: "utf-8" }),
      meta({ "http-equiv": "Content-Security-Policy", content: policy }),
      meta({ name: "viewport", content: "width=device-width" }),
      title(`Changes in ${themes.map(({ name }) => name).join(", ")}`),
      raw(`<style>${own("diff/report.css")}</style>`),
    ),
    body(
      themes.map(themeFor),
      raw(
        `<script type="application/json" id="sheets">${JSON.stringify({ layout, sheets }).replaceAll("<", "\\u003c")}</script>`,
      ),
      raw(`<script>${script}</script>`),
    ),
  );
  return `<!doctype html>\n${page}\n`;
}
