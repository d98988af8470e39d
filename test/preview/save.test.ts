import { readFileSync } from "node:fs";
import { compile } from "sass-embedded";
import { expect, test } from "vitest";
import { exportLayer } from "../../src/preview/exports/layer.js";
import { offerSaving } from "../../src/preview/save/index.js";
import { planSave } from "../../src/preview/save/plan.js";
import { show } from "../../src/preview/show.js";
import { describeModes, variablesForEditor } from "../../src/preview/variables.js";
import { build } from "../../src/preview/watch.js";
import { planJob } from "../../src/project/jobs.js";
import { writeAll } from "../../src/upgrade/changes.js";
import { connect } from "../live/support.js";
import { rootValue } from "../support/css.js";
import { layers, project, REPO } from "../support/project.js";
import { click, openEditor, startPreview } from "./support.js";

const imports = (from, names) => names.map((name) => `@import "${from}/scss/${name}";\n`).join("");
const FIVE = '@import "node_modules/five";\n';
const FOUR = '@import "node_modules/four";\n';
/** Small parts of Bootstrap, each behind one import. */
const PACKAGES = {
  "node_modules/_five.scss": imports("bootstrap", ["functions", "variables", "maps", "mixins", "root"]),
  "node_modules/_four.scss": imports("bootstrap4", ["functions", "variables", "mixins", "root", "reboot"]),
};
const INTER = { "font-family-base": '"Inter", sans-serif' };
const LORA = { "font-family-base": '"Lora", serif' };

/** A project whose first file is the theme. */
function open(files, options = {}) {
  const dir = project({ ...files, ...PACKAGES });
  for (const name of ["bootstrap", "bootstrap4"]) dir.link(name);
  const [input] = Object.keys(files);
  const shown = async (changes) =>
    show(await build(await planJob({ cwd: dir.root, inputs: [input], options })), changes);
  return Object.assign(dir, {
    shown,
    /** Saves these changes, and gives the reasons for those that were left. */
    async save(changes) {
      const { files, unsaved } = await planSave(await shown(changes));
      writeAll(files);
      return unsaved.map(({ reason }) => reason);
    },
    bySass: () =>
      compile(dir.path(input), { loadPaths: [`${REPO}/node_modules`], logger: { warn() {} } }).css,
  });
}

