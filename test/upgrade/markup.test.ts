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
