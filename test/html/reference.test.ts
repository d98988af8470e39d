// The inputs are model-written. The outputs are what py-htmltools 0.6 and R's htmltools 0.5.9 gave for them.
import { expect, test } from "vitest";
import { HtmlDependency, raw, renderDocument, tag, tagList } from "../../src/html/index.js";
import trees from "./fixtures/html-cases.json";

function build(node) {
  if (Array.isArray(node)) return node.map(build);
  if (node === null || typeof node !== "object") return node;
  if ("html" in node) return raw(node.html);
  if ("dep" in node) {
    const { href, head, ...options } = node.dep;
    return new HtmlDependency({ ...options, source: { href }, head: build(head) });
  }
  const attrs = Object.entries(node.attrs ?? {}).map(([name, value]) => [name, build(value)]);
  return tag(node.tag, Object.fromEntries(attrs), build(node.children));
}

test.each(trees)("renders as py-htmltools does: $name", async ({ input, html, document }) => {
  const content = tagList(build(input));
  for (const form of [content, content.tagify()]) {
    expect(document ? (await renderDocument(form)).html : String(form)).toBe(html);
  }
});
