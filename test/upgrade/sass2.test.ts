// `upgrade --to sass2`, judged by plain Sass 1 before it and plain Sass 2 after it.
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as sass1 from "sass-embedded";
import * as sass2 from "sass2";
import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { project, REPO } from "../support/project.js";

const plain = (sass, dir, file = "site.scss") =>
  sass
    .compile(dir.path(file), { loadPaths: [dir.path("node_modules")], logger: sass.Logger.silent })
    .css.replace(/("[^"\n]*"|url\(.*?\))| ?\/ ?/g, (_all, kept = "/") => kept);

function install(dir, name, as) {
  mkdirSync(dir.path("node_modules"), { recursive: true });
  symlinkSync(join(REPO, "node_modules", name), dir.path(`node_modules/${as}`), "junction");
  return dir;
}

async function upgrade(dir, flags = "--write") {
  const { code, stdout, stderr } = await run(dir, `upgrade --to sass2 --json ${flags}`);
  return { code, stderr, ...JSON.parse(stdout) };
}

/** Upgrades the project, and holds it to the command's promise. */
async function upgraded(dir, file?) {
  const before = plain(sass1, dir, file);
  const result = await upgrade(dir);
  expect([result.stderr, result.code, result.manual]).toEqual(["", 0, []]);
  expect(plain(sass2, dir, file)).toBe(before);
  expect((await upgrade(dir)).edits).toEqual([]);
  return result;
}

const VALUES = [
  ["$a / 2", "math.div($a, 2)"],
  ["0 ($a / 2)", "0 math.div($a, 2)"],
  ["-$a/2 + 3*$a / 4 / 2", "math.div(-$a, 2) + math.div(math.div(3*$a, 4), 2)"],
  ["-($a / 2)", "-(math.div($a, 2))"],
  ["($a + 1) / ($a - 1)", "math.div($a + 1, $a - 1)"],
  ["($a)-($a)/2", "($a)- math.div($a, 2)"],
  ["$a -$a/2", "$a - math.div($a, 2)"],
  ["$a +$a", "$a + $a"],
  ["$a / /* half */ 2", "math.div($a, /* half */ 2)"],
  ["percentage(1/3)", "percentage(math.div(1, 3))"],
  ["(1/2)", "math.div(1, 2)"],
  ["1/2*3", "math.div(1, 2)*3"],
  ["100%/3 + 1%", "math.div(100%, 3) + 1%"],
  ["nth(4px 6px, 2)/2", "math.div(nth(4px 6px, 2), 2)"],
  ["calc(#{$a / 2} + 1vw)", "calc(#{math.div($a, 2)} + 1vw)"],
  ['"#{$a/2}"', '"#{math.div($a, 2)}"'],
  ["round(-$a / 3)", "round(math.div(-$a, 3))"],
  ["url($dir/logo)", 'url(string.unquote("#{$dir}/logo"))'],
  ["rgb(var(--a) / #{$p})", "rgb(var(--a) / $p)"],
  ["rgb(1 2 3 / #{$p})", "rgb(list.slash(1 2 3, $p))"],
  ["darken($c, 10%)", "color.adjust($c, $lightness: -10%)"],
  ["lighten($c,5)", "color.adjust($c, $lightness: 5%)"],
  ["desaturate($c, $p / 2)", "color.adjust($c, $saturation: -(math.div($p, 2)))"],
  ["fade_out(adjust-hue($c, -20), .5)", "color.adjust(color.adjust($c, $hue: -20deg), $alpha: -.5)"],
  ["darken($c, 90%)", "sass2.darken($c, 90%)"],
  ["saturate($amount: 5%, $color: $c)", "sass2.saturate($amount: 5%, $color: $c)"],
  ["red(mix($c, #fff, 33))", 'math.round(color.channel(mix($c, #fff, 33%), "red", $space: rgb))'],
  ["lightness($c)", 'color.channel($c, "lightness", $space: hsl)'],
  ["hsl(10, 50, 2 * 20)", "hsl(10, 50%, (2 * 20) * 1%)"],
  ["abs(-$p)", "math.abs(-$p)"],
  ['call("abs", -1)', 'call(meta.get-function("abs"), -1)'],
  ["feature-exists(at-error)", "sass2.feature-exists(at-error)"],
  ...[
    "12px/1.5 serif",
    "#{$a}/#{$a}",
    "1 / span 2",
    "calc($a / 2 + (1vw / 3))",
    "max($a / 2, 1px)",
    "rgb(1 2 3 / .5)",
    "rgb(var(--a) / $p)",
    "var(--a) / 2",
    "url(a/b.png) 0 0/cover",
    '"$a / 2, darken($c, 1%)"',
    "saturate(50%)",
    "abs(-$a)",
    "1px /* $a / 2 */",
  ].map((value) => [value, value]),
];

test("each value keeps its meaning, and what needs no change stays", async () => {
  const sheet = (side) =>
    `$a: 10px;\n$p: 8%;\n$c: #369;\n$dir: img;\n.a {\n${VALUES.map((each) => `  b: ${each[side]};\n`).join("")}}\n`;
  const dir = project({ "site.scss": sheet(0) });
  await upgraded(dir);
  const uses = ['"sass2"', ...["color", "list", "math", "meta", "string"].map((name) => `"sass:${name}"`)];
  expect(dir.read("site.scss")).toBe(`${uses.map((url) => `@use ${url};\n`).join("")}\n${sheet(1)}`);
});

test("statements that Sass 2 refuses or misreads are rewritten", async () => {
  const dir = project({
    "site.scss": `@charset "utf-8";\n$a: 3 !default !default; $ratio: 16/9; $dir: assets/img; $map: (a: 1/4);
      @mixin set { $late: 1px !global; }
      @include set;
      @if $a == 1 { .a { top: 0; } } @elseif $a == 3 { .b { top: $late; } }
      [hidden]a { top: $ratio map-get($map, a); grid-row: $a / 3; background: url("#{$dir}/a.png"); --a: $a / 2; }
      @media (min-aspect-ratio: 16/9) and (min-width: 30px * $a / 2) { .w-1\\/2 { top: 0; } }`,
  });
  await upgraded(dir);
});

test("a mixin that nothing includes today gives Sass 1's values when it is included later", async () => {
  const declarations = [
    "top: $a / 2",
    "border-radius: $a / 2",
    "grid-gap: $a / 2",
    "left: max(-$a / 2, 1px)",
    "color: rgba($c, $n / 10) hsl(120, 100%/2, 50%) mix($c, red, 30) hsl(10, 50, 50)",
    "color: darken($c, 50%) adjust-hue($c, $a) color.red($c)",
    "order: same(1/2) if(true, 1/4, 0) map-get((a: 1/8), a)",
    'content: "#{$n/auto}"',
    "@each $part in 1/2, 3/4 { order: $part; }",
    "@for $i from 1 through 4/2 { order: $i; }",
    "@media (min-aspect-ratio: 16/9) and (min-resolution: 3/2) { top: 0; }",
  ];
  const dir = project({
    "site.scss": `@use "sass:color";\n@function same($a) { @return $a; }
      @mixin unused($a, $n, $c) { ${declarations.join(";\n")} }`,
  });
  const later = (sass) => {
    const user = project({ "site.scss": '@import "kit"; .a { @include unused(10px, 3, #369); }' });
    for (const name of ["site.scss", "_sass2.scss"].filter((each) => existsSync(dir.path(each))))
      user.write(name.replace("site", "kit"), dir.read(name));
    return plain(sass, user);
  };
  const before = later(sass1);
  await upgraded(dir);
  expect([later(sass1), later(sass2)]).toEqual([before, before]);
});

test("a slash that may be CSS's own, in code that did not run, stays and is listed", async () => {
  const text = "@mixin unused($a) {\n  font: $a/1.5 serif;\n  font: #{$a}/1.5 serif;\n}\n";
  const { edits, manual } = await upgrade(project({ "site.scss": text }));
  expect([edits, manual]).toEqual([
    [],
    [{ file: "site.scss", line: 2, message: expect.stringContaining("Given numbers, Sass 1 divides here") }],
  ]);
});

test.each([
  '.a { color: call(get-function("darken"), red, 5%); }',
  '@each $name in "lighten", "darken" { .a { color: call(get-function($name), red, 5%); } }',
  ".a { order: function-exists(darken); }",
])("a removed function is found by its name in %s", async (text) => {
  await upgraded(project({ "site.scss": text }));
});

test("the project's own darken() stays its own, and is not taken for that of another entry", async () => {
  const dir = project({
    "site.scss": '@import "own";\n@import "loads";\n.a { color: darken(#369, 5%); }',
    "_own.scss": "@function darken($color, $amount) { @return teal; }",
    "_loads.scss": '@import "kit/kit";',
    "node_modules/kit/_kit.scss": ".kit { color: darken(#369, 5%) lighten(#369, 5%); }",
    "other.scss": "@mixin unused { color: darken(#369, 5%); }",
  });
  await upgraded(dir);
  expect(dir.read("other.scss")).toContain("sass2.darken(#369, 5%)");
});

test.each([
  ["site.scss", "@mixin fade-in($time, $part: 1/2) { top: $time $part; }\n.a { @include fade-in(1s); }"],
  ["site.sass", "=hue($time, $part: 1/2)\n  top: $time $part\n.a\n  +hue(1s)"],
])("a mixin in %s may have the name of a removed function", async (file, text) => {
  await upgraded(project({ [file]: text }), file);
});

test("a function of the project's own stays, and so do its namespaces", async () => {
  const dir = project({
    "site.scss": `@use "sass:math" as m;\n@use "color";\n@use "tokens" as *;\n@import "borrower";
      .a { top: m.abs($gap) / 2; color: darken(color.$ink, 5%); left: hue(2); }`,
    "_color.scss": "$ink: #369;",
    "_tokens.scss": "$gap: 4px; @function hue($a) { @return $a; }",
    "_borrower.scss": ".b { top: $gap / 4; color: fade-out(color.$ink, .5); }",
  });
  await upgraded(dir);
  expect(dir.read("site.scss")).toContain(
    "top: m.div(m.abs($gap), 2); color: sass-color.adjust(color.$ink, $lightness: -5%); left: hue(2);",
  );
});

test("indented Sass, a byte-order mark and CRLF stay as they are", async () => {
  const saved = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const rules = (half) =>
    `$a: 4px\n=pad($b)\n  padding: $b\n.é\n  +pad (${half})\n  top: $a\n  *\n    left: 0\n`;
  const dir = project({ "site.sass": saved(`// Ours: $a / 2\n\n${rules("$a / 2")}`) });
  await upgraded(dir, "site.sass");
  expect(dir.read("site.sass")).toBe(
    saved(`// Ours: $a / 2\n\n@use "sass:math"\n\n${rules("math.div($a, 2)")}`),
  );
});

test.each([
  ["bootstrap3", '$brand-primary: darken(#369, 5%);\n@import "bootstrap/assets/stylesheets/bootstrap";'],
  ["bootstrap4", '$primary: darken(#369, 5%);\n@import "bootstrap/scss/bootstrap";'],
  [
    "bootstrap5.1",
    '@use "bootstrap/scss/bootstrap" with ($spacer: 3rem / 2);\n.a { top: bootstrap.$spacer; }',
  ],
  ["bootstrap", '.scope { @import "bootstrap/scss/bootstrap-reboot"; .a { top: $spacer / 2; } }'],
])("%s compiles under the project's Sass 2", { timeout: 180_000 }, async (name, text) => {
  const dir = install(install(project({ "site.scss": text }), name, "bootstrap"), "sass2", "sass");
  const { proof, edits } = await upgraded(dir);
  expect(proof).toMatch(
    /^Sass 1 gives the same CSS as before for site.scss.\nSass 2\.[\d.]+ gives that CSS too.$/,
  );
  expect(edits.map(({ file }) => file)).toContain("_sass2.scss");
});

test("a package that divides is named at the line that loads it, and is not changed", async () => {
  const grid = "$half: 10px / 2;\n.col { top: $half; color: darken(#369, 1%); }";
  const dir = project({
    "site.scss": '$a: (1 / 2);\n@import "old-grid/grid";\n@import "vendor/kit/kit";\n.a > { top: 0; }',
    "node_modules/old-grid/package.json": '{ "version": "1.2.3" }',
    "node_modules/old-grid/_grid.scss": grid,
    "vendor/kit/_kit.scss": '@use "inner";',
    "vendor/kit/_inner.scss": ".kit { color: lighten(#369, 1%); }",
  });
  const { code, ok, written, manual, proof } = await upgrade(dir);
  expect([code, ok, written]).toEqual([1, false, true]);
  expect(manual.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
    expect.stringMatching(/^site.scss:5 .* old-grid 1.2.3, .* divides with `\/` \(_grid.scss:1\)\. Update/),
    expect.stringMatching(/^site.scss:6 .* vendor.kit, .* removed colour function \(_inner.scss:1\)/),
    expect.stringMatching(/^site.scss:7 This has a selector with a stray/),
  ]);
  expect(proof).toMatch(/Sass 2 is not installed.*\nNot ready for Sass 2: .*old-grid 1.2.3/);
  expect(dir.read("node_modules/old-grid/_grid.scss")).toBe(grid);
});

