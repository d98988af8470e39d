export type { AttributeValue, Attributes, ClassValue } from "./attributes.js";
export { css, validateCssUnit, type CssProperties, type CssValue } from "./css.js";
export { ContextKey, defer, provide, type Deferred, type RenderContext } from "./defer.js";
export {
  findDependencies,
  headContent,
  renderDependencies,
  replaceDependencyCss,
  resolveDependencies,
  subtractDependencies,
  suppressDependencies,
  type SubtractOptions,
} from "./dependencies.js";
export type { HtmlDependencyJson } from "./dependency-json.js";
export type { HtmlDependencyOptions } from "./dependency-options.js";
export { HtmlDependency, isDependency } from "./dependency.js";
export {
  renderDocument,
  renderFragment,
  type DocumentOptions,
  type Rendered,
  type RenderOptions,
} from "./document.js";
export { htmlEscape, urlEncodePath } from "./escape.js";
export {
  raw,
  type Child,
  type Lazy,
  type RawHtml,
  type Tagifiable,
  type Tagified,
  type TagifiedNode,
  type TagNode,
} from "./nodes.js";
export type { DependencySource } from "./source.js";
export { Tag, TagList, type RenderHook, type TagArgument } from "./tag.js";
export { isTagified, TagifiedTag, TagifiedTagList } from "./tagified.js";
export { tagify } from "./tagify.js";
export { singleton, tag, tagList, tags, type TagName, type Tags } from "./tags.js";
export { parseCssColors } from "./colors.js";
export { copyDependencies, makeDependencyRelative } from "./copy.js";
export { asFillCarrier, asFillContainer, asFillItem } from "./fill.js";
export {
  dataUri,
  includeCss,
  includeHtml,
  includeImage,
  includeMarkdown,
  includeScript,
  includeText,
} from "./include.js";
export { openInBrowser } from "./open.js";
export { extractPreserveChunks, htmlPreserve, restorePreserveChunks } from "./preserve.js";
export { tagQuery, type TagQuery } from "./query.js";
export { saveHtml, type Saved, type SaveOptions } from "./save.js";
export { htmlTemplate, includeTemplate, type TemplateValues } from "./template.js";
