// What differs between the oldest Vite that the plugin takes and the newest.
import { createHash } from "node:crypto";
import * as newest from "vite";
import * as oldest from "vite5";
import { describe, expect, onTestFinished, test } from "vitest";
import { computed } from "../../support/browser.js";
import { rootValue } from "../../support/css.js";
import { layers } from "../../support/project.js";
import { ALIASED, built, COMPONENT, expectOld, logoWidth, OLD, openBuilt, WAIT } from "../support.js";
import { develop, overlay, primaryOf, settings, site } from "./support.js";

/** The theme comes in through a stylesheet that another imports. */
const IMPORTED = {
  ...OLD.files,
  "main.js": 'import "./first.css"; import "./site.css";',
  "site.css": '@import "./base.css"; .logo { top: 3px }',
  "base.css": '@import "virtual:bootlace.css";',
};

/** Hashes the stylesheets as soon as a plugin that runs late can, as those for subresource integrity do. */
const integrity = {
  name: "integrity",
  enforce: "post",
  generateBundle(_, bundle) {
    const page = bundle["index.html"];
    for (const { fileName, source } of Object.values(bundle).filter((file) =>
      file.fileName.endsWith(".css"),
    )) {
      const hash = createHash("sha384").update(source).digest("base64");
      page.source = page.source.replace(`${fileName}"`, `$& integrity="sha384-${hash}"`);
    }
  },
};

describe.each([oldest, newest].map((vite) => [vite.version, vite]))(
  "Vite %s",
  (_, { build, createServer }) => {
    test.each([true, false])("with cssCodeSplit %s, a hash of the stylesheet holds", async (cssCodeSplit) => {
      const dir = site(OLD.files);
      const config = settings(dir, OLD.options, {
        build: { cssCodeSplit },
        esbuild: { legalComments: "none" },
      });
      await build({ ...config, plugins: [integrity, ...config.plugins] });
      expectOld(built(dir)[0]);
      expect(dir.read("dist/index.html")).toContain('integrity="sha384-');
      expect(await computed(await openBuilt(dir), "html", "--bs-primary")).toBe("#7a1f5c");
    });

    test("the project's own CSS behaves as before, though it is minified for the theme's browsers", async () => {
      const own =
        ".logo { margin-inline-start: 5px; color: light-dark(rgb(1, 2, 3), red); &:dir(rtl) { top: 2px } }";
      const dir = site({ ...OLD.files, "first.css": own });
      await build(settings(dir, OLD.options));
      const page = await openBuilt(dir);
      await page.evaluate(() => (document.dir = "rtl"));
      const values = ["margin-right", "color", "top"].map((name) => computed(page, ".logo", name));
      expect(await Promise.all(values)).toEqual(["5px", "rgb(1, 2, 3)", "2px"]);
    });

    test.each(["postcss", "lightningcss"])(
      "with %s, a stylesheet can import the theme",
      async (transformer) => {
        const dir = site(IMPORTED);
        await build(settings(dir, OLD.options, { css: { transformer }, build: { assetsInlineLimit: 0 } }));
        expectOld(built(dir)[0]);
        expect(await logoWidth(await openBuilt(dir))).toBe(7);
      },
    );

    test.each([
      ["a script", OLD.files],
      ["a stylesheet", IMPORTED],
    ])("a theme that %s imports follows an edit without a reload, also after a mistake", async (_, files) => {
      const dir = site(files);
      const page = await develop(dir, OLD.options, {}, createServer);
      await primaryOf(page).toBe("#7a1f5c");
      expect(await logoWidth(page)).toBe(7);
      dir.write("_tone.scss", "$primary: $nope;");
      expect(await overlay(page).innerText(WAIT)).toContain("_tone.scss:1:");
      dir.write("_tone.scss", "$primary: #1f7a5c;");
      await primaryOf(page).toBe("#1f7a5c");
      expect(await page.evaluate(() => window.sameDocument)).toBe(true);
    });

    test("the theme's Sass has Vite's aliases and load paths, and its own win", async () => {
      const dir = site(ALIASED.files);
      const more = {
        resolve: { alias: { "@": "/src", bootstrap: dir.path("main.js") } },
        css: { preprocessorOptions: { scss: { loadPaths: [dir.path("shared")] } } },
      };
      await build(settings(dir, ALIASED.options, more));
      expect(built(dir)[0]).toMatch(/--bs-primary: ?#7a1f5c[^]*\.plain\{left:2px[^]*top:13px/);
      expect(await logoWidth(await openBuilt(dir))).toBe(7);
      await build(settings(dir, { ...ALIASED.options, alias: { "@": "other" } }, more));
      expect(rootValue(built(dir)[0], "--bs-primary")).toBe("#1f7a5c");
    });

    // Rollup does not say when its watcher is ready, so a write may come too early.
    test(
      "a watching build sees a file that was missing, an edit, and a file that shadows another",
      { retry: 1 },
      async () => {
        const dir = site({
          ...COMPONENT.files,
          "main.js": 'import "virtual:bootlace.css"; import "./card.scss";',
          "acme.scss": layers({ defaults: '@import "parts/hue";' }),
        });
        const options = { ...COMPONENT.options, loadPaths: ["shared"] };
        const watcher = await build(settings(dir, options, { build: { watch: {} } }));
        onTestFinished(() => watcher.close());
        await new Promise((resolve) => watcher.on("event", ({ code }) => code === "ERROR" && resolve()));
        for (const [file, color] of [
          ["shared/parts/_hue.scss", "#7a1f5c"],
          ["shared/parts/_hue.scss", "#5c1f7a"],
          ["parts/_hue.scss", "#1f7a5c"],
        ]) {
          dir.write(file, `$primary: ${color};`);
          const both = new RegExp(`--bs-primary: ?${color}[^]*\\.logo\\{color:${color}`);
          await expect.poll(() => both.test(built(dir).join()), WAIT).toBe(true);
        }
      },
    );
  },
);
