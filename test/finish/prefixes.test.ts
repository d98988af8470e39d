import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import autoprefixer from "autoprefixer";
import fc from "fast-check";
import postcss from "postcss";
import { describe, expect, test } from "vitest";
import { BOOTSTRAP_QUERIES } from "../../src/finish/default-browsers.js";
import { project } from "../support/project.js";
import { contextIn, finished } from "./support.js";

const RUNS = Number(process.env.RUNS ?? 1500);
const TABLE = Object.entries<{ props?: string[]; selector?: boolean }>(autoprefixer.data.prefixes);
const PSEUDOS = TABLE.flatMap(([name, { selector }]) => (selector ? name : []));
const PROPERTIES = TABLE.flatMap(([name, { props }]) => (props || /^[:@]/.test(name) ? [] : name));
const VALUES =
  `0 | 1px 2px | none | auto | all | text | TEXT | contain | both | var(--a) | var(--webkit-a, -moz-b) | url(a.png) 1 fill
  | underline | underline dotted red | underline overline | avoid | avoid-page | avoid-column | avoid-region | page | exact | ink
  | over right | url(a) exclude, url(b) | intersect | column | row-reverse wrap | flex-end | space-between | vertical-rl | blur(1px)
  | linear-gradient(to right, red, blue) | image-set("a.png" 1x) | calc(1px + 2%) | none !important | 1 / 3`.split(
    /\s+\| /,
  );

/** A declaration for each value that has a prefix, in each property where it has one. */
const WITH_VALUES = TABLE.flatMap(([name, { props = [] }]) => {
  const word = name.replace(/^display-|-function$/, "");
  const isCall = /gradient|calc|element|image-set|cross-fade|filter/.test(word);
  const value = isCall ? `${word}(${word.includes("gradient") ? "red, blue" : "url(a), 1px"})` : word;
  return props.map((property) => `${property === "*" ? "top" : property}: ${value}`);
});

const AT_RULES = [
  "@keyframes a { to { transform: none; clip-path: none } }",
  "@-webkit-keyframes b { to { transform: none; mask: none } } a { top: 0 } @keyframes b { to { top: 0 } }",
  "@viewport { width: 1px }",
  "@-ms-viewport { width: 1px }",
  "@media (min-resolution: 2dppx), print and (max-resolution: 96dpi) { a { user-select: none } }",
  "@supports (position: sticky) { a { position: sticky } }",
  "@supports ((position: -webkit-sticky) or (position: sticky)) { a { top: 0 } }",
  "@supports (-webkit-transform: none) { a { top: 0 } } @supports (-webkit-transform: none) or (transform: none) { a { top: 0 } }",
  "@supports (display: flex) and (not (-webkit-hyphens: auto)) { a { top: 0 } }",
  "a { /* autoprefixer: ignore next */ user-select: none; hyphens: auto } b { /* autoprefixer: off */ mask: none }",
  "/* autoprefixer grid: autoplace */ a { display: grid; grid-template: 'b c' 1fr / 1fr 2fr } b { grid-area: b }",
];

/** Each heading and declaration in order, without the white space and zeros that minifying drops. */
function outline(root: postcss.Container): string {
  const text = (node: postcss.ChildNode): string => {
    if (node.type === "comment") return "";
    if (node.type === "decl") return `${node.prop}:${node.value}${node.important ? "!" : ""};`;
    return `${node.type === "rule" ? node.selector : `@${node.name}${node.params}`}{${outline(node)}}`;
  };
  return (root.nodes ?? []).map(text).join("").replace(/\s+/g, "");
}

