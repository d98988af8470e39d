// What the proxy and the editor in a browser both know.

export const EDITOR_PATH = "/_bootlace";
/** Published stylesheets are here too, with their relative URLs moved to those of the app. */
export const BESIDE_PATH = `${EDITOR_PATH}/beside`;
/** The id of the body of the page that stands in for an app that is down. */
export const DOWN_ID = "bootlace-app-down";

/** How to tell the theme's stylesheet among those of the app. */
export interface Wanted {
  readonly origin: string;
  /** The value of `--stylesheet`. */
  readonly stylesheet?: string;
  /** The classes that the theme has rules for. */
  readonly classes: readonly string[];
  /** The file names of the theme's output and input. */
  readonly names: readonly string[];
}

/** The classes in a stylesheet's selectors, which stay the same however it is minified or prefixed. */
export function classesOf(css: string): Set<string> {
  const preludes = css
    .split("{")
    .slice(0, -1)
    .map((text) => text.slice(Math.max(text.lastIndexOf("}"), text.lastIndexOf(";")) + 1));
  return new Set(preludes.join(" ").match(/(?<=\.)-?[a-z_][\w-]*/gi));
}
