// For a long run: SIX_PRIMARIES=20 npx vitest run six/inspect
import { expect, test } from "vitest";
import { contrastViolations, primaries, showShowcase } from "../../../scripts/axe-showcase.js";
import { worseTexts } from "../../../scripts/nested-markup.js";
import { adviceInSix, classesInSix } from "../../../src/check/six.js";
import { selectorsIn } from "../../../src/check/classes.js";
import { tagify } from "../../../src/html/index.js";
import { audit } from "../../../src/index.js";
import { showcaseSections } from "../../../src/preview/showcase.js";
import { sharedPage } from "../../support/browser.js";
import { run } from "../../support/cli.js";
import { project, REPO } from "../../support/project.js";
import { finishedSix, sixProject } from "../../support/six.js";
import { readFileSync } from "node:fs";

const classesOf = (css) => new Set(selectorsIn(css).flatMap(({ names }) => names));
const FIVE = `${REPO}node_modules/bootstrap/dist/css/bootstrap.css`;
const showcaseOf = (css) =>
  showcaseSections(css)
    .map(([, , content]) => tagify(content))
    .join("");

async function pageWith(html) {
  const page = await sharedPage({ viewport: { width: 1280, height: 723 } });
  await showShowcase(page, { html: `<body>${html}</body>` });
  return page;
}

test("the audit has the colours that Chromium paints, in both modes", async () => {
  const css = finishedSix();
  const { pairs, unmeasured, unmeasuredComponents } = await audit(css);
  expect([unmeasured, unmeasuredComponents]).toEqual([[], expect.arrayContaining(["stepper"])]);
  const markup = {
    "btn-solid-primary": '<button class="btn-solid theme-primary">Text</button>',
    "alert-success": '<div class="alert theme-success">Text</div>',
    "dialog/link": '<dialog open class="dialog"><div class="dialog-body"><a href="#">Text</a></div></dialog>',
    "badge-danger": '<span class="badge theme-danger">Text</span>',
    "theme-muted-inverse": '<p class="theme-inverse theme-muted">Text</p>',
  };
  const page = await pageWith("");
  for (const [id, html] of Object.entries(markup)) {
    for (const mode of ["light", "dark"]) {
      const { foreground, background } = pairs.find((each) => each.id === id && each.mode === mode);
      const painted = await page.evaluate(pixels, [css, html, mode]);
      const ours = [...Buffer.from((foreground + background).replaceAll("#", ""), "hex")];
      expect([id, Math.max(...painted.map((byte, at) => Math.abs(byte - ours[at]))) <= 1]).toEqual([
        id,
        true,
      ]);
    }
  }
});

/** The bytes of the innermost text's colour and of the outermost element's background, as a screen shows them. */
function pixels([css, html, mode]) {
  document.querySelector("#theme").textContent = css;
  document.documentElement.dataset.bsTheme = mode;
  document.body.innerHTML = html;
  const all = [...document.body.querySelectorAll("*")].map((each) => getComputedStyle(each));
  const canvas = document.createElement("canvas").getContext("2d");
  return [all.at(-1).color, all[0].backgroundColor].flatMap((color) => {
    canvas.fillStyle = color;
    canvas.fillRect(0, 0, 1, 1);
    return [...canvas.getImageData(0, 0, 1, 1).data].slice(0, 3);
  });
}

test("the showcase has only classes of version 6", () => {
  const known = classesOf(finishedSix());
  const used = [...showcaseOf(finishedSix()).matchAll(/class="([^"]*)"/g)].flatMap(([, list]) =>
    list.match(/\S+/g),
  );
  expect(used.filter((name) => !known.has(name) && !name.startsWith("showcase-"))).toEqual([]);
});

