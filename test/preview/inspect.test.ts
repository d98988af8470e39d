import { expect, test } from "vitest";
import { computed } from "../support/browser.js";
import { project } from "../support/project.js";
import { click, openEditor, startPreview } from "./support.js";

const PAGE = `<!doctype html><style>@import "more.css";</style>
<style media="print">.card-header { background-color: white }</style>
<body><div class="card"><div class="card-header"><a href="gone.html">Away</a></div></div><p class="own">Text</p>`;

async function editor() {
  const dir = project({
    "a.scss": "$primary: #7a1f5c;\n.own { color: teal }",
    "index.html": PAGE,
    "more.css": ".card-header { font-weight: 700 }",
  });
  return openEditor((await startPreview(dir, "a.scss --include card --page index.html")).url);
}
const listed = (page, property) => page.getByRole("region", { name: property, exact: true });

test("a click picks an element, and an edit of a listed variable changes it", async () => {
  const page = await editor();
  await click(page, "Inspect");
  await page.themed().click(".card-header", { position: { x: 200, y: 10 } });
  await listed(page, "background-color").waitFor({ timeout: 90_000 });
  expect(await listed(page, "background-color").locator("label").allInnerTexts()).toEqual([
    "$card-cap-bg",
    "$body-color",
    "$gray-900",
  ]);
  expect(await listed(page, "font-weight").innerText()).toContain(
    "From the rule .card-header, which is not the theme's",
  );

  const box = listed(page, "background-color").getByLabel("$card-cap-bg", { exact: true });
  await box.fill("#ffd400");
  await box.press("Enter");
  await page.shows("background-color", "rgb(255, 212, 0)", ".card-header");
  // The colour no longer derives from the other two.
  await box.blur();
  await listed(page, "background-color")
    .getByText("$gray-900")
    .waitFor({ state: "detached", timeout: 90_000 });
  expect(await listed(page, "background-color").locator("label").allInnerTexts()).toEqual(["$card-cap-bg"]);

  await click(page, "Inspect");
  await page.themed().click("a");
  await page.waitForSelector("#picked:text-is('a')");
  expect(await computed(page.themed(), ".card-header", "font-weight")).toBe("700");
  expect(page.failures).toEqual([]);
});

test("the keyboard picks an element, and Escape picks none", async () => {
  const page = await editor();
  await click(page, "Inspect");
  await page.keyboard.press("Escape");
  expect([await page.getAttribute("#pick", "aria-pressed"), await page.innerText("#picked")]).toEqual([
    "false",
    "",
  ]);
  await click(page, "Inspect");
  for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await listed(page, "color").waitFor({ timeout: 90_000 });
  expect(await listed(page, "color").innerText()).toContain("From the rule .own at a.scss:2");
});

test("on a dark page that reloads itself, an element's variables are edited and saved as plain Sass", async () => {
  const parts = ["functions", "variables", "variables-dark", "maps", "mixins", "root", "reboot"];
  const entry = (start) =>
    `${start}${parts.map((part) => `@import "bootstrap/scss/${part}";\n`).join("")}` +
    ".own { color: $link-color; background-color: $background }\n";
  const dir = project({
    "a.scss": entry("$background: #ffeeaa;\n$link-color: #111;\n$body-bg-dark: #222;\n"),
    "index.html": `<!doctype html><html data-bs-theme="dark"><p class="own">Text</p>
      <script>addEventListener("focus", () => location.reload())</script>`,
  });
  dir.link("bootstrap");
  const page = await openEditor((await startPreview(dir, "a.scss --page index.html")).url);
  await page.enter("Background", "#101828");
  await page.shows("background-color", "rgb(16, 24, 40)", "body");
  await click(page, "Inspect");
  await page.themed().click(".own");
  await listed(page, "color").waitFor({ timeout: 90_000 });
  await Promise.all([
    page.waitForEvent("framenavigated"),
    page.themed().evaluate("setTimeout(() => location.reload())"),
  ]);

  await page.enter("$link-color", "#f00");
  await page.enter("$background", "#0f0");
  await page.shows("color", "rgb(255, 0, 0)", ".own");
  await page.shows("background-color", "rgb(0, 255, 0)", ".own");
  await listed(page, "background-color").getByText("rgb(0, 255, 0)").waitFor();
  await click(page, "Save");
  await click(page, "Write 1 file");
  await page.getByText("Saved 1 file").waitFor();
  expect(dir.read("a.scss")).toBe(entry("$background: #0f0;\n$link-color: #f00;\n$body-bg-dark: #101828;\n"));
  expect(page.failures).toEqual([]);
});
