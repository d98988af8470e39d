// The inputs of helper-cases.json are model-written. Its outputs are what R's htmltools 0.5.9 gave for them.
import { parseDocument } from "htmlparser2";
import { describe, expect, test } from "vitest";
import {
  css,
  extractPreserveChunks,
  HtmlDependency,
  htmlEscape,
  htmlPreserve,
  parseCssColors,
  renderDependencies,
  resolveDependencies,
  restorePreserveChunks,
  subtractDependencies,
  tags,
  urlEncodePath,
  validateCssUnit,
} from "../../src/html/index.js";
import { marked } from "marked";
import cases from "./fixtures/helper-cases.json";

const toDependency = ({ id, href, ...options }) =>
  new HtmlDependency({ ...options, source: href && { href }, meta: id && { id } });
const summary = ({ name, version, meta }) => ({ name, version, id: meta[0]?.content });
const elements = (html) =>
  parseDocument(html)
    .children.filter(({ attribs }) => attribs)
    .map(({ name, attribs }) => ({ name, attribs }));

describe("gives what R's htmltools gives", () => {
  const functions = {
    parseCssColors: (input) => parseCssColors(input),
    parseCssColorsMustWorkFalse: (input) => parseCssColors(input, { mustWork: false }),
    validateCssUnit: (input) => validateCssUnit(input),
    css: (input) => css(input) ?? null,
    cssCollapse: ({ props, collapse }) => css(props, { separator: collapse }),
    urlEncodePath: (input) => urlEncodePath(input),
    htmlEscape: ({ text, attribute }) => htmlEscape(text, { attribute }),
    resolveDependencies: (input) => resolveDependencies(input.map(toDependency)).map(summary),
  };

  test.each(Object.keys(functions))("%s", (name) => {
    expect(cases[name].map(({ input }) => ({ input, output: functions[name](input) }))).toEqual(cases[name]);
  });

  test.each(cases.subtractDependencies)("subtractDependencies %#", ({ input, output, warning }) => {
    const warnings = [];
    const left = subtractDependencies(
      input.dependencies.map(toDependency),
      input.remove.map((each) => (typeof each === "string" ? each : toDependency(each))),
      { warnOnConflict: input.warnOnConflict, onWarning: (each) => warnings.push(each) },
    );
    expect(left.map(summary)).toEqual(output);
    expect(warnings).toHaveLength(warning ? 1 : 0);
  });

  test.each(cases.renderDependencies)("renderDependencies %#", ({ input, output }) => {
    expect(elements(String(renderDependencies(input.map(toDependency))))).toEqual(elements(output));
  });
});

test("modern colours and units are accepted too", () => {
  expect(parseCssColors(["rgb(255 0 0 / 50%)", "hwb(120 0% 50%)", "oklch(100% 0 0)"])).toEqual([
    "#FF000080",
    "#008000",
    "#FFFFFF",
  ]);
  for (const unit of ["100dvh", "2cqw", "1fr", "clamp(1rem, 2vw, 3rem)", "var(--gap)", "max-content"]) {
    expect(validateCssUnit(unit)).toBe(unit);
  }
});

test("every wrong colour is named at once, with a guess", () => {
  expect(() => parseCssColors(["purpel", "red", "#12"])).toThrow(/"purpel".*`purple`.*\n"#12" is not/);
});

test.each(["10 px", "px", "", "10pz", "calc(1px); color: red; a: (1)", NaN, Infinity, {}])(
  "%j is not a CSS length",
  (value) => expect(() => validateCssUnit(value)).toThrow("is not a CSS length"),
);

test.each(["red; top: 0", "red}", '"open', "url(a", "a /* b", "calc(1px", "red\\"])(
  "css() refuses %j, which would reach past its declaration",
  (value) => expect(() => css({ color: value })).toThrow("is not one CSS value"),
);

test("css() keeps semicolons that are inside a value", () => {
  expect(css({ background: "url(data:image/png;base64,AA)" })).toBe(
    "background:url(data:image/png;base64,AA);",
  );
  expect(() => css({ "a:b": 1 })).toThrow("is not a CSS property name");
  expect(() => css({ top: NaN })).toThrow("finite numbers");
});

describe("preserved chunks", () => {
  test("come through Markdown unchanged, nested or not", () => {
    const inner = htmlPreserve("_b_");
    const text = `*one* ${htmlPreserve(tags.code("*a* $& $1"))} ${htmlPreserve(`<i>${inner}</i>`)}`;
    const { value, chunks } = extractPreserveChunks(text);
    expect(Object.keys(chunks)).toHaveLength(2);
    expect(restorePreserveChunks(marked.parseInline(value), chunks)).toBe(
      "<em>one</em> <code>*a* $&amp; $1</code> <i>_b_</i>",
    );
  });

  test.each(["<!--html_preserve-->", "<!--/html_preserve-->"])(
    "a lone %s is an error at its line",
    (marker) => {
      expect(() => extractPreserveChunks(`a\n${marker}`)).toThrow(
        expect.objectContaining({ line: 2, column: 1 }),
      );
    },
  );
});
