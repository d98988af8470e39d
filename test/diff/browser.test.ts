// Chromium judges the comparison. `DIFF_CASES=500 npx vitest run diff/browser` tries more edits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import postcss from "postcss";
import { expect, test } from "vitest";
import { compareCss } from "../../src/diff/compare.js";
import { familiesOf, overlap } from "../../src/diff/properties.js";
import { spellValue } from "../../src/diff/values.js";
import { tagify } from "../../src/html/index.js";
import { showcaseSections } from "../../src/preview/showcase.js";
import { openPage } from "../support/browser.js";
import { run } from "../support/cli.js";
import { project, REPO } from "../support/project.js";

const CASES = Number(process.env.DIFF_CASES ?? 16);
const stock = readFileSync(join(REPO, "node_modules/bootstrap/dist/css/bootstrap.css"), "utf8");

test("properties overlap wherever Chromium gives them a longhand in common", async () => {
  const page = await openPage();
  const sets = await page.evaluate(() => {
    const names = [];
    for (const key in document.body.style)
      names.push(
        key
          .replace(/^webkit/, "-$&")
          .replace(/[A-Z]/g, "-$&")
          .toLowerCase(),
      );
    return names
      .filter((name) => name !== "all" && CSS.supports(name, "inherit"))
      .map((name) => {
        const { style } = document.createElement("p");
        style.setProperty(name, "inherit");
        return [name, [...style]];
      });
  });
  expect(sets.length).toBeGreaterThan(500);
  const isSeen = (a, b) => overlap(a, b) && familiesOf(a).some((family) => familiesOf(b).includes(family));
  const missed = sets.flatMap(([one, longhands]) =>
    sets.flatMap(([other, its]) =>
      one < other && its.some((name) => longhands.includes(name)) && !isSeen(one, other)
        ? `${one} ${other}`
        : [],
    ),
  );
  expect(missed).toEqual([]);
});

/** Each respells one token of a value, validly or not. */
const SLIPS = [
  (token) => `${token} ${token}`,
  (token) => token.toUpperCase(),
  (token) => `calc(${token})`,
  (token) => `calc(${token} + 0%)`,
  (token) => `-${token}`,
  (token) => `"${token}"`,
  (token) => `${token} 0`,
  (token) => `${token},`,
  (token) => token.replace(/(?<=\d)[a-z%]+$/, ""),
  ...["px", "%", ".0", "e0"].map((unit) => (token) => token.replace(/(?<=\d)[a-z%]*$/, unit)),
  () => "",
];