const COUNT = Number(process.env.SIX_PRIMARIES ?? 3);
test.each([...primaries(COUNT, 6).map((primary) => [primary, "AA"]), ["#2570c2", "AA"], ["#e91e63", "AAA"]])(
  "with `readable`, %s leaves no text below %s",
  async (primary, readable) => {
    const { css, warnings, adjustments } = await sixProject({}, { readable })
      .theme.addColors({ primary })
      .compile();
    expect([warnings, (await audit(css, { level: readable })).failures]).toEqual([[], []]);
    expect(adjustments.map(({ what }) => what)).toContain("btn-solid-success");
    const page = await pageWith(showcaseOf(css));
    for (const mode of ["light", "dark"])
      expect(await contrastViolations(page, css, mode, readable)).toEqual([]);
  },
);

test("text that `readable` made darker for the page keeps its colour on a dark fill", async () => {
  const [plain, mended] = [
    await sixProject().theme.toCss(),
    await sixProject({}, { readable: "AA" }).theme.toCss(),
  ];
  const html = ["bg-inverse", "bg-black", "bg-white", "theme-inverse theme-contrast"]
    .map(
      (fill) =>
        `<div class="${fill}"><a href="#" data-text="link on ${fill}">Text</a> <span class="fg-warning" data-text="${fill}">Text</span></div>`,
    )
    .join("");
  const page = await pageWith("");
  for (const mode of ["light", "dark"]) expect(await worseTexts(page, html, plain, mended, mode)).toEqual([]);
});

test("tokens and `vars` have the values of each mode", async () => {
  const { dir, theme } = sixProject();
  const { light, dark } = await theme.addColors({ primary: { light: "#3b6e22", dark: "#ffd400" } }).tokens();
  expect([light.colors.primary, light.colors["primary-contrast"], light.colors["body-bg"]]).toEqual([
    "#3b6e22",
    "#ffffff",
    "#ffffff",
  ]);
  expect([dark.colors.primary, dark.colors["primary-contrast"], dark.colors["body-color"]]).toEqual([
    "#ffd400",
    "#000000",
    "#f1f2f3",
  ]);
  expect([light.spacing[3], light.breakpoints["2xl"], light.radii.base]).toEqual([
    "0.5rem",
    "1536px",
    "0.5rem",
  ]);
  const { stdout } = await run(dir, "vars site.scss primary-base --changed --color primary=#3b6e22 --json");
  expect(JSON.parse(stdout)).toMatchObject([
    { name: "--bs-primary-base", resolved: "#3b6e22", setBy: "user" },
  ]);
});

test("`check --markup` names the markup of version 5 with its replacement", async () => {
  const dir = project({
    "bootstrap.css": finishedSix(),
    "a.html":
      '<p class="col-md-6 md:col-6 col-xxl-2 btn-primary card-title p-3 ml-lg-2" data-bs-toggle="modal" data-bs-dismiss="alert">',
  });
  const { problems } = JSON.parse(
    (await run(dir, "check --markup . --expect 6.0.0-alpha.1 --format json")).stdout,
  );
  expect(problems.map(({ name, message }) => [name, /Write `(.*)`/.exec(message)[1]])).toEqual([
    ["col-md-6", "md:col-6"],
    ["col-xxl-2", "2xl:col-2"],
    ["btn-primary", "btn-solid theme-primary"],
    ["ml-lg-2", "lg:ms-2"],
    ["data-bs-toggle", 'data-bs-toggle="dialog"'],
  ]);
});

test("`diff` shows that p-3 keeps its name and halves", async () => {
  const dir = project({ "six.css": finishedSix(), "a.html": '<p class="p-3 col-md-6">' });
  const { stdout } = await run(dir, ["diff", FIVE, "six.css", "--content", "a.html"]);
  expect(stdout).toContain("@layer utilities .p-3 { padding: 1rem !important → 0.5rem }");
  expect(stdout).toContain(".col-md-6  a.html:1");
});

test("each replacement is a class of the installed version, and each replaced class is gone from it", () => {
  const [five, six] = [classesOf(readFileSync(FIVE, "utf8")), classesOf(finishedSix())];
  const advised = [...five].filter(adviceInSix);
  expect(advised.length).toBeGreaterThan(1200);
  expect(advised.filter((name) => six.has(name))).toEqual([]);
  expect(
    advised.flatMap((name) => classesInSix(name)?.match(/\S+/g) ?? []).filter((name) => !six.has(name)),
  ).toEqual([]);
});
