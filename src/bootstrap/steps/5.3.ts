// From Bootstrap 5.2.
import type { Step } from "./types.js";

export const step: Step = {
  version: "5.3.0",
  // Their files are still there, but `mixins` no longer imports them.
  dropped: {
    "@(?:alert|list-group-item)-variant": "Set the component's custom properties, such as `--bs-alert-bg`.",
  },
};
