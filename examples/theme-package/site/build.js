import { saveHtml, tags } from "bootlace/html";
import { pageFixed } from "bootlace/pages";
import harbour, { createTheme } from "harbour-theme";

const banner = tags.h1({ class: "harbour-banner" }, "Ferry times");

await saveHtml(pageFixed({ theme: harbour }, banner), "dist/index.html");
await saveHtml(pageFixed({ theme: harbour, dir: "rtl" }, banner), "dist/rtl.html");
await saveHtml(
  pageFixed({ theme: createTheme().addColors({ primary: "#7a1f5c" }) }, banner),
  "dist/plum.html",
);
