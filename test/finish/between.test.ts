// Custom properties that dark values and `runtime` change, under rules that set or query them.
import { describe, expect, test } from "vitest";
import { computed } from "../support/browser.js";
import { themeOf } from "../support/themes.js";
import { pageWith } from "./support.js";

const [LIGHT, DARK] = ["#7a1f5c", "#f0a0d0"];
const [GREEN, IN_LIGHT, IN_DARK] = ["rgb(0, 128, 0)", "rgb(122, 31, 92)", "rgb(240, 160, 208)"];
const FEATURES = {
  "dark values": [{}, { light: LIGHT, dark: DARK }],
  runtime: [{ runtime: ["primary"] }, LIGHT],
  both: [{ runtime: ["primary"] }, { light: LIGHT, dark: DARK }],
};

function compiled(feature, rules, finishing) {
  const [options, primary] = FEATURES[feature];
  return themeOf({ "a.scss": `.first { top: 0 }\n${rules}` }, { include: [], ...options })
    .theme.addColors({ primary })
    .compile(finishing);
}
const at = (message) => [
  { file: expect.stringMatching(/a\.scss$/), line: 2, message: expect.stringContaining(message) },
];

describe.each(Object.keys(FEATURES))("with %s, an element that changes the mode", (feature) => {
  const ISLANDS = `<div class="a"><p id="in" data-bs-theme="dark"><b data-bs-theme="light"></b></p></div>
    <p id="out" data-bs-theme="dark"></p>`;

  test.each([
    [".a { --x: green }", GREEN, {}],
    [".a { --x: green }", GREEN, { sourceMap: true }],
    ["@media screen { .a, .a::after { --x: green } }", GREEN, {}],
    ["@media print { .a { --x: green } }", undefined, {}],
  ])("keeps what `%s` has set", async (rule, inside, finishing) => {
    const rules = `:root { --x: #{$primary} } p, b { color: var(--x) } ${rule}`;
    const { css, warnings } = await compiled(feature, rules, finishing);
    const page = await pageWith(css, ISLANDS);
    const usual = feature === "runtime" ? IN_LIGHT : IN_DARK;
    const shown = (selector) =>
      page.$eval(selector, (element) => {
        const canvas = document.createElement("canvas").getContext("2d");
        canvas.fillStyle = getComputedStyle(element).color;
        canvas.fillRect(0, 0, 1, 1);
        return `rgb(${canvas.getImageData(0, 0, 1, 1).data.slice(0, 3).join(", ")})`;
      });
    expect([await shown("#in"), await shown("b"), await shown("#out")]).toEqual([
      inside ?? usual,
      inside ?? IN_LIGHT,
      usual,
    ]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ":where(.b) { --x: green }",
    "@layer own { .b { --x: green } }",
    "@layer one, two; @layer two { .b { --x: green } } @layer one { p.b { --x: red } }",
  ])("keeps what `%s` sets on that element itself", async (rule) => {
    const rules = `${rule} :root { --x: #{$primary} } .a { --x: red } p { color: var(--x) }`;
    const island = '<p class="b" data-bs-theme="dark"></p>';
    const page = await pageWith(
      (await compiled(feature, rules)).css,
      `${island}<div class="a">${island}</div>`,
    );
    expect([await computed(page, "p", "color"), await computed(page, ".a p", "color")]).toEqual([
      GREEN,
      GREEN,
    ]);
  });
});

test("a dark element keeps a theme colour that a rule around it has set", async () => {
  const { css } = await compiled("dark values", ".a { --bs-primary: green } p { color: var(--bs-primary) }");
  const page = await pageWith(
    css,
    '<div class="a"><p data-bs-theme="dark"></p></div><p id="out" data-bs-theme="dark">',
  );
  expect([await computed(page, "p", "color"), await computed(page, "#out", "color")]).toEqual([
    GREEN,
    IN_DARK,
  ]);
});

test("a rule that sets what a page's property is made from is warned of", async () => {
  const { warnings } = await compiled(
    "dark values",
    ":root { --x: #{$primary}; --y: var(--x) } .a { --x: green }",
  );
  expect(warnings).toMatchObject(at("--y is made from --x"));
});

describe("a style query", () => {
  const RULES = `.a { --y: #{$primary}; --x: var(--y) } @container style(--x: #{$primary}) { p { color: green } }`;
  const colorIn = async (css, mode) =>
    computed(
      await pageWith(css, '<div class="a"><p>', { htmlAttributes: `data-bs-theme=${mode}` }),
      "p",
      "color",
    );

  test("matches a property that has a dark value", async () => {
    const { css, warnings } = await compiled("dark values", RULES);
    expect([await colorIn(css, "light"), await colorIn(css, "dark"), warnings]).toEqual([GREEN, GREEN, []]);
  });

  test("keeps its property from following a run-time colour, with a warning", async () => {
    const { css, warnings } = await compiled("runtime", RULES);
    expect(await colorIn(css, "light")).toBe(GREEN);
    expect(warnings).toMatchObject(at(".a { --y }  a.scss:2"));
  });
});

test.each([
  "@include color-mode(dark, true) { --bs-primary: teal }",
  "@media screen and (prefers-color-scheme: dark) { :root { --bs-primary: teal } }",
])("`%s` hides a dark value under media-query modes", async (rules) => {
  const { theme } = themeOf({ "a.scss": `.first { top: 0 }\n${rules}` }, { include: [] });
  const { warnings } = await theme
    .addDefaults("$color-mode-type: media-query;")
    .addColors({ primary: { light: LIGHT, dark: DARK } })
    .compile();
  expect(warnings).toMatchObject(at("hides the dark value of primary"));
});
