import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { changedFiles, changedTexts, patchOf, writeAll } from "../../src/upgrade/changes.js";
import { compileEntry } from "../../src/upgrade/compile.js";
import { openProject } from "../../src/upgrade/project.js";
import { project } from "../support/project.js";

const SAVED = {
  "plain.html": (text) => Buffer.from(text),
  "with space é.html": (text) => Buffer.from(text),
  "bom-crlf.html": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "cr.html": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "mixed.html": (text) => Buffer.from(text.replace("\nend", "\r\nend")),
  "latin1.html": (text) => Buffer.from(text, "latin1"),
  "utf16le.html": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "utf16be.html": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};
const [BEFORE, AFTER] = ["café\n\nold\nend old", "café\n\nnew\nline\nend new\nline"];

async function changed() {
  const dir = project(Object.fromEntries(Object.entries(SAVED).map(([name, save]) => [name, save(BEFORE)])));
  const opened = await openProject([], dir.root);
  const edits = opened.own.flatMap((file) =>
    Array.from(opened.read(file).matchAll(/old/g), ({ index: start }) => ({
      file,
      start,
      end: start + 3,
      text: "new\nline",
    })),
  );
  const created = [{ file: dir.path("scss/_new.scss"), text: "a\n" }];
  return { dir, files: changedFiles(opened, { edits, created }) };
}

const tool =
  (name, ...args) =>
  (files, cwd) =>
    execFileSync(name, args, { cwd, input: patchOf(files, cwd), stdio: "pipe" });

test.each([
  ["--write", writeAll],
  ["git apply", tool("git", "-c", "core.autocrlf=false", "apply")],
  ...(process.platform === "win32" ? [] : [["patch -p1", tool("patch", "-p1")]]),
])("%s keeps each file's encoding and line ends", async (_, apply) => {
  const { dir, files } = await changed();
  apply(files, dir.root);
  for (const [name, save] of Object.entries(SAVED))
    expect(readFileSync(dir.path(name)).toString("hex"), name).toBe(save(AFTER).toString("hex"));
  expect(dir.read("scss/_new.scss")).toBe("a\n");
});

test("a write that fails leaves every file as it was", async () => {
  const { dir, files } = await changed();
  const blocked = { file: dir.path("plain.html/below.scss"), after: Buffer.from("a") };
  expect(() => writeAll([...files, blocked])).toThrow(/Cannot write .*below.scss/);
  for (const [name, save] of Object.entries(SAVED))
    expect(readFileSync(dir.path(name))).toEqual(save(BEFORE));
  expect(existsSync(dir.path("scss/_new.scss"))).toBe(false);
});

test("what is installed, vendored, built or linked is not the project's own", async () => {
  const own = ["app/views/vendors/a.erb", "lib/web/a.heex", "scss/vendors/_list.scss", "src/lib/cart/a.js"];
  const others = [
    ...[
      "node_modules/a/a.js",
      "vendor/a/views/vendors/a.twig",
      "static/vendor/a.js",
      "dist/a.html",
      "a.min.js",
    ],
    ...["wwwroot/lib/a/a.js", "bs/_reboot.scss", "bs/bootstrap.scss", "bs/mixins/_grid.scss"],
  ];
  const dir = project(Object.fromEntries([...own, ...others].map((name) => [name, ""])));
  symlinkSync(dir.path("node_modules/a/a.js"), dir.path("linked.js"));
  const names = (files) => [...files].map((file) => relative(dir.root, file).replaceAll("\\", "/"));
  expect(names((await openProject([], dir.root)).chosen)).toEqual(own);
  expect(names((await openProject(["dist", "lib"], dir.root)).chosen)).toEqual([
    "dist/a.html",
    "lib/web/a.heex",
  ]);
  await expect(openProject(["node_modules/a"], dir.root)).rejects.toThrow(/never changed/);
  await expect(openProject(["bs"], dir.root)).rejects.toThrow(/never changed/);
});

test("an edited project compiles without being written, and an error is at the user's line", async () => {
  const dir = project({
    "site.sass": '@import "bootstrap/scss/bootstrap-reboot"\n@import "a"\n',
    "_a.scss": "\n",
  });
  const opened = await openProject([], dir.root);
  const compile = (text) => {
    const edits = [{ file: dir.path("_a.scss"), start: 1, end: 1, text }];
    const created = [{ file: dir.path("new/_b.scss"), text: ".b { top: 1px + 2px }" }];
    return compileEntry(opened, opened.entries[0], { texts: changedTexts(opened, { edits, created }) });
  };
  expect((await compile('@import "new/b";')).css).toContain("top: 3px");
  await expect(compile("a { b: tint-color(1, 2) }")).rejects.toMatchObject({
    file: dir.path("_a.scss"),
    line: 2,
  });
  expect(dir.read("_a.scss")).toBe("\n");
});
