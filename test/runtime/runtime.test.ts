import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { colorsCss } from "../../src/browser/runtime.js";
import { Theme } from "../../src/index.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { failure, memoryStore, small } from "../support/themes.js";
import { colorsOn, differences, MARKUP, STATES } from "./support.js";

const DARK = 'data-bs-theme="dark"';
const REST = STATES.slice(0, 1);
const cssOf = async (theme, options) => (await theme.compile(options)).css;
const style = (colors) =>
  `style="${Object.entries(colors)
    .map(([name, color]) => `--bs-${name}: ${color}`)
    .join(";")}"`;

let stock;
const stockTheme = () => (stock ??= new Theme("bootstrap", { runtime: ["primary"] }).compile());

/** Compares a page that sets `colors` with one whose theme was compiled with them. */
async function expectToFollow(make, colors, { html = "", ...page } = {}) {
  const runtime = await cssOf(make({ runtime: Object.keys(colors) }));
  const compiled = await cssOf(make({}).set(colors));
  const actual = await colorsOn(runtime, { ...page, html: `${html} ${style(colors)}` });
  expect(differences(actual, await colorsOn(compiled, { ...page, html }))).toEqual([]);
}

test.each([
  ["#8b1e3f", ""],
  ["#ffd400", DARK],
])("all of Bootstrap follows %s as a compile would (%s)", async (primary, html) => {
  await expectToFollow((options) => new Theme("bootstrap", options), { primary }, { html });
});

test("text turns from white to black exactly where it does in Sass", async () => {
  const body = '<a class="btn btn-primary">b</a>';
  // Only by the rounding in Bootstrap's table do the last two fall on their sides of the limit.
  for (const primary of ["#767676", "#777777", "#000000", "#ffffff", "#1b71f0", "#22891f"]) {
    const make = (options) => small("bootstrap", { include: ["buttons"], ...options });
    await expectToFollow(make, { primary }, { body });
  }
});

test("a preset's own rules follow, as do a second colour and an added one", async () => {
  const make = (options) => new Theme("cerulean", options).addColors({ moss: "#3b6e22" });
  await expectToFollow(make, { primary: "#f4a6c0", secondary: "#22303c", moss: "#c2e08a" });
});

test.each(["#fdf6e3", "#14213d"])(
  "links keep their distance from a page of %s, as compiled ones do",
  async (background) => {
    const make = (options) =>
      small("bootstrap", { include: ["reboot"], ...options }).addColors({ background });
    for (const primary of ["#ffd400", "#00ff00", "#0a0a80", "#c2185b"])
      await expectToFollow(
        make,
        { primary },
        { body: `<a href="#">a</a><p ${DARK}><a href="#">a</a>`, states: STATES.slice(0, 2) },
      );
  },
);

const RULES = `
$text: color-contrast($primary);
@function on($fill) { @if color-contrast($fill) != $white { @return #123; } @return lighten($fill, 45%); }
:root { --soft: #{tint-color($primary, 70%)}; --plain: var(--bs-primary); --channels: #{red($primary)}, #{green($primary)}, #{blue($primary)}; }
.a { color: mix($primary, rgba($danger, .4), 30%); background: shade-color($primary, 25%); }
.b { color: lighten($primary, 20%); background: darken(desaturate($primary, 10%), 12%); outline-color: adjust-hue($primary, 40deg); }
.c { color: rgba($text, .6); box-shadow: 0 0 1px rgba($primary, .3), 0 0 2px transparentize(darken($primary, 5%), .5), 0 0 3px red; }
.d { color: color.mix($color2: $primary, $color1: white); background: color.adjust($primary, $lightness: -8%, $alpha: -.2); }
.e { color: color.scale($primary, $lightness: 35%); background: color.change($primary, $red: 10); outline-color: color.complement($primary); }
.f { color: on($primary); background: linear-gradient($primary, color-contrast(darken($primary, 20%))); }
.g { color: var(--soft); background: rgba(var(--channels), .5); outline-color: var(--plain); }`;
const RULES_MARKUP = [..."abcdefg"].map((name) => `<p class="${name}">t</p>`).join("");
const withRules = (options) => small("bootstrap", options).addUses('@use "sass:color";').addRules(RULES);

