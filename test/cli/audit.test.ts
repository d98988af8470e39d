import { expect, test } from "vitest";
import { Theme } from "../../src/theme/theme.js";
import { run } from "../support/cli.js";
import { layers, project } from "../support/project.js";

// What stock Bootstrap fails in light mode.
const STOCK = `--mode light --ignore ${[
  "btn-outline-*,text-info,text-warning,link-info,link-warning,navbar-primary",
  "*/in-*,*/link,table/striped-link,pagination/link",
]}`;

test("a theme that passes exits 0, and fails at AAA", async () => {
  const dir = project();
  const passed = await run(dir, `audit ${STOCK}`);
  expect(passed).toMatchObject({ code: 0, stderr: "" });
  expect(passed.stdout).toMatch(
    /^note: Not measured, .*: carousel\.\n\nbootstrap: all \d+ pairs meet WCAG 2.2 AA.\n$/,
  );
  const failed = await run(dir, `audit ${STOCK} --level aaa --no-suggest`);
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain("white on #0d6efd is 4.5:1, below 7:1.");
});

test("a failure names the ratio, the variable, a colour and the user's line, in every format", async () => {
  const dir = project({ "a,b.scss": layers({ defaults: "$code-color: #999;" }) });
  const audit = (format) => run(dir, `audit a,b.scss ${STOCK} ${format}`);

  const text = await audit("");
  expect(text.code).toBe(1);
  expect(text.stdout).toContain(
    "fail: code (light)\n  #999999 on white is 2.85:1, below 4.5:1.\n  Set $code-color: #767676 for 4.54:1.\n  a,b.scss:2\n",
  );
  expect((await audit("--format github")).stdout).toMatch(
    /^::error file=a%2Cb.scss,line=2::.*2\.85:1.*#767676/,
  );
  expect(JSON.parse((await audit("--json")).stdout)).toMatchObject({
    passes: false,
    themes: [
      {
        failures: [
          { id: "code", fix: { variable: "code-color", color: "#767676", file: "a,b.scss", line: 2 } },
        ],
      },
    ],
  });
  expect((await audit("--set code-color=#767676")).code).toBe(0);
});

test("edges and focus rings fail a run only when asked for", async () => {
  const dir = project();
  const { code, stdout } = await run(dir, `audit ${STOCK} --non-text --no-suggest`);
  expect(code).toBe(1);
  expect(stdout).toMatch(/fail: non-text\/input, .*\n {2}#dee2e6 on white is 1.3:1, below 3:1/);
});

test("a finished stylesheet is audited as it stands", async () => {
  const dir = project({ "flatly.min.css": await new Theme("flatly").toCss() });
  const { code, stdout } = await run(dir, "audit flatly.min.css");
  expect(code).toBe(1);
  expect(stdout).toContain("white on #f39c12 is 2.19:1");
  expect(await run(dir, "audit flatly.min.css --set primary=red")).toMatchObject({ code: 2 });
});

test("--strict fails on text that cannot be measured", async () => {
  const dir = project({ "a.scss": layers({ rules: 'mark { background: url("/paper.png"); }' }) });
  const lenient = await run(dir, `audit a.scss ${STOCK}`);
  expect(lenient).toMatchObject({ code: 0, stdout: expect.stringContaining("it lies on an image: mark.") });
  expect((await run(dir, `audit a.scss ${STOCK} --strict`)).code).toBe(1);
});

test.each(["--level A", "--format xml", "--ignore btn-primray"])("%s is wrong usage", async (flags) => {
  expect(await run(project(), `audit ${flags}`)).toMatchObject({ code: 2, stdout: "" });
});

test("a config's stylesheets without Bootstrap are passed over, unless none has it", async () => {
  const plain = { input: "admin.scss", passthrough: true };
  const dir = project({
    "admin.scss": ".a { top: 0 }",
    "app.scss": "$code-color: #999;",
    "bootlace.config.json": JSON.stringify({ themes: { admin: plain, app: "app.scss", print: plain } }),
    "plain.json": JSON.stringify({ themes: { admin: plain, print: plain } }),
  });
  expect(await run(dir, `audit ${STOCK} --no-suggest`)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("#999999 on white is 2.85:1"),
    stderr:
      "admin: not audited, since it has no Bootstrap.\nprint: not audited, since it has no Bootstrap.\n",
  });
  expect(await run(dir, "audit -c plain.json")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not a Bootstrap 5 stylesheet"),
  });
});
