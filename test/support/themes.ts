import { expect } from "vitest";
import { BootlaceError, Theme } from "../../src/index.js";
import { project } from "./project.js";

/** A theme with only Bootstrap's `:root` and these components, which compiles in a fraction of the time. */
export const small = (preset, options = {}) => new Theme(preset, { include: [], ...options });

/** A project with these files, and a theme rooted in it that has the first of them as a layer. */
export function themeOf(files, { preset, ...options } = {}) {
  const dir = project(files);
  const theme = new Theme(preset, { root: dir.root, ...options }).addLayerFile(Object.keys(files)[0]);
  return { dir, theme };
}

/** The error of an action that must fail with our own class. */
export async function failure(action) {
  const error = await (async () => (typeof action === "function" ? action() : action))().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(BootlaceError);
  return error;
}

/** A cache store in memory, which no other test shares. */
export function memoryStore() {
  const entries = new Map();
  return {
    entries,
    get: async (key) => entries.get(key),
    set: async (key, value) => void entries.set(key, value),
  };
}
