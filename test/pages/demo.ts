import { tags } from "../../src/html/index.js";
import { card, darkModeSwitch, layoutColumns, navPanel, pageNavbar, sidebar } from "../../src/pages/index.js";

export const dropdown = () =>
  tags.div(
    { class: "dropdown" },
    tags.button(
      { id: "menu", class: "btn btn-primary dropdown-toggle", "data-bs-toggle": "dropdown" },
      "Export",
    ),
    tags.ul({ class: "dropdown-menu" }, tags.li(tags.a({ class: "dropdown-item", href: "#csv" }, "As CSV"))),
  );

const figure = (label, value) => card(tags.div(label), tags.div({ class: "fs-2 fw-semibold" }, value));

const rows = ["North", "South", "East", "West"].map((region, index) =>
  tags.tr(tags.td(region), tags.td(120 + 17 * index), tags.td(`${4 + index}%`)),
);

/** A page with every layout component on it. */
export const dashboard = (options) =>
  pageNavbar(
    { title: "Acme sales", actions: darkModeSwitch(), ...options },
    navPanel(
      "Overview",
      sidebar(
        { title: "Filters" },
        tags.label({ for: "region" }, "Region"),
        tags.select({ id: "region", class: "form-select" }, tags.option("All regions")),
        tags.label({ for: "search" }, "Customer"),
        tags.input({ id: "search", class: "form-control" }),
        dropdown(),
      ),
      layoutColumns(
        { fill: false },
        figure("Revenue", "$48,200"),
        figure("Orders", "582"),
        figure("Returns", "1.4%"),
      ),
      layoutColumns(
        { id: "detail", widths: [8, 4] },
        card(
          { header: "By region", footer: "Updated daily" },
          tags.table(
            { class: "table" },
            tags.thead(tags.tr(tags.th("Region"), tags.th("Orders"), tags.th("Growth"))),
            tags.tbody(rows),
          ),
        ),
        card({ header: "Notes" }, tags.p("The west grew fastest for the third month in a row.")),
      ),
    ),
    navPanel("Customers", card({ id: "customers", header: "Customers" }, "Nobody yet.")),
    navPanel("About us", tags.p({ id: "about" }, "Made by Acme.")),
  );
