import { expect, test } from "vitest";
import { checkMarkup } from "../../src/index.js";
import { project } from "../support/project.js";
import { manifest, upgraded } from "./support.js";

/** Each `⟨old→new⟩` is an edit that is due. Everything else has to stay. */
async function convert(files) {
  const side = (text, which) => text.replace(/⟨([^]*?)→([^]*?)⟩/g, which);
  const old = Object.entries(files).map(([name, text]) => [name, side(text, "$1")]);
  const dir = project({ "package.json": manifest("^4.6.2"), ...Object.fromEntries(old) });
  const { steps, manual } = await upgraded(dir);
  for (const [name, text] of Object.entries(files)) expect(dir.read(name), name).toBe(side(text, "$2"));
  const places = manual.map(({ file, line }) => `${dir.path(file)}:${line}`);
  const { problems } = await checkMarkup([".", "!vendor"], { root: dir.root });
  expect(problems.filter(({ name, file, line }) => name && !places.includes(`${file}:${line}`))).toEqual([]);
  return steps;
}

test("classes and attributes are converted in each language", async () => {
  const steps = await convert({
    "a.html": `<a CLASS='⟨ml-md-2→ms-md-2⟩ {% if x == "close" %}⟨text-left→text-start⟩{% endif %}' href="{% url "a" %}"
      data-⟨→bs-⟩toggle=modal data-⟨→bs-⟩target="#a">`,
    "b.html": `<a [ngClass]="{ '⟨mr-1→me-1⟩': a > b }" [class.⟨sr-only→visually-hidden⟩]="x" data-⟨→bs-⟩toggle="tab" [attr.data-⟨→bs-⟩target]="id">`,
    "a.tsx": `<a onClick={() => go(a < b)} className={clsx("⟨pl-0→ps-0⟩", x && "⟨form-row→row gx-2⟩")} data-⟨→bs-⟩toggle="collapse" data-⟨→bs-⟩target={id} />`,
    "a.vue": `<b-modal body-class="⟨pr-2→pe-2⟩" :class="{ '⟨font-italic→fst-italic⟩': x }" />`,
    "a.svelte": `<p class:⟨float-right→float-end⟩={x}>`,
    "a.erb": `<%= link_to "a", b, class: "⟨badge-info→text-bg-info⟩",\n data: { ⟨→bs_⟩toggle: "tooltip", id: 1, ⟨→bs_⟩placement: "top" } %>\n<%= a data: { target: "mine" } %>`,
    "a.php": `<a <?php if ($a->b) { ?>data-⟨→bs-⟩toggle="pill"<?php } ?> data-⟨→bs-⟩target="#a"><?= tag(['class' => '⟨no-gutters→g-0⟩']) ?>`,
    "a.cshtml": `@Html.ActionLink("a", "b", new { @class = "⟨btn-block→w-100⟩", data_⟨→bs_⟩toggle = "modal", data_⟨→bs_⟩target = "#a" })`,
    "a.pug": `li: a.⟨media→d-flex.align-items-start⟩(data-⟨→bs-⟩toggle='modal',\n  data-⟨→bs-⟩target='#a')\na(data-target='mine')\nbutton.⟨close→btn-close⟩(type='button')⟨\n  span &times;→⟩\n`,
    "a.haml": `%a.⟨ml-1→ms-1⟩{ "data-⟨→bs-⟩dismiss" => "alert" }`,
    "a.js": `a.classList.add("⟨mr-2→me-2⟩"); a.classList.remove("⟨mr-2→me-2⟩"); $("a.⟨custom-select→form-select⟩, [data-⟨→bs-⟩toggle='tab']");
      html = "<p class=\\"⟨text-right→text-end⟩\\" style='color: var(--⟨→bs-⟩primary)'>"; chart = { data: { toggle: "modal" } };`,
  });
  expect(steps).toEqual([]);
});

