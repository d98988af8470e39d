// How Bootstrap's colour modes are chosen on a page.

export type Mode = "light" | "dark";

export const MODES: readonly [Mode, Mode] = ["light", "dark"];

export const MODE_ATTRIBUTE = "data-bs-theme";

/** Matches an element that sets this mode or, without one, any mode. */
export function modeSelector(mode?: Mode): string {
  return mode === undefined ? `[${MODE_ATTRIBUTE}]` : `[${MODE_ATTRIBUTE}=${mode}]`;
}

export const LIGHT = modeSelector("light");
export const DARK = modeSelector("dark");
