import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { HtmlDependency, renderDocument, tags } from "../../src/html/index.js";
import { Theme } from "../../src/index.js";
import { pageFluid, themedComponent } from "../../src/pages/index.js";
import { rootValue, valueOf } from "../support/css.js";
import { project, REPO } from "../support/project.js";
import { inspect, plum } from "./support.js";

const OUR_CSS = expect.stringMatching(/^lib\/bootstrap-css-5\.3\.\d+%2B[\da-f]{16}\/style\.css$/);
const OUR_JS = expect.stringMatching(/^lib\/bootstrap-5\.3\.\d+%2B[\da-f]{16}\/bootstrap\.bundle\.min\.js$/);

const dep = (name, options, version = "1.0") => new HtmlDependency({ name, version, ...options });
const banner = (version) => `/*!\n * Bootstrap  v${version} (https://getbootstrap.com/)\n */\n`;
const themed = (theme, ...children) => inspect(pageFluid({ theme }, ...children));
// As a widget that knows nothing of themes would bring it.
const stock = dep("bootstrap", { stylesheet: "stock.css", script: "stock.js" }, "5.0.0");

describe("a Theme", () => {
  test("is plain Bootstrap where there is none", async () => {
    const page = await inspect(pageFluid("Hello"));
    expect(page).toMatchObject({ css: [OUR_CSS], js: [OUR_JS], warnings: [] });
    expect(rootValue(page.sheet("bootstrap-css"), "--bs-primary")).toBe("#0d6efd");
    expect(page.html).not.toContain("data-bs-theme");
  });

  test("is read at each render, and its URL carries its hash", async () => {
    const theme = new Theme();
    const page = pageFluid({ theme });
    const before = await inspect(page);
    theme.addDefaults({ primary: "#7a1f5c" });
    const after = await inspect(page);
    expect(rootValue(after.sheet("bootstrap-css"), "--bs-primary")).toBe("#7a1f5c");
    expect(after.css[0]).toContain((await theme.compile()).hash);
    expect(after.css).not.toEqual(before.css);
  });

  test("is the only Bootstrap stylesheet, even beside a newer one, and the script stays", async () => {
    expect(await themed(plum(), stock)).toMatchObject({ css: [OUR_CSS], js: [OUR_JS] });
    expect(await themed(plum(), stock.with({ version: "5.9.0" }))).toMatchObject({
      css: [OUR_CSS],
      js: ["stock.js"],
    });
    const inner = await new Theme("flatly").dependencies();
    expect((await themed(plum(), inner)).css).toEqual((await themed(plum())).css);
  });

  test("that is dark sets data-bs-theme", async () => {
    const page = await inspect(pageFluid({ theme: new Theme("darkly"), mode: "light" }));
    expect(page.html).toMatch(/<html [^>]*data-bs-theme="dark"/);
    expect(page.warnings).toEqual([expect.stringContaining("has only a dark mode")]);
  });

  test("gives its warnings and errors to the render", async () => {
    expect((await themed(new Theme().addRules('@warn "careful";'))).warnings).toEqual([
      expect.stringContaining("careful"),
    ]);
    await expect(themed(new Theme().addRules("a { color: $nope; }"))).rejects.toMatchObject({
      code: "input",
      line: 1,
    });
  });

  test("as a child says to pass it as theme", async () => {
    expect(() => String(tags.div(new Theme()))).toThrow("as `theme`");
    await expect(async () => renderDocument(pageFluid(new Theme()))).rejects.toThrow("as `theme`");
  });
});

