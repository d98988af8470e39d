import { expect, test } from "vitest";
import { findFixes, measureContrast } from "../../src/preview/contrast.js";
import { show } from "../../src/preview/show.js";
import { build } from "../../src/preview/watch.js";
import { planJob } from "../../src/project/jobs.js";
import { until } from "../live/support.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { click, cssOnScreen, exportAs, openEditor, startPreview } from "./support.js";

test("one button mends both modes as one step of undo, and the layer export keeps that", async () => {
  const dir = project({ "a.scss": "$primary: #ffd400;" });
  const page = await openEditor((await startPreview(dir, "a.scss --include buttons")).url);
  const verdict = (pattern) => until(async () => expect(await page.innerText("#verdict")).toMatch(pattern));
  await page.getByRole("tab", { name: "Contrast" }).click();
  await verdict(/below WCAG AA in light/);
  await click(page, "Mend everything");
  await verdict(/^All .* in light/);
  await page.shows("background-color", "rgb(255, 212, 0)", ".btn-primary");
  await click(page, "Dark");
  await verdict(/^All .* in dark/);
  dir.write("a.scss", (await exportAs(page, "Layer file")).text);
  expect((await run(dir, "build a.scss")).stdout).toBe(await cssOnScreen(page));

  await click(page, "Undo");
  expect(await page.innerText("#edit-count")).toBe("No edits");
  // The file now asks for it, and the switch can say otherwise.
  await page.getByRole("tab", { name: "Design" }).click();
  const toggle = page.getByRole("switch", { name: "Readable text" });
  await until(async () => expect(await toggle.isChecked()).toBe(true));
  await toggle.uncheck();
  await click(page, "Light");
  await page.shows("color", "rgb(255, 212, 0)", ".btn-outline-primary");
});

test("a suggested fix repairs its pair, and the other suggestions stay", async () => {
  const dir = project({ "a.scss": "$code-color: #999; $link-color: #58f;" });
  const page = await openEditor((await startPreview(dir, "a.scss --include type")).url);
  await page.getByRole("tab", { name: "Contrast" }).click();
  const failure = page.locator("[data-fails]").filter({ has: page.getByText("code", { exact: true }) });
  expect(await failure.innerText()).toContain("2.85:1");
  await click(page, "Suggest fixes");
  await failure.getByRole("button", { name: "Set $code-color to #767676" }).click({ timeout: 90_000 });
  await failure.waitFor({ state: "detached" });
  await page.shows("color", "rgb(118, 118, 118)", "code");
  expect(await page.getByRole("button", { name: "Set $link-color" }).count()).toBeGreaterThan(0);
});

test("no fix makes another pair fail, in either mode, so following them comes to an end", async () => {
  const options = { include: ["navbar"], defaults: { primary: "#e91e63" } };
  const saved = await build(await planJob({ cwd: project().root, options }));
  const failing = async (shown) =>
    (await measureContrast(shown)).pairs.flatMap(({ id, mode, passes }) => (passes ? [] : `${mode} ${id}`));
  let shown = await show(saved, {});
  for (const mode of ["light", "dark"]) {
    for (let fix; (fix = (await findFixes(shown, mode, new AbortController().signal)).fixes[0]);) {
      const before = await failing(shown);
      shown = await show(saved, { ...shown.changes, ...fix.changes });
      const after = await failing(shown);
      expect(after.filter((pair) => !before.includes(pair))).toEqual([]);
      expect(after).not.toContain(`${mode} ${fix.id}`);
    }
  }
  expect(shown.changes).not.toEqual({});
});

test("under a pale primary, its pairs come first, and the links get a fix that names its cost", async () => {
  const page = await openEditor((await startPreview(project(), "--include tables,helpers")).url);
  await page.enter("Primary", "#9ecbff");
  await page.shows("--bs-primary", "#9ecbff");
  await page.getByRole("tab", { name: /^Contrast/ }).click();
  const first = page.locator(".pair .sample").first();
  const color = () => first.evaluate(({ style }) => style.color);
  await expect.poll(color, { timeout: 30_000 }).toBe("rgb(158, 203, 255)");
  await click(page, "Suggest fixes");
  const row = page.locator(".pair", { has: page.getByText("link", { exact: true }) });
  expect(await row.locator(".cost").innerText({ timeout: 120_000 })).toBe(
    "Then table-dark/link fails, as in the preset.",
  );
  await row.getByRole("button", { name: "Set $link-color" }).click();
  await page.shows("--bs-link-color", "#4f79a9");
});
