import { expect, test } from "vitest";
import { Theme } from "../../../src/index.js";
import { sharedPage } from "../../support/browser.js";
import { ENTRY, sixProject } from "../../support/six.js";
import { failure } from "../../support/themes.js";

/** The computed values of these properties on the first element, in light and in dark mode. */
async function styles(css, html, properties) {
  const page = await sharedPage();
  const inMode = async (mode) => {
    await page.setContent(
      `<html data-bs-theme="${mode}"><style>${css.replace(/@import[^)]*\);/, "")}</style><body>${html}`,
    );
    return page.$eval(
      "body *",
      (each, names) => names.map((name) => getComputedStyle(each).getPropertyValue(name)),
      properties,
    );
  };
  return [await inMode("light"), await inMode("dark")];
}
const PAINT = ["background-color", "color"];

test("one colour gives all nine keys, with text that can be read on it", async () => {
  const css = await sixProject().theme.addColors({ primary: "#ffd400" }).toCss();
  const yellow = ["rgb(255, 212, 0)", "rgb(0, 0, 0)"];
  expect(await styles(css, '<a class="btn-solid theme-primary">', PAINT)).toEqual([yellow, yellow]);
  expect(
    await styles(css, '<div class="progress"><div class="progress-bar">', ["--bs-progress-bar-color"]),
  ).toEqual([["#000"], ["#000"]]);
  const keys = [...css.matchAll(/--bs-primary-([a-z-]+):([^;]*)/g)];
  expect(keys.map(([, key]) => key).join(" ")).toBe(
    "base fg fg-emphasis bg bg-subtle bg-muted border focus-ring contrast",
  );
  expect(keys.filter(([, , value]) => value.includes("blue"))).toEqual([]);
  expect((await styles(css, '<a href="#">', ["color"]))[0]).toEqual(["rgb(132, 108, 0)"]);
});

test("a new colour has its classes, and a dark value follows the mode without a second compile", async () => {
  const { theme } = sixProject({ "site.scss": `${ENTRY}.seen { --compile: #{random(1000000000)} }` });
  const css = await theme.addColors({ moss: { light: "#3b6e22", dark: "#99cc66" } }).toCss();
  expect(await styles(css, '<b class="badge theme-moss">', PAINT)).toEqual([
    ["rgb(59, 110, 34)", "rgb(255, 255, 255)"],
    ["rgb(153, 204, 102)", "rgb(0, 0, 0)"],
  ]);
  expect(css).toContain("--bs-moss-500:light-dark(#3b6e22, #99cc66)");
  expect(css.match(/--bs-compile:[^}]*/g)).toEqual([expect.stringMatching(/:\d+$/)]);
});