test("what is not Bootstrap's stays", async () => {
  const steps = await convert({
    "a.html": `<p title="ml-2" id="text-left">Write ml-2, or class="ml-2" and data-toggle="modal".</p><code>class="ml-2"</code>
      <!-- <p class="ml-2"> --><a data-toggle="mine" data-target="#a" class="ml-2x my-ml-2 badge-counter">
      <a data-toggle="tab" data-bs-toggle="tab"></a><p data-target="#b" style="color: var(--red)"><p class="media">`,
    "a.css": ":root { --red: red }\n.media { top: 0 }\n.a .badge-counter, [data-toggle=mine] { top: 0 }",
    "vendor/b.html": '<p class="ml-2">',
  });
  expect(steps).toEqual([expect.stringMatching(/^a.css:2 `media` stays, since this rule defines it/)]);
});

test("a selector follows a new name, and an element keeps a class that a rule or script still needs", async () => {
  await convert({
    "a.html": `<select class="⟨custom-select→form-select⟩"></select><p class="form-group⟨→ mb-3⟩"><p class="btn-block⟨→ w-100⟩">
      <style>.a > .⟨ml-2→ms-2⟩ { top: 0 }</style><p class="⟨ml-2→ms-2⟩ custom-range⟨→ form-range⟩">`,
    "a.css":
      ".a .⟨custom-select→form-select⟩:focus, .form-group label, a[data-⟨→bs-⟩toggle=collapse] { top: 0 }",
    "b.scss": ".a .custom { &-range { top: 0 } }\n.dropdown-menu-⟨right→end⟩ { top: 0 }",
    "a.js": 'a.closest(".btn-block");',
  });
});

test("an element gets no class that would beat or repeat another of its own", async () => {
  await convert({
    "a.html": `<p class="⟨form-group →⟩mb-0"><a class="⟨sr-only →⟩⟨sr-only→visually-hidden⟩-focusable">
      <p class="⟨custom-control custom-radio→form-check⟩"><p class="⟨custom-control→form-check⟩ ⟨custom→form⟩-switch">
      <select class="form-control⟨→ form-select⟩"></select><input class="form-control">
      <button class="⟨→btn-⟩close" aria-label="Close">⟨\n<span aria-hidden="true">&times;</span>\n→⟩</button>
      <div class="input-group">
⟨        <div class="input-group-append">\n→⟩          <div class="input-group-text">a</div>
⟨        </div>\n→⟩      </div>`,
  });
});

test("what takes a person is listed at its line, with the fix", async () => {
  const lines = [
    ['<div class="card-deck">', "row-cols"],
    ['<div class="input-group"><div class="input-group-append" id="a"></div></div>', "Remove this wrapper"],
    ['<button class="close">Done</button>', "leave the button empty"],
    ['<div data-toggle="buttons">', "btn-check"],
    ['<a data-toggle="offcanvas">', "had no offcanvas"],
    ['<a data-toggle="{{ kind }}">', "Code gives"],
    ['<p class="badge-{{ kind }}">', "text-bg-"],
    ['<p class="⟨ml-n2→ms-n2⟩ mt-n1">', ""],
    ['<li class="nav-item active"><a class="nav-link">', "on the `nav-link`"],
    ['<nav class="navbar"><a class="navbar-brand">', "container-fluid"],
    ['<p class="pull-left">', "float-start"],
    ['<link rel="stylesheet" href="https://cdn.example/npm/bootstrap@4.6.2/dist/css/bootstrap.css">', "CDN"],
    ['<script>$("#a").modal();', "bootstrap.Modal"],
    ['const kind = "badge-info";', "text-bg-info"],
    ['a.classList.add("form-row");</script>', "row gx-2"],
  ].map(([line, fix]) => [line, fix || "enable-negative-margins"]);
  const steps = await convert({
    "a.html": lines.map(([line]) => line).join("\n"),
    "forms.py": 'attrs = {"class": "custom-select"}',
  });
  lines.forEach(([line, fix], at) =>
    expect(steps.filter((step) => step.startsWith(`a.html:${at + 1} `)).join(), line).toContain(fix),
  );
  expect(steps.at(-1)).toMatch(/^forms.py:1 .*form-select/);
});