test("Chromium accepts both or neither of two values that have one spelling", async () => {
  const spellings = new Map();
  postcss.parse(stock).walkDecls(/^(?!--)/, ({ prop, value }) => {
    for (const { 0: token, index } of value.matchAll(/(?<![\w#.%-])[\w#.%-]+(?![\w#.%(-])/g)) {
      for (const slip of [String, ...SLIPS]) {
        const text = (value.slice(0, index) + slip(token) + value.slice(index + token.length)).trim();
        const key = `${prop}: ${spellValue(prop, text)}`;
        spellings.set(key, (spellings.get(key) ?? new Set()).add(`${prop}: ${text}`));
      }
    }
  });
  const groups = [...spellings.values()].filter(({ size }) => size > 1).map((group) => [...group]);
  expect(groups.length).toBeGreaterThan(500);
  const page = await openPage();
  const mixed = await page.evaluate(
    (all) => all.filter((group) => new Set(group.map((each) => CSS.supports(each))).size > 1),
    groups,
  );
  expect(mixed).toEqual([]);
});

/** Each takes a rule that styles the showcase, one of its declarations, and another such rule. */
const EDITS = {
  number: (rule, decl) =>
    (decl.value = decl.value.replace(/\d(?!.*\d)/, (digit) => (Number(digit) + 3) % 10)),
  unit: (rule, decl) => (decl.value = decl.value.replace(/(\d)(?:px|r?em|%)/, "$1").replace(/^0$/, "0px")),
  remove: (rule, decl) => decl.remove(),
  important: (rule, decl) => (decl.important = !decl.important),
  shorthand: (rule, decl) => (decl.prop = decl.prop.replace(/-\w+$/, "")),
  fallback: (rule, decl) => decl.cloneAfter({ value: "initial" }),
  reverse: (rule) => rule.nodes.reverse(),
  first: (rule) => rule.parent.prepend(rule),
  swap: (rule) => {
    const next = rule.next();
    if (next) rule.parent.insertAfter(next, rule);
  },
  last: (rule) => rule.parent.append(rule),
  repeat: (rule) => rule.parent.append(rule.clone()),
  move: (rule, decl, other) => rule !== other && other.after(rule),
  split: (rule) => rule.replaceWith(rule.selectors.toReversed().map((selector) => rule.clone({ selector }))),
  spoil: (rule) => (rule.selector += ", ::-moz-range-thumb"),
  layer: (rule) => rule.replaceWith(postcss.atRule({ name: "layer", params: "a", nodes: [rule.clone()] })),
  media: (rule) =>
    rule.replaceWith(postcss.atRule({ name: "media", params: "print", nodes: [rule.clone()] })),
};

const MOVES = new Set(["reverse", "first", "swap", "last", "repeat", "move", "split", "layer"]);

/** The elements whose computed style differs under `css`, and those of them that no change explains. */
function uncovered([css, changes]) {
  const elements = [...document.querySelectorAll("html, body, body *")];
  const [style] = document.getElementsByTagName("style");
  // Sizes that layout works out would differ on every neighbour. The typed values are the cascade's alone.
  const names = (window.names ??= [
    ...new Set([...style.sheet.cssRules].flatMap((rule) => [...(rule.style ?? [])])),
  ]);
  const read = () =>
    ["light", "dark"].map((mode) => {
      document.documentElement.dataset.bsTheme = mode;
      return elements.map((element) => {
        const map = element.computedStyleMap();
        return names.map((name) => (name.startsWith("--") ? "" : map.get(name))).join();
      });
    });
  const before = (window.before ??= read());
  style.textContent = css;
  const after = read();
  const result = { differing: 0, missed: [] };
  for (const [index, mode] of ["light", "dark"].entries()) {
    document.documentElement.dataset.bsTheme = mode;
    for (const [at, element] of elements.entries()) {
      if (before[index][at] === after[index][at]) continue;
      result.differing++;
      // What changes on an ancestor may be inherited.
      if (!changes.some((selector) => CSS.supports(`selector(${selector})`) && element.closest(selector)))
        result.missed.push(`${mode} ${element.localName}.${element.className}`);
    }
  }
  return result;
}

test(
  "every element of the showcase whose style differs is covered by a reported change",
  { timeout: 120_000 + CASES * 3000 },
  async () => {
    const page = await openPage({ reducedMotion: "reduce" });
    const markup = showcaseSections(stock).map(([, , content]) => tagify(content));
    await page.setContent(
      `<!doctype html><style>${stock}</style><style>@layer still { * { transition: none !important; animation-play-state: paused !important } }</style>${markup.join("")}`,
    );
    const rulesOf = (root) => {
      const rules = [];
      root.walkRules((rule) => void rules.push(rule));
      return rules;
    };
    const used = await page.evaluate(
      (selectors) =>
        selectors.flatMap((selector, at) =>
          !/::|:-|^[\d%]|^to$/.test(selector) && document.querySelector(selector) ? at : [],
        ),
      rulesOf(postcss.parse(stock)).map(({ selector }) => selector),
    );
    const rule = fc.noBias(fc.constantFrom(...used));
    const picks = fc.sample(fc.array(fc.tuple(rule, fc.nat(99), rule), { minLength: 20, maxLength: 20 }), {
      seed: Number(process.env.DIFF_SEED ?? 1),
      numRuns: CASES,
    });
    let visible = 0;
    for (const [index, targets] of picks.entries()) {
      const [name, edit] = Object.entries(EDITS)[index % Object.keys(EDITS).length];
      const root = postcss.parse(stock);
      const rules = rulesOf(root);
      // Few rules show where they stand, so the edits that only move one are given more.
      for (const [one, nth, other] of MOVES.has(name) ? targets : targets.slice(0, 3)) {
        const decls = rules[one].nodes.filter(({ type }) => type === "decl");
        if (rules[one].parent && decls.length > 0) edit(rules[one], decls[nth % decls.length], rules[other]);
      }
      const selectors = compareCss(stock, String(root)).flatMap(({ selector }) =>
        postcss.list.comma(selector),
      );
      const { differing, missed } = await page.evaluate(uncovered, [String(root), [...new Set(selectors)]]);
      expect(missed, `${name}: ${targets.map(([one]) => rules[one].selector).join(" | ")}`).toEqual([]);
      visible += Number(differing > 0);
    }
    expect(visible).toBeGreaterThan(CASES / 3);
  },
);

test("the page shows what changed under both stylesheets and in both modes, and asks for nothing", async () => {
  const hostile = `</style></script><script>document.title="ran"</script><img src=x>`;
  const dir = project({
    "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    "old.css": `@import "https://fonts.test/a.css"; ${stock} .mine { color: #111 } html { min-width: 2000px }`,
    "<b>new.css": `@import "https://fonts.test/a.css"; ${stock.replace("--bs-btn-bg: #ffc107", "--bs-btn-bg: #102030")}
      html { min-width: 2000px } .mine { color: #222; background: url(dot.svg); content: '${hostile}' }`,
  });
  const { stdout } = await run(dir, "diff old.css <b>new.css --format html");
  const page = await openPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.setContent(stdout);

  const inFrames = (selector, property) =>
    page.evaluate(
      ([selector, property]) =>
        [...document.querySelectorAll("iframe")].flatMap(({ title, contentDocument }) => {
          const element = contentDocument.querySelector(selector);
          return element ? `${title}: ${getComputedStyle(element)[property]}` : [];
        }),
      [selector, property],
    );
  expect(await page.locator("h3").allTextContents()).toEqual(["Buttons", "Other rules"]);
  await expect
    .poll(() => inFrames(".btn-warning", "backgroundColor"))
    .toEqual([
      "Before, light: rgb(255, 193, 7)",
      "After, light: rgb(16, 32, 48)",
      "Before, dark: rgb(255, 193, 7)",
      "After, dark: rgb(16, 32, 48)",
    ]);
  expect((await inFrames("body", "backgroundColor")).slice(1, 3)).toEqual([
    "After, light: rgb(255, 255, 255)",
    "Before, dark: rgb(33, 37, 41)",
  ]);
  expect((await inFrames(".mine", "backgroundImage"))[1]).toContain('url("data:image/svg+xml;base64,');
  expect((await inFrames("html", "minWidth"))[0]).toBe("Before, light: 0px");
  expect(await page.title()).toBe("Changes in old.css → <b>new.css");
  expect(await page.locator("body").textContent()).toContain("content: '</style></script><script>");
  expect([await page.locator("img, b").count(), requests, page.failures]).toEqual([0, [], []]);
});
