// Random edits to projects that load a framework themselves: several versions, whole and in parts, and kits.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";

const PACKAGES = fileURLToPath(new URL("../node_modules", import.meta.url));

const imports = (home, names) => names.replace(/\S+/g, (name) => `@import "${home}/scss/${name}";\n`);

/** A kit with what kits have: a module of Sass's, variables between its rules, and a mixin that extends. */
const KIT = {
  "node_modules/kit/package.json": '{ "name": "kit", "version": "1.0.0" }',
  "node_modules/kit/_all.scss":
    '$kit-tone: teal !default;\n@import "bootstrap5.1/scss/bootstrap";\n@import "cards", "more";',
  "node_modules/kit/_cards.scss": `@use "sass:math";
    $kit-gap: math.div($spacer, 4) !default; $size: 1px;
    %kit-box { padding: $kit-gap; }
    @mixin kit-button { @extend .btn; color: $kit-tone; }
    .kit-card { @extend %kit-box; @include border-radius(math.div($kit-gap, 2)); }
    @each $name, $color in $theme-colors { $size: $kit-gap * 2; .kit-#{$name} { @extend .badge; color: $color; } }
    .kit-last { top: $size; }`,
  "node_modules/kit/_more.scss": `$kit-gap: $kit-gap * 3; /* gap: #{$kit-gap} */
    @function kit-twice($x) { @return $x * 2; }
    .kit-wide { margin: kit-twice($kit-gap); @if $enable-shadows { @warn "Shadows."; } }
    .kit-tool { @include kit-button; }`,
};

/** Every kind of file that a project's Sass may import. */
const IMPORTED = {
  "_plain.scss": "/*!\n * Plain\n */ $card-bg: plum; .plain { @import 'nested'; } // End",
  "_nested.scss": "& > a { top: 0 }",
  "_last.scss": '@charset "utf-8"; /* é */ $spacer: 2rem',
  "_warns.scss": '@warn "Mine."; .w { order: (4/2); }',
  "sheet.css": '@import "https://example.com/a.css"; h2 { top: 0 } .btn { left: 0 }',
  "_indented.sass": "$link-color: teal\n.i\n  top: 0",
  "folder/_index.scss": '@import "inner", "../sheet"; .f { background: url("dot.svg") }',
  "folder/_inner.scss": "@mixin caret($a...) { order: 1 } .inner { @extend .btn !optional; }",
  "folder/dot.svg": "<svg/>",
  "_forwards.scss": '@forward "tools";',
  "node_modules/widget/_index.scss": '@import "dist/widget"; .widget { top: 0 }',
  "node_modules/widget/dist/widget.css": ".widget-css { top: 0 }",
};
const importable = "plain last warns sheet sheet.css indented folder forwards widget widget/dist/widget";

/** Each is the entry's loads, before and after the place where a project has Sass of its own between them. */
export const FRAMEWORKS = {
  4.6: ["", imports("bootstrap4", "bootstrap")],
  5.1: ["", imports("bootstrap5.1", "bootstrap")],
  5.3: ["", imports("bootstrap", "bootstrap")],
  "4.6 in parts": [
    imports("bootstrap4", "functions variables mixins root reboot"),
    imports("bootstrap4", "type grid buttons button-group card badge utilities/spacing"),
  ],
  "5.1 in parts": [
    imports("bootstrap5.1", "functions variables mixins root reboot type containers"),
    imports("bootstrap5.1", "buttons button-group navbar card badge utilities utilities/api"),
  ],
  "5.3 in parts": [
    imports("bootstrap", "functions variables variables-dark"),
    imports("bootstrap", "maps mixins utilities root reboot type buttons card badge modal"),
  ],
  bootswatch: [
    '@import "bootswatch/dist/lux/variables";\n',
    '@import "bootstrap/scss/bootstrap", "bootswatch/dist/lux/bootswatch";\n',
  ],
  kit: ["", '@import "kit/all";\n'],
};

