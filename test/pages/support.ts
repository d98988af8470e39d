import { pathToFileURL } from "node:url";
import { Theme } from "../../src/index.js";
import { renderDocument, saveHtml } from "../../src/html/index.js";
import { project } from "../support/project.js";

export const PLUM = "rgb(122, 31, 92)";
export const plum = () => new Theme().addDefaults({ primary: "#7a1f5c" });

/** Saves a page in a folder of its own, and gives its URL. */
export async function saved(content, options) {
  return pathToFileURL((await saveHtml(content, project().path("my site/index.html"), options)).file).href;
}

/** The URLs of a document's stylesheets and scripts, without those of the layouts. */
export function loads(html) {
  const urls = (pattern) =>
    Array.from(html.matchAll(pattern), ([, url]) => url).filter((url) => !url.includes("/bootlace-"));
  return { css: urls(/<link [^>]*href="([^"]*)"/g), js: urls(/<script src="([^"]*)"/g) };
}

/** A rendered page, with what it loads, its warnings as text and the text of its local stylesheets. */
export async function inspect(page) {
  const { html, dependencies, warnings } = await renderDocument(page);
  const sheet = (name) => {
    const dependency = dependencies.find((each) => each.name === name);
    return dependency?.read(dependency.stylesheet[0].href).toString();
  };
  return { html, ...loads(html), dependencies, sheet, warnings: warnings.map(({ message }) => message) };
}
