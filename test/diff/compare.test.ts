import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareCss } from "../../src/diff/compare.js";
import { project, REPO } from "../support/project.js";

const installed = (file) => readFileSync(join(REPO, "node_modules", file), "utf8");

describe("spelling is no change", () => {
  test.each([
    "bootstrap/dist/css/bootstrap",
    "bootstrap/dist/css/bootstrap.rtl",
    "bootstrap4/dist/css/bootstrap",
    "bootswatch/dist/materia/bootstrap",
    "bootstrap-icons/font/bootstrap-icons",
  ])("%s and its minified copy", (name) => {
    expect(compareCss(installed(`${name}.css`), installed(`${name}.min.css`))).toEqual([]);
  });

  test.each([
    ["a { color: #FF0000 }", "a{COLOR:red}"],
    ["a { color: rgb(81.0196078431%, 88.6274509804%, 99.8431372549%) }", "a{color:#cfe2ff}"],
    ["a { border: 0px solid transparent; margin: 0.50em 0 0.5em }", "a{border:0 solid #0000;margin:.5em 0}"],
    ["a { box-shadow: 0px 0 var(--a) white }", "a{box-shadow:0 0 var(--a) #fff}"],
    [":root { --a: rgba(0, 0, 0, 0.5); --b: white; --c: 'x' }", ':root{--a:#00000080;--b:#FFF;--c:"x"}'],
    ["a { top: 0 ! IMPORTANT; transition: top 500ms }", "a{top:0!important;transition:top .5s}"],
    [`a::before, [b='c'] > d { content: '\\2014' }`, '[b=c]>d,a:before{content:"—"}'],
    [
      "a { font-weight: bold; border: solid 1PX hsl(0deg 100% 50%) }",
      "a{font-weight:700;border:1px solid red}",
    ],
    ["a { font-family: 'Open Sans', serif; opacity: 1.0 }", "a{font-family:Open Sans,serif;opacity:1}"],
    [
      "*::after, li:NTH-CHILD(even), :not( a , b ) { top: 0 }",
      ":after{top:0}li:nth-child(2n),:not(a,b){top:0}",
    ],
    ["a:has(+ b), c:has( + d, > e) { top: 0 }", "a:has(+b),c:has(+d,>e){top:0}"],
    ["a { color: oklch(65% 0.01 290deg) }", "a{color:oklch(65% .01 290)}"],
    ["a { background: url('./a.png') }", "a{background:url(a.png)}"],
    [".a, .b { margin: 0; margin-top: 1px }", ".a{margin:0;margin-top:1px}.b{margin:0;margin-top:1px}"],
    [".a { top: 0 } .a { left: 0; top: 0 } .b {}", ".a{top:0;left:0}"],
    [
      "@media (min-width: 1px) { a { top: 0 } } @media (min-width: 1px) { b { top: 0 } }",
      "@media (width>=1px){a,b{top:0}}",
    ],
    ["@keyframes a { from { top: 0 } 100% { top: 0 } }", "@keyframes a{0%,to{top:0}}"],
    [
      "@font-face { font-family: 'A b'; unicode-range: U+0000-00FF }",
      "@font-face{unicode-range:u+0-ff;font-family:A b}",
    ],
    ["@import url(https://a.test/a.css); @layer a, b;", '@import"https://a.test/a.css";@layer a;@layer b;'],
    ['\uFEFF@charset "UTF-8";\r\n/* a */\r\na {\r\n\ttop: 0;\r\n}', "a{top:0}"],
  ])("%s", (old, next) => {
    expect([compareCss(old, next), compareCss(next, old)]).toEqual([[], []]);
  });
});