const color = fc.integer({ min: 0, max: 0xffffff }).map((n) => `#${n.toString(16).padStart(6, "0")}`);
const few = fc.integer({ min: 1, max: 4 });
const of = (text) => fc.constantFrom(...text.split(" "));
const at = (places, ...parts) =>
  fc.tuple(of(places), ...parts.slice(0, -1)).map(([place, ...values]) => [place, parts.at(-1)(...values)]);

const edit = fc.oneof(
  {
    weight: 3,
    arbitrary: at(
      "settings settings between rules",
      of("primary danger link-color body-bg gray-300 kit-tone"),
      color,
      (name, value) => `$${name}: ${value};`,
    ),
  },
  at(
    "settings between",
    of("spacer border-radius font-size-base kit-gap h1-font-size btn-padding-y-sm"),
    few,
    (name, n) => `$${name}: ${n / 2}rem;`,
  ),
  at(
    "settings between",
    of("shadows rounded gradients grid-classes"),
    fc.boolean(),
    (name, value) => `$enable-${name}: ${value};`,
  ),
  at(
    "settings between",
    of("infix size value color"),
    of("mine 3px"),
    (name, value) => `$${name}: ${value};`,
  ),
  at(
    "settings",
    of('1rem unquote("1rem") unquote("2rem")'),
    of("badge-font-size h2-font-size"),
    (value, name) => `$${name}: ${value};`,
  ),
  at(
    "settings between",
    color,
    (value) =>
      `$theme-colors: ("primary": ${value}, "secondary": gray, "success": green, "info": blue, "warning": gold, "danger": red, "light": snow, "dark": black, "moss": ${value});`,
  ),
  at(
    "settings between",
    of("translate scale kit-twice rgba-of"),
    few,
    (name, n) => `@function ${name}($args...) { @return ${n}px; }`,
  ),
  at(
    "between rules",
    of("border-radius button-size box-shadow"),
    of("order:1 h2{top:0} @extend%mine!optional"),
    (name, body) => `@mixin ${name}($args...) { ${body.replace("%", " %").replace("!", " !")}; }`,
  ),
  // These change the selectors that the framework's own `@extend`s add.
  at(
    "settings",
    of("md mid"),
    (name) =>
      `$grid-breakpoints: (xs: 0, sm: 500px, ${name}: 700px, lg: 1000px, xl: 1200px); $container-max-widths: (sm: 480px, ${name}: 680px);`,
  ),
  at(
    "between",
    few,
    (n) => `@function breakpoint-infix($name, $all...) { @return if($name == xs, "", "-#{$name}${n}"); }`,
  ),
  at("between", few, (n) => `@mixin box-shadow($args...) { $badge-font-weight: ${n}00 !global; }`),
  at("settings between", few, (n) => `@mixin bump { $card-spacer-x: ${n}px !global; } @include bump;`),
  {
    weight: 3,
    arbitrary: at(
      "between rules rules",
      few,
      of(
        ".btn .card .h1 h3 .btn-sm .badge .mb-3 %kit-box .kit-card .btn-#{primary} :hover ::after :before [hidden] %heading %grid-column .col-4 .container-sm .bs-tooltip-auto .mine-1 %mine",
      ),
      of("* * * * h2 .btn-#{lg} .container-#{fluid} .bs-tooltip-top %kit-box"),
      (n, target, own) => `${own === "*" ? `.mine-${n}` : own} { @extend ${target} !optional; }`,
    ),
  },
  {
    weight: 3,
    arbitrary: at(
      "settings between rules rules",
      of(
        "h1 mark .container-fluid .btn-lg .badge .plain #{h}#{4} %mine .btn-#{sm} .bs-popover-#{top} %heading %container-flex-properties #{unquote('%kit-box')}",
      ),
      color,
      (selector, value) => `${selector} { color: ${value}; }`,
    ),
  },
  at(
    "rules",
    of("$link-color $spacer*2 tools.twice(2px) variable-exists(infix) inspect($h1-font-size)"),
    (value) => `.r { order: ${value}; @include media-breakpoint-up(lg) { top: 0; } }`,
  ),
  at("rules", fc.constant(0), () => ".k { @if mixin-exists(kit-button) { @include kit-button; } }"),
  at("settings rules", few, (n) => `/* note */ @import url("https://example.com/${n}.css");`),
  at("set", of("primary spacer"), color, (name, value) => ({ [name]: name === "spacer" ? "3rem" : value })),
  {
    weight: 4,
    arbitrary: at(
      "settings between rules",
      of(importable),
      of(importable),
      fc.boolean(),
      (a, b, isList) => `@import "${a}"${isList ? `, "${b}"` : ""};`,
    ),
  },
  at("addColors", color, (moss) => ({ moss })),
  { weight: 3, arbitrary: fc.constant(["undo"]) },
);