test("a difference that only Sass 2 shows is listed", async () => {
  const dir = install(
    project({ "site.scss": ".a { order: length(1 2/3 4); top: random(1000000000); }" }),
    "sass2",
    "sass",
  );
  const { manual, proof } = await upgrade(dir);
  expect(manual.map(({ message }) => message)).toEqual([
    expect.stringContaining("`order: 3` becomes `order: 2`, at `.a`"),
  ]);
  expect(proof).toContain("does not give that CSS for site.scss");
});

test("components are edited where they build on their own, and otherwise listed", async () => {
  const vue = (code) => `<template>$a / 2</template>\n<style lang="scss" scoped>\n${code}\n</style>\n`;
  const dir = project({
    "site.scss": '@import "vars";',
    "_vars.scss": "$gap: 4px;",
    "_unused.scss": "\n$half: $gap / 2;",
    "components/A.vue": vue('@import "../vars";\n.a { top: $gap / 2; }'),
    "components/B.vue": vue(".b { color: darken($injected, 5%); }"),
  });
  const { manual } = await upgrade(dir);
  expect(dir.read("components/A.vue")).toBe(
    vue('@use "sass:math";\n@import "../vars";\n.a { top: math.div($gap, 2); }'),
  );
  expect(manual.map(({ file, line }) => `${file}:${line}`)).toEqual(["_unused.scss:2", "components/B.vue:3"]);
});

