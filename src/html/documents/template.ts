import { BootlaceError, locate, type Warning, usageError } from "../../support/errors.js";
import { excerpt } from "../../support/excerpt.js";
import { MAX_TEXT_BYTES, normalizeText, readText } from "../../support/files.js";
import type { Range } from "../../support/strings.js";
import { didYouMean } from "../../support/suggest.js";
import { isAttributeName, type AttributeMap } from "../tags/attributes.js";
import { describe, isPlainObject } from "../../support/values.js";
import { toNodes } from "../tags/children.js";
import { declaresCharset, HEAD_MARKER } from "./document.js";
import { escapeAttribute, escapeCode } from "../tags/escape.js";
import { is, isTag, raw, type Child, type TagNode } from "../tags/nodes.js";
import { toPath } from "../dependencies/source.js";
import { cloneTag, Tag, TagList } from "../tags/tag.js";
import { scanHtml, type ScannedAttribute, type HtmlToken } from "./scan.js";

export type TemplateValues = Readonly<Record<string, Child>>;

/**
 * Fills the `{{ name }}` slots of an HTML template. Values are children, so text is escaped; no
 * code is evaluated. `{{ headContent() }}` marks where the dependencies go, and `\{{` is a literal `{{`.
 *
 * @example
 * htmlTemplate('<a href="{{ url }}">{{ label }}</a>', { url: "/", label: tags.b("Home") });
 */
export function htmlTemplate(text: string, values: TemplateValues = {}): TagList {
  if (typeof text !== "string")
    throw usageError(`htmlTemplate() takes a template's text, not ${describe(text)}.`);
  return new Template(normalizeText(text), "htmlTemplate()", values).fill();
}

/** {@link htmlTemplate} of a file. */
export function includeTemplate(file: string | URL, values: TemplateValues = {}): TagList {
  return new Template(readText(toPath(file)), toPath(file), values).fill();
}

