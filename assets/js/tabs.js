// Choosing a tab, by click or by arrow key.
document.addEventListener("click", (event) => {
  const tab = event.target.closest("[role=tab]");
  if (!tab) return;
  for (const other of tab.parentElement.children) other.ariaSelected = String(other === tab);
  FleetRisk.store(tab.parentElement.dataset.store, tab.dataset.tab);
});

document.addEventListener("keydown", (event) => {
  const tab = event.target.closest?.("[role=tab]");
  const next =
    tab && { ArrowRight: tab.nextElementSibling, ArrowLeft: tab.previousElementSibling }[event.key];
  next?.focus();
  next?.click();
});
