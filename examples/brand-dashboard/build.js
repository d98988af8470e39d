import { Theme } from "bootlace";
import { saveHtml, tags } from "bootlace/html";
import { card, darkModeSwitch, layoutColumns, pageSidebar, sidebar } from "bootlace/pages";

const { a, p, table, tbody, td, th, thead, tr } = tags;
const crossings = { "North pier": 412, "Old harbour": 268, Lighthouse: 97 };
const passengers = Object.values(crossings).reduce((sum, count) => sum + count);

const page = pageSidebar(
  {
    title: "Today's crossings",
    theme: await Theme.fromBrand(import.meta.url),
    // Every class that the page adds to the layouts' is named in this file.
    compile: { fonts: "local", colorMode: "system", content: "build.js", strict: true },
    actions: darkModeSwitch(),
  },
  sidebar({ title: "Ferries" }, a({ class: "btn btn-primary", href: "#routes" }, "See the routes")),
  layoutColumns(
    card({ header: "Passengers today" }, p({ class: "h1" }, passengers)),
    card({ header: "On time" }, p({ class: "h1 text-success" }, "96%")),
  ),
  card(
    { id: "routes", header: "By route" },
    table(
      { class: "table table-striped" },
      thead(tr(th("Route"), th({ class: "text-end" }, "Passengers"))),
      tbody(
        Object.entries(crossings).map(([route, count]) => tr(td(route), td({ class: "text-end" }, count))),
      ),
    ),
  ),
);
await saveHtml(page, "site/index.html");
