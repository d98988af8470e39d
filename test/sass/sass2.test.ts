// Under a project's Sass 2, a theme comes out as it does under Bootlace's own Sass.
import { join } from "node:path";
import * as sass1 from "sass-embedded";
import * as sass2 from "sass2-embedded";
import { expect, test } from "vitest";
import { PRESETS } from "../../src/bootstrap/presets.js";
import { audit, googleFont, Theme } from "../../src/index.js";
import { run } from "../support/cli.js";
import { valueOf } from "../support/css.js";
import { layers, project, REPO } from "../support/project.js";
import { failure, small, themeOf } from "../support/themes.js";

const sass = join(REPO, "node_modules/sass2-embedded");

/** Sass 2 puts spaces around each slash. */
const tight = (value) => JSON.parse(JSON.stringify(value).replace(/ ?\/ ?/g, "/"));

/** Expects `ask` to have one answer under both. */
async function same(theme, ask) {
  const ours = tight(await ask(theme));
  expect(tight(await ask(theme.withOptions({ sass })))).toEqual(ours);
  return ours;
}

async function built(theme) {
  const { css, warnings } = await theme.compile({ cache: false });
  return { blocks: css.split("}"), warnings };
}

test("the partial gives the results of Sass 1, under both versions", () => {
  const colors = [
    "#fff",
    "black",
    "#808080",
    "transparent",
    "#0d6efd80",
    "hsl(10, 50%, 50%)",
    "mix(#345, #abc, 33)",
  ];
  const calls = colors.flatMap((color) => [
    ...["red", "green", "blue", "hue", "saturation", "lightness"].map((name) => `${name}(${color})`),
    ...["lighten", "darken", "saturate", "desaturate", "adjust-hue"].flatMap((name) =>
      ["0%", "7.5%", "10", "100%"].map((amount) => `${name}(${color}, ${amount})`),
    ),
    ...["opacify", "fade-in", "transparentize", "fade_out"].map((name) => `${name}(${color}, .6)`),
  ]);
  const others = [
    "saturate(50%)",
    "abs(-1%)",
    "abs(var(--a))",
    "feature-exists(at-error)",
    "feature-exists(a)",
  ];
  const rule = `a { ${[...calls, ...others].map((call) => `b: ${call};`).join("")} }`;
  const compile = ({ compileString, Logger }, text) =>
    compileString(text, { loadPaths: [join(REPO, "scss")], logger: Logger.silent }).css;
  for (const each of [sass1, sass2]) {
    expect(compile(each, `@import "sass2"; ${rule}`)).toBe(compile(sass1, rule));
    expect(() => compile(each, '@import "sass2"; a { b: darken(red, -1%); }')).toThrow("to be within 0");
  }
});

test.each(PRESETS)("the preset %s", (preset) => same(new Theme(preset), built));

test("the JavaScript build of Sass 2 agrees", async () => {
  const theme = small("darkly", { include: ["buttons"] });
  const other = theme.withOptions({ sass: join(REPO, "node_modules/sass2") });
  expect(tight(await built(other))).toEqual(tight(await built(theme)));
});

const BRAND = `color: { foreground: "#eee", background: "#123", palette: { plum: { light: "#7a1f5c", dark: "#f0a0d0" } }, primary: plum }
typography: { base: { family: Georgia, size: 18px }, headings: { color: primary }, link: { decoration: none } }`;

test.each([
  ["dark values", () => new Theme("flatly").addColors({ primary: { light: "#7a1f5c", dark: "#f0a0d0" } })],
  ["added colours", () => new Theme().addColors({ moss: "#3b6e22", sea: "oklch(60% 0.1 200)" })],
  ["readable", () => new Theme("minty", { readable: "AA" }).addColors({ primary: "#ffd84d" })],
  ["runtime", () => small(undefined, { include: ["buttons", "forms"], runtime: ["primary"] })],
  ["runtime on a preset", () => small("cerulean", { include: ["buttons"], runtime: ["primary"] })],
  [
    "set",
    () => new Theme().set({ primary: "#7a1f5c", fontSizeBase: "18px", borderRadius: 0, enableShadows: true }),
  ],
  [
    "values from an object",
    () => new Theme().addDefaults({ spacer: "2rem", fontFamilyBase: "Exo 2, serif" }),
  ],
  ["fonts", () => small().addFonts(googleFont("Inter", { use: "base" }))],
  ["a brand", () => Theme.fromBrand(project({ "_brand.yml": BRAND }).path("_brand.yml"))],
  [
    "Bootstrap 4",
    () =>
      new Theme(undefined, { bootstrap: join(REPO, "node_modules/bootstrap4") }).set({ primary: "#7a1f5c" }),
  ],
  [
    "a layer that calls removed functions",
    () =>
      themeOf({
        "a.scss": layers({
          defaults: "$primary: darken(#369, 5%) !default;",
          rules: ".a { color: fade-out($primary, .5); }",
        }),
      }).theme,
  ],
])("%s", async (_name, make) => void (await same(await make(), built)));

test("variables, tokens and the audit", async () => {
  const theme = new Theme("sketchy").addColors({ primary: "#ffd84d" });
  await same(theme, (each) => each.describeVariables());
  await same(theme, (each) => each.tokens());
  const { failures } = await same(theme, (each) => audit(each, { suggest: false }));
  expect(failures.length).toBeGreaterThan(0);
});

