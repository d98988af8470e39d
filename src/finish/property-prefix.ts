// Bootstrap 6 writes its custom properties without a prefix, and adds one after Sass, to the project's own as well.
import type { Plugin } from "postcss";
import { PREFIX_PLUGIN, PROPERTY_PREFIX } from "../bootstrap/six/marks.js";
import { requireOwn } from "../support/own-files.js";
import type { Pass } from "./draft.js";

export const pass: Pass = async (draft, plan) => {
  // The project has chosen a prefix of its own.
  if (plan.postcss.some((each) => (each as Plugin).postcssPlugin === PREFIX_PLUGIN)) return;
  const tree = await draft.tree();
  const upstreams = requireOwn(PREFIX_PLUGIN) as (options: { prefix: string; ignore: RegExp[] }) => Plugin;
  await tree.run([upstreams({ prefix: PROPERTY_PREFIX, ignore: [new RegExp(`^--${PROPERTY_PREFIX}`)] })]);

  // The plugin leaves these behind, where they would name properties that no longer exist.
  const prefixed = (name: string): string =>
    name.startsWith(`--${PROPERTY_PREFIX}`) ? name : `--${PROPERTY_PREFIX}${name.slice(2)}`;
  tree.root.walk((node) => {
    if (node.type === "decl" && /^(?:transition(?:-property)?|will-change)$/i.test(node.prop))
      node.value = node.value.replace(/(?<![\w(-])--[^\s,;()]+/g, prefixed);
    if (node.type === "atrule" && /^container$/i.test(node.name))
      node.params = node.params.replace(/(?<=\(\s*)--[^\s:()<>=]+/g, prefixed);
  });
};