test("a component is built behind the `@use` rules that its bundler puts in front", async () => {
  const head = '@use "sass:math"; @use "@/vars" as *;';
  const vue = (code) => `<template></template>\n<style lang="scss">\n${code}\n</style>\n`;
  const dir = project({
    "vite.config.js": `export default { scss: {\nadditionalData: ${JSON.stringify(head)} } };`,
    "src/_vars.scss": "$gap: (8px / 2); $ink: #369;",
    "src/A.vue": vue(".a { top: $gap / 2; color: darken($ink, 5%); }"),
  });
  expect((await upgrade(dir)).manual).toEqual([]);
  expect([dir.read("src/A.vue"), dir.read("src/_vars.scss")]).toEqual([
    vue('@use "sass:color";\n\n.a { top: math.div($gap, 2); color: color.adjust($ink, $lightness: -5%); }'),
    '@use "sass:math";\n\n$gap: math.div(8px, 2); $ink: #369;',
  ]);
  dir.write("src/site.scss", ".b { top: (1px / 2); }");
  expect((await upgrade(dir)).manual).toEqual([
    {
      file: "vite.config.js",
      line: 2,
      message: expect.stringContaining('`@use "sass:math"`, and Sass refuses'),
    },
  ]);
});

test("a package that only the bundler loads is named, and no file is made for it", async () => {
  const dir = project({
    "vite.config.js": 'export default { scss: { additionalData: \'@use "kit/kit"; @use "/src/vars";\' } };',
    "node_modules/kit/_kit.scss": "$ink: darken(#369, 5%);",
    "src/_vars.scss": "$gap: 4px;",
    "src/A.vue": '<style lang="scss">\n.a { color: kit.$ink; top: vars.$gap; }\n</style>',
  });
  const { edits, proof } = await upgrade(dir);
  expect([edits, proof]).toEqual([[], expect.stringContaining("Not ready for Sass 2: kit")]);
});

