import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { adviceOn, renamedClass } from "../../src/bootstrap/renamed.js";
import { selectorsIn } from "../../src/check/classes.js";
import { withoutComments } from "../../src/markup/comments.js";
import { classesIn } from "../../src/markup/templates.js";
import { checkMarkup } from "../../src/index.js";
import { run } from "../support/cli.js";
import { project, REPO } from "../support/project.js";

const cssOf = (name) => readFileSync(join(REPO, "node_modules", name, "dist/css/bootstrap.css"), "utf8");
const found = async (files, options) =>
  (await checkMarkup(".", { root: project(files).root, ...options })).problems;
const namesIn = async (files, options) => (await found(files, options)).flatMap(({ name }) => name ?? []);

test.each([
  ["a.html", `<p CLASS = 'a1\r\n  b1'><p class=c1>`, "a1 b1 c1"],
  [
    "a.html",
    `<!-- <p class="no"> --><code>class="no"</code>&lt;p class="no"&gt;<input accept="image/*" class="a1" data-class="no">`,
    "a1",
  ],
  [
    "a.html",
    `<p class="a1{% if x == "no" %} b1{% endif %} btn-{{ no }} text-{% if x %}no{% endif %} {{ 'c1' if x }}">{# class="no" #}`,
    "a1 b1 c1",
  ],
  ["a.html", `<p [ngClass]="{ 'a1': no }" [class.b1]="no" th:classappend="\${no} ? 'c1' : ''">`, "a1 b1 c1"],
  [
    "a.jsx",
    '<p className="a1" /> <p className={`b1 btn-${no} ${x ? "c1" : \'\'}`} /> {/* className="no" */}',
    "a1 b1 c1",
  ],
  [
    "a.tsx",
    `<p className={clsx("a1", x === "no" && "b1", styles["no"], t("no"), "btn-" + (x ? "no" : "no"), { "c1": no })} />`,
    "a1 b1 c1",
  ],
  ["a.vue", `<p class="a1" :class="[no, { 'b1': x > 1 }]" v-bind:class="x ? 'c1' : no">`, "a1 b1 c1"],
  ["a.svelte", `{#if x}<p class="a1 {no} {x ? 'b1' : ''}" class:c1={no}>{/if}`, "a1 b1 c1"],
  [
    "a.erb",
    `<p class="a1 <%= "b1" if x %>"><%= link_to "no", class: "c1 #{no}" %><%# class="no" %>`,
    "a1 b1 c1",
  ],
  ["a.php", `<p class="a1 <?php if ($x["no"]) { ?>b1<?php } ?>"><?= tag(['class' => 'c1']) ?>`, "a1 b1 c1"],
  ["a.hbs", `<p class="a1 {{#if no}}b1{{else}}c1{{/if}} {{no}}">`, "a1 b1 c1"],
  ["a.cshtml", `<p class="a1 @no @(x ? "b1" : "")">@Html.Label("no", new { @class = "c1" })`, "a1 b1 c1"],
  ["a.pug", `a.a1.b1(class="c1") no.no`, "a1 b1 c1"],
  [
    "a.js",
    `class No {}\n// class: "no"\np({ class: "a1" }); x.classList.add("b1"); html = "<p class=\\"c1\\">";`,
    "a1 b1 c1",
  ],
])("the classes of %s are read from %s", (file, text, names) => {
  const uses = classesIn(withoutComments(text, file), file);
  expect(uses.map(({ name }) => name).sort()).toEqual(names.split(" "));
  for (const { name, offset } of uses) expect(text.startsWith(name, offset)).toBe(true);
});

