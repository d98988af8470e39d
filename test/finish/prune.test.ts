import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, REPO } from "../support/project.js";
import { contextIn, finished } from "./support.js";

const pruned = (css, files, options = {}) =>
  finished(css, { content: "site/**", ...options }, contextIn(project(files)));

/** Which of these classes keep their rule. */
async function kept(names, files, options = {}) {
  const css = names.map((name, index) => `.${name.replace(/[/:]/g, "\\$&")} { order: ${index} }`).join("");
  const result = await pruned(css, files, options);
  return names.filter((_, index) => result.includes(`{order:${index}}`));
}

test.each([
  [".a, .x, #b, #x", ".a,#b"],
  [".a .x, .a.x, .a:not(.x)", ".a:not(.x)"],
  [":is(.a, .x), :where(.x), .a:has(.x)", ":is(.a,.x)"],
  ["table, [hidden], table.x", "table,[hidden]"],
])("of `%s`, a site with .a and #b keeps `%s`", async (selector, expected) => {
  const css = await pruned(
    `${selector} { top: 0 } @media print { .x { top: 0 } }`,
    { "site/a.html": "<p class=a id='b'>" },
    { targets: "chrome 120" },
  );
  expect(css).toBe(`${expected}{top:0}`);
});

test("custom properties and animations stay only where something reaches them", async () => {
  const css = `:root { --a: var(--b); --b: 1; --c: 2; --d: 3; --inline: 4; --name: k; --loop: var(--loop) }
    @keyframes k { to { order: var(--c) } } @keyframes x { to { order: var(--d) } }
    .a { order: var(--a); animation-name: var(--name) } .x { order: var(--d) }`;
  expect(await pruned(css, { "site/a.html": '<p class="a" style="order: var(--inline)">' })).toBe(
    ":root{--a:var(--b);--b:1;--c:2;--inline:4;--name:k}@keyframes k{to{order:var(--c)}}.a{order:var(--a);animation-name:var(--name)}",
  );
});

test.each([
  "`btn-${kind}`",
  '"btn-" + kind',
  'class="btn-{{ kind }}"',
  "btn-<%= kind %>",
  "'btn-' . $kind",
  "btn-#{kind}",
])("%s keeps each class that it could complete", async (text) => {
  expect(await kept(["btn-primary", "btn-outline-dark", "card"], { "site/a.js": text })).toEqual([
    "btn-primary",
    "btn-outline-dark",
  ]);
});

test("unusual class names are found in files however they were saved", async () => {
  const files = {
    "site/a.html": Buffer.from('\uFEFF<p class="w-1/2\r\nmd:wide größe">', "utf16le"),
    "site/b.pug": "p.card.p-2",
  };
  const names = ["w-1/2", "md:wide", "größe", "card", "p-2"];
  expect(await kept([...names, "w-1/3"], files)).toEqual(names);
});

test("the safelist takes names and patterns", async () => {
  const safelist = [".one", "two", /^bg-/g];
  expect(await kept(["one", "two", "three", "bg-a", "bg-b"], { "site/a.html": "<p>" }, { safelist })).toEqual(
    ["one", "two", "bg-a", "bg-b"],
  );
});

test("images, excluded files and the last build's output are not content", async () => {
  const files = {
    "site/a.html": "a",
    "site/own.css": "/* b */",
    "site/c.png": "c",
    "site/drafts/d.html": "d",
    "site/theme.css": "/*!\n * Bootstrap  v5.3.9 */ .e {}",
  };
  expect(await kept([..."abcde"], files, { content: ["site/**", "!site/drafts/**"] })).toEqual(["a", "b"]);
});

test("each glob that matches nothing is named, and its folder is watched", async () => {
  const dir = project({ "site/[id].html": "a" });
  const context = contextIn(dir);
  const content = ["site/[id].html", "sight/**/*.html", "site"];
  await expect(finished("", { content }, context)).rejects.toThrow(
    'matches the content "sight/**/*.html" or "site"',
  );
  expect(context.watched).toEqual([dir.path("sight")]);
});

