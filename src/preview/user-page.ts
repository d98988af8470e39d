import { realpathSync } from "node:fs";
import * as path from "node:path";
import { lookup } from "mrmime";
import { readBanners } from "../check/banners.js";
import { BootlaceError, displayPath } from "../support/errors.js";
import { startTags } from "../html/documents/start-tags.js";
import { isFile, isInside, readText } from "../support/files.js";

/** Sources, data and keys beside a page are not for the browser. */
const SERVED_TYPES = /^(text\/(html|css|javascript)|application\/javascript|(image|font|audio|video)\/)/;
const STOCK_CSS = /(^|\/)bootstrap(\.rtl)?(\.min)?\.css$/i;

/** The user's own HTML file, and the files around it that it may load. */
export class UserPage {
  readonly url: string;
  readonly #root: string;

  constructor(name: string) {
    const given = path.resolve(name);
    const html = readText(given);
    if (lookup(given.toLowerCase()) !== "text/html") {
      throw new BootlaceError(`--page takes an HTML file, and ${displayPath(given)} is not one.`, {
        code: "usage",
      });
    }
    const file = realpathSync(given);
    this.#root = rootOf(file, html);
    this.url = `/${path.relative(this.#root, file).split(path.sep).map(encodeURIComponent).join("/")}`;
  }

  /** The file for a URL's path, if there is one that may be served. */
  find(pathname: string): { file: string; type: string } | undefined {
    try {
      const wanted = decodeURIComponent(pathname.endsWith("/") ? `${pathname}index.html` : pathname);
      const file = realpathSync(path.join(this.#root, wanted));
      const type = lookup(file.toLowerCase()) ?? "";
      const hidden = pathname !== this.url && /(^|[\\/])\./.test(wanted);
      return !hidden && isInside(this.#root, file) && isFile(file) && SERVED_TYPES.test(type)
        ? { file, type }
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** Where a static host would send this path: `docs` is `docs/` if that has an index, or else `docs.html`. */
  redirect(pathname: string): string | undefined {
    return [`${pathname}/`, `${pathname}.html`].find((each) => this.find(each))?.replace(/^\/+/, "/");
  }

  /** `html` with `links` in place of its Bootstrap stylesheets, and of the one that is built to `output`. */
  restyle(html: string, url: URL, links: string, output?: string): string {
    const tags = startTags(html);
    const old = tags.filter(({ name, attributes: { rel = "", href = "" } }) => {
      if (name !== "link" || !/stylesheet/i.test(rel) || !URL.canParse(href, url.href)) return false;
      const { origin, pathname } = new URL(href, url);
      if (STOCK_CSS.test(pathname)) return true;
      if (origin !== url.origin) return false;
      const file = this.find(pathname)?.file;
      return (
        path.join(this.#root, pathname) === output || (file !== undefined && isBootstrap(readText(file)))
      );
    });
    // With nothing to replace, the theme goes before the page's own styles so that those still win.
    const first = tags.find(({ name }) => !["html", "head", "meta", "base"].includes(name));
    const at = (old[0] ?? first)?.start ?? html.length;
    const rest = old.map((tag, index) => html.slice(tag.end, old[index + 1]?.start));
    return html.slice(0, at) + links + (old.length > 0 ? rest.join("") : html.slice(at));
  }
}

function isBootstrap(css: string): boolean {
  return css.includes("box-sizing") && readBanners(css).length > 0;
}

/** The page's folder, or as far above it as its `../` links reach within the working folder. */
function rootOf(file: string, html: string): string {
  const climbs = startTags(html)
    .flatMap(({ attributes: { href = "", src = "" } }) => [href, src])
    .map((link) => path.posix.normalize(link.trim()).split("/").lastIndexOf("..") + 1);
  const cwd = realpathSync(".");
  let root = path.dirname(file);
  for (let left = climbs.reduce((most, each) => Math.max(most, each), 0); left > 0; left--) {
    if (isInside(cwd, path.dirname(root))) root = path.dirname(root);
  }
  return root;
}