test("the tints of a greyish colour keep its hue", async () => {
  const css = await sixProject().theme.addColors({ secondary: "#767b73" }).toCss();
  const [[tint]] = await styles(css, '<b class="bg-subtle-secondary">', ["background-color"]);
  expect(tint).toMatch(/^oklch\(0\.91\d* 0\.002\d* 13\d\./);
});

test("a colour beats the entry's own, and leaves the rest of its configuration", async () => {
  const entry = `@use "bootstrap/scss/bootstrap" with ($spacer: 2rem, $theme-colors: ("primary": ("base": red), "own": ("bg": blue)));`;
  const css = await sixProject({ "site.scss": entry }).theme.addColors({ primary: "#123456" }).toCss();
  expect(
    (await styles(css, '<b class="theme-primary theme-contrast p-5">', [...PAINT, "padding"]))[0],
  ).toEqual(["rgb(18, 52, 86)", "rgb(255, 255, 255)", "32px"]);
  expect(css).toContain("--bs-own-bg:blue");
});

test("an entry in parts takes a colour if it has the root", async () => {
  const parts = (text) => sixProject({ "site.scss": text }).theme.addColors({ primary: "#123456" }).toCss();
  expect(await parts('@use "bootstrap/scss/root"; @use "bootstrap/scss/buttons";')).toContain(
    "--bs-primary-500:#123456",
  );
  expect((await failure(parts('@use "bootstrap/scss/card";'))).message).toContain(
    'Add `@use "bootstrap/scss/root"`',
  );
});

test("a brand's colours and fonts reach the page, and utilities still beat them", async () => {
  const brand = `color:
  palette: { moss: "#3b6e22" }
  primary: moss
  background: "#f7f1e3"
  foreground: { light: "#22301a", dark: "#ddeedd" }
typography:
  fonts: [{ family: Lato, source: google }]
  base: { family: Lato, size: 20px }
  headings: { family: Georgia, weight: 800, color: "#aa3377" }
  monospace-inline: { background-color: "#eeeeee" }
`;
  const { dir } = sixProject({ "_brand.yml": brand });
  const { css, warnings } = await (
    await Theme.fromBrand(dir.root, { root: dir.root })
  )
    .addLayerFile("site.scss")
    .compile();
  expect(warnings).toEqual([]);
  expect(css).toMatch(/@import url\("https:\/\/fonts.googleapis.com\/css2\?family=Lato/);
  const [light, dark] = await styles(css, '<p class="bg-body">', [
    ...PAINT,
    "font-family",
    "font-size",
    "--bs-brand-moss",
  ]);
  expect(light).toEqual([
    "rgb(247, 241, 227)",
    "rgb(34, 48, 26)",
    "Lato, system-ui, sans-serif",
    "20px",
    "#3b6e22",
  ]);
  expect(dark.slice(0, 2)).toEqual([expect.stringMatching(/^oklch\(0\.14/), "rgb(221, 238, 221)"]);
  expect((await styles(css, "<h2>", ["color", "font-weight", "font-family"]))[0]).toEqual([
    "rgb(170, 51, 119)",
    "800",
    "Georgia, system-ui, sans-serif",
  ]);
  expect((await styles(css, "<code>", PAINT))[1]).toEqual(["rgb(238, 238, 238)", "rgb(0, 0, 0)"]);
  expect((await styles(css, '<code class="bg-black">', PAINT))[0][0]).toBe("rgb(0, 0, 0)");
  expect((await styles(css, "<pre>", ["color"]))[1]).not.toEqual(["rgb(0, 0, 0)"]);
});

test("a dark background for light mode gets a warning", async () => {
  const { warnings } = await sixProject().theme.addColors({ background: "#101820" }).compile();
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("Give it as the dark value"),
  ]);
});

test("a brand that was written for version 5 gives its colours, and is told what is left out", async () => {
  const brand = `color: { background: "#ffeeaa", light: background }
defaults:
  bootstrap:
    defaults: { enable-caret: false }
    rules: ".old { color: $primary }"
`;
  const { dir } = sixProject({ "_brand.yml": brand });
  const theme = await Theme.fromBrand(dir.root, { root: dir.root });
  const { css, warnings } = await theme.addLayerFile("site.scss").compile();
  expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining("is left out") }]);
  const sand = ["rgb(255, 238, 170)", "rgb(0, 0, 0)"];
  expect(await styles(css, '<b class="badge theme-light">', PAINT)).toEqual([sand, sand]);
});

test("design tokens give dark values and scales, and a warning names the rest", async () => {
  const color = (values) => ({
    $type: "color",
    ...Object.fromEntries(Object.entries(values).map(([name, $value]) => [name, { $value }])),
  });
  const tokens = {
    light: color({ background: "#fffaf0", border: "#ccbbaa", "card-bg": "#eeeeee" }),
    dark: color({ background: "#102030", border: "#334455" }),
    radius: { $type: "dimension", $value: "2px" },
    spacer: { $type: "dimension", $value: "20px" },
  };
  const { dir } = sixProject({ "a.tokens.json": JSON.stringify(tokens) });
  const theme = await Theme.fromTokens(dir.path("a.tokens.json"), { root: dir.root });
  const { css, warnings } = await theme.addLayerFile("site.scss").compile();
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("stands for $card-bg.")]);
  const properties = ["background-color", "border-top-color", "border-radius", "padding"];
  expect(await styles(css, '<p class="bg-body border rounded-5 p-5">', properties)).toEqual([
    ["rgb(255, 250, 240)", "rgb(204, 187, 170)", "2px", "20px"],
    ["rgb(16, 32, 48)", "rgb(51, 68, 85)", "2px", "20px"],
  ]);
});
