import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { audit } from "../../src/inspect/index.js";
import { subjectsOf } from "../../src/inspect/measure.js";
import { readStylesheet } from "../../src/inspect/stylesheet.js";
import { Theme } from "../../src/theme/theme.js";
import { sharedPage } from "../support/browser.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** The audit's samples in Chromium, with their states forced as DevTools does. */
async function showSamples(css, mode) {
  const samples = subjectsOf(readStylesheet(css), [mode]).map(({ sample }) => sample);
  const page = await sharedPage();
  await page.emulateMedia({ colorScheme: mode });
  await page.setContent(
    `<!doctype html><html${mode === "dark" ? ' data-bs-theme="dark"' : ""}><style>${css}</style>` +
      // axe-core counts a text's glow as its background, which WCAG allows but does not ask for.
      "<style>* { transition: none !important; text-shadow: none !important }</style>" +
      // In columns the page is short, and its screenshot quick.
      "<style>body { display: grid; grid-template-columns: repeat(8, 160px); align-items: start }</style>" +
      `<body>${samples.map(({ id, html }) => `<div data-id="${id}">${html}</div>`).join("")}`,
  );
  const devtools = await page.context().newCDPSession(page);
  onTestFinished(() => devtools.detach());
  const { root } = await devtools.send("DOM.getDocument");
  await devtools.send("CSS.enable");
  for (const [selector, forcedPseudoClasses] of [
    ["[data-hover]", ["hover"]],
    ["[data-active]", ["hover", "active"]],
    ["[data-focus]", ["focus", "focus-visible"]],
  ]) {
    const { nodeIds } = await devtools.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector });
    await Promise.all(
      nodeIds.map((nodeId) => devtools.send("CSS.forcePseudoState", { nodeId, forcedPseudoClasses })),
    );
  }
  return page;
}

async function runAxe(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE);
  return page.evaluate(async () => {
    const options = { runOnly: ["color-contrast"], elementRef: true, selectors: false };
    const { passes, violations } = await window.axe.run("[data-text]", options);
    return [...passes, ...violations]
      .flatMap((rule) => rule.nodes)
      .filter((node) => node.any[0]?.data?.contrastRatio)
      .map((node) => ({ id: node.element.closest("[data-id]").dataset.id, ...node.any[0].data }));
  });
}

/** The colour on screen in the empty right end of each table cell. */
async function cellPixels(page) {
  const png = await page.screenshot({ fullPage: true });
  return page.evaluate(async (base64) => {
    const image = new Image();
    image.src = `data:image/png;base64,${base64}`;
    await image.decode();
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d", {
      willReadFrequently: true,
    });
    canvas.drawImage(image, 0, 0);
    return [...document.querySelectorAll("td")].map((cell) => {
      const { right, top, height } = cell.getBoundingClientRect();
      const [...rgb] = canvas.getImageData(right - 20, top + scrollY + height / 2, 1, 1).data.slice(0, 3);
      return { id: cell.closest("[data-id]").dataset.id, rgb };
    });
  }, png.toString("base64"));
}

const channels = (hex) => hex.match(/\w\w/g).map((pair) => parseInt(pair, 16));

test.each([
  ["bootstrap", "light"],
  ["flatly", "light"],
  ["darkly", "dark"],
  ["morph", "dark"],
  ["shiny", "dark"],
])(
  "%s in %s mode has the ratios that axe-core finds, and the table rows that Chromium paints",
  async (preset, mode) => {
    const css = await new Theme(preset).toCss();
    const pairs = new Map((await audit(css, { mode })).pairs.map((pair) => [pair.id, pair]));
    const page = await showSamples(css, mode);

    // axe-core sees neither a placeholder nor the inset shadow that tints a row.
    const measured = (await runAxe(page)).filter(({ id }) => !/^table.*[:/]|placeholder/.test(id));
    expect(measured.length).toBeGreaterThan(120);
    const disagreements = measured.filter(({ id, contrastRatio, expectedContrastRatio }) => {
      const { ratio, required } = pairs.get(id);
      return Math.abs(ratio / contrastRatio - 1) > 0.02 || required !== parseFloat(expectedContrastRatio);
    });
    expect(disagreements).toEqual([]);

    const cells = await cellPixels(page);
    expect(cells).toHaveLength(36);
    const differs = ({ id, rgb }) =>
      channels(pairs.get(id).background).some((value, at) => Math.abs(value - rgb[at]) > 2);
    expect(cells.filter(differs)).toEqual([]);
  },
);