/** The stylesheets that get other prefixes than Autoprefixer gives them, each with both results. */
async function unlikeAutoprefixer(sheets: readonly string[], targets?: string): Promise<string[][]> {
  const processor = postcss([
    autoprefixer({ overrideBrowserslist: targets ?? [...BOOTSTRAP_QUERIES], remove: false }),
  ]);
  const context = contextIn();
  const found: string[][] = [];
  for (const css of sheets) {
    const expected = outline(processor.process(css, { from: undefined }).root as postcss.Root);
    const actual = outline(postcss.parse(await finished(css, { targets, minify: false }, context)));
    if (actual !== expected) found.push([css, expected, actual].map((text) => text.slice(0, 2000)));
  }
  return found.slice(0, 5);
}

/** Rules are finished many at a time, and those of a batch that differs one by one. */
async function unlikeInBatches(rules: readonly string[], targets?: string): Promise<string[][]> {
  for (let at = 0; at < rules.length; at += 300) {
    const batch = rules.slice(at, at + 300);
    const whole = await unlikeAutoprefixer([batch.join("\n")], targets);
    if (whole.length > 0) return [...(await unlikeAutoprefixer(batch, targets)), ...whole].slice(0, 5);
  }
  return [];
}

const oneOf = (list: readonly string[]) => fc.constantFrom(...list);

/** Rules whose declarations are related, as an author's own prefixes and fallbacks are. */
const generatedRules = (() => {
  const families = [
    ["user-select: none", "user-select: all", "appearance: none", "appearance: button"],
    [
      "mask: url(a)",
      "mask: none",
      "mask-size: 1px",
      "mask-composite: add",
      "mask-image: image-set(url(a) 1x)",
    ],
    [
      "width: fit-content",
      "width: -moz-fit-content",
      "width: 1px",
      "width: stretch",
      "width: -moz-available",
    ],
    ["position: sticky", "position: -webkit-sticky", "cursor: grab", "cursor: -webkit-grab"],
    ["transition: top 1s", "transition: --a 1s", "transition: mask 1s, top 2s", "transition-property: top"],
    ["break-inside: avoid", "page-break-inside: avoid", "column-break-inside: auto", "columns: 2"],
    ["color-adjust: exact", "print-color-adjust: exact", "margin-inline-end: 1px", "margin-end: 2px"],
    ["text-decoration: none", "text-decoration: underline dotted", "background-clip: text"],
    ["display: flex", "flex: 1", "flex-direction: column", "align-self: center", "display: grid"],
  ];
  const body = oneOf(families as never).chain((family) =>
    fc.array(
      fc.tuple(
        oneOf(["", "", "", "", "-webkit-", "-webkit-", "-moz-", "-ms-"]),
        oneOf([...family, "top: 0"]),
        oneOf([";", ";", ";", ";", " !important;"]),
      ),
      { maxLength: 4 },
    ),
  );
  const selector = oneOf(
    `a | a | a | a | a | a::selection | a::-moz-selection | a::-webkit-selection | a::selection, b::selection | a::-moz-selection,b::-moz-selection
    | a::selection, b | .a > b, c:hover, d:read-only | a:read-only:not(b, c, d) | a:READ-ONLY | a:read-only::selection | a::file-selector-button | a::-webkit-file-upload-button | a::-ms-thumb
    | a:-moz-focusring::-webkit-a | a:-moz-focusring:read-only | [a=":autofill"] b:autofill | a:not(:any-link) | a::placeholder`.split(
      /\s+\| /,
    ),
  );
  const rule = fc.tuple(selector, body).map(([heading, parts]) => `${heading} { ${parts.flat().join("")}\n}`);
  const rules = fc.array(rule, { minLength: 1, maxLength: 3 }).map((list) => list.join("\n"));
  const around = oneOf([
    "",
    "",
    "",
    "@media print",
    "@supports (position: sticky)",
    "b",
    "b::selection",
    "b:-moz-a",
  ]);
  const sheet = fc.tuple(around, rules).map(([heading, css]) => (heading ? `${heading} { ${css}\n}` : css));
  return fc.sample(sheet, { seed: 1, numRuns: RUNS });
})();