test.each(["cerulean", "sketchy"])(
  "the Sass module of %s compiles under Sass 2, whichever Sass wrote it",
  async (preset) => {
    const theme = small(preset).addColors({ moss: "#3b6e22" });
    const rules = `@use "theme" as *; .a { @include button-variant($moss, $moss); @include font-size(3rem); color: color-contrast($moss);
    --rgb: #{to-rgb($primary)}; font: $font-family-base; content: $form-select-indicator; top: divide(1rem, 4);
    ${preset === "sketchy" ? "border-radius: $border-radius-sketchy;" : "@include btn-shadow($moss);"} }`;
    const compile = async ({ compileString, Logger }, from) => {
      const dir = project({ "_theme.scss": await from.toSassModule() });
      return tight(compileString(rules, { loadPaths: [dir.root], logger: Logger.silent }).css);
    };
    const expected = await compile(sass1, theme);
    expect(valueOf(expected, ".a", "top")).toBe("0.25rem");
    expect(await compile(sass2, theme)).toBe(expected);
    expect(await compile(sass2, theme.withOptions({ sass }))).toBe(expected);
  },
);

test("a slash means what the project's Sass means", async () => {
  const { theme } = themeOf({ "a.scss": "$a: 6; .a { grid-row: $a / 3; }" }, { passthrough: true });
  expect(valueOf(await theme.toCss(), ".a", "grid-row")).toBe("2");
  expect(valueOf(await theme.withOptions({ sass }).toCss(), ".a", "grid-row")).toMatch(/^6 ?\/ ?3$/);
});

test("a removed function that reaches the CSS is a warning at its line", async () => {
  const files = {
    "a.scss":
      '@use "part";\n.a { filter: saturate(50%); }\n@function lighten($a, $b) { @return $a; }\n.b { color: lighten(red, 1%); top: darken(red, 1%); }',
    "_part.scss": "\n$soft: fade_out(red, .5);\n.c { color: $soft; background: lighten(red, 5%); }",
  };
  const { theme } = themeOf(files, { passthrough: true });
  const { warnings } = await theme.withOptions({ sass }).compile();
  const shown = warnings.map(
    ({ file, line, message }) => `${file.split(/[\\/]/).at(-1)}:${line} ${/\S+\(\)/.exec(message)}`,
  );
  expect(shown).toEqual(["_part.scss:2 fade-out()", "_part.scss:3 lighten()", "a.scss:4 darken()"]);
  expect((await theme.compile()).warnings).toEqual([]);
});

test("a slash that was meant to divide is a warning at its line", async () => {
  const meant = [
    "$half: $a / 2;",
    ".a { top: $half; }",
    ".a { margin: -$a/4 0; }",
    ".a { transform: translate($a / 5, 0); }",
    ".a { border-radius: $a / 6; }",
    ".a { --gap: #{$a / 7}; }",
    "@media (min-width: $a / 8) { .a { top: 0; } }",
  ];
  const fine = `$ratio: 16 / 9; $row: 1 / 2;
    .b { aspect-ratio: $ratio; grid-row: $row; font: $a / 2 serif; border-radius: $a / $a; width: calc(#{$a / 2} + 1vw);
      color: rgb(var(--a) / 50%); background: url(/1/2.png) 0 0 / 50%; content: "1 / 2"; --font: 12px/1.5; --shape: 4 / 3; }
    @media (min-aspect-ratio: 3/2) and (aspect-ratio < 5/2) { .w-1\\/2 { top: 0; } }`;
  const lines = async (text) => {
    const { theme } = themeOf({ "a.scss": `$a: 12px;\n${text}` }, { passthrough: true, sass });
    return (await theme.compile()).warnings.map(
      ({ line, message }) => `${line} ${/has `(.*?)`/.exec(message)?.[1]}`,
    );
  };
  expect(await lines(fine)).toEqual([]);
  expect(await lines(`${meant.join("\n")}\n${fine}`)).toEqual([
    "2 top: 12px / 2",
    "4 margin: -12px / 4",
    "5 transform: 12px / 5",
    "6 border-radius: 12px / 6",
    "7 --gap: 12px / 7",
    "8 min-width: 12px / 8",
  ]);
});

test.each([
  ["bootstrap", "bootstrap-reboot", "has no red()"],
  ["bootstrap4", "bootstrap", "does not work out abs() of a percentage"],
])("an entry on %s is sent to the upgrade, and then builds", async (name, file, cause) => {
  const { dir, theme } = themeOf({ "a.scss": `$primary: #369;\n@import "${name}/scss/${file}";` });
  dir.link(name);
  const error = await failure(theme.withOptions({ sass }).compile());
  expect([error.line, error.reason]).toEqual([
    2,
    expect.stringContaining(`${cause}. Run \`bootlace upgrade --to sass2\``),
  ]);

  const options = name === "bootstrap" ? { runtime: ["primary"] } : { readable: "AA" };
  const current = () =>
    new Theme(undefined, { root: dir.root, passthrough: true, ...options })
      .addLayerFile("a.scss")
      .set({ danger: "#a11" });
  const before = tight(await built(current()));
  expect((await run(dir, "upgrade --to sass2 --write")).code).toBe(0);
  expect(await same(current(), built)).toEqual(before);
});

test("the Sass module of an older Bootstrap has what that needs, and keeps a function of the theme's own", async () => {
  const { dir, theme } = themeOf({
    "a.scss": '@function hue($a) { @return $a; }\n@import "bootstrap4/scss/bootstrap-reboot";',
  });
  dir.link("bootstrap4");
  dir.write("_theme.scss", await theme.toSassModule());
  const rules =
    '@use "theme" as *; .a { @include button-variant($primary, $primary); top: divide(50%, 4) hue(1); }';
  const [before, after] = [sass1, sass2].map(
    ({ compileString, Logger }) => compileString(rules, { loadPaths: [dir.root], logger: Logger.silent }).css,
  );
  expect([valueOf(after, ".a", "top"), after]).toEqual(["12.5% 1", before]);
});
