// Choosing a tab, by click or by key.
document.addEventListener("click", (event) => {
  const tab = event.target.closest("[role=tab][data-tab]");
  if (tab) FleetRisk.commands.openTab({ tab: tab.dataset.tab });
});

document.addEventListener("keydown", (event) => {
  const tab = event.target.closest?.("[role=tab]");
  if (!tab || event.altKey) return;
  const { firstElementChild: first, lastElementChild: last } = tab.parentElement;
  const next = {
    ArrowRight: tab.nextElementSibling ?? first,
    ArrowLeft: tab.previousElementSibling ?? last,
    Home: first,
    End: last,
  }[event.key];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.click();
});
