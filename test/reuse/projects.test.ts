// Reuse on a framework that the project loads itself.
import { describe, expect, test, vi } from "vitest";
import { FRAMEWORKS, playProject, projectSequences } from "../../scripts/project-edits.js";
import { Theme } from "../../src/index.js";
import { Run } from "../../src/program/run.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { memoryStore, themeOf } from "../support/themes.js";

test("over random edits on each framework, the result is byte for byte that of a whole compile", async () => {
  let reused = 0;
  for (const sequence of projectSequences({ seed: 3, count: Object.keys(FRAMEWORKS).length, length: 3 })) {
    for await (const { incremental, whole, isReused, label } of playProject(
      Theme,
      sequence,
      project().root,
      memoryStore(),
    )) {
      expect(incremental, label).toEqual(whole);
      reused += Number(isReused);
    }
  }
  expect(reused).toBeGreaterThan(9);
});

const WHOLE = '@import "bootstrap5.1/scss/bootstrap";';
const PARTS = "functions variables mixins buttons card utilities utilities/api".replace(
  /\S+/g,
  '@import "bootstrap5.1/scss/$&";',
);

/** Builds each text in turn. Gives the last result, and the CSS that Sass itself wrote for it. */
async function afterBuilding(texts, options = {}, files = {}) {
  const { dir, theme } = themeOf({ "a.scss": texts[0], ...files });
  dir.link("bootstrap5.1");
  const { entries } = memoryStore();
  // A new store on the same records has nothing in memory, as in a new process.
  const store = () => ({
    get: async (key) => entries.get(key),
    set: async (key, value) => void entries.set(key, value),
  });
  let result, written;
  for (const text of [`${texts[0]}\n// Not yet recorded.`, ...texts]) {
    dir.write("a.scss", text);
    const spy = vi.spyOn(Run.prototype, "compile");
    result = await theme.compile({ ...options, cache: store() });
    written = spy.mock.settledResults.map(({ value }) => value.css).join();
    spy.mockRestore();
  }
  const { css, map, warnings } = await theme.compile({ ...options, cache: false });
  expect(result).toMatchObject({ css, warnings, ...(map && { map }) });
  return { dir, ...result, wrote: (...selectors) => selectors.map((each) => written.includes(`${each} {`)) };
}

describe.each([
  ["whole", WHOLE],
  ["in parts", PARTS],
])("on Bootstrap 5.1 %s", (_name, loads) => {
  test("a new primary colour compiles its own button and not the others", async () => {
    const { wrote, build } = await afterBuilding([`$primary: red; ${loads}`, `$primary: #7a1f5c; ${loads}`]);
    expect(wrote(".btn-primary", ".btn-danger", ".card")).toEqual([true, false, false]);
    expect(build).toEqual({ input: "as-it-stands", framework: "Bootstrap 5.1.3" });
  });

  test("an @extend compiles what it extends, and leaves no trace once it is gone", async () => {
    const texts = [
      `${loads} .a { @extend .card; }`,
      `${loads} .b { @extend .card; }`,
      `${loads} .c { top: 0; }`,
    ];
    expect((await afterBuilding(texts.slice(0, 2))).wrote(".card, .b", ".btn-danger")).toEqual([true, false]);
    expect((await afterBuilding(texts)).css).toContain(".card{");
  });

  test("with a source map, a third edit to a rule compiles none of the framework's", async () => {
    const texts = [1, 2, 3].map((n) => `$primary: red;\n${loads}\n.a { order: ${n}; }`);
    expect((await afterBuilding(texts, { sourceMap: true })).wrote(".a", ".btn-primary")).toEqual([
      true,
      false,
    ]);
  });
});

test("of the framework's own @extends, only those run that the project's selectors touch", async () => {
  const texts = (rule) => [1, 2].map((n) => `$primary: red; ${WHOLE} ${rule} { order: ${n}; }`);
  const families = ["h1, .h1", ".btn-lg, .btn-group-lg > .btn", ".navbar > .container-xxl"];
  expect((await afterBuilding(texts(".a"))).wrote(...families)).toEqual([false, false, false]);
  expect((await afterBuilding(texts("h2"))).wrote(...families)).toEqual([true, false, false]);
  expect((await afterBuilding(texts(".btn-#{lg}"))).wrote(...families)).toEqual([false, true, false]);
});

