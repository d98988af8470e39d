// What only a real process shows: signals, other processes, pipes and the limits of the system.
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeAtomic } from "../../src/support/files.js";
import { failure } from "../support/themes.js";
import { rootValue } from "../support/css.js";
import { BIN, launch, succeed } from "../support/process.js";
import { layers, project } from "../support/project.js";

const theme = (primary) => layers({ defaults: `$primary: ${primary};`, rules: ".last { top: 0; }" });
const settings = (dir, env) => ({ cwd: dir.root, env: { BOOTLACE_CACHE_DIR: dir.path("cache"), ...env } });
const bootlace = (dir, args, more) =>
  launch(process.execPath, [BIN, ...args.split(" ")], { ...settings(dir), ...more });
const shell = (dir, script, env) =>
  launch(
    "bash",
    ["-c", `set -o pipefail; bootlace() { "$NODE" "$BIN" "$@"; }; ${script}`],
    settings(dir, { NODE: process.execPath, BIN, ...env }),
  ).done;

test("after kill -9 at any moment each output is whole, and the next build is right", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const dir = project();
  const args = "build *.scss -o out --include root,buttons";
  const primaries = new Map(names.map((name) => [name, []]));
  for (const round of [1, 2, 3, 4]) {
    for (const name of names) {
      primaries.get(name).push(`#${round}0${name}0${name}1`);
      dir.write(`${name}.scss`, theme(primaries.get(name).at(-1)));
    }
    const { child, done } = bootlace(dir, args, { detached: true });
    // The first kill falls in start-up, the others just after the first output is written.
    await (round === 1 ? sleep(120) : new Promise((resolve) => child.stderr.once("data", resolve)));
    if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await done;
    for (const name of names.filter((each) => existsSync(dir.path(`out/${each}.css`)))) {
      expect(dir.read(`out/${name}.css`).trimEnd()).toMatch(/\.last\{top:0\}$/);
      expect(primaries.get(name)).toContain(rootValue(dir.read(`out/${name}.css`), "--bs-primary"));
    }
  }
  expect((await bootlace(dir, args).done).code).toBe(0);
  for (const name of names)
    expect(rootValue(dir.read(`out/${name}.css`), "--bs-primary")).toBe(primaries.get(name).at(-1));
});

test("8 processes on one cache and one manifest all get the same CSS and their entry", async () => {
  const dir = project({ "a.scss": theme("#7a1f5c") });
  const names = [..."abcdefgh"];
  const results = await Promise.all(
    names.map((name) => bootlace(dir, `build a.scss -o out/${name}.css --hash -q --include buttons`).done),
  );
  expect(results).toEqual(names.map(() => ({ code: 0, stdout: "", stderr: "" })));
  const { themes } = JSON.parse(dir.read("out/bootlace-manifest.json"));
  expect(Object.keys(themes)).toEqual(names);
  const { stdout: fresh } = await bootlace(dir, "build a.scss --no-cache --include buttons").done;
  expect(rootValue(fresh, "--bs-primary")).toBe("#7a1f5c");
  for (const { file } of Object.values(themes)) expect(dir.read(`out/${file}`) === fresh).toBe(true);
});

test.each([
  ["file/a.css", "Cannot write file/a.css: a part of its path is a file"],
  ["folder.css", "Cannot write folder.css: it is a folder"],
])("the unwritable output %s is named, with no stack", async (output, message) => {
  const dir = project({ file: "", "folder.css/x": "" });
  const { code, stderr } = await bootlace(dir, `build -o ${output}`).done;
  expect([code, stderr]).toEqual([1, expect.stringMatching(`^error: ${message}.*\n$`)]);
});

test.skipIf(!process.seteuid)("an output folder without permission is named", async () => {
  const dir = project({ "out/a.css": "old" });
  chmodSync(dir.path("out"), 0o555);
  const user = process.geteuid();
  // Root may write anywhere, so for this one call the test is an ordinary user.
  if (user === 0) process.seteuid(65534);
  const writing = failure(() => writeAtomic(dir.path("out/a.css"), "new"));
  process.seteuid(user);
  chmodSync(dir.path("out"), 0o755);
  expect((await writing).message).toMatch(/Cannot write .*a\.css: permission is denied/);
  expect(dir.read("out/a.css")).toBe("old");
});

test.runIf(existsSync("/dev/full"))("a full disk fails the build, for a file and for stdout", async () => {
  const dir = project();
  symlinkSync("/dev/full", dir.path("a.css"));
  for (const script of ["bootlace build -o a.css", "bootlace build -p flatly > a.css"]) {
    expect(await shell(dir, script)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("the disk is full"),
    });
  }
});

