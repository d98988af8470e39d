import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Theme } from "../../src/theme/theme.js";
import { computed, openPage } from "../support/browser.js";
import { installedProject, succeed } from "../support/process.js";
import { REPO } from "../support/project.js";

test("the dashboard has the brand's fonts and both its modes, offline and in a quarter of the CSS", async () => {
  const dir = installedProject();
  cpSync(join(REPO, "examples/brand-dashboard"), dir.root, { recursive: true });
  await succeed(process.execPath, ["build.js"], { cwd: dir.root });
  const [stylesheet] = /lib\/bootstrap-css[^"]+/.exec(dir.read("site/index.html"));
  const css = dir.read(`site/${decodeURIComponent(stylesheet)}`).replace(/@font-face\{[^}]*\}/g, "");
  expect(css.length).toBeLessThan((await new Theme().toCss()).length / 4);

  const page = await openPage({ colorScheme: "dark" });
  await page.goto(pathToFileURL(dir.path("site/index.html")).href);
  const colors = async () => [
    await computed(page, "body", "background-color"),
    await computed(page, ".btn-primary", "background-color"),
  ];
  const loaded = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").map(({ family }) => family),
  );
  expect(new Set(loaded)).toEqual(new Set(["Lato", "Open Sans"]));
  expect(await page.getAttribute("img", "alt")).toBe("Tidewater");
  expect(await page.$eval("img", (logo) => logo.naturalWidth)).toBeGreaterThan(0);
  await expect.poll(colors).toEqual(["rgb(16, 28, 33)", "rgb(124, 199, 224)"]);
  await page.emulateMedia({ colorScheme: "light" });
  await expect.poll(colors).toEqual(["rgb(255, 255, 255)", "rgb(20, 96, 122)"]);
  expect([...page.failures, ...page.blocked]).toEqual([]);
});
