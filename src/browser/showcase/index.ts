import { all, around } from "../dom.js";

declare const bootstrap: Record<"Popover" | "Tooltip", new (trigger: Element) => unknown> & {
  Collapse: { getInstance(selector: string): { hide(): void } | null };
};

document.addEventListener("DOMContentLoaded", () => {
  // The script of Bootstrap 6 is a module, and starts these by itself.
  if (!("bootstrap" in window)) return;
  for (const trigger of all('[data-bs-toggle="popover"]')) new bootstrap.Popover(trigger);
  for (const trigger of all('[data-bs-toggle="tooltip"]')) new bootstrap.Tooltip(trigger);
});

// The samples lead nowhere.
document.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  if (around(event, 'a[href="#"]')) event.preventDefault();
  // On a phone, the open menu would cover the section that it leads to.
  if (around(event, "#sections.show a")) bootstrap.Collapse.getInstance("#sections")?.hide();
});
