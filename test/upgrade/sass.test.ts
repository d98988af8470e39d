import { cpSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { cssOn, manifest, packageDir, report, site, upgraded } from "./support.js";

const imports = (names) => names.replace(/(\S+) ?/g, '@import "bootstrap/scss/$1";\n');
const SETUP = imports("functions variables mixins");

/** Upgrades Sass that writes only its own rules, which have to come out as they did on Bootstrap 4. */
async function expectSameCss(text, name = "site.scss", from = "") {
  const dir = site({ [name]: text });
  const ownCss = async (version) => {
    const css = await cssOn(version, dir.path(name));
    return css.slice(css.indexOf(from));
  };
  const before = await ownCss("bootstrap4");
  const { steps } = await upgraded(dir);
  expect(await ownCss("bootstrap")).toBe(before);
  expect(before).not.toBe("");
  return { dir, steps, text: dir.read(name) };
}

const BOUNDS = ["down(xs)", "down(md)", 'down("lg")', "down(xl)", "down($name: sm)", "down($bound)"]
  .concat("between(sm, md)", "between(md, xl)", "only(md)", "only(xl)", "up(md)")
  .map((call) => `.a { @include media-breakpoint-${call} { top: 0 } }`)
  .join("\n");

test("each breakpoint keeps its width, once", async () => {
  const { text } = await expectSameCss(`${SETUP}$bound: md;\n${BOUNDS}\n.b { width: breakpoint-max(sm) }`);
  expect(text).toContain(".a { @include media-breakpoint-down(lg) { top: 0 } }");
  const own = "$grid-breakpoints: (xs: 0, sm: 5px, md: 6px, half: 7px, lg: 8px, xl: 9px);\n";
  const { steps } = await expectSameCss(`${own}${SETUP}$bound: md;\n${BOUNDS}`);
  expect(steps).toEqual([expect.stringMatching(/^site.scss:1 This has no `xxl`/)]);
});

test("functions and mixins that are gone are written out, or copied from the old Bootstrap", async () => {
  const { dir, steps } = await expectSameCss(`$primary: #123456;\n${SETUP}
    @function gray($a) { @return own }
    .a { a: theme-color("primary") color("red") gray(1) theme-color-level(primary, -2 - 1) theme-color() }
    .b { @include hover-focus { @include float-left; } @include border-left-radius($rounded-pill); @include size(1px, 2px); }
    .c { a: $jumbotron-bg $close-font-size $badge-pill-padding-x; @include nav-divider; }`);
  expect(dir.read("_old-bootstrap.scss")).toContain("@mixin size(");
  expect(steps.join("\n")).toMatch(/site.scss:9 Bootstrap 5.3 has no `size\(\)`/);
});

test("the indented syntax is upgraded too", async () => {
  const setup = SETUP.replaceAll(";", "");
  const rules = ".a\n  +media-breakpoint-down(md)\n    +hover\n      color: theme-color(brand)\n";
  await expectSameCss(`$theme-colors: (brand: red)\n${setup}${rules}`, "site.sass");
});

test("Sass goes on computing with variables that now hold a var()", async () => {
  await expectSameCss(`${SETUP}$mine: $card-bg;
    .a { a: darken($mine, 10%) rgba($input-bg, .5) (-$card-border-width) $input-border-width * 2 }`);
});

test("Sass goes on adding pixels to the gutter, and a caret keeps its side", async () => {
  await expectSameCss(`${SETUP}.a { top: $grid-gutter-width + 5px; @include caret(right); }`);
});

test("a project's variables that Bootstrap 5 would compute with otherwise still build", async () => {
  const dir = site({
    "site.scss": `${imports("functions")}$white: #fff; $black: #000; $yiq-text-dark: #111; $yiq-text-light: #eee;
$yiq-contrasted-threshold: 150;\n$text: color-yiq(#123456);\n$custom-control-indicator-size: 1rem;
${imports("bootstrap")}.mine { color: $text }`,
  });
  await upgraded(dir);
  expect(await cssOn("bootstrap", dir.path("site.scss"))).toContain(".mine {\n  color: #eee;");
});

test("a mixin that no longer styles an element, or that replaces one of Bootstrap's, is listed", async () => {
  const { steps } = await upgraded(
    site({
      "site.scss": `${SETUP}.a { @include button-variant(red, red) }
        .btn-a { @include button-variant(red, red) }\n@mixin gradient-bg($a) { top: 0 }`,
    }),
  );
  expect(steps).toEqual([
    expect.stringMatching(/^site.scss:4 `button-variant\(\)` now only sets custom properties/),
    expect.stringMatching(/^site.scss:6 Bootstrap 5.3 has a mixin `gradient-bg` too/),
  ]);
});

test("maps are merged with the defaults, and what they generate is renamed", async () => {
  const dir = site({
    "site.scss": `$theme-colors: ("primary": #123456, "brand": #654321);\n$spacers: (6: 4rem);
      $custom-select-bg: #abcdef;\n$table-accent-bg: #fedcba;\n$jumbotron-bg: red;\n@import "~bootstrap/scss/bootstrap";
      .mine { @extend .ml-2; @extend .form-row; @extend .jumbotron; @include button-variant(red, red, #010203); }`,
    "a.html": '<p class="badge-brand ml-6 mr-n1">\n<p class="alert-brand table-brand">',
  });
  const { steps, proof } = await upgraded(dir);
  const css = await cssOn("bootstrap", dir.path("site.scss"));
  for (const part of ["--bs-link-color: #123456", ".btn-brand", ".btn-danger", ".ms-6", ".ms-1 ", ".me-n1"])
    expect(css).toContain(part);
  for (const part of ["--bs-table-striped-bg: #fedcba", "--bs-btn-hover-bg: #010203", ".ms-2, .mine"])
    expect(css).toContain(part);
  expect(css).toMatch(/\.form-select \{[^}]*#abcdef/);
  expect(dir.read("a.html")).toContain('"text-bg-brand ms-6 me-n1"');
  expect(dir.read("package.json")).toBe(manifest("^5.3.9"));
  expect(steps.map((step) => /`(.*?)`/.exec(step)[1])).toEqual([
    "alert-brand",
    "table-brand",
    "$jumbotron-bg",
    "jumbotron",
    "button-variant()",
  ]);
  // The lines are those of the file as it is written.
  expect(dir.read("site.scss").split("\n")[parseInt(steps[3].slice(10)) - 1]).toContain(".jumbotron");
  expect(proof).toMatch(/builds on Bootstrap 5\.3\.9[^]*declarations changed in \d+ components\.$/);
});

test.each([
  [
    "bootstrap4",
    "functions variables mixins reboot code grid forms custom-forms media utilities/flex utilities/text",
    "functions variables mixins maps root reboot containers grid forms helpers utilities utilities/api",
  ],
  [
    "bootstrap5.1",
    "functions variables mixins utilities root navbar",
    "functions variables mixins maps utilities root nav navbar",
  ],
])("the partials of %s become those of 5.3", async (name, old, now) => {
  const dir = site({ "site.scss": imports(old) }, name);
  await upgraded(dir);
  expect(dir.read("site.scss")).toBe(imports(now));
});

test("members are upgraded in a module's namespace", async () => {
  await expectSameCss(
    `@use "bootstrap/scss/bootstrap-grid" as bs with ($enable-grid-classes: false);
    .mine { a: bs.theme-color("warning") bs.$rounded-pill; @include bs.media-breakpoint-down(md) { top: 0 } }`,
    "site.scss",
    ".mine",
  );
});

const DOWN = ".a { @include media-breakpoint-down(md) { top: 0 } }\n";

test("from 5.1, a breakpoint means what it says", async () => {
  const dir = site({ "site.scss": SETUP + DOWN }, "bootstrap5.1");
  expect((await upgraded(dir)).edits).toEqual([
    { file: "package.json", line: 2, from: "~5.1.3", to: "~5.3.9" },
  ]);
});

test("a vendored Bootstrap stays, and a comment keeps a second run from moving a breakpoint again", async () => {
  const dir = project({ "site.scss": SETUP.replaceAll('"bootstrap', '"lib/bs') + DOWN });
  cpSync(`${packageDir("bootstrap4")}/scss`, dir.path("lib/bs/scss"), { recursive: true });
  const { edits, steps } = await upgraded(dir);
  expect(edits.map(({ file, to }) => `${file} ${to}`)).toEqual([
    "site.scss // Written for Bootstrap 5.3.\n",
    "site.scss lg",
  ]);
  expect(steps).toEqual([
    expect.stringMatching(/^lib\/bs\/scss\/bootstrap.scss:1 This is a vendored Bootstrap 4.6/),
  ]);
});

test("where package.json is on 5.3 already, only --from moves a breakpoint", async () => {
  const dir = project({
    "package.json": manifest("^5.3.0"),
    "site.scss": SETUP + DOWN,
    "a.html": '<p class="ml-1">',
  });
  expect((await upgraded(dir)).steps).toEqual([expect.stringMatching(/^site.scss:4 .*pass --from 4/)]);
  await upgraded(dir, "--from 4.6");
  expect(dir.read("site.scss")).toContain("down(lg)");
});

test("paths that leave out some of the Sass leave package.json alone, so the rest can follow", async () => {
  const dir = site({ "site.scss": `${SETUP}@import "a", "b";`, "_a.scss": DOWN, "_b.scss": DOWN });
  expect((await upgraded(dir, "_a.scss")).steps).toEqual([
    expect.stringMatching(/^package.json:2 _b.scss needs edits/),
  ]);
  expect(dir.read("_b.scss")).toBe(DOWN);
  await upgraded(dir);
  for (const name of ["_a.scss", "_b.scss"]) expect(dir.read(name)).toContain("down(lg)");
});

test("Sass that is upgraded before its templates is not doubted afterwards", async () => {
  const dir = site({ "site.scss": SETUP + DOWN, "a.html": '<p class="ml-1">' });
  await upgraded(dir, "site.scss");
  expect(await upgraded(dir)).toMatchObject({ steps: [], edits: [{ file: "a.html", to: "ms-1" }] });
});

test.each([
  ["does not build today", `${SETUP}.a { top: $nothing }`, /Undefined variable[^]*site.scss:4/],
  ["is nested too deeply", `.a { top: ${"f(".repeat(200)} }`, /more than 100 levels/],
  ["would not build", `${SETUP}.a { top: $tooltip-margin * 2 }`, /Nothing is written[^]*site.scss:4/],
  ["loads a kit on Bootstrap 4", '@import "kit/scss/bootstrap";', /loads kit, which is written for an older/],
])("a project that %s gets an error and no edit", async (_, text, message) => {
  const dir = site({ "site.scss": text, "a.html": '<p class="ml-1">' });
  cpSync(`${packageDir("bootstrap4")}/scss`, dir.path("node_modules/kit/scss"), { recursive: true });
  expect(await report(dir, "--write")).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect([dir.read("a.html"), dir.read("package.json")]).toEqual(['<p class="ml-1">', manifest("^4.6.2")]);
  expect(existsSync(dir.path("_old-bootstrap.scss"))).toBe(false);
});