test("a partial that nothing loads is edited if it builds on its own", async () => {
  const dir = project({
    "_index.scss": '@import "gap";\n@function half($a: $gap) { @return $a / 2; }',
    "_gap.scss": "$gap: (8px / 2);",
  });
  await upgraded(dir, "_index.scss");
  dir.write("site.scss", '@use "index"; .a { top: index.half(); }');
  expect(plain(sass2, dir)).toContain("top: 2px");
});

test("a partial is only listed where the file that loads it may have a darken() of its own", async () => {
  const dir = project({
    "site.scss": ".a { top: 0; }",
    "skin.scss": '@function darken($a, $b) { @return $injected; }\n@import "part";',
    "_part.scss": ".b { color: darken(red, 5%); }",
  });
  const { edits, manual } = await upgrade(dir);
  expect([edits, manual.map(({ file }) => file)]).toEqual([[], ["_part.scss"]]);
});

test("a file outside the paths is named, and its package is not blamed", async () => {
  const dir = project({
    "package.json": '{ "scripts": { "css": "sass site.scss a.css" } }',
    "site.scss": '@import "kit/kit";\n@import "part";',
    "_part.scss": ".a { top: (1px / 2); color: shade(); }",
    "node_modules/kit/_kit.scss": "@function shade() { @return darken(#369, 5%); }",
  });
  const { manual, proof } = await upgrade(dir, "_part.scss");
  expect(manual).toEqual([
    { file: "site.scss", line: 2, message: expect.stringContaining("not among the paths") },
  ]);
  expect(proof).not.toContain("Not ready");
});

