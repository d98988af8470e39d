import rtlcss from "rtlcss";
import type { Pass } from "./draft.js";

/** Mirrors the stylesheet for right-to-left pages. */
export const pass: Pass = async (draft, _plan, context) => {
  // Its drawers and submenus would be mirrored twice.
  if (context.six !== undefined) {
    return context.warn({
      message:
        'Bootstrap 6 follows dir="rtl" by itself, so nothing is mirrored. Leave out `rtl`, and give your own rules logical properties, such as `margin-inline-start`.',
    });
  }
  for (const mode of draft.modes) await (await mode.tree()).run([rtlcss()]);
};
