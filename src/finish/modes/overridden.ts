// A dark value reaches much of the page through a custom property, which a later rule may set to something else.
import type { Declaration, Root, Rule } from "postcss";
import type { DarkMode } from "../../bootstrap/dark-mode.js";
import { plainSelectors } from "./switches.js";

const PROPERTIES: Record<string, string> = {
  background: "body-bg",
  foreground: "body-color",
  link: "link-color",
};

const ON_SCREENS = /^(?:only )?(?:screen|all) and /i;

/** For each of these variables, the declaration that hides its dark value: it is the same in both stylesheets. */
export function overridden(
  names: readonly string[],
  lights: readonly Root[],
  darks: readonly Root[],
  { selectors, media }: DarkMode,
): [name: string, declaration: Declaration][] {
  const onDarkRoot = new Set([
    ":root",
    ...selectors.flatMap((each) => [each, `:root${each}`, `html${each}`]),
  ]);
  const declarationsIn = (roots: readonly Root[]): Declaration[] =>
    roots
      .flatMap((root) =>
        root.nodes.map((node) =>
          node.type === "atrule" && node.params.replace(ON_SCREENS, "") === media?.query
            ? node
            : { nodes: [node] },
        ),
      )
      .flatMap(({ nodes = [] }) => nodes.filter((node): node is Rule => node.type === "rule"))
      .filter((rule) => plainSelectors(rule).some((selector) => onDarkRoot.has(selector)))
      .flatMap(({ nodes }) => nodes.filter((node) => node.type === "decl"));
  const [inLight, inDark] = [declarationsIn(lights), declarationsIn(darks)];
  const prefix = inLight.find(({ prop }) => prop.endsWith("body-color"))?.prop.slice(0, -"body-color".length);
  return names.flatMap((name): [string, Declaration][] => {
    const isIts = ({ prop }: Declaration): boolean => prop === `${prefix}${PROPERTIES[name] ?? name}`;
    const [light, dark] = [inLight.filter(isIts), inDark.filter(isIts)];
    const last = light.at(-1);
    const isHidden =
      last &&
      last.value === dark.at(-1)?.value &&
      last.value !== dark[0]?.value &&
      light[0]?.value !== dark[0]?.value;
    return isHidden ? [[name, last]] : [];
  });
}
