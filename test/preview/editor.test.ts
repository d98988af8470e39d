import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { until } from "../live/support.js";
import { computed } from "../support/browser.js";
import { run } from "../support/cli.js";
import { rootValue } from "../support/css.js";
import { layers, project } from "../support/project.js";
import { click, cssOnScreen, exportAs, openEditor, startPreview } from "./support.js";

const ACME = {
  "acme.scss": layers({ defaults: "$primary: #7a1f5c; $acme-gap: 3px;", rules: ".acme { gap: $acme-gap; }" }),
};

test("edits restyle their own tab, and undo, redo and reset take them back", async () => {
  const { url } = await startPreview(project(ACME), "acme.scss");
  const [page, other] = [await openEditor(url), await openEditor(url)];
  await page.themed().fill("#invite-email", "kept@example.com");

  await page.enter("Primary", "#1f7a5c");
  await page.getByRole("combobox", { name: "Body" }).selectOption({ label: "Georgia" });
  await page.getByRole("slider", { name: "Radius" }).fill("1");
  await page.getByRole("slider", { name: "Spacing" }).fill("1.5");
  await page.shows("margin-bottom", "24px", "#invite-email");
  await page.shows("border-radius", "16px", ".btn");
  await page.shows("font-family", 'Georgia, "DejaVu Serif", serif', "body");
  await page.shows("--bs-primary", "#1f7a5c");
  await other.shows("--bs-primary", "#7a1f5c");
  expect(await other.innerText("#edit-count")).toBe("No edits");

  await click(page, "Reset");
  await page.shows("--bs-primary", "#7a1f5c");
  await click(page, "Undo");
  await page.keyboard.press("Control+z");
  await page.shows("--bs-primary", "#1f7a5c");
  await page.shows("margin-bottom", "16px", "#invite-email");
  await click(page, "Redo");
  await page.shows("margin-bottom", "24px", "#invite-email");
  expect(await page.themed().inputValue("#invite-email")).toBe("kept@example.com");
  expect([...page.failures, ...page.blocked]).toEqual([]);
});