test("a selector that the project's function gave to the framework's @extend goes with that function", async () => {
  const kit = {
    "node_modules/k/_names.scss": "@function tone() { @return stock; }",
    "node_modules/k/_rules.scss": ".k-#{tone()} { @extend .btn; }",
  };
  const text = (own, n) => `${PARTS} @import "k/names"; ${own} @import "k/rules"; .a { order: ${n}; }`;
  const texts = [text("@function tone() { @return mine; }", 0), ...[1, 2, 3].map((n) => text("", n))];
  expect((await afterBuilding(texts, {}, kit)).css).toContain(".btn,.k-stock{");
});

test("a partial that is imported again between two parts sets its variables again", async () => {
  const text = (color) =>
    `@import "tone"; ${PARTS.replace(/@import "[^"]*card";/, `$card-bg: ${color}; @import "tone"; $&`)}`;
  const { css } = await afterBuilding([text("red"), text("blue")], {}, { "_tone.scss": "$card-bg: plum;" });
  expect(css).toContain("background-color:plum");
});

test("the first build on a framework records nothing, the second does, and the third reuses that", async () => {
  const { dir, theme } = themeOf({ "a.scss": WHOLE });
  dir.link("bootstrap5.1");
  const [cache, reasons] = [memoryStore(), []];
  for (const n of [1, 2, 3]) {
    dir.write("a.scss", `${WHOLE} .a { order: ${n}; }`);
    reasons.push((await theme.compile({ cache })).build.whole?.reason);
  }
  expect(reasons).toEqual([
    expect.stringContaining("first build"),
    expect.stringContaining("records"),
    undefined,
  ]);
});

test.each([
  ["a brace that the next file closes", '@import "p", "q";', ".p { top: 0;", "}"],
  ["a comment that the next file closes", '@import "p", "q";', "/* open", "*/"],
  ["an @else for its importer's @if", '@if false {} @import "p";', "@else { .p { top: 0; } }", ""],
  ["a @use after its import", '@import "p"; @use "sass:math";', "$p: 1;", ""],
])("a partial fails as it does in Sass, with %s", async (_name, head, first, second) => {
  const { dir, theme } = themeOf({ "a.scss": WHOLE, "_p.scss": first, "_q.scss": second });
  dir.link("bootstrap5.1");
  const cache = memoryStore();
  for (const n of [1, 2]) {
    dir.write("a.scss", `${WHOLE} .a { order: ${n}; }`);
    await theme.compile({ cache });
  }
  dir.write("a.scss", `${head} ${WHOLE}`);
  const { message } = await theme.compile({ cache: false }).catch((error) => error);
  await expect(theme.compile({ cache })).rejects.toMatchObject({ message: expect.stringContaining(message) });
});

test("a licence comment is indented as by plain Sass, wherever its file is imported", async () => {
  const files = {
    "_p.scss": "/*!\n * Mine\n */\n.p { top: 0 }",
    "node_modules/kit/_k.scss": "  /*!\n    * Kit\n    */ .k { top: 0 }",
  };
  const texts = [1, 2].map(
    (n) => `@import "p"; ${WHOLE} @import "kit/k"; /*!\n      Last */ .a { order: ${n}; }`,
  );
  const { css, build } = await afterBuilding(texts, {}, files);
  expect(build.whole).toBeUndefined();
  for (const comment of ["/*!\n * Mine\n */", "/*!\n  * Kit\n  */", "/*!\nLast */"])
    expect(css).toContain(comment);
});

test("a partial's import of a CSS file, without its extension, is included", async () => {
  const files = { "_p.scss": '@import "sheet";', "sheet.css": ".sheet { top: 0; }" };
  const texts = [1, 2].map((n) => `@import "p"; ${WHOLE} .a { order: ${n}; }`);
  const { css, build } = await afterBuilding(texts, {}, files);
  expect([css.includes(".sheet{"), build.whole]).toEqual([true, undefined]);
});