test("every class that Bootstrap's JavaScript adds is kept", async () => {
  const source = join(REPO, "node_modules/bootstrap/js/src");
  const added = readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => {
      const text = readFileSync(join(source, name), "utf8");
      const constants = [...text.matchAll(/const (CLASS_NAME_\w+) = '(.*?)'/g)];
      const isAdded = (constant) =>
        new RegExp(`(?:classList\\.(?:add|toggle)\\(|ClassName = ).*${constant}\\b`).test(text);
      const templates = [...text.matchAll(/<\w+ class="(.*?)"|className: '(.*?-.*?)'/g)].map(
        (match) => match[1] ?? match[2],
      );
      return [
        ...constants.filter(([, constant]) => isAdded(constant)).map((match) => match[2]),
        ...templates,
      ];
    });
  const names = [...new Set(added)];
  expect(names).toEqual(
    expect.arrayContaining(["modal-open", "collapsing", "tooltip-inner", "carousel-item-next"]),
  );
  expect(await kept(names, { "site/a.js": "carousel collapse modal offcanvas Popover Tooltip" })).toEqual(
    names,
  );
});

test.each([
  ["a.ts", 'const kind = "card";', "card"],
  ["a.mts", 'const kind = "card";', "card"],
  ["a.html", "btn{% if quiet %}-outline{% endif %}-primary", "btn-primary btn-outline-primary"],
  ["a.erb", "m<% if top %>t<% else %>b<% end %>-3", "mt-3 mb-3"],
  ["a.js", '"btn" + (quiet ? "-outline" : "") + "-primary"', "btn-primary btn-outline-primary"],
  ["a.html", "btn{% if a %}-outline{% endif %}-{{ kind }}", "btn-primary btn-outline-primary"],
  ["a.html", "col{{ size }}-6 {{ block }}__title", "col-md-6 hero__title"],
  [
    "a.json",
    String.raw`"\u003cp class=\u0022card\u0022\u003e\nbadge \x22lead%20small"`,
    "card badge lead small",
  ],
  ["a.js", 'const kind = "success", name = ["btn", kind].join("-");', "btn-success"],
  ["a.js", 'const [p, kind] = ["badge", "outline-dark"], name = `${p}-${kind}`;', "badge-outline-dark"],
  ["a.js", '"h" + level; "step".concat(index)', "h2 step10"],
  ["a.heex", '<p class={"btn-" <> @kind}>', "btn-primary"],
  ["a.jsx", "<i className={styles.iconHome} />", "icon-home"],
  ["a.html", "btn&#x2D;lg&#32;card", "btn-lg card"],
  ["a.html", "md&colon;wide a&lowbar;b caf&eacute; btn&#00045lg", "md:wide a_b café btn-lg"],
  ["a.html", "{% if a %}md:wide{% endif %}", "md:wide"],
  ["a.vue", '<transition name="slide">', "slide-enter-active slide-leave-to slide-move v-enter-from"],
  ["a.html", "<input ngModel>", "ng-invalid router-link-active"],
])("%s with %s keeps %s", async (file, text, names) => {
  const others = ["carousel", "lg:wide", "zoom-enter-active", "alert-danger"];
  expect(await kept([...names.split(" "), ...others], { [`site/${file}`]: text })).toEqual(names.split(" "));
});

test.each([
  ["react-bootstrap", 'import Button from "react-bootstrap/Button";\n<Button variant="success" bg="dark" />'],
  ["bootstrap-vue", '<template><b-button variant="success" bg="dark" /></template>'],
  ["ng-bootstrap", '<ngb-alert /><Button type="success" bg="dark" />'],
])("%s keeps its likely classes, and warns until the safelist names it", async (library, text) => {
  const files = { "site/a.txt": `\n${text}` };
  const names = ["btn", "btn-success", "bg-dark"];
  expect(await kept([...names, "carousel"], files)).toEqual(names);
  const warningsWith = async (safelist) => {
    const warnings = [];
    const context = { ...contextIn(project(files)), warn: (warning) => warnings.push(warning) };
    await finished(".a { top: 0 }", { content: "site/**", safelist }, context);
    return warnings;
  };
  expect(await warningsWith([])).toMatchObject([{ line: 2, message: expect.stringContaining(library) }]);
  expect(await warningsWith([library])).toEqual([]);
});