/** `count` sequences of `length` edits. The first has the edits in `start` too, and its build records the baseline. */
export function projectSequences({ seed, count, length }) {
  const sequence = fc.record({
    start: fc.array(edit, { maxLength: 2 }),
    sourceMap: fc.constantFrom(false, false, true),
    moduleIn: of("entry entry partial none"),
    steps: fc.array(edit, { minLength: length, maxLength: length }),
  });
  const names = Object.keys(FRAMEWORKS);
  return fc
    .sample(sequence, { seed, numRuns: count, unbiased: true })
    .map((each, index) => ({ ...each, framework: names[index % names.length] }));
}

/** Gives, for each edit, what the cached compile and the whole one made of the project in the empty folder `root`. */
export async function* playProject(Theme, { framework, start, sourceMap, moduleIn, steps }, root, cache) {
  const write = (name, text) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  };
  for (const [name, text] of Object.entries({ ...KIT, ...IMPORTED })) write(name, text);
  for (const name of ["bootstrap", "bootstrap4", "bootstrap5.1", "bootswatch"])
    symlinkSync(join(PACKAGES, name), join(root, "node_modules", name), "junction");
  write("_tools.scss", "@function twice($x) { @return $x * 2; }");
  const edits = start.filter(([place]) => place !== "undo");
  for (const step of steps) {
    if (step[0] === "undo") edits.shift();
    else edits.push(step);
    const text = (wanted) => edits.flatMap(([place, sass]) => (place === wanted ? `${sass}\n` : [])).join("");
    const [first, second] = FRAMEWORKS[framework];
    write("_settings.scss", text("settings"));
    write("_rules.scss", text("rules"));
    // Only partials without a `@use` are inlined.
    write(
      "_more.scss",
      `${moduleIn === "partial" ? '@use "tools";\n' : ""}@import "rules"; .more { top: 0 } // End`,
    );
    write("_loads.scss", `${first}${text("between")}${second}`);
    write(
      "site.scss",
      `${moduleIn === "entry" ? '@use "tools";\n' : ""}@import "settings", "loads";\n@import "more";\n`,
    );
    const theme = new Theme(undefined, { root }).addLayerFile("site.scss");
    for (const [place, value] of edits) if (place === "set" || place === "addColors") theme[place](value);
    // The very first build on a framework records nothing.
    if (step === steps[0])
      await theme
        .clone()
        .compile({ cache, minify: true })
        .catch(() => undefined);
    let isReused = false;
    const outcome = (store) =>
      theme.compile({ sourceMap, minify: false, cache: store }).then(
        ({ css, map, warnings, build }) => ((isReused ||= store && !build.whole), { css, map, warnings }),
        (error) => ({ error: error.message }),
      );
    const [incremental, whole] = await Promise.all([outcome(cache), outcome(false)]);
    yield {
      incremental,
      whole,
      isReused,
      label: JSON.stringify({ framework, sourceMap, moduleIn, start, edits }),
    };
    if (whole.error) edits.pop();
  }
}
