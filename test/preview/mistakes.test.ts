import { expect, test } from "vitest";
import { layers, project } from "../support/project.js";
import { click, exportAs, openEditor, startPreview } from "./support.js";

const SMALL = "--include buttons";

test("a bad edit is left out by itself, and undoing it leaves the later ones", async () => {
  const page = await openEditor((await startPreview(project(), SMALL)).url);
  await page.enter("Secondary", "#123456");
  await page.shows("--bs-secondary", "#123456");
  await page.enter("Secondary", "purpel");
  await page.getByRole("alert").getByText("purpel").waitFor();
  await page.keyboard.press("Escape");
  await page.enter("Danger", "#ab0102");
  await page.shows("--bs-danger", "#ab0102");
  await page.shows("--bs-secondary", "#123456");
  expect(await page.isVisible("#overlay")).toBe(false);
  expect(await page.innerText("#status")).toContain("1 edit left out");
  expect(
    await page.getByRole("textbox", { name: "Secondary", exact: true }).getAttribute("aria-invalid"),
  ).toBe("true");

  expect((await exportAs(page, "Layer file")).text).toMatch(/\$secondary: #123456.*\n\$danger: #ab0102/);
  expect(await page.innerText("#notices")).toContain("Left out, as on screen: secondary: purpel.");

  await click(page, "Undo the edit");
  await page.settled();
  await page.shows("--bs-danger", "#ab0102");
  expect(await page.innerText("#notices")).toBe("");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("tab-design");
  await click(page, "Undo");
  await page.shows("--bs-danger", "#dc3545");
  await page.shows("--bs-secondary", "#123456");
});

test("warnings show on every tab, and a failed export is forgotten once the theme builds", async () => {
  const dir = project({ "a.scss": layers({ defaults: "$primry: red;" }) });
  const page = await openEditor((await startPreview(dir, `a.scss ${SMALL}`)).url);
  await page.getByRole("tab", { name: "Contrast" }).click();
  await page.getByText("Nothing reads $primry").waitFor();

  dir.write("a.scss", "$primary: $nope;");
  await page.getByText("The theme does not build").waitFor();
  await click(page, "Export");
  await page.getByRole("link", { name: /^CSS/ }).click();
  await page.getByText("The export failed").waitFor();
  dir.write("a.scss", "$primary: #1f7a5c;");
  await page.waitForSelector("#overlay", { state: "hidden" });
  await page.shows("--bs-primary", "#1f7a5c");
});

test("undo works after a click in the page, and Revert keeps the focus", async () => {
  const page = await openEditor((await startPreview(project(), SMALL)).url);
  await page.enter("Primary", "#1f7a5c");
  await page.shows("--bs-primary", "#1f7a5c");
  await page.themed().click("h1");
  await page.keyboard.press("Control+z");
  await page.shows("--bs-primary", "#0d6efd");
  await page.keyboard.press("Control+Shift+z");
  await page.shows("--bs-primary", "#1f7a5c");

  await page.getByRole("tab", { name: "Variables" }).click();
  await click(page, "Revert $primary");
  await page.shows("--bs-primary", "#0d6efd");
  await page.settled();
  expect(await page.evaluate(() => document.activeElement.id)).toBe("variable-primary");
});

test("a value may be pasted with the rest of its line", async () => {
  const page = await openEditor((await startPreview(project(), "--include buttons")).url);
  for (const [typed, value] of [
    ["#0a6b5b;", "#0a6b5b"],
    ["$primary: #1a6b5b !default; // teal", "#1a6b5b"],
    ["--bs-primary: 2a6b5b ;", "#2a6b5b"],
  ]) {
    await page.enter("Primary", typed);
    await page.shows("--bs-primary", value);
  }
});

test("Escape in the colour picker leaves no edit, and no step of undo", async () => {
  const page = await openEditor((await startPreview(project(), "--preset flatly --include buttons")).url);
  const picker = page.getByLabel("Pick background");
  await picker.click();
  // The picker takes keys only once it has opened.
  const drag = () => page.keyboard.press("ArrowDown").then(() => page.innerText("#edit-count"));
  await expect.poll(drag, { timeout: 30_000 }).toBe("1 edit");
  await page.keyboard.press("Escape");
  await page.getByText("No edits").waitFor();
  expect(await page.locator("#undo").isDisabled()).toBe(true);
});

test("edits stay with their project when another is previewed on the port", async () => {
  const [one, other] = ["#7a1f5c", "#1f7a5c"].map((color) => project({ "a.scss": `$primary: ${color};` }));
  const args = "a.scss --include buttons";
  const first = await startPreview(one, args);
  const page = await openEditor(first.url);
  await page.enter("Danger", "#ab0102");
  await page.shows("--bs-danger", "#ab0102");
  await first.stop();
  const second = await startPreview(other, args, new URL(first.url).port);
  await page.getByText("No edits").waitFor();
  await page.shows("--bs-primary", "#1f7a5c");
  await page.shows("--bs-danger", "#dc3545");
  await second.stop();
  await startPreview(one, args, new URL(first.url).port);
  await page.shows("--bs-danger", "#ab0102");
});

test("on Bootstrap 4, Background works and the Dark button says why it does not", async () => {
  const dir = project({ "a.scss": '@import "bootstrap4/scss/bootstrap";' });
  dir.link("bootstrap4");
  const page = await openEditor((await startPreview(dir, "a.scss")).url);
  await page.enter("Background", "#fff4dc");
  await page.shows("background-color", "rgb(255, 244, 220)", "body");
  await page.getByText("This theme has no dark mode.").waitFor();
  expect(await page.locator("button[data-mode=dark]").isDisabled()).toBe(true);
});