test("the user's own rules follow, through functions, comparisons and custom properties", async () => {
  expect((await withRules({ runtime: ["primary"] }).compile()).warnings).toEqual([]);
  for (const primary of ["#8b1e3f", "#9be7ff"])
    await expectToFollow(withRules, { primary }, { body: RULES_MARKUP, states: REST });
});

test("a gradient blends in sRGB, as the compiled one does", async () => {
  const css = await cssOf(withRules({ runtime: ["primary"] }));
  const colors = await colorsOn(css, { body: '<p class="f">', states: REST });
  expect(colors["state 0, 1 p.f background-image"]).toContain("in srgb");
});

test.each(["light", "dark"])(
  "a %s part of a page has its own colour, down to elements that set a mode",
  async (mode) => {
    const make = (options) => new Theme("bootstrap", options).addUses('@use "sass:color";').addRules(RULES);
    const body = (own) =>
      `<div data-bs-theme="${mode}" ${own}>${MARKUP}${RULES_MARKUP}<p data-bs-theme="light"><a href="#">a</a></div>`;
    const runtime = (await cssOf(make({ runtime: ["primary"] }))) + colorsCss({ primary: "#00aa55" });
    const compiled = await cssOf(make({}).set({ primary: "#ffd400" }));
    const actual = await colorsOn(runtime, {
      body: body(style({ primary: "#ffd400" })),
      states: STATES.slice(0, 3),
    });
    expect(
      differences(actual, await colorsOn(compiled, { body: body(""), states: STATES.slice(0, 3) })),
    ).toEqual([]);
  },
);

test("a triple that the page sets for itself still counts", async () => {
  const body = `<p style="--bs-link-color-rgb: 25, 135, 84"><a href="#">a</a></p>
    <a href="#" style="--bs-link-hover-color-rgb: 10, 88, 203">a</a>
    <a class="btn btn-primary" style="--bs-btn-focus-shadow-rgb: 1, 2, 3">b</a>`;
  await expectToFollow((options) => new Theme("bootstrap", options), { primary: "#8b1e3f" }, { body });
});