test("in Pug, Haml and Slim, scripts, styles, text and comments are no elements", async () => {
  const steps = await convert({
    "a.pug": `.⟨media→d-flex.align-items-start⟩
  a(href=url('a')).⟨ml-2→ms-2⟩ Some #[b.⟨pr-2→pe-2⟩ text]
  +card('a').⟨pl-1→ps-1⟩
  p.
    www.media.example
    <b class="⟨ml-1→ms-1⟩">
  //- Later
    .ml-2
script(type="module").
  item.media = 1;
style.
  .a .⟨text-right→text-end⟩ { top: 0 }
.⟨text-right→text-end⟩
`,
    "a.haml": "-# Later\n  .ml-2\n:javascript\n  stream.media\n  window.close()\n.⟨ml-2→ms-2⟩\n",
    "a.slim":
      "/ Later\n  .ml-2\np\n  | See\n    www.media\njavascript:\n  stream\n    .media\n.⟨ml-2→ms-2⟩\n",
  });
  expect(steps).toEqual([]);
});

test("a template language's own statements inside a list of classes are passed over", async () => {
  const steps = await convert({
    "a.jsp": '<a class="<c:if test="${a}">⟨ml-2→ms-2⟩</c:if> ⟨pr-2→pe-2⟩">',
    "a.ftl": '<a class="<#if a>⟨ml-2→ms-2⟩</#if>">',
    "a.tpl": `<a class="{if $a == 'b'}⟨ml-2→ms-2⟩{else}⟨mr-2→me-2⟩{/if}">{* <a class="ml-2"> *}`,
    "a.cshtml": '<a class="@Html.IsActive("media") ⟨pl-2→ps-2⟩">',
    "a.heex": '<%= link "a", data: [⟨→bs_⟩toggle: "modal", ⟨→bs_⟩target: "#a"] %>',
    "a.html": '<a ⟨DATA-TOGGLE→data-bs-toggle⟩="dropdown" data-⟨→bs-⟩offset="1">',
  });
  expect(steps).toEqual([]);
});

test("words, other sliders and a CSS module's classes stay, and do not hold others back", async () => {
  const steps = await convert({
    "a.html": `<p>Before; now (class="ml-2")</p><img alt='a class="ml-2"' class="⟨text-left→text-start⟩ lg:text-left">
      <a data-slide-to="1"></a><select class="form-control selectpicker"></select>`,
    "b.html": '<b class="⟨sr-only→visually-hidden⟩ layer slide"><style>.layers, .slider { top: 0 }</style>',
    "fontawesome/css/all.css": ".sr-only { top: 0 }",
    "a.module.css": ".text-left { top: 0 }\n.a .ml-2 { top: 0 }\n.a :global(.⟨ml-2→ms-2⟩) { top: 0 }",
  });
  expect(steps).toEqual([]);
});