test("a drag repaints the page without a compile, ends on its last colour, and is one step of undo", async () => {
  const page = await openEditor((await startPreview(project(), "--include buttons")).url);
  const move = (type, value) =>
    page.getByLabel("Pick primary").evaluate(
      (picker, [type, value]) => {
        Object.assign(picker, { value }).dispatchEvent(new Event(type, { bubbles: true }));
        const { contentWindow: view } = document.querySelector("#frame");
        return view
          .getComputedStyle(view.document.querySelector(".btn-outline-primary"))
          .getPropertyValue("--bs-btn-hover-bg");
      },
      [type, value],
    );
  await until(async () => expect(await page.getByLabel("Pick primary").isEnabled()).toBe(true));
  await move("input", "#962040");
  await until(async () => expect(await cssOnScreen(page)).toMatch(/\(from /));
  // No message can have crossed the socket between the event and the reading.
  expect(await move("input", "#9f2040")).toBe("#9f2040");
  await move("change", "#9f2040");
  await until(async () => expect(await page.themed().getAttribute("html", "style")).toBe(""));
  expect(await cssOnScreen(page)).toContain("--bs-btn-bg:#9f2040");
  await click(page, "Undo");
  await page.shows("--bs-primary", "#0d6efd");
});

test("the preset picker, dark mode and right to left reach the page", async () => {
  const page = await openEditor((await startPreview(project())).url);
  await click(page, "Dark");
  await page.shows("background-color", "rgb(33, 37, 41)", "body");
  await click(page, "Light");
  await page.click("#preset");
  await until(async () =>
    expect(await computed(page, "[value=darkly] .thumbnail i", "background-color")).toBe("rgb(55, 90, 127)"),
  );
  await click(page, "darkly");
  await page.shows("--bs-primary", "#375a7f");
  expect(await page.themed().getAttribute("html", "data-bs-theme")).toBe("dark");
  await page.keyboard.press("Escape");

  await click(page, "RTL");
  await page.shows("direction", "rtl");
  await page.shows("text-align", "left", ".text-end");
});

test("a control works although the theme has switched off or set what lies behind it", async () => {
  const dir = project({ "a.scss": layers({ defaults: "$enable-rounded: false; $body-bg: #fffaf0;" }) });
  const page = await openEditor((await startPreview(dir, "a.scss")).url);
  await until(async () =>
    expect(await page.getByRole("textbox", { name: "Background", exact: true }).inputValue()).toBe("#fffaf0"),
  );
  await page.getByRole("slider", { name: "Radius" }).fill("1");
  await page.enter("Background", "eef4ff");
  await page.shows("background-color", "rgb(238, 244, 255)", "body");
  await page.shows("border-radius", "16px", ".btn");
});

test("any variable can be found and set, and a value that does not work leaves the style", async () => {
  const page = await openEditor((await startPreview(project())).url);
  await page.getByRole("tab", { name: "Variables" }).click();
  await page.getByRole("searchbox").fill("card cap_bg");
  await page.enter("$card-cap-bg", "$yellow");
  await page.shows("background-color", "rgb(255, 193, 7)", ".card-header");

  await page.getByRole("searchbox").fill("primary");
  await page.enter("$primary", "purpel");
  await until(async () => expect(await page.getByRole("alert").innerText()).toContain("purpel"));
  await page.shows("background-color", "rgb(255, 193, 7)", ".card-header");
  await click(page, "Undo the edit");
  await page.settled();
  expect(await page.isVisible("#overlay")).toBe(false);
});

test("the exported layer file builds to the CSS on screen, and the brand file keeps the edits", async () => {
  const dir = project(ACME);
  const page = await openEditor((await startPreview(dir, "acme.scss --preset flatly --fonts none")).url);
  await page.enter("Primary", "#1f7a5c");
  await page.getByRole("slider", { name: "Radius" }).fill("1");
  await page.getByRole("combobox", { name: "Headings" }).selectOption({ label: "Georgia" });
  await click(page, "RTL");
  await page.shows("direction", "rtl");
  await page.settled();
  const shown = await cssOnScreen(page);
  expect(await exportAs(page, "CSS")).toEqual({ name: "acme.css", text: shown });

  const [layer, brand] = [await exportAs(page, "Layer file"), await exportAs(page, "_brand.yml")];
  const elsewhere = project({ [layer.name]: layer.text, [brand.name]: brand.text });
  const [, command] = /bootlace (build .*)/.exec(layer.text);
  expect((await run(elsewhere, command)).stdout).toBe(shown);

  const { stdout } = await run(elsewhere, "build _brand.yml");
  const values = ["primary", "border-radius", "success"].map((name) => rootValue(stdout, `--bs-${name}`));
  expect(values).toEqual(["#1f7a5c", "1rem", "#18bc9c"]);
  expect(brand.text).toContain("headings: Georgia");
  expect(await page.innerText("#notices")).toMatch(/Not carried over: \$acme-gap\n.*Rules.* of acme.scss/);
});

test("the panel is readable and fits a phone, whatever the theme does", async () => {
  const rules = "* { color: white !important; background: white !important; font-size: 80px !important; }";
  const { url } = await startPreview(project({ "a.scss": layers({ rules }) }), "a.scss");
  const page = await openEditor(url, { viewport: { width: 360, height: 740 } });
  await page.shows("font-size", "80px");
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  for (const mode of ["Light", "Dark"]) {
    await click(page, mode);
    const { violations, passes } = await page.evaluate(() => window.axe.run({ iframes: false }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(passes.map(({ id }) => id)).toContain("color-contrast");
  }
  expect(await computed(page, "#reset", "font-size")).toBe("13px");
  expect(await page.evaluate(() => document.body.scrollWidth)).toBe(360);
});

test("the mode button sets the darkSelector of a dark mode that is written by hand", async () => {
  const dir = project({ "a.scss": "body.night { --bs-body-bg: #111827; }" });
  const page = await openEditor((await startPreview(dir, "a.scss --dark-selector body.night")).url);
  await page.shows("background-color", "rgb(255, 255, 255)", "body");
  await click(page, "Dark");
  await page.shows("background-color", "rgb(17, 24, 39)", "body");
  await click(page, "Light");
  await page.shows("background-color", "rgb(255, 255, 255)", "body");
});

test.each([
  ["a media query", "$color-mode-type: media-query;", ""],
  ["a mixin of the project's", "", "@mixin color-mode($mode, $root: false) { .night { @content } }"],
])("the mode buttons work where %s selects dark mode", async (_, variables, mixin) => {
  const load = (...parts) => parts.map((part) => `@import "bootstrap/scss/${part}";`).join("");
  const dir = project({
    "a.scss":
      variables +
      load("functions", "variables", "variables-dark", "maps", "mixins") +
      mixin +
      load("root", "reboot"),
  });
  dir.link("bootstrap");
  // The frame's `prefers-color-scheme` follows the editor's `color-scheme`, unless Playwright forces one.
  const page = await openEditor((await startPreview(dir, "a.scss")).url, { colorScheme: null });
  await click(page, "Dark");
  await page.shows("background-color", "rgb(33, 37, 41)", "body");
  await click(page, "Light");
  await page.shows("background-color", "rgb(255, 255, 255)", "body");
});
