import assert from "node:assert/strict";
import { h } from "preact";
import { render } from "preact-render-to-string";
import { htmlTemplate, renderDocument, tags } from "../../dist/html/index.js";
import { measure } from "./measure.js";

const COLUMNS = 10;

function makeRows(cells) {
  return Array.from({ length: cells / COLUMNS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => (column === 0 ? `R&D <${row}>` : `${row * column}.50`)),
  );
}

const oneClass = () => ({ class: "text-end" });
// Tags with only a class share their attributes, and these cannot.
const ownTitle = (cell) => ({ class: "text-end", title: cell });

function ourTable(rows, attrs = oneClass) {
  const { table, tbody, tr, td } = tags;
  const body = rows.map((row) => tr(row.map((cell) => td(attrs(cell), cell))));
  return table({ class: "table" }, tbody(body));
}

function preactTable(rows, attrs = oneClass) {
  const body = rows.map((row) =>
    h(
      "tr",
      null,
      row.map((cell) => h("td", attrs(cell), cell)),
    ),
  );
  return h("table", { class: "table" }, h("tbody", null, body));
}

// Joining strings is lazy in V8. Measuring the bytes, as a server does, makes both sides finish the job.
const finish = (html) => Buffer.byteLength(html);

// Each is a way for a template's reader to go back over what it has read.
const AWKWARD_TEMPLATES = [
  (count) => `<a${' b="{{ a }}"'.repeat(count)}>`,
  (count) => `<body${' b="{{ a }}"'.repeat(count)}>`,
  (count) => `${" ".repeat(5 * count)}x${"<body>".repeat(count)}`,
  (count) => `${" ".repeat(5 * count)}x${"{{ headContent() }}".repeat(count)}`,
  ...["{{", "{{ ", "{{ b }}", "\\{{", "<!--", "</a ", '<a b="', "<script>"].map(
    (piece) => (count) => piece.repeat(count),
  ),
];

function readTemplates(count) {
  for (const make of AWKWARD_TEMPLATES) {
    try {
      finish(String(htmlTemplate(make(count), { a: 1 })));
    } catch (error) {
      if (error.name !== "BootlaceError") throw error;
    }
  }
}

export default async function* () {
  const rows = makeRows(10_000);
  const moreRows = makeRows(100_000);
  // Preact adds no line breaks, and leaves > as it is.
  const comparable = String(ourTable(rows)).replace(/\n */g, "").replaceAll("&gt;", ">");
  assert.equal(comparable, render(preactTable(rows)));

  const times = await measure(
    {
      ours: () => finish(String(ourTable(rows))),
      document: async () => finish((await renderDocument(ourTable(rows))).html),
      preact: () => finish(render(preactTable(rows))),
    },
    { runs: 101, warmups: 20 },
  );
  const preact = { against: "preact-render-to-string", baseline: times.preact };
  yield { name: "build and render 10,000 cells", time: times.ours, ...preact, atMost: 1.5 };
  yield { name: "the same as a whole document", time: times.document, ...preact };

  const titled = await measure(
    {
      time: () => finish(String(ourTable(rows, ownTitle))),
      baseline: () => finish(render(preactTable(rows, ownTitle))),
    },
    { runs: 101, warmups: 20 },
  );
  yield { name: "with a different title on each cell", ...preact, ...titled, atMost: 1.5 };

  // Ten small tables in a row pay for their garbage, as the large one does; one alone often escapes it.
  const { large, tenSmall } = await measure(
    {
      large: () => finish(String(ourTable(moreRows))),
      tenSmall: () => Array.from({ length: 10 }, () => finish(String(ourTable(rows)))),
    },
    { runs: 21 },
  );
  yield { name: "100,000 cells", time: large, against: "10,000 cells", baseline: tenSmall / 10, atMost: 15 };

  const templates = await measure(
    { time: () => readTemplates(20_000), baseline: () => readTemplates(2000) },
    { runs: 7 },
  );
  yield { name: "awkward templates", against: "a tenth of the size", ...templates, atMost: 25 };
}