describe("what a browser could show is a change", () => {
  test.each([
    ["a fallback", "a { top: 1vh; top: 1dvh }", "a { top: 1dvh }"],
    ["the order of fallbacks", "a { top: 1vh; top: 1dvh }", "a { top: 1dvh; top: 1vh }"],
    ["a prefix", "a { -webkit-mask: none; mask: none }", "a { mask: none }"],
    ["importance", "a { top: 0 }", "a { top: 0 !important }"],
    ["a shorthand for a longhand", "a { background-color: red }", "a { background: red }"],
    ["a missing unit", "a { width: 10px }", "a { width: 10 }"],
    [
      "a missing unit in a query",
      "@media (min-width: 9px) { a { top: 0 } }",
      "@media (min-width: 9) { a { top: 0 } }",
    ],
    ["a seventh digit", "a { width: 33.333333% }", "a { width: 33.3333% }"],
    ["a zero without a unit in calc()", "a { top: 0 }", "a { top: calc(0) }"],
    ["a negative zero in calc()", "a { top: 0 }", "a { top: calc(-0) }"],
    ["a percentage of an unknown height", "a { height: 10px }", "a { height: calc(10px + 0%) }"],
    ["a sum of two kinds", "a { opacity: 1 }", "a { opacity: calc(50% + 0.5) }"],
    ["a repeated keyword", "a { text-decoration: underline }", "a { text-decoration: underline underline }"],
    ["a keyword for all sides, twice", "a { margin: inherit }", "a { margin: inherit inherit }"],
    ["a variable for each side", "a { margin: var(--a) }", "a { margin: var(--a) var(--a) }"],
    ["an empty value", "a { background: none }", "a { background: }"],
    ["a spread in a text's shadow", "a { text-shadow: 0 0 1px red }", "a { text-shadow: 0 0 1px 0 red }"],
    ["a length for a number", "a { opacity: 0 }", "a { opacity: 0px }"],
    [
      "a zero in a custom property that is named like a length",
      "a { --a-spacing: 0px }",
      "a { --a-spacing: 0 }",
    ],
    ["an exponent in an integer", "a { order: 1 }", "a { order: 1e0 }"],
    ["a fraction in steps()", "a { --a: 2; --b: steps(var(--a)) }", "a { --a: 2.0; --b: steps(var(--a)) }"],
    ["numbers and percentages with commas", "a { color: red }", "a { color: rgb(100%, 0, 0) }"],
    ["the case of a symbol", "@counter-style a { symbols: A }", "@counter-style a { symbols: a }"],
    [
      "a list with a pseudo-element that is not last",
      "a { top: 0 } :after b { top: 0 }",
      "a, :after b { top: 0 }",
    ],
    ["a list with an empty :not()", "a { top: 0 } :not() { top: 0 }", "a, :not() { top: 0 }"],
    ["a list with an unknown namespace", "a { top: 0 } b|c { top: 0 }", "a, b|c { top: 0 }"],
    ["two points in a number", "a { top: 1.5em }", "a { top: 1.0.5em }"],
    ["a comma at the end", "a { transition: 1s }", "a { transition: 1s, }"],
    ["a rounded quotient", "a { width: calc(100% / 3) }", "a { width: 33.3333% }"],
    ["a clamped value", "a { padding: calc(-1px) }", "a { padding: -1px }"],
    ["a space in calc()", "a { top: calc(var(--a) + 1px) }", "a { top: calc(var(--a)+ 1px) }"],
    ["a fraction for an integer", "a { z-index: 1 }", "a { z-index: 1.0 }"],
    ["monospace twice", "a { font-family: monospace, monospace }", "a { font-family: monospace }"],
    ["a quoted keyword", "a { font-family: serif }", 'a { font-family: "serif" }'],
    ["space in a string", 'a { content: "a  b" }', 'a { content: "a b" }'],
    ["a no-break space", "a { top: 0 }", "a {\u00a0top: 0 }"],
    ["the unit of a custom property's zero", "a { --a: 0px }", "a { --a: 0 }"],
    ["the case of a custom property", "a { --a: 0 }", "a { --A: 0 }"],
    ["a comment between tokens", "a { --a: b/**/c }", "a { --a: bc }"],
    [
      "a colour's name as an animation's",
      "a { --a: aqua; --b: var(--a); animation: var(--b) }",
      "a { --a: cyan; --b: var(--a); animation: var(--b) }",
    ],
    [
      "text that a style query compares",
      "a { --a: #fff } @container style(--a: #fff) { b { top: 0 } }",
      "a { --a: #ffffff } @container style(--a: #fff) { b { top: 0 } }",
    ],
    ["the case of a class", ".a { top: 0 }", ".A { top: 0 }"],
    [
      "a list with a selector that some browsers lack",
      "a { top: 0 } ::-moz-b { top: 0 }",
      "a, ::-moz-b { top: 0 }",
    ],
    ["a list with an invalid selector", "a { top: 0 } .1 { top: 0 }", "a, .1 { top: 0 }"],
    ["a stray semicolon", "a { top: 0 } b { top: 0 }", "a { top: 0 }; b { top: 0 }"],
    ["a stray brace", "a { top: 0 } b { top: 0 }", "a { top: 0 }} b { top: 0 }"],
    ["a nested rule", "a { b { top: 0 } }", "i { b { top: 0 } }"],
    ["a layer", "a { top: 0 }", "@layer b { a { top: 0 } }"],
    [
      "the order of layers",
      "@layer a, b; @layer a { i { top: 0 } }",
      "@layer b, a; @layer a { i { top: 0 } }",
    ],
    [
      "two unnamed layers",
      "@layer { #a { top: 0 } a { top: 1px } }",
      "@layer { #a { top: 0 } } @layer { a { top: 1px } }",
    ],
    ["the order of imports", '@import "/a"; @import "/b";', '@import "/b"; @import "/a";'],
    ["a late import", '@import "/a"; a { top: 0 }', 'a { top: 0 } @import "/a";'],
    [
      "keyframes that replace others",
      "@keyframes a { 0% { top: 0 } to { top: 1px } }",
      "@keyframes a { 0% { top: 0 } } @keyframes a { to { top: 1px } }",
    ],
    [
      "a list with an invalid offset",
      "@keyframes a { 0% { top: 0 } 101% { top: 0 } }",
      "@keyframes a { 0%, 101% { top: 0 } }",
    ],
    ["empty keyframes", "", "@keyframes a {}"],
    [
      "the order of a family's faces",
      "@font-face { font-family: a; src: url(/a) } @font-face { font-family: a; src: url(/b) }",
      "@font-face { font-family: a; src: url(/b) } @font-face { font-family: a; src: url(/a) }",
    ],
    ["a range of characters", "@font-face { unicode-range: U+1E00 }", "@font-face { unicode-range: U+1 }"],
    ["a registered property", "@property --a { inherits: true }", "@property --a { inherits: false }"],
  ])("%s", (_, old, next) => {
    expect(compareCss(old, next)).not.toEqual([]);
    expect(compareCss(next, old)).not.toEqual([]);
  });
});