test("what would change in silence is listed", async () => {
  const lines = [
    [`<a class="{{ active 'media' }}"></a>`, "If this `media` is a class"],
    ["<%= tag.a class: %w[btn ml-2] %>", "If this `ml-2` is a class"],
    ['<a data-⟨→bs-⟩toggle="modal" data-backdrop="static"></a>', "Move `data-backdrop`"],
    ['<a data-⟨→bs-⟩toggle="collapse" data-parent="#a"></a>', "Move `data-parent`"],
    ['<b class="badge"></b>', "white text"],
    ['<p class="tooltip"><b class="arrow"></b></p>', "tooltip-arrow"],
    ['<p class="⟨form-group→mb-3⟩" style="margin-bottom: 0"></p>', "overrides this element's `style`"],
    ['<p class="⟨form-group→mb-3⟩ tight"></p>', "overrides your rule for `tight`"],
    ['<p class="⟨media→d-flex align-items-start⟩" v-show="a"></p>', "overrides what hides"],
    ["<style>.tight { margin: 0 } .popover > .arrow { top: 0 }", "popover-arrow"],
    [".placeholder { top: 0 }", "Rename yours"],
    ["[x-placement] { top: 0 }</style>", "data-popper-placement"],
    ['<script>a.classList.toggle("btn-block");', "Change both"],
    ['dialog.modal("show");', "bootstrap.Modal"],
    ['$(a).data("bs.modal");', "getInstance"],
    ['const stock = { assetClass: "media" };</script>', "If this `media` is a class"],
  ];
  const steps = await convert({ "a.erb": lines.map(([line]) => line).join("\n") });
  lines.forEach(([line, fix], at) =>
    expect(steps.filter((step) => step.startsWith(`a.erb:${at + 1} `)).join(), line).toContain(fix),
  );
});

test("a rule for the parent of an open menu still opens it, and a carousel gets no numbers", async () => {
  const shown = "⟨.show→:is(.show, :has(> :where(.dropdown-menu).show))⟩";
  await convert({
    "a.css": `.dropdown${shown} > a, ${shown} > .dropdown-menu, .dropdown-menu.show, .a.show { top: 0 }`,
    "b.scss": `.top ${shown} { .dropdown-menu { top: 0 } }\n.collapse.show .dropdown-menu { top: 0 }`,
    "a.html": '<ol class="carousel-indicators⟨→ list-unstyled⟩"></ol>',
  });
});

test("on version 5, an old class that the project styles gets no utility that would override the rule", async () => {
  const page = '<p class="form-group">';
  const dir = project({
    // npm allows a key twice.
    "package.json": '{ "name": "a", "name": "a", "dependencies": { "bootstrap": "5.0.2" } }',
    "a.html": page,
    "a.css": "#contact .form-group { margin-bottom: 2rem }",
  });
  const { edits } = await upgraded(dir);
  expect([edits.map(({ file }) => file), dir.read("a.html")]).toEqual([["package.json"], page]);
});

test("a server's helpers that write the markup of Bootstrap 4 are listed", async () => {
  const dir = project({
    "package.json": manifest("^4.6.2"),
    "config/twig.yaml": "twig:\n  form_themes: [bootstrap_4_horizontal_layout.html.twig]\n",
    "form.html.twig": "{% extends 'bootstrap_4_layout.html.twig' %}\n",
    "login.html": "{% load i18n bootstrap4 %}\n<p>We left bootstrap4 behind.</p>\n",
    "Provider.php": "<?php\nPaginator::useBootstrap();\nPaginator::useBootstrapFive();\n",
    "settings.py": 'CRISPY_TEMPLATE_PACK = "bootstrap4"\n',
  });
  const { steps } = await upgraded(dir);
  expect(steps.map((step) => step.split(", the server writes")[0]).sort()).toEqual([
    "Provider.php:2 With `useBootstrap`",
    "config/twig.yaml:2 With `bootstrap_4_horizontal_layout`",
    "form.html.twig:1 With `bootstrap_4_layout`",
    "login.html:1 With `bootstrap4`",
    "settings.py:1 With `bootstrap4`",
  ]);
});

test("a renamed rule that no longer has its effect is listed", async () => {
  const dir = project({
    "package.json": manifest("^4.6.2"),
    "site.css": [
      ".tags .badge-success { background-color: lime }",
      ".tags .badge-info { background-color: aqua !important; top: 0 }",
      ".modal .close { color: white }",
      ".alert .close { top: 0 }",
    ].join("\n"),
  });
  expect((await upgraded(dir)).steps).toEqual([
    "site.css:1 `text-bg-success` is `!important`, so it overrides this rule. Make the rule `!important` too.",
    expect.stringMatching(/^site.css:3 The cross of `btn-close` is an image/),
  ]);
});
