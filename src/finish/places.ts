import type { ChildNode, Rule } from "postcss";
import type { SourceLocation } from "../support/errors.js";
import type { Draft } from "./draft.js";
import { Tree } from "./tree.js";
import type { FinishContext } from "./types.js";

const trees = new WeakMap<FinishContext, Tree>();

/** Sass's output as a tree that knows where each node was written. It costs a compile, so it is for warnings. */
export async function mappedTree({ deadline }: Draft, context: FinishContext): Promise<Tree | undefined> {
  const mapped = await context.withSourceMap?.();
  if (mapped && !trees.has(context)) trees.set(context, new Tree(mapped, context, deadline));
  return trees.get(context);
}

export const declares =
  (selector: string, property: string) =>
  (node: ChildNode): boolean =>
    node.type === "decl" && node.prop === property && (node.parent as Rule).selector === selector;

/** Where the last node of Sass's output for which `test` holds was written. */
export async function placeOf(
  test: (node: ChildNode) => boolean,
  draft: Draft,
  context: FinishContext,
): Promise<SourceLocation> {
  const tree = await mappedTree(draft, context);
  if (!tree) return {};
  let last: ChildNode | undefined;
  tree.root.walk((node) => void (test(node) && (last = node)));
  return tree.locate(last);
}
