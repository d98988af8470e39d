// Bootstrap's surfaces, alone and nested two deep, with every kind of text on them.
const COLORS = "primary secondary success info warning danger light dark".split(" ");
const each = (...forms) => COLORS.flatMap((color) => forms.map((form) => form.replaceAll("COLOR", color)));
const div = (classes) => `<div class="${classes}">@</div>`;

const SURFACES = [
  ...["bg-body", "bg-body-secondary", "bg-body-tertiary", "bg-white", "bg-black"].map(div),
  ...each("bg-COLOR", "text-bg-COLOR", "bg-COLOR-subtle", "alert alert-COLOR").map(div),
  ...["", ...each("text-bg-COLOR")].map((fill) => `<div class="card ${fill}">${div("card-body")}</div>`),
  `<div class="card">${div("card-header")}</div>`,
  ...["", "active", ...each("list-group-item-COLOR")].map(
    (name) => `<div class="list-group">${div(`list-group-item ${name}`)}</div>`,
  ),
  ...["", "table-striped", ...each("table-COLOR")].map(
    (name) => `<table class="table ${name}"><tr><td>@</table>`,
  ),
  ...each('<table class="table"><tr class="table-COLOR"><td>@</table>'),
  ...["", "dropdown-menu-dark"].map((name) => div(`dropdown-menu ${name} show position-static`)),
  '<div class="bg-dark" data-bs-theme="dark">@</div>',
];

// These hold text, and no other surface.
const LEAVES = each('<span class="btn btn-COLOR">@</span>');

const USUAL = ["<p ?>Text</p>", '<a href="#" ?>Text</a>'];
const TEXTS = [
  "<h6 ?>Text</h6>",
  "<code ?>Text</code>",
  '<button class="btn btn-link" ?>Text</button>',
  '<div class="nav"><a class="nav-link" href="#" ?>Text</a></div>',
  ...[
    "form-text",
    "text-body-secondary",
    "text-body-emphasis",
    "text-white",
    ...each("text-COLOR", "text-COLOR-emphasis"),
  ].map((name) => `<p class="${name}" ?>Text</p>`),
  ...each(
    '<a href="#" class="link-COLOR" ?>Text</a>',
    '<button class="btn btn-outline-COLOR" ?>Text</button>',
  ),
];

/** `count` seeded nests. Each text has a `data-text` that says where it is. */
export function nestedMarkup(count, seed = 1) {
  let state = seed;
  const pick = (list) => list[(state = (state * 48271) % 2147483647) % list.length];
  const nameOf = (html) =>
    [...html.matchAll(/<(\w+)(?: href="#")?(?: class="(.*?)")?/g)]
      .map(([, tag, name]) => name || tag)
      .join(" > ");
  return Array.from({ length: count }, (_, index) => {
    const inner = pick(index % 10 === 9 ? LEAVES : SURFACES);
    const nest = index % 3 === 0 ? inner : pick(SURFACES).replace("@", inner);
    const texts = [...USUAL, pick(TEXTS), pick(TEXTS), pick(TEXTS)];
    return nest.replace(
      "@",
      texts.map((text) => text.replace("?", `data-text="${index} ${nameOf(nest + text)}"`)).join(""),
    );
  }).join("\n");
}

/** The texts that axe-core finds below `level` under `after`, and lower than under `before`. The page has axe-core loaded. */
export function worseTexts(page, html, before, after, mode, level = "AA") {
  return page.evaluate(
    /* global document, window */
    async ([html, sheets, mode, required]) => {
      document.body.innerHTML = html;
      document.documentElement.dataset.bsTheme = mode;
      const ratios = [];
      for (const css of sheets) {
        document.querySelector("#theme").textContent = css.replace(
          /@import\s*(?:url\()?"https:[^"]*"\)?;/g,
          "",
        );
        const { passes, violations, incomplete } = await window.axe.run(document.body, {
          runOnly: "color-contrast",
          elementRef: true,
          selectors: false,
        });
        // Equal colours count as incomplete, with a ratio of 1.
        const nodes = [...passes, ...violations, ...incomplete].flatMap((result) => result.nodes);
        ratios.push(
          new Map(nodes.map(({ element, any }) => [element.dataset.text, any[0]?.data?.contrastRatio])),
        );
      }
      if (![...ratios[1].values()].some(Boolean)) throw new Error("axe-core measured no text.");
      return [...ratios[1]].flatMap(([text, ratio]) => {
        const was = ratios[0].get(text);
        return ratio && ratio < Math.min(was, required) - 0.015 ? `${text}: ${was} to ${ratio}` : [];
      });
    },
    [html, [before, after], mode, level === "AA" ? 4.5 : 7],
  );
}
