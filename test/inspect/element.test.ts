// For a long run: ELEMENTS=60 npx vitest run inspect/element
import { expect, test } from "vitest";
import { tagify } from "../../src/html/index.js";
import { Theme } from "../../src/index.js";
import { decidingVariables } from "../../src/inspect/element/index.js";
import { showcaseSections } from "../../src/preview/showcase.js";
import { sharedPage } from "../support/browser.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { memoryStore } from "../support/themes.js";

const SITE = `$primary: #7a1f5c;
$gap: 3px;
@import "bootstrap/scss/functions", "bootstrap/scss/variables", "bootstrap/scss/variables-dark", "bootstrap/scss/maps",
  "bootstrap/scss/mixins", "bootstrap/scss/root", "bootstrap/scss/reboot", "bootstrap/scss/buttons", "bootstrap/scss/card";
.side .item { color: red; padding: $gap 2px; border: 1px solid $danger; border-color: $primary }
.flat { padding: $gap; padding: 0 }
`;

async function varsFor(selector, ...flags) {
  const { stdout } = await run(project({ "site.scss": SITE }), [
    "vars",
    "site.scss",
    "--for",
    selector,
    "--json",
    ...flags,
  ]);
  return Object.fromEntries(
    JSON.parse(stdout).map(({ property, variables, rule }) => [
      property,
      rule ? `${rule.file}:${rule.line}` : variables.map(({ name }) => name).join(" "),
    ]),
  );
}

test("the nearest variable comes first, and then what it derives from", async () => {
  expect(await varsFor(".card-header")).toMatchObject({
    "background-color": "card-cap-bg body-color gray-900",
    padding: "card-cap-padding-y card-spacer-y card-cap-padding-x card-spacer-x spacer",
  });
});

test("a variable is found through a mixin, in a state and in dark mode", async () => {
  expect((await varsFor(".btn-primary:hover"))["background-color"]).toMatch(/\bprimary\b/);
  expect((await varsFor("body", "--mode", "dark"))["background-color"]).toBe("body-bg-dark gray-900");
});

test("the project's own rule shows its variables, or else its line, and nothing that it overrides", async () => {
  expect(await varsFor(".item")).toMatchObject({
    color: "site.scss:5",
    padding: "gap",
    "border-color": "primary",
  });
  expect((await varsFor(".flat")).padding).toBe("site.scss:6");
});

test.each([
  [".card-haeder", "Did you mean `.card-header`?"],
  [".card::before", "is not the selector of one element"],
  [".card, .btn", "is not the selector of one element"],
])("--for %s is an error", async (selector, message) => {
  const { code, stderr } = await run(project({ "site.scss": SITE }), [
    "vars",
    "site.scss",
    "--for",
    selector,
  ]);
  expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});

/** Other values than those with which the variables were found. */
function changed({ name, value }, computed) {
  if (/^[\d.]+(?:r?em|px)$/.test(value)) return value.replace(/[\d.]+/, (number) => number * 3);
  if (/weight/.test(name)) return "100";
  if (/^[\d.]+%?$/.test(value) && value !== "0") return value.replace(/[\d.]+/, (number) => number * 0.3);
  if (/shadow/.test(name)) return "1px 1px 9px teal";
  if (/font-(?:family|sans|mono)/.test(name)) return "fantasy";
  if (/decoration/.test(name)) return "line-through";
  return /color|shadow/.test(computed) ? "#b0209a" : /line-height/.test(name) ? "3" : "2.9rem";
}

const COUNT = Number(process.env.ELEMENTS ?? 3);
test(
  "in Chromium, each variable that is listed for an element of the showcase changes that property",
  { timeout: COUNT * 60_000 },
  async () => {
    const theme = new Theme().addColors({ primary: "#1f7a5c" });
    const css = await theme.toCss();
    const page = await sharedPage({ viewport: { width: 1280, height: 724 } });
    const markup = showcaseSections(css).map(([, , content]) => tagify(content));
    await page.setContent(
      `<!doctype html><style id="theme"></style><style>* { transition: none !important }</style>${markup.join("")}`,
    );
    const kinds = await page.evaluate(() => {
      const all = [...document.body.querySelectorAll("*")];
      return [...new Map(all.map((each, index) => [each.localName + each.className, index])).values()];
    });
    const stylesUnder = (text, index) =>
      page.evaluate(
        ([text, index]) => {
          document.querySelector("#theme").textContent = text;
          const style = getComputedStyle(document.body.querySelectorAll("*")[index]);
          const names =
            "color background-color font-family font-size font-weight line-height padding margin border-color border-width border-radius box-shadow opacity text-decoration gap";
          return Object.fromEntries(names.split(" ").map((name) => [name, style.getPropertyValue(name)]));
        },
        [text, index],
      );

    const [untrue, cache, sheets] = [[], memoryStore(), new Map()];
    let listed = 0;
    for (let turn = 0; turn < COUNT; turn++) {
      const index = kinds[(17 + turn * 53) % kinds.length];
      const [html, tag] = await page.evaluate((index) => {
        const copy = document.documentElement.cloneNode(true);
        copy.querySelector("head").remove();
        const picked = copy.querySelectorAll("body *")[index];
        picked.toggleAttribute("data-bootlace-picked");
        for (const each of copy.querySelectorAll("[checked]")) each.toggleAttribute("data-bootlace-checked");
        return [copy.outerHTML, `${picked.localName}.${picked.className}`];
      }, index);
      const before = await stylesUnder(css, index);
      for (const { property, variables } of await decidingVariables(
        theme,
        () => ({ markup: html, width: 1280, mode: "light" }),
        {},
      )) {
        for (const variable of variables) {
          const values = { [variable.name]: changed(variable, property) };
          const key = JSON.stringify(values);
          if (!sheets.has(key))
            sheets.set(
              key,
              await theme
                .clone()
                .set(values)
                .toCss({ cache, onWarning() {} }),
            );
          if ((await stylesUnder(sheets.get(key), index))[property] === before[property])
            untrue.push(`${tag} ${property} ${key}`);
          listed++;
        }
      }
    }
    expect(untrue).toEqual([]);
    expect(listed).toBeGreaterThan(COUNT * 8);
  },
);