describe.each([undefined, "defaults", "since 2010, ie >= 9, op_mini all"])(
  "for the targets %s",
  (targets) => {
    test("each feature in Autoprefixer's table gets its prefixes", async () => {
      const declarations = [
        ...PROPERTIES.flatMap((name) => [
          ...VALUES.map((value) => `${name}: ${value}`),
          `transition: ${name} 1s, top 2s`,
          `transition-property: ${name}`,
          `will-change: ${name}`,
        ]),
        ...WITH_VALUES.flatMap((each) => [each, `${each} !important`, `-webkit-${each}`, `--${each}`]),
      ];
      const plain = [...PROPERTIES.map((name) => `${name}: none`), ...WITH_VALUES];
      const rules = [
        ...declarations.map((each) => `a { ${each};\n}`),
        ...plain.flatMap((each) => [
          `@supports (${each}) { a { top: 0 }\n}`,
          `a::-moz-b { ${each};\n}`,
          `a::-webkit-b { ${each};\n}`,
        ]),
        ...PSEUDOS.flatMap((name) => [name, `a${name}, b${name}`, `a${name} i, b:hover, c:has(d)`]).map(
          (selector) => `${selector} { user-select: none; transition: top 1s;\n}`,
        ),
      ];
      expect([PROPERTIES.length, WITH_VALUES.length, PSEUDOS.length].every((count) => count > 9)).toBe(true);
      expect(await unlikeInBatches(rules, targets)).toEqual([]);
      expect(await unlikeAutoprefixer(AT_RULES, targets)).toEqual([]);
    });

    test("an author's own prefixes and fallbacks count as they do for Autoprefixer", async () => {
      expect(await unlikeInBatches(generatedRules, targets)).toEqual([]);
    });

    test("Bootstrap's published stylesheets get its prefixes", async () => {
      const sheets = ["bootstrap", "bootstrap4"].map((name) =>
        readFileSync(`node_modules/${name}/dist/css/bootstrap.css`, "utf8").replace(
          /^@charset.*|content: ".*"/gm,
          "",
        ),
      );
      const unprefixed = sheets.map((css) => css.replace(/^ *-(?:webkit|moz|ms|o)-.*\n/gm, ""));
      expect(await unlikeAutoprefixer(unprefixed, targets)).toEqual([]);
    });
  },
);

test("a transition of a prefixed property names both forms", async () => {
  expect(await finished("a { transition: backdrop-filter 1s }")).toBe(
    "a{transition:-webkit-backdrop-filter 1s;transition:backdrop-filter 1s;transition:backdrop-filter 1s,-webkit-backdrop-filter 1s}",
  );
});

test("an everyday project on the default browsers does not load Autoprefixer", () => {
  const everyday = `$primary: #7a1f5c; $enable-shadows: true; $link-decoration: underline dotted;
    .a { backdrop-filter: blur(3px) saturate(2); user-select: none; width: 50%; width: fit-content; column-gap: 1em; }
    .b { -webkit-background-clip: text; color: red; background-clip: text; mask: url("data:,") center / contain; }
    .c::-moz-selection { color: red; } .c::selection { color: red; } .d:read-only { object-fit: cover; cursor: grab; }
    .fa-autoprefixer:before { content: "a"; }`;
  const dir = project({
    "five.scss": `${everyday} @import "bootstrap/scss/bootstrap";`,
    "four.scss": `${everyday} @import "bootstrap4/scss/bootstrap";`,
    "rare.scss": ".a { transition: mask 1s; }",
  });
  dir.link("bootstrap4");
  const script = `import { Theme } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
    import { createRequire } from "node:module";
    for (const file of ["five.scss", "four.scss", "rare.scss"]) {
      await new Theme().addLayerFile(file).compile({ cache: false });
      console.log(Object.keys(createRequire(process.cwd() + "/").cache).some((path) => /node_modules.autoprefixer.lib/.test(path)));
    }`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: dir.root,
    encoding: "utf8",
  });
  expect(stdout.split("\n"), stderr).toEqual(["false", "false", "true", ""]);
});