test("a write that fails half way leaves the last good output, and the cache fit for use", async () => {
  const dir = project({ "a.scss": theme("#7a1f5c"), "out/a.css": "last good" });
  // No file may grow past 100 kB, which neither the stylesheet nor its cache entry fits in.
  const cramped = await shell(dir, "ulimit -f 100; bootlace build a.scss -o out");
  expect(cramped).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("error: Cannot write out/a.css"),
  });
  expect([readdirSync(dir.path("out")), dir.read("out/a.css")]).toEqual([["a.css"], "last good"]);
  expect(rootValue((await shell(dir, "ulimit -f 100; bootlace build a.scss")).stdout, "--bs-primary")).toBe(
    "#7a1f5c",
  );
});

test("pipes carry the whole stylesheet, and a reader may leave early", async () => {
  const dir = project();
  const slow = await shell(dir, "echo '.mine { top: 0 }' | bootlace build - | (sleep 0.2; tail -c 20)");
  expect(slow).toEqual({ code: 0, stdout: expect.stringContaining(".mine{top:0}"), stderr: "" });
  expect(await shell(dir, "bootlace build -p flatly | head -c 3")).toEqual({
    code: 0,
    stdout: "/*!",
    stderr: "",
  });
});

test("NO_COLOR beats FORCE_COLOR", async () => {
  const error = async (NO_COLOR) =>
    (await shell(project(), "bootlace build a.scss", { FORCE_COLOR: "1", NO_COLOR })).stderr;
  expect(await error("")).toContain("\x1b[31merror:");
  expect(await error("1")).toMatch(/^error:/);
});

test("an unchanged theme loads no package and starts no compiler", async () => {
  const dir = project({
    "a.scss": theme("#7a1f5c"),
    "spy.cjs": `process.on("exit", () => console.log(JSON.stringify([...Object.keys(require.cache), ...process.moduleLoadList])));`,
  });
  const args = [BIN, "build", "a.scss", "-o", "a.css"];
  await succeed(process.execPath, args, settings(dir));
  const loaded = JSON.parse(await succeed(process.execPath, ["-r", "./spy.cjs", ...args], settings(dir)));
  expect(loaded.filter((name) => /node_modules|child_process|NativeModule net$/.test(name))).toEqual([]);
});

test("the command after an edit takes a project's prefixes from the cache, unless the browsers have changed", async () => {
  const rules = (n) =>
    `.a::-moz-selection { top: 0; } .a::selection { transition: mask 1s; } .b { user-select: none; } .c { order: ${n}; }`;
  const dir = project({
    "spy.cjs": `process.on("exit", () => console.log(Object.keys(require.cache).some((file) => /autoprefixer.lib/.test(file))));`,
  });
  const build = async (n, targets) => {
    dir.write("a.scss", `${rules(n)} .last { top: 0; }`);
    const args = [BIN, "build", "a.scss", "--passthrough", "--targets", targets];
    const loaded = await succeed(
      process.execPath,
      ["-r", "./spy.cjs", ...args, "-o", "a.css"],
      settings(dir),
    );
    expect(dir.read("a.css")).toBe(await succeed(process.execPath, [...args, "--no-cache"], settings(dir)));
    return [loaded.trim(), dir.read("a.css").includes("-webkit-user-select")];
  };
  expect(await build(1, "safari 15")).toEqual(["true", true]);
  expect(await build(2, "safari 15")).toEqual(["false", true]);
  expect(await build(3, "firefox 120")).toEqual(["true", false]);
});

test("a watch waits for a module that the config imports", async () => {
  const dir = project({ "bootlace.config.mjs": 'export { default } from "./b/a.mjs";' });
  const { child } = bootlace(dir, "build -o a.css --watch");
  onTestFinished(() => void child.kill());
  await once(child.stderr, "data");
  dir.write("b/a.mjs", "export default {};");
  await vi.waitFor(() => expect(existsSync(dir.path("a.css"))).toBe(true), 15_000);
});

test("the built init writes a config that names its type, and builds", async () => {
  const dir = project();
  await bootlace(dir, "init").done;
  expect(dir.read("bootlace.config.mjs")).toContain('@type {import("bootlace").Config}');
  expect((await bootlace(dir, "build --include root").done).code).toBe(0);
});

test("the features that load late are all in the bundle", async () => {
  const dir = project({ "a.scss": theme("#ffd400") });
  const flags = "--readable --runtime primary --tokens t.json --sass-module _t.scss --scope .w --script";
  const args = `build a.scss -o out --include root,reboot,buttons ${flags} --json`;
  const { code, stdout, stderr } = await bootlace(dir, args).done;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout).themes[0].adjustments[0].from).toBe("#ffd400");
  expect(dir.read("out/a.css")).toContain(".last:is(.w,");
  expect(dir.read("out/a.css")).toContain("(from var(");
  expect(JSON.parse(dir.read("t.json")).light.colors.primary).toBe("#ffd400");
  expect(dir.read("_t.scss")).toMatch(/\$primary: ?#ffd400/);
  expect(dir.read("out/bootstrap.bundle.min.js")).toContain("Bootstrap v5.3");
});