test("a browser without relative colours gets the compiled ones, whatever the page sets", async () => {
  const old = (await stockTheme()).css.replace(
    /@supports ?\(color: ?hsl\(from/,
    "@supports (color:nope(from",
  );
  const actual = await colorsOn(old + colorsCss({ primary: "#ffd400" }));
  expect(actual).toEqual(await colorsOn(await cssOf(new Theme())));
});

test("the stylesheet is at most a tenth larger", async () => {
  const size = (css) => gzipSync(css).length;
  expect(size((await stockTheme()).css) / size(await cssOf(new Theme()))).toBeLessThan(1.1);
});

test("with dark values, the page keeps them, or sets one colour or two", async () => {
  const make = (primary, options) =>
    small("bootstrap", {
      include: ["buttons", "reboot", "helpers", "pagination", "navbar"],
      ...options,
    }).addColors({ primary });
  const samples =
    '<a class="btn btn-primary">b</a><a href="#">a</a><p class="text-bg-primary">t</p><a class="page-link active">1</a>';
  const body = `${samples}<div ${DARK}>${samples}<div data-bs-theme="light">${samples}</div></div>
    <nav class="navbar bg-primary" ${DARK}><a class="navbar-brand">n</a></nav>`;
  const [own, chosen] = [
    { light: "#14532d", dark: "#86efac" },
    { light: "#8b1e3f", dark: "#f4a6c0" },
  ];
  const options = { colorMode: "system" };
  const runtime = await cssOf(make(own, { runtime: ["primary"] }), options);
  for (const [primary, css] of [own, chosen, "#ffd400"].map((primary) => [
    primary,
    primary === own ? "" : colorsCss({ primary }, options),
  ])) {
    const compiled = await cssOf(make(primary.light ? primary : { light: primary, dark: primary }), options);
    for (const page of [{}, { html: DARK }, { scheme: "dark" }].map((more) => ({
      body,
      states: STATES.slice(0, 2),
      ...more,
    })))
      expect(differences(await colorsOn(runtime + css, page), await colorsOn(compiled, page))).toEqual([]);
  }
});

test("what cannot follow keeps the compiled colour, and one warning lists it", async () => {
  const theme = small("bootstrap", { runtime: ["primary"] }).addRules(`
    .inverse { color: invert($primary); background: $primary; }
    .guess { color: if(lightness($primary) > 90%, #111, #eee); }
    @if hue($primary) < 100deg { .warm { order: 1; } }
    .icon { background: url("data:image/svg+xml,#{$primary}"); }`);
  const { css, warnings } = await theme.compile();
  expect(warnings.map(({ message }) => message.split("\n  "))).toEqual([
    [
      "4 declarations cannot follow the colours in `runtime`, and will keep the compiled colour:",
      ".inverse { color }  addRules():2",
      ".guess { color }  addRules():3",
      ".icon { background }  addRules():5",
      ".warm { order }",
    ],
  ]);
  expect(css).toContain(".inverse{color:#f29102;background:var(--bootlace-");
  expect((await stockTheme()).warnings[0].message).toMatch(/^4 declarations/);
});

test("a theme that refuses some colours is built, with a warning", async () => {
  const theme = small("bootstrap", { runtime: ["primary"] }).addRules(
    '@if lightness($primary) > 90% { @error "Too pale."; }',
  );
  expect((await theme.compile()).warnings[0].message).toContain("does not compile with #fffdf1");
});

test("a name that is no opaque theme colour is refused", async () => {
  const reason = async (preset, name) => (await failure(small(preset, { runtime: [name] }).compile())).reason;
  expect(await reason("bootstrap", "primry")).toContain("Did you mean `primary`?");
  expect(await reason("bootstrap", "body-bg")).toContain("not a theme colour");
  expect(await reason("quartz", "secondary")).toContain("Make it an opaque colour");
});

test("a widget follows, and so does a theme whose finishing is not cached", async () => {
  const theme = small("bootstrap", { runtime: ["primary"] });
  const widget = await theme.compileComponent({
    name: "w",
    sass: { text: ".w { color: darken($primary, 10%); }" },
  });
  const options = { cache: memoryStore(), postcss: [() => {}] };
  const [first, second] = [await theme.compile(options), await theme.compile(options)];
  expect([second.origin, second.css]).toEqual(["cache", first.css]);
  const page = { body: '<p class="w">', states: REST };
  const actual = await colorsOn(second.css + widget.css, { ...page, html: style({ primary: "#ff0000" }) });
  expect(differences(actual, { "state 0, 1 p.w color": "rgb(204, 0, 0)" })).toEqual([]);
});

test("--runtime follows a project's own entry, with its prefix and a colour that is only in the map", async () => {
  const entry = `$prefix: "x-"; $theme-colors: ("primary": #0d6efd, "brand": #7a1f5c);
    ${["functions", "variables", "variables-dark", "maps", "mixins", "root", "buttons"].map((name) => `@import "bootstrap/scss/${name}";`).join("\n")}`;
  const dir = project({ "site.scss": entry, "other.scss": entry.replace("#7a1f5c", "#ffd400") });
  const [runtime, compiled] = [
    await run(dir, "build site.scss --runtime brand"),
    await run(dir, "build other.scss"),
  ];
  const body = '<a class="btn btn-brand">b</a>';
  const actual = await colorsOn(runtime.stdout + colorsCss({ brand: "#ffd400" }, { prefix: "x-" }), { body });
  expect(differences(actual, await colorsOn(compiled.stdout, { body }))).toEqual([]);
});

test("--runtime follows an entry that sets the colour above one import of all Bootstrap", async () => {
  const entry = (color) => `$primary: ${color}; @import "bootstrap/scss/bootstrap";`;
  const dir = project({ "site.scss": entry("#369"), "other.scss": entry("#ffd400") });
  const [runtime, compiled] = [
    await run(dir, "build site.scss --runtime primary"),
    await run(dir, "build other.scss"),
  ];
  const body = '<a class="btn btn-primary">b</a>';
  const actual = await colorsOn(runtime.stdout + colorsCss({ primary: "#ffd400" }), { body });
  expect(differences(actual, await colorsOn(compiled.stdout, { body }))).toEqual([]);
});
