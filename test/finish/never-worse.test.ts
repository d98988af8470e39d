// `readable` on surfaces that it does not mend. For a long run: npm run check:readable -- --nests 100
import { describe, expect, test } from "vitest";
import { showShowcase } from "../../scripts/axe-showcase.js";
import { nestedMarkup, worseTexts } from "../../scripts/nested-markup.js";
import { audit, Theme } from "../../src/index.js";
import { computed, sharedPage } from "../support/browser.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { memoryStore, themeOf } from "../support/themes.js";
import { pageWith } from "./support.js";

const SAMPLES = `<div class="bg-primary"><button class="btn btn-outline-light" data-text="outline">Text</button></div>
  <table class="table table-dark"><tr><td><a href="#" data-text="link">Text</a></table>
  <div class="dropdown-menu dropdown-menu-dark show position-static"><a href="#" data-text="menu">Text</a></div>
  <div class="text-bg-primary"><div class="bg-dark"><p data-text="inherited">Text</p></div></div>
  <button class="btn btn-dark"><span class="text-warning" data-text="in a button">Text</span></button>
  <div class="bg-primary"><p data-text="on a new fill">Text</p><p class="text-dark" data-text="dark">Text</p></div>
  <div class="card text-bg-danger"><h6 data-text="heading">Text</h6></div>
  <div class="list-group-item list-group-item-warning"><p class="bg-body-tertiary" data-text="on a new shade">Text</p></div>
  <div class="list-group-item list-group-item-dark"><div class="list-group"><p class="list-group-item" data-text="item">Text</p></div></div>
  <div class="bg-light"><div class="card"><a href="#" data-text="through a card">Text</a></div></div>
  <table class="table"><tr class="table-dark"><td><table class="table table-light"><tr><td data-text="cell">Text</table></table>`;

async function axePage() {
  const page = await sharedPage({ viewport: { width: 1280, height: 721 } });
  await showShowcase(page, { html: "<body></body>" });
  return page;
}

test.each([
  ["bootstrap", "#0d6efd", "AA"],
  ["bootstrap", "#ffd400", "AA"],
  ["bootstrap", "#0d6efd", "AAA"],
  ["cerulean", "#e91e63", "AA"],
  ["darkly", "#375a7f", "AAA"],
  ["solar", "#b58900", "AA"],
])("no text on nested surfaces gets worse in %s with %s at %s", async (preset, primary, level) => {
  const [plain, mended] = await Promise.all(
    [undefined, level].map((readable) =>
      new Theme(preset, { readable }).addColors({ primary }).toCss({ onWarning() {} }),
    ),
  );
  const page = await axePage();
  for (const [index, mode] of ["light", "dark"].entries()) {
    const html = SAMPLES + nestedMarkup(40, preset.length + index);
    expect(await worseTexts(page, html, plain, mended, mode, level)).toEqual([]);
  }
});

test.each(["AA", "AAA"])("no text on the user's own backgrounds gets worse at %s", async (level) => {
  const rules = `.footer { background: #14213d; color: #eee } .hero { background: linear-gradient(#402, #024) }
    .side > .box { background: #fff } .navbar { background: #222 } .form-control { background: #eee }`;
  const theme = (readable) =>
    new Theme("bootstrap", { readable }).addColors({ primary: "#ffd400" }).addRules(rules);
  const [plain, mended] = [await theme().toCss(), await theme(level).toCss({ onWarning() {} })];
  const html = [
    '<div class="footer">@</div>',
    '<div class="hero">@</div>',
    '<nav class="navbar">@</nav>',
    '<div class="text-bg-success"><div class="hero">@</div></div>',
    '<div class="side footer"><div class="box">@</div></div>',
  ].map((nest, index) =>
    nest.replace(
      "@",
      `<p data-text="${index} plain">Text</p><a href="#" data-text="${index} link">Text</a>
      <p class="text-primary" data-text="${index} utility">Text</p>
      <button class="btn btn-outline-light" data-text="${index} outline">Text</button>`,
    ),
  );
  const page = await axePage();
  for (const mode of ["light", "dark"])
    expect(await worseTexts(page, html.join(""), plain, mended, mode, level)).toEqual([]);
  const { pairs } = await audit(mended, { level, suggest: false });
  expect(pairs.find(({ id, mode }) => id === "link" && mode === "light").passes).toBe(true);
});

// axe-core cannot measure the gradient that darkens it.
test("black text turns white in a badge whose fill is darkened", async () => {
  const html = '<p class="badge text-bg-danger"><i class="text-body-emphasis">Text</i></p>';
  const colorWith = async (readable) =>
    computed(await pageWith(await new Theme("materia", { readable }).toCss(), html), "i", "color");
  expect([await colorWith(), await colorWith("AA")]).toEqual(["rgb(0, 0, 0)", "rgb(255, 255, 255)"]);
});

test("a link keeps its old colour on an image of the user's", async () => {
  const theme = new Theme("bootstrap", { readable: "AA", include: [] })
    .addColors({ primary: "#ffd400" })
    .addRules('.hero { background: url("/hero.jpg") }');
  const page = await pageWith(await theme.toCss(), '<a href="#"></a><p class="hero"><a href="#"></a>');
  expect([await computed(page, "a", "color"), await computed(page, ".hero a", "color")]).toEqual([
    "rgb(141, 116, 0)",
    "rgb(255, 212, 0)",
  ]);
});