test("any text is read, and each class is where it is said to be", () => {
  const marks = [
    ...`"'\`{}()[]\\ `,
    "class=",
    ":class=",
    "{%",
    "%}",
    "<%=",
    "%>",
    "${",
    "<!--",
    "ab",
    "cd-ef",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...marks), { maxLength: 30 }), (parts) => {
      const text = `<p class="${parts.join("")}">`;
      return classesIn(withoutComments(text, "a.html"), "a.html").every(({ name, offset }) =>
        text.startsWith(name, offset),
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("old names and near misses are reported at their place, with what to write", async () => {
  const problems = await found({
    "a.html": `\uFEFF<p class="js-hook font-weight-bold text-sucess">\r\n<a class="btn btn-block" data-dismiss="modal"\r\n data-target="#a">`,
  });
  expect(
    problems.map(({ code, line, column, message }) => [
      code,
      line,
      column,
      message
        .match(/`[^`]+`/g)
        .slice(0, 2)
        .join(),
    ]),
  ).toEqual([
    ["old-class", 1, 19, "`font-weight-bold`,`fw-bold`"],
    ["near-miss", 1, 36, "`text-sucess`,`text-success`"],
    ["old-class", 2, 15, "`btn-block`,`w-100`"],
    ["old-attribute", 2, 26, "`data-dismiss`,`data-bs-dismiss`"],
    ["old-attribute", 3, 2, "`data-target`,`data-bs-target`"],
  ]);
});

test.each([
  ["ml-md-3", "ms-md-3"],
  ["text-lg-right", "text-lg-end"],
  ["col-xs-6", "col-6"],
  ["col-md-offset-2", "offset-md-2"],
  ["embed-responsive-16by9", "ratio-16x9"],
  ["badge-danger", "text-bg-danger"],
])("%s is now %s", (old, now) => expect(renamedClass(old)).toBe(now));

test("each class that only Bootstrap 4 has gets advice, and each class advised is in 5", () => {
  const [four, five] = ["bootstrap4", "bootstrap"].map(
    (name) => new Set(selectorsIn(cssOf(name)).flatMap(({ names }) => names)),
  );
  const gone = [...four].filter((name) => !five.has(name) && !/-n\d$/.test(name));
  // Its script sets these, but for the navbar's, which is harmless and still common.
  const unwritten =
    /^(?:focus|width|hide|arrow|modal-(?:open|scroll.*)|bs-.*|carousel-item-.*|navbar-light)$/;
  expect(gone.filter((name) => !adviceOn(name) && !unwritten.test(name))).toEqual([]);
  expect(
    gone.flatMap((name) => renamedClass(name)?.match(/\S+/g) ?? []).filter((name) => !five.has(name)),
  ).toEqual([]);
});

test("a project's own names are left alone", async () => {
  const classes =
    "js-hook label panel media card-titles nav-line btn-pink mt-6 tab-1 content rows Navbar form-group nav-tab well";
  const files = {
    "a.html": `<p class="${classes}" data-toggle="sidebar" data-target="#a"><a data-toggle="tab" data-bs-toggle="tab">`,
    "b.vue": "<style lang=scss>.a { .well { top: 0 } }</style>",
    "a.css": ".form-group{top:0}",
    "a.js": 'document.querySelector("ul > .nav-tab");',
    "vendor.min.js": 'x.className="pull-left"',
  };
  expect(await namesIn(files)).toEqual([]);
  expect(
    await namesIn({ "a.html": '<p class="panel panel-default ml-1 mr-1">' }, { ignore: ["ml-*"] }),
  ).toEqual(["panel", "panel-default", "mr-1"]);
});

test("under Bootstrap 4 its names are right, and those of 5 are missing", async () => {
  const files = { "a.css": cssOf("bootstrap4"), "a.html": '<a class="ml-1 ms-1" data-toggle="tab">' };
  expect(await namesIn(files, { expect: "4" })).toEqual(["ms-1"]);
});

test("the command finds what a build left out, and without the flag reads no markup", async () => {
  const dir = project({
    "site/a.html": '<p class="badge active">',
    "views/b.njk": '<p class="alert btn-mos mt-n1">',
  });
  await run(
    dir,
    "build --include badge,alert,buttons --color moss=#3b6e22 --content site/*.html --safelist btn,btn-moss -o site/a.css",
  );
  expect((await run(dir, "check --markup site --strict")).code).toBe(0);
  expect((await run(dir, "check")).code).toBe(0);
  const { code, stdout } = await run(dir, "check --markup --format github");
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(
      /file=views\/b.njk,line=1,col=11::`alert` is a class of Bootstrap 5, but.*\n.*`btn-moss`\?\n.*enable-negative-margins/,
    ),
  ]);
  expect((await run(dir, "check --markup site/a.css")).stderr).toContain("No page or template");
  expect((await run(dir, "check --ignore a")).code).toBe(2);
});

test("the showcase and the examples have nothing to report", async () => {
  for (const more of [[], ["dist/presets/bootstrap/bootstrap.min.css"]]) {
    const { problems, templates } = await checkMarkup(
      ["assets/preview/showcase", "!assets/preview/showcase/six", "examples", "!examples/**/dist", ...more],
      { root: REPO },
    );
    expect([problems, templates > 10]).toEqual([[], true]);
  }
});

const OLD = '<p class="ml-2">';

test.each([
  ["a.html", `<p>Routes under /* are cached.</p>${OLD}<script>/* x */</script>`],
  ["a.html", `<pre>\n/* a\n</pre>${OLD}<style>/* x */</style>`],
  ["a.html", `<p>Either // or</p>${OLD}`],
  ["a.html", `<p>Mail to @* goes nowhere</p>${OLD}<p>*@</p>`],
  ["a.html", `<p>{# of rows</p>${OLD}`],
  ["a.html", `<script>if (a <!--b) s.startsWith("<!--")</script>${OLD}<!-- x -->`],
  ["a.html", `<p title="as in <!-- here"><textarea><!--</textarea>${OLD}<!-- x -->`],
  ["a.ts", `const a = /[/*]/, b = '${OLD}'; /* x */`],
  ["a.cshtml", `<p>*@*.com</p>${OLD}@* x *@`],
  ["a.vue", `<p>{{!done}}</p>${OLD}`],
  ["a.jsx", `const a = <p>Routes under /* are cached.</p>, b = ${OLD}</p>; /* x */`],
  ["a.js", `const start = "<!--";\nconst html = '${OLD}';`],
])("in %s, text that looks like a comment hides nothing: %s", async (file, text) => {
  expect(await namesIn({ [file]: text })).toEqual(["ml-2"]);
});

test.each([
  ["a.html", `<script>\n  /* ${OLD} */\n  go(); // ${OLD}\n</script>`],
  ["a.php", `<?php\n/*\n${OLD}\n*/ ?>`],
  ["a.astro", `---\n// ${OLD}\n---\n<p></p>`],
  ["a.cshtml", `@* ${OLD} *@`],
  ["a.gohtml", `{{/* ${OLD} */}}`],
  ["a.pug", `// p(class="ml-2")`],
])("in %s, a comment is passed over: %s", async (file, text) => {
  expect(await namesIn({ [file]: text })).toEqual([]);
});

test("the classes of a Sass file that is named are defined, with those of the files that it loads", async () => {
  const { root } = project({
    "site.scss": `@import "bootstrap/scss/bootstrap", "legacy";
      // .mr-2 { top: 0 }
      .form { top: 0; @media print { &-group, &-row { top: 0 } } }
      @each $name in primary { .badge-#{$name}, .#{$name} { content: ".pl-2" } }`,
    "_legacy.sass": ".ml-2\n  top: 0\n",
    "a.html": '<p class="ml-2 mr-2 pl-2 form-group form-row badge-primary">',
  });
  const { problems } = await checkMarkup(["site.scss", "a.html"], { root });
  expect(problems.map(({ name }) => name)).toEqual(["mr-2", "pl-2"]);
});

test.each(["data-toggle", "data-bs-toggle"])('%s="buttons" is to be removed, not renamed', async (name) => {
  const [{ message }] = await found({ "a.html": `<div class="btn-group" ${name}="buttons">` });
  expect(message).toContain("btn-check");
  expect(message).not.toContain("Write");
});
