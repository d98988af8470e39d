// From Bootstrap 5.0 and 5.1.
import type { Step } from "./types.js";

export const step: Step = {
  version: "5.2.0",
  changed: { "tooltip-(?:margin|arrow-color)": "It is `null` by default. Write the value." },
  parameters: { "@make-col-ready": "-gutter" },
  setsProperties: { "@button-(?:variant|outline-variant|size)": "btn", "@pagination-size": "pagination" },
  // The links of a navbar take their colours by way of `nav-link`.
  partials: { navbar: "nav navbar" },
  // Components read the custom properties of the root.
  neededPartials: ["maps", "root"],
};
