/* global document, window, ResizeObserver */
// A frame runs no script of its own. Each stylesheet is in the page once, however many frames show it.
window.addEventListener("load", () => {
  const { layout, sheets } = JSON.parse(document.getElementById("sheets").textContent);
  for (const frame of document.querySelectorAll("iframe")) {
    const page = frame.contentDocument;
    for (const textContent of [sheets[frame.dataset.sheet], layout])
      page.head.append(Object.assign(page.createElement("style"), { textContent }));
    page.addEventListener("click", (event) => event.target.closest("a") && event.preventDefault());
    const samples = page.querySelector(".bootlace-samples");
    const fit = () => (frame.style.minHeight = `${samples.offsetTop + samples.offsetHeight}px`);
    new ResizeObserver(fit).observe(samples);
  }
});
