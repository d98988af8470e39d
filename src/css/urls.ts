import type { Node } from "postcss-value-parser";
import { requireOwn } from "../support/own-files.js";
import { unescape } from "../sass/syntax/tokens.js";
import { blocksOf } from "./scan.js";

/** A URL in a stylesheet. `start` and `end` span its whole `url()` or string. */
export interface CssReference {
  url: string;
  start: number;
  end: number;
  isImport: boolean;
}

// A path from the site's root is the server's business.
export const NOT_A_FILE = String.raw`[a-z][a-z\d+.-]*:|[/#)"']|%23`;

/** Whether `url` is relative, and so may name one of the project's files. */
export const isFileUrl = (url: string): boolean => !new RegExp(`^(?:${NOT_A_FILE})`, "i").test(url);

const MAY_REFER = /url\((?!["']?data:)|@import|image-set\(/i;

/** The URLs that a stylesheet loads, in order, apart from `data:` URIs and bare fragments. */
export function cssReferences(css: string): CssReference[] {
  let end = 0;
  // Parsing values is slow, and few blocks have a URL.
  return (MAY_REFER.test(css) ? blocksOf(css) : []).flatMap((block) => {
    const start = (end += block.length) - block.length;
    const found = MAY_REFER.test(block) ? referencesIn(block) : [];
    return found.map((each) => ({ ...each, start: start + each.start, end: start + each.end }));
  });
}

function referencesIn(css: string): CssReference[] {
  const parse = requireOwn("postcss-value-parser") as typeof import("postcss-value-parser");
  const found: CssReference[] = [];
  // A list of work, since brackets may nest deeper than the stack allows.
  const lists = [{ nodes: parse(css).nodes, takesStrings: false }];
  for (const { nodes, takesStrings } of lists) {
    let before = "";
    for (const node of nodes) {
      if (node.type === "space" || node.type === "comment") continue;
      const isImport = /@import$/i.test(before);
      const isUrl = node.type === "function" && /^url$/i.test(node.value);
      if ((isUrl && !/@namespace$/i.test(before)) || (node.type === "string" && (isImport || takesStrings))) {
        const url = unescape(textOf(node, css)).trim();
        if (!/^(?:data:|#|$)/i.test(url))
          found.push({ url, start: node.sourceIndex, end: node.sourceEndIndex, isImport });
      } else if (node.type === "function" && !isUrl) {
        lists.push({ nodes: node.nodes, takesStrings: /image-set$/i.test(node.value) });
      }
      // A namespace may have a prefix before its URL.
      before = node.type !== "word" ? "" : /@namespace$/i.test(before) ? before : node.value;
    }
  }
  return found.sort((a, b) => a.start - b.start);
}

/** `css` with the text that `replace` gives in place of each reference. */
export function replaceUrls(css: string, replace: (reference: CssReference) => string | undefined): string {
  let [result, done] = ["", 0];
  for (const reference of cssReferences(css)) {
    const text = replace(reference);
    if (text === undefined) continue;
    result += css.slice(done, reference.start) + text;
    done = reference.end;
  }
  return result + css.slice(done);
}

/** `css` with the URLs that `urlOf` gives, and without a link to a source map that no longer fits. */
export function relink(css: string, urlOf: (reference: CssReference) => string | undefined): string {
  return replaceUrls(css, (reference) => {
    const url = urlOf(reference);
    return url === undefined ? undefined : `${reference.isImport ? " " : ""}url("${url}")`;
  }).replace(/\/\*# sourceMappingURL=[^\s*]* ?\*\//g, "");
}

function textOf(node: Node, css: string): string {
  if (node.type !== "function") return node.value;
  const [first] = node.nodes;
  return first?.type === "string"
    ? first.value
    : css.slice(node.sourceIndex + "url(".length, node.sourceEndIndex - 1);
}
