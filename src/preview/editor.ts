import { darkModeOf } from "../bootstrap/dark-mode.js";
import { DARK } from "../bootstrap/modes.js";
import { HtmlDependency, includeHtml, tags, type Child } from "../html/index.js";
import { liveDependency } from "../live/app.js";
import { ownFile } from "../support/own-files.js";
import { Theme } from "../theme/theme.js";
import { FONT_MENUS } from "./fonts.js";
import type { Settings } from "./messages.js";
import { previewScript } from "./showcase.js";
import type { SavedTheme } from "./watch.js";
import { rootProperties } from "../css/scan.js";

const THUMBNAIL_COLORS = ["body-bg", "body-color", "primary", "secondary", "success", "warning", "danger"];

/** What turns dark mode on, if that is not Bootstrap's attribute: the option, or a `color-mode` mixin of the project's. */
export function ownDarkSelector({ theme, compiled }: SavedTheme): string | undefined {
  const selectors = darkModeOf(compiled.css)?.selectors ?? [];
  return theme.options.darkSelector ?? (selectors.includes(DARK) ? undefined : selectors[0]);
}

/** The editor's own page. It has no Bootstrap: the theme is only in the frame, which shows `pageUrl`. */
export function editorPage(
  project: string,
  pageUrl: string,
  isOwnPage: boolean,
  darkSelector?: string,
): Child {
  const settings: Settings = {
    project,
    pageUrl,
    isOwnPage,
    darkSelector,
    presets: Theme.presets().map(({ name }) => name),
    fonts: FONT_MENUS,
  };
  const files = new HtmlDependency({
    name: "bootlace-editor",
    version: "1",
    source: { dir: ownFile("assets/preview/editor") },
    stylesheet: ["shell.css", "stage.css", "inputs.css", "controls.css", "save.css"],
    allFiles: true,
  });
  return tags.html(
    { lang: "en" },
    tags.head(
      tags.title("Bootlace preview"),
      tags.meta({ name: "viewport", content: "width=device-width, initial-scale=1" }),
      tags.meta({ id: "settings", "data-json": JSON.stringify(settings) }),
      tags.link({ rel: "icon", href: files.url("icon.svg", "lib") }),
    ),
    liveDependency(),
    files,
    previewScript("editor"),
    includeHtml(ownFile("assets/preview/editor.html")),
  );
}

type Colors = Record<string, string | undefined>;
const thumbnails = new Map<string, Colors>();

/** The colours of each preset's thumbnail in the picker, read from its precompiled stylesheet. */
export async function presetColors(): Promise<Record<string, Colors>> {
  for (const { name, mode } of Theme.presets()) {
    if (thumbnails.has(name)) continue;
    // The project's own browserslist would turn each of these into a compile.
    const { css } = await new Theme(name, { root: ownFile() }).compile();
    const [light, dark] = [rootProperties(css, ":root"), rootProperties(mode === "dark" ? css : "", DARK)];
    const read = (color: string): string | undefined =>
      (color.startsWith("body") && dark.get(`--bs-${color}`)) || light.get(`--bs-${color}`);
    thumbnails.set(name, Object.fromEntries(THUMBNAIL_COLORS.map((color) => [color, read(color)])));
  }
  return Object.fromEntries(thumbnails);
}
