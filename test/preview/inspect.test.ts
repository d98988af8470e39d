import { expect, test } from "vitest";
import { computed } from "../support/browser.js";
import { project } from "../support/project.js";
import { click, openEditor, startPreview } from "./support.js";

const PAGE = `<!doctype html><style>.card-header { font-weight: 700 }</style>
<body><div class="card"><div class="card-header"><a href="gone.html">Away</a></div></div><p class="own">Text</p>`;

async function editor() {
  const dir = project({ "a.scss": "$primary: #7a1f5c;\n.own { color: teal }", "index.html": PAGE });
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
