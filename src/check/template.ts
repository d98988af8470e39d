// What a template has that Bootstrap may act on. `check --markup` and `upgrade` both read it so.
import { SETTINGS, TRIGGERS } from "../bootstrap/renamed.js";
import { withoutComments } from "../markup/comments.js";
import { blocksIn } from "../markup/indented.js";
import { lookupsIn, type ScriptLookup } from "../markup/scripts.js";
import { MarkupTags } from "../markup/tags.js";
import { classesIn, dataAttributesIn, type ClassUse, type DataAttribute } from "../markup/templates.js";
import { groupsOf } from "../support/groups.js";
import { looksLikeBootstrap, readBanners } from "./banners.js";

export const TEMPLATES = `astro cshtml eex ejs erb ftl gohtml haml handlebars hbs heex j2 jade jinja jinja2 jsp jsx latte
  liquid mustache njk php phtml pug razor slim svelte tmpl tpl ts tsx twig vue xhtml`;

export interface Template {
  readonly file: string;
  /** Its text, with spaces for comments and code samples. */
  readonly text: string;
  readonly tags: MarkupTags;
  /** Each with all the classes of its element. */
  readonly classes: readonly (ClassUse & { readonly list: readonly string[] })[];
  /** The classes that its scripts look for. */
  readonly lookups: readonly ScriptLookup[];
  /** The `data-` attributes that do not have their twin with `bs-`, as in a template that serves both versions. */
  readonly attributes: readonly DataAttribute[];
}

export function readTemplate(file: string, source: string): Template {
  const text = withoutComments(source, file);
  const tags = new MarkupTags(text, file);
  const isProse = (offset: number): boolean =>
    /^[\w-]+=["']/.test(text.slice(offset, offset + 40)) && tags.isProse(offset);
  const classes = groupsOf(classesIn(text, file), ({ owner }) => [owner]).flatMap((uses) => {
    const list = uses.map(({ name }) => name);
    return isProse(uses[0].owner) ? [] : uses.map((use) => ({ ...use, list }));
  });
  const attributes = dataAttributesIn(text, file, tags).filter(
    ({ name, offset, tag }) => !isProse(offset) && !new RegExp(`bs-${name}(?![\\w-])`).test(tag()),
  );
  return { file, text, tags, classes, lookups: lookupsIn(text), attributes };
}

/** Whether Bootstrap 4 read this attribute. */
export function isOldAttribute({ name, value, tag }: DataAttribute): boolean {
  // Other sliders have these names too. Bootstrap's need a target.
  if (name.startsWith("slide") && /^<[a-z](?![^]*(?:target|href|[{<@]))/.test(tag())) return false;
  return Object.hasOwn(TRIGGERS, name)
    ? (TRIGGERS[name] as RegExp).test(value)
    : SETTINGS.some(([component, names]) => names.includes(name) && component.test(tag()));
}

export const isBootstrapCopy = (name: string, text: string): boolean =>
  readBanners(text).length > 0 || looksLikeBootstrap(name, text);

/** A bundle is mostly other people's code. */
export const isBundle = (name: string, text: string): boolean =>
  /\.(?:[cm]?js|css)$/i.test(name) &&
  (isBootstrapCopy(name, text) || text.split("\n").some((line) => line.length > 5000));

/** The `<style>` elements of a template. `language` is a file's extension. */
export function stylesIn(text: string, file: string): { language: string; start: number; css: string }[] {
  const elements = Array.from(
    text.matchAll(/(<style\b[^<>]*>)([^]*?)(?:<\/style|$)/gi),
    ({ 1: heading = "", 2: css = "", index }) => ({ heading, start: index + heading.length, css }),
  );
  const blocks = blocksIn(text, file).flatMap(({ heading, body, end }) =>
    /^:?(?:style|s?css|sass|less)\b/.test(heading)
      ? { heading, start: body, css: text.slice(body, end) }
      : [],
  );
  return [...elements, ...blocks].map(({ heading, start, css }) => ({
    language: /\b(?:s[ac]ss|less)\b/i.exec(heading)?.[0].toLowerCase() ?? "css",
    start,
    css,
  }));
}