describe("a new order", () => {
  const swapped = (one, other) => compareCss(`${one} ${other}`, `${other} ${one}`);

  test.each([
    [".a { color: red }", ".b { color: blue }"],
    [".a { margin: 0 }", "[b] { margin-top: 1px }"],
    [".a { margin-left: 0 }", ".b { margin-inline-start: 1px }"],
    [".a { font: 1em a }", ".b { line-height: 2 }"],
    [".a { all: unset }", ".b { top: 0 }"],
    [".a { --a: 0 }", "@media print { .b { --a: 1 } }"],
    [".a::before { top: 0 }", ".b:before { top: 1px }"],
    [".a { & .b { top: 0 } }", ".c .d { top: 1px }"],
    [".a { border-color: red }", ".a { border-top: 0 }"],
  ])("is a change for %s and %s", (one, other) => {
    expect(swapped(one, other)).toHaveLength(1);
  });

  test.each([
    [".a { color: red }", ".b { color: #f00 }"],
    [".a { color: red }", ".b.c { color: blue }"],
    [".a { color: red }", ".b { color: blue !important }"],
    [".a { margin-top: 0 }", ".b { margin-left: 1px }"],
    [".a { border-color: red }", ".b { border-radius: 0 }"],
    ["p { top: 0 }", "div { top: 1px }"],
    ["#a { top: 0 }", "#b { top: 1px }"],
    [".a::before { top: 0 }", ".a::after { top: 1px }"],
    [".a { top: 0 }", "@layer b { .b { top: 1px } }"],
    ["@keyframes a { to { top: 0 } }", "@keyframes b { to { top: 1px } }"],
  ])("is none for %s and %s", (one, other) => {
    expect(swapped(one, other)).toEqual([]);
  });

  test("names the rule that moved, and one that it passed", () => {
    const [moved, ...rest] = ["a", "b", "c", "d"].map((name, at) => `.${name} { z-index: ${at} }`);
    expect(compareCss(moved + rest.join(""), rest.join("") + moved)).toEqual([
      {
        context: "",
        selector: ".a",
        property: "z-index",
        from: "0",
        to: "0",
        component: "a",
        moved: "now after .b { z-index: 1 }",
      },
    ]);
  });
});

test("a change has its context, one selector, and the values that win", () => {
  const css = (rest) => `@media print { .btn, .card { top: 1vh; ${rest} } }`;
  const ofButtons = (old, next) =>
    compareCss(css(old), css(next)).filter(({ component }) => component === "buttons");
  expect(ofButtons("top: 1px; left: 0", "top: 2px; right: 0")).toEqual(
    [
      { property: "top", from: "1px", to: "2px" },
      { property: "right", from: null, to: "0" },
      { property: "left", from: "0", to: null },
    ].map((change) => ({ context: "@media print", selector: ".btn", component: "buttons", ...change })),
  );
  expect(ofButtons("top: 1dvh", "top: 2vh; top: 1dvh")).toMatchObject([
    { from: "1vh; 1dvh", to: "1vh; 2vh; 1dvh" },
  ]);
});

test("the files behind URLs are compared, through imports too, whatever they are called", () => {
  const sheet = (name, files) => ({
    css: `@import "more.css"; a { background: url(${name}) }`,
    dir: project({ "more.css": '@import "more.css"; b { background: url(b.png) }', "b.png": "b", ...files })
      .root,
  });
  const old = sheet("a.png", { "a.png": "one" });
  expect(compareCss(old, sheet("c.png?1", { "c.png": "one" }))).toEqual([]);
  expect(compareCss(old, sheet("a.png", {}))).toHaveLength(1);
  expect(compareCss(old, sheet("a.png", { "a.png": "one", "b.png": "other" }))).toMatchObject([
    { property: "@import" },
  ]);
  const [{ from, to }] = compareCss(old, sheet("a.png", { "a.png": "two" }));
  expect(from).toMatch(/^url\(a.png\) \/\* content \w+ \*\/$/);
  expect(to).not.toBe(from);
});

test("deep nesting is refused in blocks, and survived in values", () => {
  expect(() => compareCss("", "a{".repeat(100))).toThrow("The new side nests blocks more than 50 deep.");
  const deep = (value) => `a { top: ${"calc(".repeat(20_000)}${value}${")".repeat(20_000)} }`;
  expect(compareCss(deep(1), deep(2))).toHaveLength(1);
});
