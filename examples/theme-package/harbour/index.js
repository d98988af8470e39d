import { Theme } from "bootlace";
import { HtmlDependency } from "bootlace/html";

/** A new copy of the theme, for a project that wants to change it. */
export function createTheme() {
  return new Theme("bootstrap", { name: "harbour" }).addLayerFile(
    new URL("scss/harbour.scss", import.meta.url),
  );
}

/** The theme as it was built for publishing, so that a page compiles nothing. */
export default {
  name: "harbour",
  theme: createTheme(),
  dependencies: ({ rtl }) =>
    new HtmlDependency({
      name: "harbour",
      version: "1.0.0",
      source: { dir: new URL("dist", import.meta.url) },
      stylesheet: rtl ? "harbour.rtl.css" : "harbour.css",
      assets: "assets/",
    }),
};
