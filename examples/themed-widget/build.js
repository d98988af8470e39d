import { Theme } from "bootlace";
import { saveHtml, tags } from "bootlace/html";
import { pageFixed } from "bootlace/pages";
import { multiSelect, tomSelect } from "./select.js";

const plum = new Theme().addColors({ primary: "#7a1f5c" });
const field = [
  tags.label({ for: "fruit" }, "Fruit"),
  multiSelect("fruit", ["Fig", "Pear", "Plum"], ["Plum"]),
];

// The widget gets a stylesheet of its own, compiled against the page's theme.
await saveHtml(pageFixed({ title: "Used", theme: plum }, field), "site/used.html");

// Its rules are in the theme's stylesheet.
await saveHtml(
  pageFixed({ title: "Added", theme: plum.clone().addComponent(tomSelect) }, field),
  "site/added.html",
);

// With no page, it is compiled against plain Bootstrap.
await saveHtml(field, "site/alone.html");