test.each([
  [
    "on its line in a partial, and a new one above the import and its comment",
    {
      "a.scss": `@import "tone";\n\n// Bootstrap\n${FIVE}`,
      "_tone.scss": "$primary:  red !default; // plum\n",
    },
    {
      "a.scss": `@import "tone";\n\n$danger: #a00;\n// Bootstrap\n${FIVE}`,
      "_tone.scss": "$primary:  #1f7a5c !default; // plum\n",
    },
  ],
  [
    "below the import of Bootstrap's functions",
    { "a.scss": imports("bootstrap", ["functions", "variables", "maps", "mixins", "root"]) },
    {
      "a.scss": `${imports("bootstrap", ["functions"])}$primary: #1f7a5c;\n$danger: #a00;\n${imports("bootstrap", ["variables", "maps", "mixins", "root"])}`,
    },
  ],
  [
    "in the assignment that counts",
    { "a.scss": `$primary: red;\n$primary: blue;\n$danger: red;\n$danger: blue !default;\n${FIVE}` },
    { "a.scss": `$primary: red;\n$primary: #1f7a5c;\n$danger: #a00;\n$danger: blue !default;\n${FIVE}` },
  ],
  [
    "above the import too, where the project sets it too late",
    { "a.scss": `${FIVE}$primary: red;\na { color: $primary }` },
    { "a.scss": `$primary: #1f7a5c;\n$danger: #a00;\n${FIVE}$primary: #1f7a5c;\na { color: $primary }` },
  ],
  [
    "in the `with` of a module",
    { "a.scss": '$primary: red;\n@use "bootstrap/scss/bootstrap" with (\n  $primary: $primary\n);\n' },
    {
      "a.scss":
        '$primary: #1f7a5c;\n@use "bootstrap/scss/bootstrap" with (\n  $danger: #a00,\n  $primary: $primary\n);\n',
    },
  ],
  [
    "in a new `with`",
    { "a.scss": '@use "bootstrap/scss/bootstrap" as bs;\n' },
    { "a.scss": '@use "bootstrap/scss/bootstrap" as bs with (\n  $primary: #1f7a5c,\n  $danger: #a00\n);\n' },
  ],
  [
    "in the indented syntax",
    { "a.sass": '$primary: red\n@import "bootstrap/scss/bootstrap"\n' },
    { "a.sass": '$primary: #1f7a5c\n$danger: #a00\n@import "bootstrap/scss/bootstrap"\n' },
  ],
  [
    "in the $theme-colors of Bootstrap 4",
    { "a.scss": `$theme-colors: ('primary': red, /* ! */ danger: blue);\n${FOUR}` },
    { "a.scss": `$theme-colors: ('primary': #1f7a5c, /* ! */ danger: #a00);\n${FOUR}` },
  ],
  [
    "with the file's byte-order mark and line ends",
    { "a.scss": `\uFEFF// é\n$primary: red;\n${FIVE}`.replaceAll("\n", "\r\n") },
    { "a.scss": `\uFEFF// é\n$primary: #1f7a5c;\n$danger: #a00;\n${FIVE}`.replaceAll("\n", "\r\n") },
  ],
])("a value is saved %s, and plain Sass gives it", async (_, before, after) => {
  const dir = open(before);
  expect(await dir.save({ primary: "#1f7a5c", danger: "#a00" })).toEqual([]);
  for (const [name, text] of Object.entries(after)) expect(readFileSync(dir.path(name), "utf8")).toBe(text);
  expect(dir.bySass()).toMatch(/-primary: #1f7a5c;[^]*-danger: #a00;/);
});

test("a value that a package sets is saved between the package and Bootstrap", async () => {
  const start = '@import "node_modules/look/tone";\n';
  const dir = open({ "a.scss": start + FIVE, "node_modules/look/_tone.scss": "$primary: red;" });
  expect(await dir.save({ primary: "#1f7a5c" })).toEqual([]);
  expect(dir.read("node_modules/look/_tone.scss")).toBe("$primary: red;");
  expect(rootValue(dir.bySass(), "--bs-primary")).toBe("#1f7a5c");
});

test("a colour in a partial's $theme-colors is shown, edited and saved there", async () => {
  const map = (primary) => `$brand: #2a4c7d;\n$theme-colors: ("primary": ${primary}, "info": teal);\n`;
  const dir = open({ "a.scss": `@import "map";\n${FIVE}`, "_map.scss": map("$brand") });
  const { theme } = await dir.shown({});
  const values = variablesForEditor(theme, await describeModes(theme));
  expect(["primary", "info"].map((each) => values.find(({ name }) => name === each).value.light)).toEqual([
    "#2a4c7d",
    "teal",
  ]);
  for (const primary of ["#7a1f5c", "#1f7a5c"])
    expect(rootValue((await dir.shown({ primary })).compiled.css, "--bs-primary")).toBe(primary);
  expect(await dir.save({ primary: "#1f7a5c" })).toEqual([]);
  expect(dir.read("_map.scss")).toBe(map("#1f7a5c"));
  expect(rootValue(dir.bySass(), "--bs-link-color")).toBe("#1f7a5c");
});

const PAGE = { background: "#fff4dc", foreground: "#202030" };

test.each([
  ["5", FIVE],
  ["4", FOUR],
])(
  "on Bootstrap %s, an entry's Background and Text are saved and exported as plain Sass",
  async (_, text) => {
    const dir = open({ "a.scss": text });
    const after = `$body-bg: #fff4dc;\n$body-color: #202030;\n${text}`;
    const exported = await exportLayer(await dir.shown(PAGE));
    expect([exported.text.replace(/.*\n/, ""), exported.notes]).toEqual([after, []]);
    expect(await dir.save(PAGE)).toEqual([]);
    expect(dir.read("a.scss")).toBe(after);
    expect(dir.bySass()).toMatch(/(?:body-bg|background-color): #fff4dc/);
  },
);

test("an entry takes what plain Sass can do, and the rest is named, by the export too", async () => {
  const dir = open({ "a.scss": '@import "bootstrap/scss/bootstrap";\n' });
  const changes = {
    "--preset": "cosmo",
    "--readable": "AA",
    "primary.dark": "#8fc7ff",
    "background.dark": "#101828",
    "link-color": "$purple",
  };
  const named = ["The preset", "Readable text", "$primary in dark mode"].map((name) =>
    expect.stringContaining(`${name} needs Bootlace`),
  );
  expect((await exportLayer(await dir.shown(changes))).notes).toEqual(named);
  expect(await dir.save(changes)).toEqual(named);
  expect(dir.read("a.scss")).toBe(
    '$body-bg-dark: #101828;\n$link-color: #6f42c1;\n@import "bootstrap/scss/bootstrap";\n',
  );
});

test("an edit that a flag would beat is named, and the others are saved", async () => {
  const dir = open({ "a.scss": `$primary: red;\n${FIVE}` }, { set: { primary: "blue" } });
  expect(await dir.save({ primary: "#1f7a5c", danger: "#a00" })).toEqual([
    "$primary comes from your flags or config. Change it there.",
  ]);
  expect(dir.read("a.scss")).toBe(`$primary: red;\n$danger: #a00;\n${FIVE}`);
});

test("a layer file takes a preset, `readable`, dark values and a font, and ends with rules", async () => {
  const files = { "a.scss": layers({ defaults: '@import "tone";' }), "_tone.scss": "$primary: red;\n" };
  const dir = open(files, { include: ["buttons"] });
  const changes = {
    "--preset": "cosmo",
    "--readable": "AA",
    primary: "#1f7a5c",
    "primary.dark": "#8fc7ff",
    ...INTER,
  };
  const { compiled } = await dir.shown(changes);
  expect(await dir.save(changes)).toEqual([]);
  expect((await dir.shown({})).compiled.css).toBe(compiled.css);
  expect(dir.read("_tone.scss")).toBe("$primary: #1f7a5c;\n");
  expect(dir.read("a.scss")).toMatch(
    /^\/\/ preset: cosmo\n\/\/ bootlace: \{"readable":"AA"\}\n[^]*scss:rules --\*\/\n$/,
  );
});

test.each([
  ["an entry", { "a.scss": FIVE }],
  ["a layer file", { "a.scss": layers({ defaults: "$primary: red;" }) }],
  ["a brand", { "_brand.yml": "# Acme\ncolor:\n  primary: red\n" }],
])("%s loads the font that was saved last, and not the one before", async (_, files) => {
  const dir = open(files, "a.scss" in files && files["a.scss"] === FIVE ? {} : { include: ["buttons"] });
  const loaded = async () => (await dir.shown({})).compiled.css.match(/(?<=family=)\w+/g);
  expect([await dir.save(INTER), await loaded()]).toEqual([[], ["Inter"]]);
  if ("a.scss" in files) expect((await exportLayer(await dir.shown(LORA))).text).not.toContain("Inter");
  expect([await dir.save(LORA), await loaded()]).toEqual([[], ["Lora"]]);
});

test("a theme that calls random() can be saved", async () => {
  const rule =
    "@use 'sass:math';\n.a { top: math.random(100000) + px; left: random(); content: unique-id() }\n";
  const dir = open({ "a.scss": `$primary: red;\n${rule}${FIVE}` });
  expect(await dir.save({ primary: "#1f7a5c" })).toEqual([]);
  expect(dir.read("a.scss")).toBe(`$primary: #1f7a5c;\n${rule}${FIVE}`);
});

test("a font stays loaded while a rule uses it", async () => {
  const dir = open({ "a.scss": `${FIVE}.logo { font-family: Inter }` });
  await dir.save(INTER);
  await dir.save(LORA);
  expect(dir.bySass().match(/(?<=family=)\w+/g)).toEqual(["Inter", "Lora"]);
});

test("Save shows the patch, writes it on a click, and refuses once the file has changed", async () => {
  const dir = open({ "a.scss": `@import "tone";\n${FIVE}`, "_tone.scss": "$primary: red; // <b>\n" });
  const page = await openEditor((await startPreview(dir, "a.scss")).url);
  await page.enter("Primary", "#1f7a5c");
  await click(page, "Save");
  expect(await page.locator("#patch .added").innerText()).toBe("+$primary: #1f7a5c; // <b>\n");
  dir.write("_tone.scss", "$primary: blue;\n");
  await click(page, "Write 1 file");
  await page.getByText("_tone.scss changed after this patch was made").waitFor();
  expect(dir.read("_tone.scss")).toBe("$primary: blue;\n");

  await click(page, "Cancel");
  await expect
    .poll(
      async () => {
        if (await page.locator("#saving").isVisible()) await click(page, "Cancel");
        await click(page, "Save");
        return page.locator("#patch .removed, #save-status[data-error]").innerText();
      },
      { timeout: 60_000 },
    )
    .toBe("-$primary: blue;\n");
  await click(page, "Write 1 file");
  await page.getByText("Saved 1 file").waitFor();
  expect(dir.read("_tone.scss")).toBe("$primary: #1f7a5c;\n");
  await page.settled();
  await page.shows("--bs-primary", "#1f7a5c");
});

test("only the preview's own page can save, and only the patch that it was shown", async () => {
  const dir = open({ "a.scss": FIVE });
  const { url } = await startPreview(dir, "a.scss");
  await expect(connect(url, { headers: { origin: "https://other.example" } })).rejects.toThrow("403");
  await expect(connect(url, { headers: { host: "other.example" } })).rejects.toThrow("403");
  const tab = await connect(url, { inputs: { editor: { changes: { primary: "#1f7a5c" }, revision: 1 } } });
  await tab.next(({ name }) => name === "result");
  const { id } = (await tab.request("patch")).value;
  expect((await (await connect(url)).request("save", id)).value.error).toContain("out of date");
  tab.set({ editor: { changes: { primary: "#7a1f5c" }, revision: 2 } });
  await tab.next(({ name, message }) => name === "result" && message.revision === 2);
  expect((await tab.request("save", id)).value.error).toContain("The theme changed");
  expect(dir.read("a.scss")).toBe(FIVE);
});

test("a preview that other machines can reach writes no files", async () => {
  const handlers = {};
  offerSaving({ setMessageHandler: (name, handler) => (handlers[name] = handler) }, () => shown, false);
  const dir = open({ "a.scss": FIVE });
  const shown = dir.shown({ primary: "#1f7a5c" });
  const { id, refusal } = await handlers.patch();
  expect([await handlers.save(id), dir.read("a.scss")]).toEqual([{ error: refusal }, FIVE]);
});
