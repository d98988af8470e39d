// Folds sidebars, and keeps the open panel of a navbar page in the URL.
(() => {
  const wide = matchMedia("(min-width: 768px)");
  const isOpen = ({ dataset }) => (dataset.open === undefined ? wide.matches : dataset.open === "true");

  function describeSidebars() {
    for (const toggle of document.querySelectorAll(".bootlace-toggle")) {
      toggle.setAttribute("aria-expanded", isOpen(toggle.parentElement));
    }
  }

  function showLinkedPanel() {
    for (const tab of document.querySelectorAll("[data-bootlace-panel]")) {
      if (hashOf(tab) === location.hash) tab.click();
    }
  }

  const hashOf = (tab) => `#${encodeURIComponent(tab.dataset.bootlacePanel)}`;

  document.addEventListener("click", ({ target }) => {
    const sidebar = target.closest?.(".bootlace-toggle")?.parentElement;
    if (!sidebar) return;
    sidebar.dataset.open = !isOpen(sidebar);
    describeSidebars();
    // Charts measure themselves on this event.
    dispatchEvent(new Event("resize"));
  });

  document.addEventListener("shown.bs.tab", ({ target }) => {
    if (target.dataset.bootlacePanel === undefined) return;
    history.replaceState(history.state, "", location.href.split("#")[0] + hashOf(target));
    dispatchEvent(new Event("resize"));
  });

  wide.addEventListener("change", describeSidebars);
  addEventListener("hashchange", showLinkedPanel);
  document.addEventListener("DOMContentLoaded", () => {
    describeSidebars();
    showLinkedPanel();
  });
})();
