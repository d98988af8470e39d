// Markup of older versions under a stylesheet of Bootstrap 6.
import { lookUp, renamedClass, rowOf } from "../bootstrap/renamed.js";
import { ATTRIBUTES, step } from "../bootstrap/steps/6.0.js";

/** The classes that take the place of one of Bootstrap 5. */
export const classesInSix = (name: string): string | undefined =>
  renamedClass(name, [step])?.replace(/^xxl(?=[:-])/, "2xl");

/** What to do about a class of Bootstrap 5, if that is known. */
export function adviceInSix(name: string): string | undefined {
  const to = classesInSix(name);
  if (to === undefined) return lookUp("droppedClasses", name, [step]);
  if (to === "") return "Remove it.";
  return `Write \`${to}\`${/^(?:dialog|drawer)$/.test(to) ? ", on a `dialog` element" : ""}.`;
}

/** `name` is without `data-`. */
export const attributeInSix = (name: string, value = ""): string | undefined =>
  rowOf(ATTRIBUTES, `${name.replace(/^bs-/, "")}=${value.trim()}`);
