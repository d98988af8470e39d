import { rgb } from "culori";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { exportBrand } from "../../src/preview/exports/brand.js";
import { exportLayer } from "../../src/preview/exports/layer.js";
import { show } from "../../src/preview/show.js";
import { build } from "../../src/preview/watch.js";
import { planJob } from "../../src/project/jobs.js";
import { layers, project } from "../support/project.js";

const OPTIONS = { include: ["buttons", "card"] };

/** A project whose first file is the theme, with these changes on screen. */
async function preview(files, changes, options = {}) {
  const dir = project(files);
  const open = async (input) =>
    build(await planJob({ cwd: dir.root, inputs: [input], options: { ...OPTIONS, ...options } }));
  const shown = await show(await open(Object.keys(files)[0]), changes);
  const cssOf = async (file, text) => (dir.write(file, text), (await open(file)).compiled.css);
  return { shown, cssOf };
}

const withoutHeader = ({ text }) =>
  text.replace(/^\/\/ In the project's folder.*\r?\n\/\/ bootlace: .*\r?\n/, "");

const BRANDS = [
  'color:\n  primary: "#7a1f5c"\n',
  'color:\n  background: "#fffdf8"\n  foreground: "#202030"\n  light: background\n  dark: foreground\n',
  'color:\n  palette:\n    plum: { light: "#7a1f5c", dark: "#f0a0d0" }\n    paper: background\n  primary: plum\n  secondary: primary\n  background: ivory\n  light: paper\n',
  'Color:\n  Primary: &main "#005f73"\n  secondary: *main\n  link: primary\ndefaults:\n  bootstrap: flatly\n',
  'color:\n  background: { light: white, dark: "#181820" }\ndefaults:\n  bootstrap:\n    defaults:\n      primary: teal\n      border-radius: 0px\n',
  'color:\n  primary: { dark: "#94d2bd" }\ndefaults:\n  bootstrap:\n    preset: darkly\n',
];
const SASS = [
  layers({ defaults: "$primary: #7a1f5c !default;\n$secondary: darken($primary, 10%);\n$body-bg: #fffaf0;" }),
  `// preset: flatly\n${layers({ defaults: '@import "tone";', "defaults dark": "$primary: #f0a0d0;" })}`,
  "$link-color: $primary;\n$spacer: 1.25rem",
  '$primary: teal;\n@import "bootstrap/scss/bootstrap";\n',
];
const COLORS = ["#1f7a5c", "#8fc7ff", "#ffd400", "$purple"];
const VALUES = {
  primary: COLORS,
  "primary.dark": COLORS,
  secondary: COLORS,
  "light.dark": COLORS,
  "link-color": COLORS,
  "link-color.dark": ["#abcdef"],
  background: ["#fff4dc", "#14213d"],
  "background.dark": ["#101828"],
  "card-bg": ["$primary", "#eee"],
  "border-radius": ["1rem"],
  "enable-shadows": ["true"],
  "--preset": ["cosmo", "darkly"],
};
const change = fc.oneof(
  ...Object.entries(VALUES).map(([name, values]) => fc.tuple(fc.constant(name), fc.constantFrom(...values))),
);
const changes = fc.array(change, { minLength: 1, maxLength: 5 }).map(Object.fromEntries);

/** The colours that differ between two stylesheets by more than the rounding of a derived one to 8 bits. */
function differences(one, other) {
  const COLOR = /(#[\da-f]{6}\b|#[\da-f]{3}\b|\d+, ?\d+, ?\d+)/;
  const [ours, theirs] = [one.split(COLOR), other.split(COLOR)];
  const channels = (text) => Object.values(rgb(text.startsWith("#") ? text : `rgb(${text})`) ?? {}).slice(1);
  const isClose = (a, b = "") =>
    COLOR.test(a) && channels(a).every((value, at) => Math.abs(value - channels(b)[at]) < 2.5 / 255);
  return ours
    .flatMap((part, at) =>
      part === theirs[at] || (at % 2 && isClose(part, theirs[at]))
        ? []
        : [[ours[at - 1]?.slice(-50), part.slice(0, 99), theirs[at]?.slice(0, 99)]],
    )
    .slice(0, 3);
}

const inputs = fc.oneof(
  fc.constantFrom(...BRANDS).map((text) => ({ "_brand.yml": text })),
  fc.constantFrom(...SASS).map((text) => ({ "look/a.scss": text, "look/_tone.scss": "$primary: #5c1f7a;" })),
);

test("whatever the theme and the changes, an export builds to the stylesheet on screen or says why not", async () => {
  const property = fc.asyncProperty(inputs, changes, async (files, changed) => {
    const { shown, cssOf } = await preview(files, changed);
    const [layer, brand] = [await exportLayer(shown), await exportBrand(shown)];
    const isBrand = "_brand.yml" in files;
    expect(await cssOf(isBrand ? "out.scss" : "look/a.scss", layer.text)).toBe(shown.compiled.css);
    // A stylesheet that loads Bootstrap has rules, and its layout is its own.
    if (files["look/a.scss"]?.includes("bootstrap")) return;
    const found = differences(shown.compiled.css, await cssOf("_brand.yml", brand.text));
    const lost = brand.notes.filter((note) => note.startsWith("Not carried"));
    // A brand has no way to give `$body-bg` in light mode and `$background` in dark mode.
    const isHalfAPage =
      files["look/a.scss"]?.includes("$body-bg") && "background.dark" in changed && !changed.background;
    if (isHalfAPage) expect(lost).toEqual([expect.stringContaining("$body-bg in dark mode")]);
    else expect([found, lost]).toEqual([[], []]);
  });
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});

test.each([
  [
    "its own lines and new ones beside them",
    "// Acme\n/*-- scss:defaults --*/\n$primary: red !default; // plum\n\n/*-- scss:rules --*/\na { top: 0 }\n",
    "// Acme\n/*-- scss:defaults --*/\n$primary: #1f7a5c !default; // plum\n$danger: #a00 !default;\n\n/*-- scss:rules --*/\na { top: 0 }\n",
  ],
  [
    "a stylesheet that loads Bootstrap, with its line ends",
    '$primary: red;\r\n@import "bootstrap/scss/bootstrap";\r\n',
    '$primary: #1f7a5c;\r\n$danger: #a00 !default;\r\n@import "bootstrap/scss/bootstrap";\r\n',
  ],
  [
    "a configured module",
    '@use "bootstrap/scss/bootstrap" with ($primary: rgb(1, 2, 3), $danger: red);\n',
    '@use "bootstrap/scss/bootstrap" with ($primary: #1f7a5c, $danger: #a00);\n',
  ],
  [
    "an earlier export",
    "// In the project's folder, run: old\n/*-- scss:set --*/\n$danger: red;\n$primary: red;\n",
    "/*-- scss:set --*/\n$danger: #a00;\n$primary: #1f7a5c;\n\n/*-- scss:rules --*/\n",
  ],
])("the layer export changes %s", async (_, before, after) => {
  const { shown } = await preview({ "a.scss": before }, { primary: "#1f7a5c", danger: "#a00" });
  expect(withoutHeader(await exportLayer(shown))).toBe(after);
});

test("the layer export names a partial's line that it beats, and the files that it takes in", async () => {
  const files = { "a.scss": '@import "tone";', "_tone.scss": "\n$primary: red;", "b.scss": "$info: teal;" };
  const { shown } = await preview(files, { primary: "#1f7a5c" }, { layers: ["b.scss"], rtl: true });
  expect((await exportLayer(shown)).notes).toEqual([
    expect.stringMatching(/bootlace build a\.scss --rtl$/),
    expect.stringMatching(/holds what came from \S*b\.scss/),
    expect.stringMatching(/beats \$primary at \S*_tone\.scss:2\.$/),
  ]);
});

test("the brand export keeps references, and names a dark value that a brand has no place for", async () => {
  const { shown } = await preview(
    {
      "_brand.yml":
        "color:\n  palette: { plum: purple }\n  primary: plum\n  background: white\n  light: background\n",
    },
    {
      "primary.dark": "#8fc7ff",
      background: "#fff4dc",
      "card-bg.dark": "#123456",
      "link-color.dark": "#abcdef",
    },
  );
  const { text, notes } = await exportBrand(shown);
  expect(parse(text).color).toMatchObject({
    primary: { light: "plum", dark: "#8fc7ff" },
    background: "#fff4dc",
    light: "background",
  });
  expect(parse(text).typography.link.color.dark).toBe("#abcdef");
  expect(notes.at(-1)).toBe("Not carried over: $card-bg in dark mode");
});

test.each([{ "primary.dark": "#8fc7ff" }, { primary: "#1f7a5c" }])(
  "a rule at the end of an export with %j comes last, in both modes",
  async (changed) => {
    const { shown, cssOf } = await preview(
      { "a.scss": '@import "tone";', "_tone.scss": "$primary: red;" },
      changed,
    );
    const { text } = await exportLayer(shown);
    expect(await cssOf("a.scss", `${text}.mine { top: 0 }`)).toMatch(/\.card-group.*\}\.mine\{top:0\}/);
  },
);

test("the brand export of a dark page colour has that colour, and nothing that nobody set", async () => {
  const { shown } = await preview({ "a.scss": "$primary: teal;" }, { "body-bg.dark": "#101828" });
  const { text, notes } = await exportBrand(shown);
  expect(parse(text).defaults.bootstrap.defaults).toEqual({ "body-bg-dark": "#101828" });
  expect(notes.slice(1)).toEqual(["Not carried over: what Sass derives from $body-bg in dark mode"]);
});
