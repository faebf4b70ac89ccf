// The bubble that explains a setting or a figure, on hover, focus or tap.
(() => {
  const bubble = Object.assign(document.createElement("div"), {
    className: "help-bubble",
    hidden: true,
    ariaHidden: "true",
  });
  document.body.append(bubble);

  function show(event) {
    const button = event.target.closest?.("[data-help]");
    if (!button && bubble.hidden) return;
    bubble.hidden = !button;
    if (!button) return;
    bubble.textContent = button.dataset.help;
    const at = button.getBoundingClientRect();
    const below = at.bottom + bubble.offsetHeight + 12 < innerHeight;
    bubble.style.left = `${Math.max(8, Math.min(at.left - 40, innerWidth - bubble.offsetWidth - 24))}px`;
    bubble.style.top = `${scrollY + (below ? at.bottom + 6 : at.top - bubble.offsetHeight - 6)}px`;
  }

  for (const name of ["pointerover", "focusin", "click"]) document.addEventListener(name, show);
  document.addEventListener("keydown", (event) => event.key === "Escape" && (bubble.hidden = true));
})();
