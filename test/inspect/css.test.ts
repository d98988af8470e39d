import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BootlaceError } from "../../src/support/errors.js";
import { audit } from "../../src/inspect/index.js";
import { Theme } from "../../src/index.js";
import { project, REPO } from "../support/project.js";

const BASE = ":root{--bs-body-color:#000} [data-bs-theme=dark]{--x:1} body{color:#000;background:#fff}";
const STOCK = readFileSync(`${REPO}/node_modules/bootstrap/dist/css/bootstrap.css`, "utf8");

async function pair(css, id = "body", options = {}) {
  const { pairs } = await audit(BASE + css, { mode: "light", ...options });
  return pairs.find((each) => each.id === id);
}

describe("the text colour follows the cascade", () => {
  test.each([
    ["the later rule", "p{color:#111} p{color:#222}", "#222222"],
    ["the more specific rule", "body p{color:#111} p{color:#222}", "#111111"],
    ["!important", "p{color:#111!important} body p{color:#222}", "#111111"],
    [":where() adds nothing", "p{color:#111} :where(html body p){color:#222}", "#111111"],
    ["unlayered rules beat layers", "p{color:#111} @layer a{body p{color:#222}}", "#111111"],
    ["the order of layers", "@layer b,a; @layer a{p{color:#111}} @layer b{p{color:#222}}", "#111111"],
    [
      "a desktop screen",
      "@media (min-width:992px){p{color:#111}} @media (max-width:600px),print{p{color:red}}",
      "#111111",
    ],
    ["a fallback", "p{color:var(--none,#123)}", "#112233"],
    [
      "a property resolves where it is declared",
      "body{--a:#111;--b:var(--a)} p{--a:red;color:var(--b)}",
      "#111111",
    ],
    ["an undefined property inherits", "body{color:#111} p{color:var(--none)}", "#111111"],
    ["a cycle inherits", "body{color:#111} p{--a:var(--b);--b:var(--a);color:var(--a)}", "#111111"],
    ["a space toggle", "p{--on:initial;--off: ;color:var(--off,red) var(--on,#123)}", "#112233"],
    ["translucent text", "p{color:RGBA(0,0,0,.6)}", "#666666"],
    ["opacity", "p{opacity:60%}", "#666666"],
    ["color-mix()", "p{color:color-mix(in srgb,currentcolor 60%,white)}", "#666666"],
    ["light-dark()", "p{color:light-dark(#111,#eee)}", "#111111"],
    ["a pseudo-element is not the element", "p::before,p:after,p::-moz-x{color:red}", "#000000"],
  ])("%s", async (_, css, color) => {
    expect((await pair(css)).foreground).toBe(color);
  });
});

test("a media query for dark mode applies only in dark mode", async () => {
  const css = "@media (prefers-color-scheme: dark){body{color:#eee;background:#111}}";
  expect((await pair(css)).background).toBe("#ffffff");
  expect((await pair(css, "body", { mode: "dark" })).background).toBe("#111111");
});

test("a gradient counts at its worst colour", async () => {
  expect((await pair("p{background:linear-gradient(to right,#fff,#444 50%,#ccc)}")).background).toBe(
    "#444444",
  );
});

test("text on an image is reported as unmeasured, not as passing", async () => {
  const { pairs, unmeasured } = await audit(`${BASE} mark{background:url(a.png)}`, { mode: "light" });
  expect(unmeasured).toEqual([{ id: "mark", mode: "light", reason: "it lies on an image" }]);
  expect(pairs.map(({ id }) => id)).not.toContain("mark");
});

test("#767676 is the palest grey that passes on white", async () => {
  expect(await pair("p{color:#767676}")).toMatchObject({ ratio: 4.54, passes: true });
  const { failures } = await audit(`${BASE} h6{color:#999}`, { mode: "light" });
  expect(failures).toMatchObject([{ id: "h6", ratio: 2.85, textColor: "#767676" }]);
});

test("a ratio just short of the threshold is not rounded up to it", async () => {
  // 4.4995:1 on white.
  expect(await pair("p{color:#007bc8}")).toMatchObject({ ratio: 4.49, passes: false });
});