test("a colour that is mended for a dark page's table stays out of a dark section", async () => {
  const theme = (readable) =>
    new Theme("bootstrap", { readable, include: ["tables"] }).addRules(
      "html[data-bs-theme=dark] .table-primary { --bs-table-bg: #222 }",
    );
  const [plain, mended] = [await theme().toCss(), await theme("AA").toCss({ onWarning() {} })];
  const table = '<table class="table"><tr class="table-primary"><td data-text="cell">Text</table>';
  const page = await axePage();
  expect(await worseTexts(page, `<div data-bs-theme="dark">${table}</div>`, plain, mended, "light")).toEqual(
    [],
  );
  expect(await worseTexts(page, table, mended, plain, "dark")).toHaveLength(1);
});

test("the usual text that stays too faint is listed, in the result, from the cache and in both reports", async () => {
  const options = { readable: "AA", include: ["buttons", "utilities"] };
  const [theme, cache] = [new Theme("bootstrap", options), memoryStore()];
  const { unmended } = await theme.compile({ cache });
  const { on } = unmended.find(({ what, mode }) => what === "link" && mode === "light");
  expect(on).toEqual(expect.arrayContaining([".bg-primary", ".bg-dark"]));
  expect(on).not.toContain(".bg-white");
  expect(await theme.compile({ cache })).toMatchObject({ origin: "cache", unmended });

  const build = (flags) => run(project(), `build --include buttons,utilities --readable -o a.css ${flags}`);
  expect((await build("")).stderr).toMatch(/not mended: body on \d+ surfaces, .*link on \d+ surfaces/);
  expect((await build("--adjustments")).stderr).toContain(`light  link on ${on.join(", ")}\n`);
  expect((await build("--json")).stdout.replace(/\s/g, "")).toContain(
    `"unmended":${JSON.stringify(unmended)}`,
  );
});

describe("a warning", () => {
  const warningsOf = async (rules, finishing) => {
    const { theme } = themeOf(
      { "a.scss": `.first { top: 0 }\n${rules}` },
      { readable: "AA", include: ["buttons"] },
    );
    return (await theme.compile(finishing)).warnings;
  };

  test("names a dark page that only a media query makes", async () => {
    const rules =
      "@media (prefers-color-scheme: dark) { :root { --bs-body-bg: #111; --bs-body-color: #eee } }";
    expect(await warningsOf(rules)).toMatchObject([
      { line: 2, message: expect.stringContaining("media query") },
    ]);
    expect(await warningsOf(rules, { colorMode: "system" })).toEqual([]);
  });

  const OWN_PAGE = ":root { --page: #fff } body { background: var(--page) }";
  test.each([
    [`${OWN_PAGE} @media (prefers-color-scheme: dark) { :root { --page: #111 } }`, "media query"],
    [":root { color-scheme: light dark } body { background: light-dark(#fff, #111) }", "colour scheme"],
    [`${OWN_PAGE} [data-theme="dark"] { --page: #111 }`, "`[data-theme=dark]` repaints"],
    ["body.night { --bs-body-bg: #111 }", "`body.night` repaints"],
    ["html.dark body { background: #111 }", "darkSelector"],
  ])("names the page that `%s` makes dark", async (rules, words) => {
    expect(await warningsOf(rules)).toMatchObject([{ line: 2, message: expect.stringContaining(words) }]);
  });

  test("names the first dark background of the user's that is not tried", async () => {
    const fills = (color) => `@for $i from 1 through 61 { .fill-#{$i} { background: ${color} } }`;
    expect(await warningsOf(fills("navy"))).toMatchObject([
      { line: 2, message: expect.stringContaining("`.fill-61`") },
    ]);
    expect(await warningsOf(fills("#fafafa"))).toEqual([]);
  });

  test("names the translucent surfaces on which text may be lower", async () => {
    const { warnings, unmended } = await new Theme("solar", { readable: "AA" }).compile();
    const { on } = unmended.find(({ mayBeLower }) => mayBeLower);
    expect(warnings).toMatchObject([{ message: expect.stringContaining(`show through \`${on[0]}\``) }]);
  });

  test.each([
    [
      "a selector that no page matches",
      "body[data-bs-theme=dark] html[data-bs-theme=light] .a { color: #333 }",
    ],
    ["a page that stays light", "body.login { background: #eee } :root { color-scheme: light dark }"],
    ["a dark page that has a mode", "body.login[data-bs-theme=dark] { background: #111 }"],
    ["a button's colour, as if it lay on the page", ".btn-dark { color: #ccc !important }"],
  ])("is not given for %s", async (_, rules) => expect(await warningsOf(rules)).toEqual([]));
});

test("the check sees text that gets worse", async () => {
  const plain = await new Theme().toCss();
  const worse = await worseTexts(await axePage(), SAMPLES, plain, `${plain}a{color:#333}`, "light");
  expect(worse.map((each) => each.split(":")[0])).toEqual(["link", "menu"]);
});