test("a warning from a rule of the framework's is given again", async () => {
  const kit = { "node_modules/k/_all.scss": `${WHOLE} .k { @warn "Old."; top: 0; }` };
  const { warnings } = await afterBuilding(
    [1, 2].map((n) => `@import "k/all"; .a { order: ${n}; }`),
    {},
    kit,
  );
  expect(warnings).toMatchObject([{ message: "Old." }]);
});

test.each([
  ["extends a selector that it computes", `${WHOLE}\n$s: ".btn"; .a { @extend #{$s}; }`],
  [
    "with !global",
    `${PARTS.replace(/@import "[^"]*buttons"/, "\n@mixin box-shadow($a...) { $card-bg: red !global; } $&")}`,
  ],
  ["whose name it computes", `@use "sass:meta"; ${WHOLE}\n@include meta.load-css("o" + "wn");`],
])("what compiles whole says why, at its line: %s", async (reason, text) => {
  const { dir, build } = await afterBuilding([text, `${text} .b { top: 0; }`], {}, { "_own.scss": "" });
  expect(build.whole).toEqual({ reason: expect.stringContaining(reason), file: dir.path("a.scss"), line: 2 });
});

const KIT = "node_modules/k/_all.scss";

test.each([
  [
    "includes a mixin that extends a computed selector",
    '@import "k/all";\n.a { @include like(".btn"); }',
    { [KIT]: `${PARTS} @mixin like($selector) { @extend #{$selector}; }` },
  ],
  [
    "the framework extends a selector that it computes",
    '@import "k/all";',
    { [KIT]: `${PARTS} $like: ".btn"; .a { @extend #{$like}; }` },
  ],
])("an @extend that cannot be followed compiles whole: %s", async (reason, text, files) => {
  const { css, build } = await afterBuilding([text, `${text} .b { top: 0; }`], {}, files);
  expect(css).toMatch(/\.btn,\.a\{|\.a,\.btn\{/);
  expect(build.whole.reason).toContain(reason);
});

test("a file that loads the framework and is imported twice writes its rules twice", async () => {
  const text = (n) => `@import "all"; @import "all"; .a { order: ${n}; }`;
  const { css } = await afterBuilding([1, 2].map(text), { minify: false }, { "_all.scss": PARTS });
  expect(css.match(/^\.card-title \{/gm)).toHaveLength(2);
});

test("a @debug in a mixin of the framework's is given again", async () => {
  const kit = { [KIT]: `${PARTS} @mixin say { @debug "Here."; } .k { @include say; top: 0; }` };
  const texts = [1, 2].map((n) => `@import "k/all"; .a { order: ${n}; }`);
  const { wrote, build } = await afterBuilding(texts, {}, kit);
  expect([wrote(".k"), build.whole]).toEqual([[true], undefined]);
});

test("the command's report tells what was built, on what, and why whole", async () => {
  const dir = project({
    "a.scss": `${WHOLE}\n$s: ".btn"; .a { @extend #{$s}; }`,
    "t.scss": "$primary: #7a1f64;",
  });
  dir.link("bootstrap5.1");
  expect((await run(dir, "build a.scss -o a.css")).stderr).toContain("Compiled whole: ");
  expect((await run(dir, "build a.scss -o a.css --no-minify")).stderr).toMatch(
    /\(compiled\) as it stands, on Bootstrap 5\.1\.3\n {2}Compiled whole: this extends .* \(a\.scss:2\)\.\n/,
  );
  expect((await run(dir, "build t.scss -o t.css")).stderr).toMatch(
    /\(compiled\) a theme, on Bootstrap 5\.3\.9\n$/,
  );
  expect((await run(dir, "build a.scss -o a.css --json --no-cache")).stdout.replace(/\s+/g, " ")).toContain(
    '"build": { "input": "as-it-stands", "framework": "Bootstrap 5.1.3", "whole": { "reason": "the cache is off" } }',
  );
});