test.each([
  ["font-size:1.5rem", "AA", 3],
  ["font-size:19px;font-weight:bold", "AA", 3],
  ["font-size:19px", "AA", 4.5],
  ["font-size:24px", "AAA", 4.5],
  ["font-size:1rem", "AAA", 7],
])("%s at %s needs %d:1", async (css, level, required) => {
  expect((await pair(`p{${css}}`, "body", { level })).required).toBe(required);
});

test("Bootstrap's placeholder is its secondary colour, 75% of #212529 on white", async () => {
  const { pairs } = await audit(STOCK, { mode: "light" });
  expect(pairs.find(({ id }) => id === "input/placeholder").foreground).toMatch(/^#595c5[ef]$/);
});

test("ignore takes an id with its states and parts, or a pattern", async () => {
  const { pairs } = await audit(STOCK, { ignore: ["btn-outline-*", "navbar-primary", "link:hover"] });
  const ids = pairs.map(({ id }) => id);
  expect(ids.filter((id) => /outline|navbar-primary|^link:/.test(id))).toEqual([]);
  expect(ids).toEqual(expect.arrayContaining(["btn-primary:hover", "navbar/link", "link"]));
});

test.each([
  [[STOCK, { ignore: ["btn-primray"] }], "Did you mean `btn-primary`?"],
  [[STOCK, { ignore: ["*"] }], "Nothing could be measured"],
  [[STOCK, { levle: "AA" }], "Did you mean `level`?"],
  [[STOCK, { level: "A" }], '"AA" or "AAA"'],
  [["flatly"], "Cannot read the CSS"],
  [["p{color:red}"], "not a Bootstrap 5 stylesheet"],
  [[":root{--bs-body-color:#000}", { mode: "dark" }], "no dark mode"],
  [[undefined], "takes a Theme"],
])("a wrong call is refused (%#)", async (args, message) => {
  await expect(audit(...args)).rejects.toThrow(message);
});

test("CSS that explodes is refused", async () => {
  const doubling = Array.from({ length: 60 }, (_, at) => `--a${at}:var(--a${at + 1}) var(--a${at + 1})`).join(
    ";",
  );
  for (const css of [
    `p{${doubling};--a60:red;color:var(--a0)}`,
    `p{color:${"var(--a,".repeat(20_000)}${")".repeat(20_000)}}`,
    `${"@media all{".repeat(100)}${"}".repeat(100)}`,
  ]) {
    await expect(audit(BASE + css)).rejects.toMatchObject({ code: "limit" });
  }
});

test("odd CSS gives a report or a BootlaceError", async () => {
  const soup = (...parts) =>
    fc.array(fc.constantFrom(...parts), { maxLength: 7 }).map((list) => list.join(""));
  const rule = fc.tuple(
    soup(
      "p",
      "a",
      "*",
      " ",
      ">",
      ":not(",
      ")",
      ":hover",
      "::placeholder",
      ".x",
      "[a",
      "]",
      ",",
      "\\",
      ":root",
    ),
    fc.constantFrom("color", "background", "box-shadow", "opacity", "font-size", "--a", "color-scheme"),
    soup(
      "var(--a",
      "rgb(",
      "color-mix(in srgb,",
      "light-dark(",
      "linear-gradient(",
      "url(",
      ")",
      ",",
      " ",
      "red",
      "#12",
      "1e999",
      "50%",
      "inherit",
      "currentcolor",
      "inset 0 0 0 999px",
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(rule, { maxLength: 3 }), async (rules) => {
      const css = rules
        .map(([selector, property, value]) => `${selector || "p"}{${property}:${value}}`)
        .join("");
      const result = await audit(BASE + css).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(BootlaceError);
      else expect(result.pairs.filter(({ ratio }) => !(ratio >= 1 && ratio <= 21))).toEqual([]);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test("components that colour text but have no pair are named, and with `content` only those in use", async () => {
  const css = await new Theme().addRules(".ribbon-label { color: red } .plain { top: 0 }").toCss();
  expect((await audit(css)).unmeasuredComponents).toEqual(["carousel", "ribbon"]);
  const content = project({ "a.html": '<p class="ribbon-label">' }).path("a.html");
  expect((await audit(css, { content })).unmeasuredComponents).toEqual(["ribbon"]);
});