describe("a CSS file", () => {
  test("is copied with what it loads, under a hash that follows them", async () => {
    const dir = project({
      "css/My Theme.CSS": `\uFEFF${banner("5.3.2")}@import "more.css";\r\n`,
      "css/more.css": 'a { background: url("../a b.png?v=1") } b { background: url(gone.png) }',
      "a b.png": "first",
    });
    const first = await themed(dir.path("css/My Theme.CSS"));
    expect(first).toMatchObject({
      css: [OUR_CSS],
      js: [OUR_JS],
      warnings: [expect.stringContaining("gone.png")],
    });
    const dependency = first.dependencies.find(({ name }) => name === "bootstrap-css");
    const follow = (file) => /url\("(.*?)"\)/.exec(dependency.read(file))[1];
    expect(String(dependency.read(follow(follow("style.css"))))).toBe("first");

    dir.write("a b.png", "second");
    expect((await themed(pathToFileURL(dir.path("css/My Theme.CSS")))).css).not.toEqual(first.css);
  });

  test.each([
    [banner("4.6.2"), {}, "is for Bootstrap 4.6.2, but the page is made for Bootstrap 5.3."],
    [banner("5.2.3"), {}, "is for Bootstrap 5.2.3"],
    ["p { color: red }", {}, "does not seem to contain it"],
    [`${banner("5.3.0")}.ms-1{margin-left:.25rem}`, { dir: "rtl" }, "Build it with --rtl"],
  ])("%j gives a warning", async (css, options, message) => {
    const theme = project({ "a.css": css }).path("a.css");
    expect((await inspect(pageFluid({ theme, ...options }))).warnings).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test("of a dark Bootswatch theme sets data-bs-theme", async () => {
    const page = await themed(join(REPO, "node_modules/bootswatch/dist/darkly/bootstrap.min.css"));
    expect(page).toMatchObject({ html: expect.stringContaining('data-bs-theme="dark"'), warnings: [] });
  });

  test("that Bootlace built from a dark preset sets data-bs-theme", async () => {
    const theme = project({ "a.css": await new Theme("darkly").toCss() }).path("a.css");
    expect(await themed(theme)).toMatchObject({
      html: expect.stringContaining('data-bs-theme="dark"'),
      warnings: [],
    });
  });

  test("that is missing is named", async () => {
    await expect(themed("nowhere.css")).rejects.toThrow("Cannot read nowhere.css: it does not exist");
  });
});

test("a URL is linked as it is, and a version in it is checked", async () => {
  const url = "https://cdn.example/bootswatch@5.3.3/dist/cyborg/bootstrap.min.css?v=1";
  const page = await themed(new URL(url), stock);
  expect(page).toMatchObject({ css: [url], js: [OUR_JS], warnings: [] });
  expect(page.html).toContain('data-bs-theme="dark"');
  expect((await themed(url.replace("5.3.3", "4.6.2"))).warnings).toEqual([expect.stringContaining("4.6.2")]);
});

describe("dependencies", () => {
  test("take the place of the stylesheet, alone or in a list", async () => {
    const skin = dep("skin", { stylesheet: "skin.css" });
    expect(await themed(skin, stock)).toMatchObject({ css: ["skin.css"], js: [OUR_JS] });
    expect(await themed([dep("extra", { script: "extra.js" }), skin])).toMatchObject({
      css: ["skin.css"],
      js: [OUR_JS, "extra.js"],
    });
    expect(await themed(await plum().dependencies(), stock)).toMatchObject({ css: [OUR_CSS], js: [OUR_JS] });
  });

  test("named bootstrap keep our script unless they have their own", async () => {
    expect(await themed(stock.with({ script: [] }))).toMatchObject({ css: ["stock.css"], js: [OUR_JS] });
    expect(await themed(stock)).toMatchObject({ css: ["stock.css"], js: ["stock.js"] });
  });

  test("of a dark Theme keep its mode", async () => {
    expect((await themed(await new Theme("darkly").dependencies())).html).toContain('data-bs-theme="dark"');
  });
});

describe("a provider", () => {
  const dependencies = async () => dep("skin", { stylesheet: "skin.css", script: "skin.js" });

  test.each([
    [undefined, ["skin.css"], [OUR_JS, "skin.js"]],
    ["css", ["skin.css"], [OUR_JS, "skin.js"]],
    ["all", ["skin.css"], ["skin.js"]],
    ["none", [OUR_CSS, "skin.css"], [OUR_JS, "skin.js"]],
  ])("replaces %s", async (replaces, css, js) => {
    expect(await themed({ dependencies, replaces }, stock)).toMatchObject({ css, js, warnings: [] });
  });

  test.each([
    ["5.3.0", 0],
    ["5", 0],
    ["^5.1", 0],
    ["5.2.3", 1],
    ["4", 1],
    ["latest", 1],
  ])("for Bootstrap %s gives %i warnings", async (bootstrapVersion, count) => {
    const { warnings } = await themed({ name: "harbour", bootstrapVersion, dependencies });
    expect(warnings).toEqual(
      Array(count).fill(expect.stringContaining(`harbour is for Bootstrap ${bootstrapVersion}`)),
    );
  });

  test("that states no version has its banner checked", async () => {
    const skin = dep("skin", { source: { files: { "a.css": banner("3.4.1") } }, stylesheet: "a.css" });
    expect((await themed({ dependencies: () => skin })).warnings).toEqual([expect.stringContaining("3.4.1")]);
  });

  test("must give dependencies with a stylesheet", async () => {
    await expect(themed({ dependencies: () => "a.css" })).rejects.toThrow(
      'its dependencies() returned "a.css"',
    );
    await expect(themed({ dependencies: () => [] })).rejects.toThrow('replaces: "none"');
  });
});

test.each([
  ["Flatly", 'new Theme("Flatly")'],
  ["a.scss", "addLayerFile"],
  ["_brand.yml", "Theme.fromBrand"],
  ["", "neither the path"],
  [Promise.resolve(), "Await it first"],
  [[], "cannot be an array"],
  [{ primary: "red" }, "cannot be a plain object"],
  [{ dependencies() {}, replaces: "js" }, '"css" or "all" or "none"'],
])("the theme %o is refused at once, with the fix", (theme, message) => {
  expect(() => pageFluid({ theme })).toThrow(message);
});

describe("a themed component", () => {
  const own = dep("meter", { stylesheet: "meter.css", script: "meter.js" });
  const meter = themedComponent({
    dependency: own,
    sass: { text: ".meter { color: $primary; margin-left: 1px }" },
  });
  const color = (css) => valueOf(css, ".meter", "color");

  test("that is used on a page compiles against its theme, once, and holds no Bootstrap", async () => {
    const page = await themed(plum(), meter, tags.div(meter), own);
    expect(page).toMatchObject({
      css: [OUR_CSS, expect.stringContaining("meter-css")],
      js: [OUR_JS, "meter.js"],
    });
    expect(page.sheet("meter-css").trim()).toBe(".meter{color:#7a1f5c;margin-left:1px}");
  });

  test("that is added to the theme joins its stylesheet, and its own CSS is left out", async () => {
    const page = await themed(plum().addComponent(meter), meter, own);
    expect(page).toMatchObject({ css: [OUR_CSS], js: [OUR_JS, "meter.js"] });
    expect(color(page.sheet("bootstrap-css"))).toBe("#7a1f5c");
  });

  test("compiles against plain Bootstrap outside a page, also while a page renders", async () => {
    const [, alone] = await Promise.all([themed(plum(), meter), inspect(tags.div(meter))]);
    expect([color(alone.sheet("meter-css")), alone.js]).toEqual(["#0d6efd", ["meter.js"]]);
  });

  test("follows a provider's theme and the page's direction", async () => {
    const theme = { theme: plum(), dependencies: () => stock };
    const page = await inspect(pageFluid({ theme, dir: "rtl" }, meter));
    expect(page.sheet("meter-css").trim()).toBe(".meter{color:#7a1f5c;margin-right:1px}");
  });

  test("from a file follows edits, brings its images and is blamed for its errors", async () => {
    const dir = project({ "w.scss": '.w { background: url("dot.svg") }', "dot.svg": "<svg/>" });
    const widget = themedComponent({ name: "w", sass: { file: pathToFileURL(dir.path("w.scss")) } });
    const { dependencies, sheet } = await inspect(widget);
    const image = /url\("?(.*?)"?\)/.exec(sheet("w-css"))[1];
    expect(dependencies[0].read(image)).toEqual(readFileSync(dir.path("dot.svg")));
    dir.write("w.scss", "\n.w { color: $nope }");
    await expect(inspect(widget)).rejects.toMatchObject({ file: dir.path("w.scss"), line: 2 });
  });

  test("needs a name and Sass", () => {
    expect(() => themedComponent({ sass: { text: "" } })).toThrow("needs a name or a dependency");
    expect(() => themedComponent({ name: "w", sass: ".w {}" })).toThrow("{ file } or { text, dir }");
  });
});