const SLOT = /\\\{\{|\{\{([^{}]*)\}\}/g;
const MARKER = /^headContent(?:\(\))?$/;
const MAX_PROBLEMS = 20;

interface Slot extends Range {
  /** Undefined for an escaped `{{`. */
  name: string | undefined;
}

type Section = "html" | "head" | "body";

class Template {
  readonly #slots: Slot[];
  #nextSlot = 0;
  readonly #problems: Warning[] = [];
  readonly #attrs: Partial<Record<Section, AttributeMap>> = {};
  readonly #head: TagNode[] = [];
  readonly #body: TagNode[] = [];
  #inHead = false;
  #hasMarker = false;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly values: TemplateValues,
  ) {
    if (!isPlainObject(values))
      throw usageError(`A template's values are an object, not ${describe(values)}.`);
    if (text.length > MAX_TEXT_BYTES) {
      throw new BootlaceError(`The template is larger than ${MAX_TEXT_BYTES / 2 ** 20} MB. Split it.`, {
        code: "limit",
      });
    }
    this.#slots = Array.from(text.matchAll(SLOT), (match) => ({
      start: match.index,
      end: match.index + match[0].length,
      name: match[1]?.trim(),
    }));
  }

  fill(): TagList {
    // Masked, a slot is one word to the tokenizer, whatever it holds.
    const masked = this.text.replace(SLOT, (slot) => "x".repeat(slot.length));
    const tokens = scanHtml(masked);
    const isDocument = tokens.some((token) => this.#isStructure(token));
    for (const token of tokens) this.#add(token, isDocument);
    if (this.#problems.length > 0) {
      throw new BootlaceError("The template cannot be filled.", { problems: this.#problems });
    }
    if (!isDocument && !this.#hasMarker) return new TagList(this.#body);
    const { html, head, body } = this.#attrs;
    return new TagList(
      new Tag("html", [
        html,
        new Tag("head", [head, trim(this.#head)]),
        new Tag("body", [body, { whitespace: false }, this.#body]),
      ]),
    );
  }

  #isStructure(token: HtmlToken): boolean {
    if (token.type === "declaration") return /^<!doctype/i.test(this.text.slice(token.start, token.end));
    return "name" in token && /^(?:html|head|body)$/.test(token.name);
  }

  #add(token: HtmlToken, isDocument: boolean): void {
    if (token.type === "text") {
      if (token.inside === "script" || token.inside === "style") this.#addCode(token, token.inside);
      else this.#addText(token, token.inside);
    } else if (token.type === "comment") this.#emit(this.#splice(token, (slot) => this.#asText(slot, true)));
    else if (this.#isStructure(token)) this.#addStructure(token);
    else if (token.type === "open") {
      let next = 0;
      const html = this.#splice(token, (slot) => {
        while ((token.attributes[next]?.end ?? Infinity) < slot.end) next++;
        return this.#inTag(slot, token.attributes[next]);
      });
      const attrs = token.attributes.map(({ name, start, end }) => [name, this.text.slice(start, end)]);
      if (!(isDocument && token.name === "meta" && declaresCharset(Object.fromEntries(attrs))))
        this.#emit(html);
    } else this.#emit(this.#splice(token, (slot) => this.#inTag(slot)));
  }

  /** The document's own tags become real ones, so that a page's attributes and head content can join them. */
  #addStructure(token: HtmlToken): void {
    if (token.type === "open") {
      if (token.name === "body" && this.#attrs.body === undefined) trim(this.#body);
      const attrs = (this.#attrs[token.name as Section] ??= {});
      for (const attribute of token.attributes) {
        const value = this.#splice(attribute, (slot) => this.#inTag(slot, attribute));
        if (isAttributeName(attribute.name)) attrs[attribute.name] = raw(value);
        else
          this.#refuse(
            token,
            `${describe(attribute.name)} is not an attribute name. Check the quotes in this tag.`,
          );
      }
    }
    this.#splice(token, (slot) => this.#inTag(slot));
    if ("name" in token && token.name !== "html")
      this.#inHead = token.type === "open" && token.name === "head";
  }

  #addText(span: Range, inside: string | undefined): void {
    const parts = [...this.#parts(span)];
    // A stray `<` could make a tag of a value that comes after it.
    const stray = parts.length > 1 ? /</g : /<$/;
    for (const part of parts) {
      if (typeof part === "string") this.#emit(part.replace(stray, "&lt;"));
      else if (MARKER.test(part.name ?? "") && inside !== "title") this.#addMarker(part);
      else {
        // Line breaks around a value would change the template's own layout.
        const compact = (node: TagNode): TagNode =>
          isTag(node) ? cloneTag(node).addAttrs({ whitespace: false }) : node;
        for (const node of this.#valueOf(part)) this.#section.push(compact(node));
      }
    }
  }

  #addMarker(slot: Slot): void {
    if (this.#hasMarker || (!this.#inHead && (this.#attrs.head ?? this.#attrs.body) !== undefined)) {
      return void this.#refuse(slot, "{{ headContent() }} belongs in <head>, once.");
    }
    // Where the template leaves out the <head> tags, the marker ends the head.
    if (!this.#inHead) for (const node of this.#body.splice(0)) this.#head.push(node);
    trim(this.#head).push(raw(HEAD_MARKER));
    this.#hasMarker = true;
  }

  #addCode(span: Range, element: string): void {
    this.#emit(this.#splice(span, (slot) => escapeCode(element, this.#asCode(slot, `<${element}>`))));
  }

  #inTag(slot: Slot, attribute?: ScannedAttribute): string {
    if (!attribute?.isQuoted || slot.start < attribute.start)
      return this.#refuse(slot, "Inside a tag, a slot must be in a quoted attribute value.");
    if (!/^(?:on|srcdoc$)/i.test(attribute.name)) return this.#asText(slot);
    return this.#asCode(slot, attribute.name).replace(/["']/g, escapeAttribute);
  }

  #asText(slot: Slot, inComment = false): string {
    const nodes = this.#valueOf(slot);
    if (!nodes.every((node) => typeof node === "string" || is(node, "raw"))) {
      return this.#refuse(slot, `\`${slot.name}\` must be text here, not a tag or a widget.`);
    }
    const parts = nodes.map((node) =>
      typeof node === "string" ? escapeAttribute(node) : node.html.replace(/["']/g, escapeAttribute),
    );
    return inComment ? parts.join("").replaceAll("-", "&#45;") : parts.join("");
  }

  /** HTML's escapes do not make text safe in JavaScript or CSS. */
  #asCode(slot: Slot, place: string): string {
    const nodes = this.#valueOf(slot);
    if (
      nodes.every((node) => is(node, "raw") || (typeof node === "string" && /^-?\d+(?:\.\d+)?$/.test(node)))
    ) {
      return nodes.join("");
    }
    const fix = "Pass a number or raw(JSON.stringify(value)), or put the text in a data- attribute.";
    return this.#refuse(slot, `\`${slot.name}\` is in ${place}, where text would run as code. ${fix}`);
  }

  #valueOf(slot: Slot): TagNode[] {
    const { name = "" } = slot;
    if (Object.hasOwn(this.values, name)) return toNodes(this.values[name]);
    if (this.#problems.length >= MAX_PROBLEMS) return [];
    if (/^[\p{L}\w$.-]+$/u.test(name)) {
      this.#refuse(
        slot,
        `No value is given for \`${excerpt(name)}\`.${didYouMean(name, Object.keys(this.values)) || " Pass one, or null."}`,
      );
    } else {
      this.#refuse(
        slot,
        `\`${excerpt(name)}\` is not a slot's name, and templates run no code. Pass a value by name, or write \\{{ for literal braces.`,
      );
    }
    return [];
  }

  /** The literal text and the slots of a span. Spans are asked for in order. */
  *#parts({ start, end }: Range): Generator<string | Slot> {
    let slot: Slot | undefined;
    while ((slot = this.#slots[this.#nextSlot]) !== undefined && slot.start < end) {
      this.#nextSlot++;
      yield this.text.slice(start, slot.start);
      yield slot.name === undefined ? "{{" : slot;
      start = slot.end;
    }
    yield this.text.slice(start, end);
  }

  #splice(span: Range, fill: (slot: Slot) => string): string {
    return Array.from(this.#parts(span), (part) => (typeof part === "string" ? part : fill(part))).join("");
  }

  get #section(): TagNode[] {
    return this.#inHead ? this.#head : this.#body;
  }

  #emit(html: string): void {
    if (html !== "") this.#section.push(raw(html));
  }

  #refuse({ start, end }: Range, message: string): "" {
    if (this.#problems.length < MAX_PROBLEMS) {
      this.#problems.push({ message, ...locate({ file: this.file, text: this.text }, start, end - start) });
    }
    return "";
  }
}

/** Drops the blank text at both ends of `nodes`, in place. */
function trim(nodes: TagNode[]): TagNode[] {
  const hasContent = (node: TagNode): boolean => !is(node, "raw") || node.html.trim() !== "";
  nodes.length = nodes.findLastIndex(hasContent) + 1;
  nodes.splice(0, nodes.findIndex(hasContent));
  return nodes;
}
