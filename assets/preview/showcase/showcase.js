document.addEventListener("DOMContentLoaded", () => {
  const { Popover, Tooltip } = window.bootstrap;
  for (const trigger of document.querySelectorAll('[data-bs-toggle="popover"]')) new Popover(trigger);
  for (const trigger of document.querySelectorAll('[data-bs-toggle="tooltip"]')) new Tooltip(trigger);
});

// The samples lead nowhere.
document.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  if (event.target.closest('a[href="#"]')) event.preventDefault();
  // On a phone, the open menu would cover the section that it leads to.
  if (event.target.matches("#sections.show a")) window.bootstrap.Collapse.getInstance("#sections")?.hide();
});
