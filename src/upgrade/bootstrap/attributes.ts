// `data-` attributes, and the selectors and scripts that name them.
import { TRIGGERS } from "../../bootstrap/renamed.js";
import { isOldAttribute, type Template } from "../../check/template.js";
import type { DataAttribute } from "../../markup/templates.js";
import { blankComments } from "../../sass/syntax/scan.js";
import type { UpgradeDraft } from "./draft.js";
import type { SiteFiles } from "./site.js";

const IN_SELECTOR = /(?<=\[\s{0,9})data-([a-z-]+)(?=\s*(?:\]|[~*^$|]?=\s*\\?["']?([\w-]*)))/g;
const IN_CALL =
  /(?<=(?:attr|Attr|Attribute|prop)\(\s{0,9}["'])data-([a-z-]+)(?=["'](?:\s*,\s*["']([\w-]+)["'])?)/g;
const IN_DATA = /(?:\.data\(\s*["']|\.dataset\.)([a-zA-Z-]+)/g;
const PLUGIN =
  /(?<=(?<jQuery>(?:\)|\$\w{0,40}|(?:\$|jQuery)\.fn)\s{0,40})?\.)(?:alert|button|carousel|collapse|dropdown|modal|popover|scrollspy|tab|toast|tooltip)(?=(?<method>\(["'](?:show|hide|toggle|dispose|next|prev|cycle)["'])|\(|\.Constructor)/g;
/** What else a script may have used, and what to do. */
const GONE: readonly [RegExp, string][] = [
  [
    /\.data\(\s*["']bs\.\w+["']/g,
    "Bootstrap 5 keeps nothing in jQuery's data. Call the component's `getInstance(element)`.",
  ],
  [
    /whiteList\b(?<=(?:Default\.|(?:ooltip|opover)\([^()]{0,400})whiteList)/g,
    "`whiteList` is now `allowList`.",
  ],
  [/bootstrap\/js\/(?:dist|src)\/util(?:\.js)?["']/g, "Bootstrap 5 has no such script. Remove this."],
];

const triggerOf = (name: string): RegExp | undefined =>
  Object.hasOwn(TRIGGERS, name) ? TRIGGERS[name] : undefined;
const newName = (name: string): string => name.replace(/^original-/, "");
/** Version 4 had no offcanvas, so a script of the project's reads that. Version 5 has no `buttons`. */
const isRewritten = (value: string): boolean => value !== "offcanvas" && value !== "buttons";

export function upgradeAttributes({ templates, sheets }: SiteFiles, draft: UpgradeDraft): void {
  const [converted, left] = [new Set<string>(), new Set<string>()];
  for (const template of templates) {
    for (const attribute of template.attributes) {
      const { name, written, offset } = attribute;
      const doubt = doubtOn(attribute, template);
      const isConverted = !doubt && isOldAttribute(attribute) && isRewritten(attribute.value);
      (isConverted ? converted : left).add(name);
      if (doubt) draft.list(template.file, offset, doubt);
      if (!isConverted) continue;
      const spelt = `${/^data[-_]/i.test(written) ? "data-" : ""}bs-${newName(name)}`;
      draft.rename(
        template.file,
        { name: written, offset },
        written.includes("-") ? spelt : spelt.replaceAll("-", "_"),
      );
    }
  }

  const texts = [
    ...templates,
    ...sheets.flatMap(({ file, text, start }) => (start === 0 ? { file, text: blankComments(text) } : [])),
  ];
  for (const { file, text } of texts) {
    const reads = (name: string, offset: number): void =>
      draft.list(
        file,
        offset,
        `This reads \`data-${name}\`, which is \`data-bs-${newName(name)}\` on Bootstrap's components. If it means those, write that.`,
      );
    for (const pattern of [IN_SELECTOR, IN_CALL]) {
      for (const { 0: written, 1: name = "", 2: value, index: offset } of text.matchAll(pattern)) {
        const trigger = value ? triggerOf(name) : undefined;
        const isSure = trigger
          ? trigger.test(value as string) && isRewritten(value as string)
          : pattern === IN_SELECTOR && converted.has(name) && !left.has(name);
        if (isSure) draft.rename(file, { name: written, offset }, `data-bs-${newName(name)}`);
        else if (!trigger && (converted.has(name) || name === "original-title")) reads(name, offset);
      }
    }
    for (const { 1: key = "", index } of text.matchAll(IN_DATA)) {
      const name = key.replace(/[A-Z]/g, "-$&").toLowerCase();
      if (converted.has(name)) reads(name, index);
    }
  }
}

function doubtOn({ name, value, offset, tag }: DataAttribute, { text }: Template): string | undefined {
  if (/^(?:toggle|dismiss|target)$/.test(name) && /data-(?:toggle|dismiss)\W{1,6}offcanvas\b/.test(tag()))
    return `Bootstrap 4 had no offcanvas, so this \`data-${name}\` stays. To use the one of 5, write \`data-bs-${name}\`.`;
  if (
    value === "" &&
    triggerOf(name)?.test("") === false &&
    !/^[\w-]+=["']{2}/.test(text.slice(offset, offset + 20))
  )
    return `Code gives this \`data-${name}\` its value. If that names a component of Bootstrap, write \`data-bs-${name}\`, and add \`bs-\` to its settings.`;
  if (name === "flip" && tag().includes("dropdown"))
    return "`data-flip` is gone. Pass `fallbackPlacements` in the dropdown's `popperConfig`.";
  if (/^(?:backdrop|keyboard|focus|parent)$/.test(name) && /toggle\W{1,6}(?:modal|collapse)\b/.test(tag()))
    return `Bootstrap 5 reads no settings from a toggle. Move \`data-${name}\` to the element that it opens, as \`data-bs-${name}\`.`;
  if (name === "show" && /["'\s.]modal["'\s.#(]/.test(tag()))
    return "`data-show` is gone. A dialog opens only when its toggle is pressed or `show()` is called.";
  if (name === "fallback-placement" && /toggle\W{1,6}(?:tooltip|popover)/.test(tag()))
    return "`data-fallback-placement` is gone. Pass `fallbackPlacements`, a list of sides.";
  if (name === "placement" && !/toggle/.test(tag()))
    return "If a script gives this element a tooltip or popover, write `data-bs-placement`, and add `bs-` to its other settings.";
  return undefined;
}

export function listPluginCalls({ file, text }: Template, draft: UpgradeDraft): void {
  for (const [pattern, advice] of GONE)
    for (const { index } of text.matchAll(pattern)) draft.list(file, index, advice);
  for (const { 0: name, index, groups } of text.matchAll(PLUGIN)) {
    if (!groups?.jQuery && !groups?.method) continue;
    const component = name === "scrollspy" ? "ScrollSpy" : name.replace(/./, (first) => first.toUpperCase());
    const more = name === "modal" ? ', and opens a dialog only for `"show"`' : "";
    const message = `Bootstrap 5 adds jQuery's \`.${name}()\` only once the page has loaded, and only to \`window.jQuery\`${more}. Call \`bootstrap.${component}.getOrCreateInstance(element)\`.`;
    draft.list(file, index, message);
  }
}