test("edits that would change the CSS are not written", async () => {
  const text = '@each $f in "abs", get-function("abs") { .a { top: call($f, -1); } }';
  const dir = project({ "site.scss": text });
  const { code, error } = await upgrade(dir);
  expect([code, dir.read("site.scss")]).toEqual([1, text]);
  expect(error).toContain("Sass 1 would no longer give this stylesheet's CSS");
});

test("a project that does not build gets its error, and no edit", async () => {
  const dir = project({ "site.scss": ".a { color: darken(#fff, 200%); }" });
  const { code, stderr } = await run(dir, "upgrade --to sass2 --write");
  expect([code, existsSync(dir.path("_sass2.scss"))]).toEqual([1, false]);
  expect(stderr).toContain("site.scss:1");
});

test("a named entry brings its own partials, and no other stylesheet counts", async () => {
  const half = ".a { top: (1px / 2); }";
  const dir = project({
    "package.json": '{ "scripts": { "css": "sass site.scss a.css && sass broken.scss b.css" } }',
    "site.scss": '@import "part";',
    "_part.scss": half,
    "other.scss": half,
    "broken.scss": ".a { top: $nothing; }",
    "vite.config.js": '\nexport default { scss: { additionalData: `@import "part";` } };',
  });
  const { edits, manual } = await upgrade(dir, "site.scss");
  expect([...new Set(edits.map(({ file }) => file))]).toEqual(["_part.scss"]);
  expect(manual.map(({ file, line }) => `${file}:${line}`)).toEqual(["vite.config.js:2"]);
});
